import * as z from "zod";
import { count, positive, record } from "../../../case/schema-tools.ts";

export const deflatedSchema = record({
  clusters: z.union([count.max(4000), z.literal("none")]),
  start: z.enum(["position", "stress"]),
  splitFactor: z.number().min(-5).max(5),
  most: count.max(4000),
  added: count.max(4000),
  paced: z.boolean(),
  seed: count,
  stabilisation: positive.max(1),
  boundary: z.enum(["periodic", "linear"]),
  integrator: z.enum(["adaptive", "constant", "standard", "newton"]),
  steps: count.max(2000),
  tolerance: positive.max(0.1),
  first: z.number().min(1e-6).max(0.02),
  solver: z.enum(["direct", "deflated", "jacobi"]),
}).partial();

export type DeflatedKeys = z.output<typeof deflatedSchema>;
