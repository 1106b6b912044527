import * as z from "zod";
import { point2, positive, record } from "../../../case/schema-tools.ts";

const zoneSchema = z.union([z.string(), z.array(point2).min(3)], { error: "Expected a formula, or a polygon." });

export const dgSchema = record({
  /** α of the penalty α / H_e. Without it, the penalty is `safety` times the safe one. */
  penalty: positive.optional(),
  safety: positive.optional(),
  /** Each in turn splits the elements at whose centres it is not zero, or whose centres lie in it. */
  refine: z.array(zoneSchema).max(2000).optional(),
  /** Solves again over a range of penalties. */
  sweep: z.boolean().optional(),
});
