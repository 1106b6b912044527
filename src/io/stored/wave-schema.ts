import * as z from "zod";
import { COMPANIONS, type CompanionName, type WaveMeasured, type WaveValues } from "../../studies/hmm/wave/values.ts";
import { maybe, real, reals } from "./common-schema.ts";

const names = Object.keys(COMPANIONS) as CompanionName[];
const square = z
  .array(reals)
  .min(1)
  .max(5)
  .refine((rows) => rows.every(({ length }) => length === rows.length));
const work = z.object({ unknowns: real, steps: real });
const figures = work.extend({ energy: real, fromResolved: maybe, probes: reals });

/** `values.wave` */
export const waveValuesSchema: z.ZodType<WaveValues> = figures.extend({
  stepLimit: real,
  window: z.object({ at: reals, tensor: square, m: square.optional() }).optional(),
  microError: maybe,
  correction: maybe,
  dispersion: z.object({ mesh: real, step: real }).optional(),
  asymmetry: z.object({ share: real, element: square }).optional(),
  stoppedAt: maybe,
  beside: z.partialRecord(z.enum(names), figures),
  againstEpsilon: z
    .array(z.object({ epsilon: real, correction: real, windows: real, multiscale: work, resolved: work }))
    .max(20)
    .optional(),
});

/** `measured.wave` */
export const waveMeasuredSchema: z.ZodType<WaveMeasured> = z.object({
  windows: real,
  steps: z.partialRecord(z.enum([...names, "own"]), real),
});
