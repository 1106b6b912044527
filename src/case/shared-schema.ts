import * as z from "zod";
import { flowSchema } from "./flow-schema.ts";
import { microSchema, phasesSchema, unitsSchema } from "./micro-schema.ts";
import { count, positive, record } from "./schema-tools.ts";

export const FORMAT_VERSION = 1;

export const elementsPerPeriodSchema = count.max(1_000_000).meta({
  title: "Elements per period",
  description:
    "How finely the microstructure is meshed. The micro error falls with the square of this for smooth media.",
});

export const resolutionSchema = z
  .union([elementsPerPeriodSchema, z.array(elementsPerPeriodSchema).min(1).max(3)], {
    error: "Expected a whole number of elements from 1 up, or one for each axis.",
  })
  .optional();

/** A number to compare with the result's entry at `value`, a dotted path such as "tensor.0.0". */
const checkSchema = record({
  label: z.string(),
  value: z.string(),
  expected: z.number(),
  tolerance: z.number().min(0),
  origin: z.string().default(""),
});

/** The keys that every study has. */
export const sharedKeys = {
  version: z.literal(FORMAT_VERSION),
  $schema: z
    .string()
    .max(2000)
    .optional()
    .meta({ description: "Where an editor finds the JSON Schema. The lab does not read it." }),
  title: z.string().max(300).optional(),
  notes: z.string().max(20_000).optional(),
  dimension: z
    .literal([1, 2, 3])
    .default(2)
    .meta({ title: "Dimension", labels: { 1: "1D", 2: "2D", 3: "3D" } }),
  physics: z
    .enum(["conduction", "elasticity", "flow"])
    .default("conduction")
    .meta({
      title: "Physics",
      labels: { conduction: "Conduction", elasticity: "Elasticity", flow: "Flow" },
    }),
  plane: z
    .enum(["strain", "stress"])
    .default("strain")
    .meta({
      title: "Plane",
      description: "Plane strain is a slice of a long body; plane stress is a thin sheet.",
      labels: { strain: "Plane strain", stress: "Plane stress" },
    }),
  micro: microSchema,
  phases: phasesSchema,
  units: unitsSchema,
  flow: flowSchema.optional(),
  resolution: resolutionSchema,
  u: z.number().optional().meta({
    title: "Material at u",
    description:
      "The material depends on the solution u. Only the nonlinear macro solver follows that; others take it here.",
  }),
  tolerance: positive.max(0.1).default(1e-6).meta({
    title: "Solver tolerance",
    description: "The relative accuracy asked of the solver in the tensor. It does not cover the error of the mesh.",
  }),
  checks: z.array(checkSchema).optional(),
  /** The gallery's entry for this case: the method it shows, and its place in the list. */
  demo: record({ method: z.string(), order: z.number() }).optional(),
};

export type SharedCase = z.output<z.ZodObject<typeof sharedKeys>>;
