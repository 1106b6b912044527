import * as z from "zod";
import type { NonconformingMeasured, NonconformingValues } from "../../studies/hmm/nonconforming/values.ts";
import { maybe, real, reals } from "./common-schema.ts";

const tensor = z.array(reals.length(2)).length(2);
const errors = { L2: maybe, H1: maybe, tensor: maybe };

/** `values.nonconforming` */
export const nonconformingValuesSchema: z.ZodType<NonconformingValues> = z.object({
  errors: z.object(errors),
  macro: z.object({ unknowns: real, added: real }).optional(),
  window: z.object({ tensor, dimension: real }).optional(),
  solvers: z
    .array(
      z.object({
        solver: z.enum(["cg", "multipliers", "q1-multipliers"]),
        tensor,
        iterations: real,
      }),
    )
    .optional(),
  meshes: z.array(z.object({ size: real, levels: z.array(z.object({ H: real, ...errors })) })).optional(),
});

/** `measured.nonconforming` */
export const nonconformingMeasuredSchema: z.ZodType<NonconformingMeasured> = z.object({ seconds: reals });
