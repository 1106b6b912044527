import * as z from "zod";
import { positive, record } from "../../../case/schema-tools.ts";

const flag = z.boolean().optional();

/** docs/methods/wave-long-time.md explains each key. */
export const differencesSchema = record({
  data: z.enum(["cubic", "linear"]).optional(),
  uncorrected: flag,
  p: z.number().int().min(0).max(31).optional(),
  q: z.number().int().min(-1).max(31).optional(),
  eta: z.number().min(1).max(500).optional(),
  tau: positive.optional(),
  frozen: flag,
  at: z.number().optional(),
  unguarded: flag,
  effective: flag,
  wellPosed: flag,
  resolvedBy: z.enum(["bloch", "elements", "differences"]).optional(),
  againstSize: flag,
  againstPeriod: flag,
});
