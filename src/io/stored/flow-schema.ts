import * as z from "zod";
import type { FlowPartValues } from "../../studies/flow/part.ts";
import type { CaseOf } from "../../studies/registry.ts";
import type { Result } from "../../studies/result.ts";
import { commonKeys, maybe, MISFIT, real, reals } from "./common-schema.ts";
import { floats, structureHolds, structureSchema } from "./structure-schema.ts";

const basisSchema = z.object({
  sizes: reals.length(2),
  terms: reals.length(2),
  stability: real,
  anchors: maybe,
  error: real,
  magicPoints: z.array(reals.length(2)),
});

export function flowPartSchema({ probes, macro }: CaseOf<"hmm">): z.ZodType<Result<FlowPartValues>> {
  const values = z.object({
    energy: real,
    gradient: real,
    outflows: reals.length(macro.boundary.length),
    meanVelocity: reals.length(2),
    probes: reals.length(probes.length),
    min: real,
    max: real,
    mesh: z.object({ cells: real, nodes: real, unknowns: real }),
    levels: z
      .array(z.object({ finer: z.boolean(), unknowns: real, solved: real, basis: basisSchema.optional() }))
      .min(1),
    errors: z.object({ L2: maybe, H1: maybe }).optional(),
    adaptation: z.array(z.object({ unknowns: real, estimate: real })).optional(),
    saturation: z
      .object({ unknowns: reals, curves: z.array(z.object({ value: real, errors: reals })), slope: real })
      .optional(),
  });
  const measured = z.object({ flow: z.object({ nested: real, reduced: real }).optional() }).optional();
  const streamlines = z.array(floats.refine(({ length }) => length >= 4 && length % 2 === 0, MISFIT)).optional();
  return z
    .object({ ...commonKeys, values, measured, structure: structureSchema.extend({ streamlines }) })
    .refine(({ structure }) => structureHolds(structure, 2, 2, 0), MISFIT);
}
