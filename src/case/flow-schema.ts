// The settings of the physics "flow". docs/methods/porous-flow.md explains each.
import * as z from "zod";
import { count, formula, positive, record } from "./schema-tools.ts";

export const saturationSchema = record({
  vary: z.enum(["finerMesh", "finerBasis", "mesh", "interpolation", "basis"]),
  values: z.array(count.max(400)).min(1).max(8).optional(),
  levels: count.min(2).max(5).optional(),
});

export const flowSchema = record({
  force: z.array(formula).length(2).optional(),
  viscosity: positive.optional(),
  method: z.enum(["auto", "direct", "reduced"]).optional(),
  basis: count.max(60).optional(),
  finerBasis: count.max(60).optional(),
  interpolation: count.max(120).optional(),
  training: count.min(20).max(4096).optional(),
  stability: z.enum(["constant", "scm"]).optional(),
  adapt: z.number().int().min(0).max(40).optional(),
  saturation: saturationSchema.optional(),
  resolved: z.boolean().optional(),
});

export type FlowSettings = z.output<typeof flowSchema>;
