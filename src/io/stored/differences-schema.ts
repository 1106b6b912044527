import * as z from "zod";
import { type DifferencesValues, WAVE_NAMES, type WaveName } from "../../studies/hmm/differences/values.ts";
import { maybe, real, reals } from "./common-schema.ts";

const four = reals.length(4);
const distances = z.partialRecord(z.enum(Object.keys(WAVE_NAMES) as WaveName[]), real).optional();

/** `values.differences` */
export const differencesValuesSchema: z.ZodType<DifferencesValues> = z.object({
  at: real,
  box: z.object({ eta: real, tau: real, halfWidth: real, points: real }),
  raw: four,
  flux: four,
  matrix: z.array(four).length(4).optional(),
  mean: real,
  beta: maybe,
  gamma: maybe,
  cell: z.object({ mean: real, beta: real, gamma: real }).optional(),
  band: z.object({ mean: real, beta: real }).optional(),
  stability: z.object({ spacing: real, leastSpacing: real, mostCells: maybe, greatestStep: real }),
  blewUpAt: maybe,
  fromResolved: distances,
  multiscaleFrom: distances,
  updates: z.object({ micro: real, macro: real, resolved: maybe }),
});
