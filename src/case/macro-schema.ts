import * as z from "zod";
import { elementSchema, meshSchema } from "./mesh-schema.ts";
import { formula, positive, record } from "./schema-tools.ts";

/** One formula, or one for each direction; null leaves a direction out. */
export const componentsSchema = z.union([formula, z.array(formula.nullable())], {
  error: "Expected a formula, or a list with one for each direction.",
});

const conditionSchema = record({
  on: z.union([z.string(), z.array(z.string()).min(1)], {
    error: "Expected the name of a boundary, or a list of names.",
  }),
  where: formula.optional(),
  value: componentsSchema.optional(),
  flux: formula.optional(),
  /** α of a Robin condition, n·a∇u = flux + α (ambient − u). */
  transfer: formula.optional(),
  ambient: formula.optional(),
  traction: componentsSchema.optional(),
  pressure: formula.optional(),
  periodic: z.string().optional(),
});

export const timeSchema = record({
  scheme: z
    .enum(["backward-euler", "crank-nicolson", "leapfrog"])
    .default("backward-euler")
    .meta({
      title: "Time scheme",
      description: "Backward Euler damps; Crank-Nicolson is of second order.",
      labels: { "backward-euler": "Backward Euler", "crank-nicolson": "Crank-Nicolson", leapfrog: "Leapfrog" },
    }),
  initial: componentsSchema.default(0),
  velocity: componentsSchema.default(0),
  end: positive.meta({ title: "End time" }),
  step: positive
    .optional()
    .meta({ title: "Time step", description: "If left out, a hundredth of the run, or less if leapfrog needs it." }),
});

export const macroSchema = record({
  mesh: meshSchema,
  element: elementSchema.optional(),
  thickness: positive.optional().meta({
    title: "Thickness",
    description: "Of a 2D part; 1 if left out. Loads are per area, so it scales the energy but not the solution.",
  }),
  /** By name, a formula that is not zero in the region. */
  regions: z.record(z.string(), formula).optional(),
  source: componentsSchema.default(0),
  /** By the name of a region, what takes the place of `source` there. */
  sources: z.record(z.string(), componentsSchema).optional(),
  boundary: z.array(conditionSchema).default([]),
  time: timeSchema.optional(),
});
