import * as z from "zod";
import { count, index, positive, record, vector } from "../../../case/schema-tools.ts";

const flag = z.boolean().optional();

/** docs/methods/reduced-basis-hmm.md explains each key. The defaults are in `defaults.ts`, and the labels with the form. */
export const reducedBasisSchema = record({
  tolerance: positive.optional(),
  absolute: flag,
  size: index.optional(),
  training: count.max(20_000).optional(),
  seed: index.optional(),
  domain: record({ from: vector, to: vector }).optional(),
  coercivity: z.enum(["min-theta", "scm"]).optional(),
  interpolation: positive.optional(),
  simplices: flag,
  compare: flag,
  orders: flag,
  pointwise: flag,
});
