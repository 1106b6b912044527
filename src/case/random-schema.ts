import * as z from "zod";
import { index, positive } from "./schema-tools.ts";

export const randomKeys = {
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
  ellipse: z.array(positive).min(1).max(3).optional().meta({
    title: "Semi-axes of the ellipse",
    description: "If given, Z is white noise averaged over a moving ellipse, whatever the covariance and the length.",
  }),
  variance: positive.max(25).default(1).meta({ title: "Variance of Z" }),
  low: positive.default(1).meta({ title: "Low value" }),
  high: positive.default(2).meta({ title: "High value" }),
  seed: index
    .max(2 ** 31 - 1)
    .default(1)
    .meta({ title: "Seed", description: "The same seed and resolution give the same field." }),
  extent: positive.optional().meta({
    title: "Extent, in periods",
    description: "The field repeats after at least this many periods. Another extent may give another realisation.",
  }),
  nu: z.number().optional(),
};
