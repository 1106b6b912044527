import * as z from "zod";
import type { SolidValues } from "../../studies/hmm/solid/values.ts";
import type { RunSeconds } from "../../studies/solid/report.ts";
import { maybe, MISFIT, real, reals } from "./common-schema.ts";

const runSchema = z.object({
  label: z.string().max(200),
  model: z.string().max(50),
  complete: z.boolean(),
  steps: real,
  cutBacks: real,
  iterations: real,
  assemblies: real,
  factorisations: real,
  shortcuts: real,
  bytesPerPoint: real,
  error: maybe,
  workRatio: maybe,
});

/** `values.solid` */
export const solidValuesSchema: z.ZodType<SolidValues> = z
  .object({
    complete: z.boolean(),
    driven: z.enum(["displacement", "force"]),
    factor: reals.min(1),
    displacement: reals,
    force: reals,
    greatest: z.record(z.string(), real),
    runs: z.array(runSchema).min(1),
  })
  .refine(
    ({ factor, displacement, force }) => [displacement, force].every(({ length }) => length === factor.length),
    MISFIT,
  );

/** `measured.solid` */
export const solidMeasuredSchema: z.ZodType<RunSeconds> = z.object({
  seconds: reals,
  prepareSeconds: reals,
  threads: reals,
  bytes: reals,
});
