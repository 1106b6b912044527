import * as z from "zod";
import { count, formula, positive, record } from "../../../case/schema-tools.ts";

const flag = z.boolean().optional();

/** docs/methods/nonlinear-hmm.md explains each key, and `settings.ts` has the defaults. */
export const nonlinearSchema = record({
  method: z.enum(["newton", "fixed-point"]).optional(),
  gravity: flag,
  initial: formula.optional(),
  tolerance: positive.max(0.1).optional(),
  maxIterations: count.max(10_000).optional(),
  halving: flag,
  fallback: flag,
  derivative: z.enum(["correctors", "difference"]).optional(),
  tabulate: flag,
  /** Elements per period of the cells of the first iterations. */
  coarse: count.optional(),
  /** Also runs the other method. */
  both: flag,
  /** Also solves by ordinary elements on the same mesh. */
  unresolved: flag,
});
