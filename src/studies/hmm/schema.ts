import * as z from "zod";
import { componentsSchema, macroSchema } from "../../case/macro-schema.ts";
import { methodSchema } from "../../case/method-schema.ts";
import { microSchema, phasesSchema } from "../../case/micro-schema.ts";
import { count, formula, positive, record, vector } from "../../case/schema-tools.ts";
import { resolutionSchema, type SharedCase } from "../../case/shared-schema.ts";
import { modelKeys, solverKeys } from "./choices/schema.ts";
import { recoveryKeys } from "./recovery/schema.ts";
import { routeKeys } from "./routes/schema.ts";

export const samplingSchema = record({
  size: positive.default(1).meta({
    title: "Window size δ/ε",
    description: "The side of each sampling window, in periods. Try 1.5: a window that cuts the period resonates.",
  }),
  method: methodSchema.default({ kind: "periodic" }),
  frozen: z.boolean().default(true).meta({
    title: "Freeze x in each window",
    description: "Holds the slow variable of a formula at the window's centre.",
  }),
  aligned: z.boolean().default(false).meta({
    title: "Start every window at y = 0",
    description: "Otherwise each window sits at its true place, y = x/ε.",
  }),
  elements: count.optional().meta({
    title: "Elements per window side",
    description: "Overrides the elements per period. The papers' N_mic counts nodes, so it is one more than this.",
  }),
  reuse: z.boolean().default(true).meta({
    title: "Solve equal windows once",
    description: "Windows that pose the same problem share one solve. Nothing is interpolated.",
  }),
  interpolate: z.boolean().optional().meta({
    title: "Interpolate the windows",
    description:
      "Solves a few windows, interpolates their tensors in the slow variable, and checks that against further windows.",
  }),
  interpolateWithin: positive.max(0.1).optional().meta({
    title: "Interpolation error allowed",
    description: "Relative, in the tensor; 1e-4 if left out. If it cannot be met, every window is solved.",
  }),
  ...modelKeys,
});

export const compareSchema = record({
  homogenized: z.boolean().optional().meta({
    title: "Compare with the homogenized solution",
    description: "The same macro mesh with the tensor of the periodic unit cell, or with the one that the case gives.",
  }),
  /** The homogenized conductivity, or the rows of the stiffness, as formulas in x. */
  tensor: z.union([formula, z.array(z.array(formula))]).optional(),
  arithmetic: z.boolean().optional().meta({
    title: "Compare with the arithmetic mean",
    description: "The same macro mesh with the mean of the material over its cell, the Voigt bound. It is too stiff.",
  }),
  harmonic: z.boolean().optional().meta({
    title: "Compare with the harmonic mean",
    description: "The same macro mesh with the inverse of the mean inverse, the Reuss bound. It is too soft.",
  }),
  resolved: z.boolean().optional().meta({
    title: "Compare with a resolved solution",
    description: "Plain finite elements on a mesh that resolves every period. Affordable only for a large ε.",
  }),
  elements: count.default(10).meta({ title: "Resolved elements per period" }),
  split: z.boolean().optional().meta({
    title: "Split the error",
    description: "Estimates the errors of the macro mesh, of the micro mesh and of the sampling method apart.",
  }),
});

/** What fills some regions in place of the case's own material. If it is `plain`, its microstructure is only kept. */
const materialSchema = record({
  in: z.union([z.string(), z.array(z.string())], { error: "Expected the name of a region, or a list of names." }),
  plain: phasesSchema.unwrap().element.optional(),
  micro: microSchema.optional(),
  phases: phasesSchema.unwrap().optional(),
  resolution: resolutionSchema,
});

export type MaterialEntry = z.output<typeof materialSchema>;

export const hmmKeys = {
  epsilon: positive.default(0.01).meta({
    title: "Period ε",
    description: "The length of one period of the microstructure, in the units of the structure.",
  }),
  sampling: samplingSchema.prefault({}),
  macro: record({ ...macroSchema.shape, ...solverKeys }),
  materials: z.array(materialSchema).max(256).optional(),
  probes: z.array(vector).default([]),
  compare: compareSchema.optional(),
  /** A line along which the solution and its reconstruction are plotted. */
  cut: record({ from: vector, to: vector }).optional(),
  /** A known solution to measure errors against; its gradient runs by component, then axis. */
  exact: record({
    value: componentsSchema.optional(),
    gradient: z.array(formula).optional(),
    oscillating: z.boolean().default(false),
  }).optional(),
  ...routeKeys,
  ...recoveryKeys,
};

export type HmmCase = SharedCase & z.output<z.ZodObject<typeof hmmKeys>>;
