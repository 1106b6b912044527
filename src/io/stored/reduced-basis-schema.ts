import * as z from "zod";
import { index } from "../../case/schema-tools.ts";
import type { ReducedMeasured, ReducedValues } from "../../studies/hmm/reduced/values.ts";
import { maybe, MISFIT, real, reals } from "./common-schema.ts";

const basis = z.object({
  material: index,
  axes: z.array(index.max(2)),
  picks: z.array(z.object({ at: reals, load: index })).max(1000),
  bounds: reals,
  size: index,
  stop: z.enum(["tolerance", "size", "rounding"]),
  terms: real,
  interpolation: z.object({ terms: reals, error: real }).optional(),
  coercivity: z.enum(["min-theta", "scm"]),
  anchors: real,
  training: real,
  unknowns: real,
  points: z.object({ all: real, fromSites: real, inFull: real }),
  bound: z.object({ absolute: real, relative: real }),
  check: z.object({ error: real, bound: real }),
});

/** `values.reducedBasis` */
export const reducedBasisValuesSchema: z.ZodType<ReducedValues> = z.object({
  bases: z.array(
    basis.refine(({ picks, axes }) => picks.every(({ at }) => axes.every((axis) => axis < at.length)), MISFIT),
  ),
  bound: real,
  comparison: z.object({ tensor: real, overBound: real, L2: real, H1: real }).optional(),
  orders: z.array(z.object({ degree: real, H: reals, L2: reals, H1: reals })).optional(),
  pointwise: z.object({ L2: maybe, H1: maybe }).optional(),
});

/** `measured.reducedBasis`. A stored result has no pictures. */
export const reducedBasisMeasuredSchema: z.ZodType<ReducedMeasured> = z.object({
  bases: z.array(z.object({ offline: real, reused: z.boolean(), online: real, full: real })),
  comparison: maybe,
});
