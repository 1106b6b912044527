import * as z from "zod";
import { LIMITS } from "../base/limits.ts";
import { count, formula, index, lengths, point2, positive, record, vector } from "./schema-tools.ts";

const phase = index.default(1);
const radius = positive.meta({ title: "Radius" });
const angle = z.number().default(0).meta({ title: "Angle", unit: "°" });

export const shapeSchema = z.discriminatedUnion("type", [
  record({ type: z.literal("circle"), center: vector, radius, phase }),
  record({ type: z.literal("ellipse"), center: vector, radii: lengths, angle, phase }),
  record({ type: z.literal("rectangle"), center: vector, size: lengths, angle, phase }),
  record({ type: z.literal("cylinder"), center: vector, radius, axis: z.array(z.number()).length(3), phase }),
  record({ type: z.literal("polygon"), points: z.array(point2).min(3), phase }),
  record({ type: z.literal("stroke"), points: z.array(point2).min(1), radius, phase }),
]);

/** Checked in one plain loop, since an image may have millions of entries. */
const pixelData = z.custom<number[]>(Array.isArray, "Expected a list of phase numbers.").check(({ value, issues }) => {
  if (!Array.isArray(value)) return;
  for (let pixel = 0; pixel < value.length; pixel++) {
    if (value[pixel] === (value[pixel] & 255)) continue;
    const message = `Expected a phase number from 0 to ${LIMITS.phases - 1}.`;
    issues.push({ code: "custom", input: value[pixel], path: [pixel], message });
    return;
  }
});

export const aperiodicSchema = z.boolean().default(false).meta({
  title: "Aperiodic medium",
  description: "The formula does not repeat, so no single cell gives the true tensor.",
});

const common = { period: lengths.optional(), aperiodic: aperiodicSchema };

export const pointsSchema = z.enum(["gauss", "centre"]).meta({
  title: "Where the formula is taken",
  description: "At the Gauss points of each element, or once at its centre.",
  labels: { gauss: "At Gauss points", centre: "At centres" },
});

export const cellElementSchema = z.enum(["pixels", "P1", "P2"]).meta({
  title: "Micro elements",
  description:
    "Pixels are fastest, but turn curves into stairs. Triangles follow the interfaces; those of degree 2 are curved.",
  labels: { pixels: "Pixels", P1: "Fitted P1", P2: "Fitted P2" },
});

export const randomSchema = record({
  kind: z.literal("random"),
  law: z
    .enum(["lognormal", "logit", "checkerboard", "smoothed"])
    .default("lognormal")
    .meta({
      title: "Law",
      description:
        "exp(Z) or a logistic map of a Gaussian field Z; tiles of two values; or uniform noise averaged over discs.",
      labels: {
        lognormal: "Lognormal",
        logit: "Logit-normal",
        checkerboard: "Random checkerboard",
        smoothed: "Smoothed noise",
      },
    }),
  covariance: z
    .enum(["gaussian", "exponential", "matern", "long-range"])
    .default("gaussian")
    .meta({
      title: "Covariance",
      labels: { gaussian: "Gaussian", exponential: "Exponential", matern: "Matérn 3/2", "long-range": "Long range" },
    }),
  length: positive.default(1).meta({
    title: "Length ℓ",
    description: "The correlation length, the side of a tile, or the radius of the discs.",
  }),
  variance: positive.max(25).default(1).meta({ title: "Variance of Z" }),
  low: positive.default(1).meta({ title: "Low value" }),
  high: positive.default(2).meta({ title: "High value" }),
  seed: index
    .max(2 ** 31 - 1)
    .default(1)
    .meta({ title: "Seed", description: "The same seed and resolution give the same field." }),
  extent: positive.optional(),
  nu: z.number().optional(),
  ...common,
});

export const microSchema = z.discriminatedUnion("kind", [
  record({
    kind: z.literal("formula"),
    a: z.union([formula, z.array(z.array(formula))], { error: "Expected a formula, or rows of formulas." }).optional(),
    E: formula.optional(),
    nu: formula.optional(),
    points: pointsSchema.optional(),
    ...common,
  }),
  record({
    kind: z.literal("shapes"),
    background: index.default(0),
    shapes: z.array(shapeSchema).default([]),
    element: cellElementSchema.optional(),
    ...common,
  }),
  record({ kind: z.literal("pixels"), size: z.array(count).min(1).max(3), data: pixelData, ...common }),
  randomSchema,
  record({
    kind: z.literal("mesh"),
    nodes: z.array(vector).min(2),
    cells: z.array(z.array(index)).min(1),
    data: pixelData,
    ...common,
  }),
]);

export const phasesSchema = z
  .array(
    record({
      name: z.string().max(200).optional(),
      a: z.number().optional(),
      E: z.number().optional(),
      nu: z.number().optional(),
      void: z.boolean().optional(),
    }),
  )
  .max(LIMITS.phases)
  .default([]);
