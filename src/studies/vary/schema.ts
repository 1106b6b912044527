import * as z from "zod";
import { count, record } from "../../case/schema-tools.ts";

export const MAX_POINTS = 1000;
export const DEFAULT_COUNT = 11;

const dotted = z.string().max(300);

export const pointCountSchema = count.min(2).max(MAX_POINTS);

export const varySchema = record({
  /** The number to change, such as "micro.shapes.0.radius". Several, or those that a `*` matches, move together. */
  path: z.union([dotted, z.array(dotted).min(1).max(100)], {
    error: 'Expected a path such as "phases.1.E", or a list of paths.',
  }),
  values: z.array(z.number()).min(1).max(MAX_POINTS).optional(),
  from: z.number().optional(),
  to: z.number().optional(),
  count: pointCountSchema.optional(),
  scale: z.enum(["linear", "log"]).optional(),
  /** Paths into the result's values, such as "tensor.0.0". */
  outputs: z.array(dotted).min(1).max(50).optional(),
  /** What the horizontal axis shows. */
  against: z.enum(["number", "fraction"]).optional(),
  /** The value that the first output should take. */
  target: z.number().optional(),
});

export type Vary = z.output<typeof varySchema>;

export function outputsOf({ outputs }: Vary, study: string): string[] {
  return outputs ?? [study === "cell" ? "tensor.0.0" : "energy"];
}
