import * as z from "zod";
import { count, record } from "../../../case/schema-tools.ts";

const flag = z.boolean().optional();

export const scaSchema = record({
  /** In the matrix, and in each other phase. */
  clusters: count.max(256).optional(),
  others: count.max(256).optional(),
  medium: z.enum(["consistent", "lagged", "frozen"]).optional(),
  training: z.enum(["hard", "own"]).optional(),
  seed: count.optional(),
  starts: count.max(100).optional(),
  calibrate: flag,
  /** Studies of the toughness. */
  directions: flag,
  sizes: flag,
  random: flag,
});

export type ScaKeys = z.output<typeof scaSchema>;
