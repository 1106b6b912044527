import * as z from "zod";
import type { NonlinearValues } from "../../studies/hmm/nonlinear/values.ts";
import { maybe, real, reals } from "./common-schema.ts";

const runSchema = z.object({
  method: z.enum(["newton", "fixed-point"]),
  purpose: z.enum(["coarse", "main", "fallback", "comparison"]),
  status: z.enum(["converged", "limit", "diverged", "stalled", "singular", "undefined"]),
  updates: reals,
  fractions: reals,
  residuals: reals,
  firstResidual: real,
});

/** `values.nonlinear` */
export const nonlinearValuesSchema: z.ZodType<NonlinearValues> = z.object({
  runs: z.array(runSchema).max(8),
  mean: real,
  iterations: maybe,
  order: maybe,
  inflow: maybe,
  outflow: maybe,
  failure: z.string().max(5000).optional(),
  tableError: maybe,
  other: z.object({ iterations: real, gap: real }).optional(),
  unresolved: z
    .object({ L2: real, H1: real, absoluteL2: real, energy: real, min: real, max: real, resolvedL2: maybe })
    .optional(),
});
