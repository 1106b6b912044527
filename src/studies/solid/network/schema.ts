// The key `network` of a nonlinear solid or a test. `recipeOf` has the defaults.
import * as z from "zod";
import { count, index, positive, record } from "../../../case/schema-tools.ts";

export const networkSchema = record({
  architecture: z.enum(["sobolev", "pair"]).optional(),
  samples: count.min(32).max(1e5).optional(),
  range: positive.max(1).optional(),
  beta: z.number().min(0).max(1e6).optional(),
  depth: count.max(12).optional(),
  width: count.max(256).optional(),
  activation: z.enum(["swish", "tanh", "sigmoid"]).optional(),
  epochs: count.max(1e5).optional(),
  batch: count.max(1024).optional(),
  rate: positive.max(1).optional(),
  seed: index.max(1e9).optional(),
  odd: z.boolean().optional(),
  split: z.boolean().optional(),
  study: record({
    over: z.enum(["samples", "beta", "size", "activation"]),
    values: z.array(positive).min(1).max(8).optional(),
  }).optional(),
  /** What a network's file holds. The run checks it. */
  saved: z.custom<object>().meta({ type: "object" }).optional(),
});

export type NetworkKeys = z.output<typeof networkSchema>;
