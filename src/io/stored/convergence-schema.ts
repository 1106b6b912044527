import * as z from "zod";
import { product } from "../../base/arrays.ts";
import { count, index } from "../../case/schema-tools.ts";
import type { ConvergenceResult } from "../../studies/converge/report.ts";
import { commonKeys, maybe, MISFIT, real, reals } from "./common-schema.ts";
import { floats } from "./structure-schema.ts";

const MAX_PIXELS = 4096;

const byName = <Entry extends z.ZodType>(entry: Entry): z.ZodRecord<z.ZodString, Entry> => z.record(z.string(), entry);

const level = z.object({
  macro: real,
  micro: real,
  p: real,
  q: real,
  H: maybe,
  h: real,
  unknowns: real,
  readings: byName(real),
  tensor: z.array(reals).optional(),
});

const fit = z.object({
  expected: real,
  slope: maybe,
  uncorrected: maybe,
  fitted: z.tuple([index, index]).optional(),
  limit: z.enum(["plateau", "bending", "rounding", "reference", "unsteady"]).optional(),
  plateau: maybe,
});

const curve = z.object({
  name: z.string(),
  strategy: z.enum(["L2", "H1"]).optional(),
  levels: z.array(level.extend({ errors: byName(real), orders: byName(real) })),
  fits: byName(fit),
});

const table = z.object({
  against: z.enum(["H", "h"]),
  reference: level.partial().extend({ kind: z.enum(["finer", "exact", "resolved"]) }),
  measures: z.array(z.string().regex(/^(?:L2|H1|energy|tensor|A\d\d)$/)),
  readings: z.record(z.string().regex(/^(?!constructor$)[a-z]+[\d_]*$/), z.string()),
  curves: z.array(curve).refine((curves) => curves.some(({ strategy }) => !strategy), MISFIT),
  verdicts: byName(z.array(z.string())),
  problems: z.array(z.object({ level: z.string(), message: z.string() })),
  localOrder: z.object({ median: real, least: real, leastAt: reals, nested: z.boolean() }).optional(),
});

const orderMap = z
  .object({
    expected: count.max(10),
    axes: z
      .array(z.object({ axis: index.max(2), from: real, to: real, pixels: count.max(MAX_PIXELS) }))
      .min(1)
      .max(2),
    orders: floats,
  })
  .refine(({ axes, orders }) => orders.length === product(axes.map(({ pixels }) => pixels)), MISFIT);

export const convergenceSchema: z.ZodType<ConvergenceResult> = z
  .object({
    ...commonKeys,
    values: z.object({ convergence: table }),
    measured: z.object({ convergence: z.object({ seconds: z.array(reals), reference: maybe }) }),
    orderMap: orderMap.optional(),
  })
  .refine(
    ({ values, measured }) =>
      values.convergence.curves.every(({ levels }, k) => measured.convergence.seconds[k]?.length === levels.length),
    MISFIT,
  );

/** What `recovery` adds to the values of a structure. */
export function recoverySchema(probes: number, size: number): z.ZodType<object> {
  const recovery = z.object({
    order: z.array(z.string()).length(size),
    probes: z.array(reals.length(size)).length(probes),
    max: real,
  });
  return z.object({ values: z.object({ recovery: recovery.optional() }) });
}
