import * as z from "zod";
import type { DgValues } from "../../studies/hmm/dg/values.ts";
import { maybe, real } from "./common-schema.ts";

/** `values.dg` */
export const dgValuesSchema: z.ZodType<DgValues> = z.object({
  interfaces: real,
  hanging: real,
  rule: z.enum(["fixed", "safe"]),
  penalty: real,
  safeAlpha: real,
  stable: z.boolean(),
  unstableModes: real,
  threshold: maybe,
  jump: real,
  imbalance: real,
  imbalanceOfMean: real,
  errors: z.object({ L2: maybe, H1: maybe, DG: maybe }).optional(),
});
