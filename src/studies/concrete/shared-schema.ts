// These schemas are part of the first picture, so their labels and help stand with the page's forms.
import * as z from "zod";
import { figureSchema } from "../../case/mesh-schema.ts";
import { point2, positive, record } from "../../case/schema-tools.ts";

export const notNegative = z.number().min(0);

/** The bounds of material constants lie decades from any concrete. They stop wrong units, and numbers that overflow. */
export const within = (least: number, most: number): z.ZodNumber => z.number().min(least).max(most);
/** In MPa. */
export const strength = within(1e-3, 1e5);
export const ratio = within(1e-3, 100);
const diameter = within(1e-3, 1e4);

/** Sizes are in mm and contents in kg/m³. The defaults are those of Rezakhani, Zhou and Cusatis (2017). */
export const mixSchema = record({
  cement: positive.default(612),
  waterCement: positive.default(0.4),
  aggregateCement: positive.default(2.4),
  air: notNegative.max(0.5).default(0.035),
  aggregateDensity: within(10, 1e5).default(2880),
  /** The least and the greatest diameter of a Fuller curve, and its exponent. */
  d0: diameter.default(4),
  da: diameter.default(8),
  fuller: positive.max(2).default(0.42),
  /** Takes the place of the Fuller curve: each diameter with its share of the aggregate's mass. */
  sieves: z
    .array(record({ size: diameter, share: notNegative.max(1) }))
    .min(1)
    .max(40)
    .optional(),
});

/** Holds or moves a named side, or else the line through the thickness `at` a point, on a plate of some `width`. */
const gripSchema = record({
  on: z.string().optional(),
  at: point2.optional(),
  width: positive.optional(),
  /** The displacement along x and y at the end of the run; 0 holds, and null leaves free. */
  move: z.array(z.number().nullable()).length(2),
  /** Grips with the same name here take equal forces, and `move` is their mean motion. */
  spreader: z.string().optional(),
});

export const specimenSchema = record({
  shapes: z.array(figureSchema).min(1).max(100),
  // Not `positive`, which other keys share: this one gets a label.
  thickness: z.number().positive(),
  grips: z.array(gripSchema).max(50).default([]),
});

export type MixKeys = z.output<typeof mixSchema>;
export type Specimen = z.output<typeof specimenSchema>;
export type Grip = Specimen["grips"][number];
