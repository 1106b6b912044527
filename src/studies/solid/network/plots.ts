// The pictures of sampling and training, which stream, and of a network's errors.
import { range } from "../../../base/arrays.ts";
import { withArena } from "../../../kernels/heap.ts";
import { Evaluator } from "../../../micro/neural/evaluator.ts";
import { sampleCount, type Samples } from "../../../micro/neural/samples.ts";
import type { Losses, Surrogate } from "../../../micro/neural/shape.ts";
import type { Training } from "../../../micro/neural/training.ts";
import type { Plot, Series } from "../../result.ts";
import type { PathRun } from "../runs.ts";
import { type Cloud, PLOTS } from "./values.ts";

const MOST_EPOCHS_DRAWN = 200;
const MOST_POINTS_DRAWN = 1200;
/** The shear test goes so far past the range, to show what a network does there. */
const SHEAR_REACH = 2;
const BINS = 16;

export const LOSSES: Plot = {
  id: PLOTS.losses,
  title: "Losses",
  xLabel: "Epoch",
  yLabel: "Validation loss",
  logY: true,
  floor: 1e-14,
};
export const FIT: Plot = { id: PLOTS.fit, title: "Simple shear", xLabel: "Shear strain γ₁₂", yLabel: "Shear stress" };
export const HISTOGRAM: Plot = {
  id: PLOTS.histogram,
  title: "Errors at the points",
  xLabel: "ε in per cent",
  yLabel: "Per cent of all values",
  logX: true,
};
export const STEPS: Plot = { id: PLOTS.steps, title: "Load steps", xLabel: "Time t", yLabel: "Step Δt", logY: true };

export interface LossCurves {
  epochs: number[];
  training: Losses[];
  validation: Losses[];
}

export function lossCurves(training: Training, epochs: number): LossCurves {
  const stride = Math.ceil(epochs / MOST_EPOCHS_DRAWN);
  const drawn = range(Math.ceil(training.epochsDone / stride)).map((k) => k * stride);
  return {
    epochs: drawn.map((epoch) => epoch + 1),
    training: drawn.map((epoch) => training.lossesAt("training", epoch)),
    validation: drawn.map((epoch) => training.lossesAt("validation", epoch)),
  };
}

/** A network alone shows all its losses. Among several, each shows that of the stress on the validation samples. */
export function lossSeries(curves: LossCurves, among?: { label: string; group: number }): Series[] {
  const curveOf = (set: "validation" | "training", kind: keyof Losses, name: string, group: number): Series => {
    const y = curves[set].map((own) => own[kind]);
    return { plot: LOSSES.id, name, group, role: "curve", ...(!among && { part: set }), x: curves.epochs, y };
  };
  if (among) return [curveOf("validation", "stress", among.label, among.group)];
  return [
    curveOf("validation", "stress", "Stress", 0),
    curveOf("validation", "tangent", "Tangent", 1),
    curveOf("training", "stress", "Stress, train", 0),
    curveOf("training", "tangent", "Tangent, train", 1),
  ].filter(({ y }) => y.some(Boolean));
}

/** `count` strains of simple shear, the last row in Voigt order. */
export function shearStrains(size: number, reach: number, count: number): Float64Array {
  const step = (SHEAR_REACH * reach) / (count - 1);
  return new Float64Array(count * size).map((_, at) => (at % size === size - 1 ? step * Math.floor(at / size) : 0));
}

function shearCurve({ size, strain, stress }: Omit<Samples, "tangent">): Pick<Series, "x" | "y"> {
  const [x, y] = [strain, stress].map((all) => Array.from(all).filter((_, at) => at % size === size - 1));
  return { x, y };
}

export function cellShearSeries(shear: Samples, reach: number): Series[] {
  const { x, y } = shearCurve(shear);
  return [
    { plot: FIT.id, name: "True cell", role: "points", x, y },
    { plot: FIT.id, name: "End of the range", role: "guide", x: [reach, reach], y: [y.at(-1)!, 0] },
  ];
}

export function networkShearSeries(surrogate: Surrogate, odd: boolean, name: string, group: number): Series {
  const size = surrogate.input.mean.length;
  const count = 41;
  const strain = shearStrains(size, surrogate.range, count);
  const stress = new Float64Array(strain.length);
  withArena((arena) =>
    new Evaluator(arena, surrogate, count, odd).evaluate(strain, stress, new Float64Array(size * strain.length)),
  );
  return { plot: FIT.id, name, group, role: "curve", ...shearCurve({ size, strain, stress }) };
}

/** The components 11, 22 and 12 of the first `done` strains. */
export function cloudOf(samples: Samples, done: number, signs: readonly number[][], reach: number): Cloud {
  const { size, strain } = samples;
  const drawn = range(Math.min(done, sampleCount(samples), Math.floor(MOST_POINTS_DRAWN / signs.length)));
  const imagesBy = (D: number[]): number[] =>
    drawn.flatMap((k) => [0, 1, size - 1].map((row) => Number(((D[row] * strain[k * size + row]) / reach).toFixed(3))));
  return { solved: imagesBy(signs[0]), images: signs.slice(1).flatMap(imagesBy) };
}

/** Over bins of a quarter decade, from 0.01 to 100 %. The outer ones take what lies beyond them. */
export function histogramSeries(errors: readonly number[], name: string, group: number): Series {
  const counts = range(BINS).fill(0);
  for (const error of errors) counts[Math.min(BINS - 1, Math.max(0, Math.floor(4 * (Math.log10(error) + 2))))]++;
  const x = range(2 * BINS).map((k) => 10 ** (Math.ceil(k / 2) / 4 - 2));
  return {
    plot: HISTOGRAM.id,
    name,
    group,
    role: "curve",
    x,
    y: x.map((_, k) => (100 * counts[k >> 1]) / errors.length),
  };
}

export function stepSeries({ label, steps }: PathRun): Series {
  const x = steps.map(({ time }) => time);
  return { plot: STEPS.id, name: label, group: 0, x, y: x.map((time, k) => time - (x[k - 1] ?? 0)) };
}
