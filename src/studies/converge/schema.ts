import * as z from "zod";
import { count, record } from "../../case/schema-tools.ts";

export const MAX_FACTORS = 12;
export const DEFAULT_FACTORS = [1, 2, 4];
export const DEFAULT_FINER = 2;

const factors = z.array(z.number().min(0.001).max(100_000)).min(1).max(MAX_FACTORS).optional();
const degrees = z.array(count.max(4)).min(1).max(4).optional();

export const convergenceSchema = record({
  /** The mesh size along the horizontal axis: that of the macro mesh, or of the micro mesh. */
  against: z.enum(["H", "h"]).optional(),
  /** How many times finer than the case's own each mesh is. */
  macro: factors,
  micro: factors,
  macroDegrees: degrees,
  microDegrees: degrees,
  /** Of a nested material, the cells that `micro` is about; the others then follow the macro mesh. */
  depth: count.optional(),
  /** Adds the paths along which both meshes are refined together. */
  strategies: z.boolean().optional(),
  reference: z.enum(["finer", "exact", "resolved"]).optional(),
  /** How many times finer than the finest level the reference is. */
  finer: z.number().min(1.5).max(64).optional(),
  /** The true tensor, if it is known. */
  tensor: z.array(z.array(z.number()).min(1).max(6)).min(1).max(6).optional(),
});

export type Convergence = z.output<typeof convergenceSchema>;
