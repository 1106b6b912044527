// The settings of a network, with their defaults, and what its training will take.
import { InputError, type Path } from "../../../base/errors.ts";
import { filled, sum } from "../../../base/arrays.ts";
import { validate } from "../../../case/schema-tools.ts";
import { weightCount } from "../../../micro/neural/shape.ts";
import type { Recipe } from "../../../micro/neural/training.ts";
import { type NetworkKeys, networkSchema } from "./schema.ts";

export const NETWORK_DEFAULTS = {
  architecture: "sobolev",
  samples: 1024,
  range: 0.04,
  beta: 100,
  depth: 3,
  width: 32,
  activation: "swish",
  epochs: 400,
  batch: 16,
  rate: 0.01,
  seed: 1,
  odd: false,
  split: false,
} satisfies NetworkKeys;

/** For one weight, one sample and one of a value's channels: forward, back, and the update. */
const WEIGHT_SECONDS = 3e-10;

export type FullRecipe = Recipe & { samples: number; odd: boolean };
export type StudyName = NonNullable<NetworkKeys["study"]>["over"];

export function recipeOf(keys: NetworkKeys = {}): FullRecipe {
  const entries = Object.entries(NETWORK_DEFAULTS).map(([key, usual]) => [
    key,
    keys[key as keyof NetworkKeys] ?? usual,
  ]);
  return Object.fromEntries(entries) as FullRecipe;
}

export function nameOf({ architecture, beta }: FullRecipe): string {
  return architecture === "pair" ? "NN-2" : beta > 0 ? "NN-AD" : "Stress only";
}

/** `size` is the length of a strain. */
export function weightsOf({ architecture, depth, width }: FullRecipe, size: number): number {
  const outputs = architecture === "pair" ? [size, size * size] : [size];
  return sum(outputs.map((own) => weightCount([size, ...filled(depth, width), own])));
}

export function trainingSeconds(recipe: FullRecipe, size: number): number {
  const { architecture, beta, samples, epochs } = recipe;
  const channels = architecture === "pair" ? 1.5 : beta > 0 ? 1 + size : 1.7;
  return WEIGHT_SECONDS * weightsOf(recipe, size) * channels * samples * epochs;
}

/** One network of a study: the curve that it lies on, and where. */
export interface Variation {
  curve: string;
  value: number;
  recipe: FullRecipe;
}

type Curves = Record<string, Partial<FullRecipe>>;

const STUDIES: Record<StudyName, { key: "samples" | "beta" | "width"; values: number[]; curves: Curves }> = {
  samples: {
    key: "samples",
    values: [64, 256, 1024],
    curves: { "NN-AD": { architecture: "sobolev" }, "NN-2": { architecture: "pair" } },
  },
  beta: { key: "beta", values: [0.01, 1, 100], curves: { "NN-AD": { architecture: "sobolev" } } },
  size: {
    key: "width",
    values: [8, 16, 32],
    curves: { "1 layer": { depth: 1 }, "2 layers": { depth: 2 }, "4 layers": { depth: 4 } },
  },
  activation: {
    key: "width",
    values: [16, 32],
    curves: { swish: { activation: "swish" }, tanh: { activation: "tanh" }, sigmoid: { activation: "sigmoid" } },
  },
};

/** As in the paper, a network gets the same number of updates however many samples it has. `path` leads to the keys. */
export function variationsOf(keys: NetworkKeys = {}, path: Path = []): Variation[] {
  if (!keys.study) return [];
  const own = recipeOf(keys);
  const { key, values: usual, curves } = STUDIES[keys.study.over];
  const { values = usual } = keys.study;
  values.forEach((value, place) => {
    try {
      validate(networkSchema.shape[key], value);
    } catch (error) {
      throw new InputError((error as InputError).reason, { path: [...path, "study", "values", place] });
    }
  });
  const beta = keys.study.over === "samples" ? own.beta || NETWORK_DEFAULTS.beta : own.beta;
  return Object.entries(curves).flatMap(([curve, changes]) =>
    values
      .toSorted((a, b) => a - b)
      .map((value) => {
        const recipe = { ...own, beta, ...changes, [key]: value };
        return { curve, value, recipe: { ...recipe, epochs: Math.ceil((own.epochs * own.samples) / recipe.samples) } };
      }),
  );
}
