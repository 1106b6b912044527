import * as z from "zod";
import type { Measure } from "../micro/medium/grading.ts";
import { count, index, positive, record } from "./schema-tools.ts";

/** A number, or a formula in the slow variable whose values the run checks. */
export function graded(number: z.ZodNumber): z.ZodType<Measure> {
  return z.union([number, z.string()], {
    error: ({ input }) =>
      input === undefined ? "This is missing; give a number." : "Expected a number, or a formula in x.",
  });
}

export const measure = graded(z.number());

type Field = z.ZodDefault<typeof measure>;

const between = (least: number, greatest: number, usual: number, title: string, description: string): Field =>
  graded(z.number().min(least).max(greatest)).default(usual).meta({ title, description });

const fraction = (usual: number): Field =>
  between(0, 1, usual, "Fraction", "The share of the cell that phase 1 takes.");
const gap = (usual: number): Field => between(0, 10, usual, "Gap", "The least distance between two, in diameters.");
const counting = (greatest: number, usual: number, title: string): z.ZodDefault<z.ZodNumber> =>
  count.max(greatest).default(usual).meta({ title });

const seed = index
  .max(2 ** 31 - 1)
  .default(1)
  .meta({ title: "Seed", description: "The same seed gives the same cell at every resolution." });

const lattice = {
  fraction: fraction(0.25),
  angle: between(0, 89, 30, "Wall angle, degrees", "Between the slanted walls and the x axis."),
};

const directions = {
  angle: between(-360, 360, 0, "Direction, degrees", "The mean direction, from x towards y."),
  spread: between(0, 90, 90, "Spread, degrees", "0 lines them up; 90 lets them point anywhere."),
};

const KEYS = {
  discs: { fraction: fraction(0.3), count: counting(2000, 16, "Count"), gap: gap(0.1), seed },
  spheres: { fraction: fraction(0.2), count: counting(2000, 8, "Count"), gap: gap(0.05), seed },
  fibres: {
    fraction: fraction(0.15),
    count: counting(500, 16, "Count"),
    aspect: between(1, 100, 5, "Aspect ratio", "A fibre's length, with its round ends, over its diameter."),
    ...directions,
    gap: gap(0.3),
    seed,
  },
  ellipsoids: {
    fraction: fraction(0.1),
    count: counting(200, 8, "Count"),
    aspect: between(1, 100, 2, "Aspect ratio", "The long axis over the others."),
    ...directions,
    gap: gap(0.3),
    spacing: between(0, 1e9, 0, "Spacing", "The mean distance from a centre to the nearest one. 0 leaves it free."),
    seed,
  },
  voronoi: {
    count: counting(255, 24, "Grains"),
    kinds: counting(255, 2, "Phases of the grains"),
    boundary: graded(z.number().min(0))
      .default(0)
      .meta({ title: "Boundary width", description: "A layer between the grains, of the phase after theirs." }),
    oriented: z
      .boolean()
      .default(false)
      .meta({ title: "Turn each grain at random", description: "This matters for anisotropic phases only." }),
    seed,
  },
  laminate: {
    fraction: fraction(0.5),
    normal: z
      .array(z.number().int().min(-64).max(64))
      .min(1)
      .max(3)
      .default([1])
      .meta({ title: "Layers crossed", description: "How many layers each side of the cell crosses." }),
  },
  checkerboard: { count: counting(32, 2, "Tiles per side") },
  honeycomb: lattice,
  "re-entrant": lattice,
  gyroid: {
    fraction: fraction(0.3),
    form: z
      .enum(["network", "sheet"])
      .default("network")
      .meta({ title: "Form", labels: { network: "Network", sheet: "Sheet" } }),
  },
  gaussian: {
    fraction: fraction(0.5),
    length: graded(positive).default(0.1).meta({ title: "Correlation length" }),
    seed,
  },
};

type Schemas<Shared extends z.ZodRawShape> = {
  [Name in keyof typeof KEYS]: z.ZodObject<
    Shared & { pattern: z.ZodLiteral<Name> } & (typeof KEYS)[Name],
    z.core.$strict
  >;
};

/** The schema of each pattern, with the keys that they all share. */
export function generatorSchemas<Shared extends z.ZodRawShape>(shared: Shared): Schemas<Shared> {
  const { kind, ...rest } = shared;
  const schemas = Object.entries(KEYS).map(([name, keys]) => [
    name,
    record({ kind, pattern: z.literal(name), ...keys, ...rest }),
  ]);
  return Object.fromEntries(schemas);
}
