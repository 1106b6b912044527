// An affine form for moduli that have none, by empirical interpolation of each over the sites of the cell.
import { extent, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { uniformNumbers } from "../../base/random.ts";
import { brief } from "../../base/text.ts";
import { type Bindings, constant, FormulaEvaluator } from "../../formula/evaluate.ts";
import { type Expression, FAST, SLOW, uses } from "../../formula/syntax.ts";
import {
  interpolationBasis,
  interpolationWeights,
  selectInterpolation,
} from "../../reduction/empirical-interpolation.ts";
import { reporting, type Steps } from "../../reduction/steps.ts";
import { type AffineForm, joinedForm, type TermField, type Weights } from "./affine-form.ts";
import { type CellFamily, type ReferenceCell, type Sites, sitesOf } from "./cell-family.ts";

export interface InterpolatedForm extends AffineForm {
  /** The number of terms of each interpolated modulus. */
  counts: number[];
}

export interface InterpolationTask {
  family: CellFamily;
  reference: ReferenceCell;
  /** The moduli to interpolate, and the formulas of all, if they have any. */
  moduli: number[];
  formulas?: Expression[];
  training: readonly number[][];
  tolerance: number;
  absolute: boolean;
}

/** The points are sought among at most so many sites: of a formula, and of pixels, where any one may matter. */
const SEARCHED = { formula: 4096, pixels: 16_384 };
/** Nor are more values than this held at once. */
const MOST_VALUES = 3e7;
const MOST_TERMS = { each: 60, all: 160 };
/** Relative; an interpolation that is still this far off after all its terms is not worth a basis. */
const HOPELESS = 1e-2;

/** One site for each place that the modulus can tell apart, or a sample of those. */
function searchedSites({ reference, formulas, training }: InterpolationTask, modulus: number): Sites {
  const { places, siteCount } = reference;
  const used = places?.filter((_, axis) => !formulas || uses(formulas[modulus], FAST[axis]));
  let sites = range(siteCount);
  if (used && used.length < places!.length)
    sites = [...new Map(sites.map((site) => [used.map((along) => along[site]).join(), site])).values()];
  const most = Math.min(formulas ? SEARCHED.formula : SEARCHED.pixels, MOST_VALUES / training.length);
  const random = uniformNumbers(1);
  return sitesOf(
    reference,
    sites.filter(() => random() * sites.length < most),
  );
}

function greatestMagnitude(moduli: readonly Float64Array[]): number {
  return Math.max(...moduli.flatMap((values) => extent(values).map(Math.abs)));
}

function weightsOf(
  moduliAt: ReferenceCell["moduliAt"],
  sites: Sites,
  blocks: { modulus: number; lower: Float64Array[] }[],
): Weights {
  return (x, theta) => {
    const moduli = moduliAt(x, sites);
    let start = 0;
    for (const { modulus, lower } of blocks) {
      const own = theta.subarray(start, start + lower.length);
      for (let m = 0; m < lower.length; m++) own[m] = moduli[modulus][start++];
      interpolationWeights(lower, own);
    }
    return true;
  };
}

/** A formula is taken at its own points alone. Where it is no valid material, the coercivity bound fails. */
function formulaWeights(formula: Expression, { places }: Sites, lower: Float64Array[]): Weights {
  const evaluator = new FormulaEvaluator(formula);
  const slow = SLOW.map(() => constant(0));
  const bindings: Bindings = Object.fromEntries([
    ...SLOW.map((name, axis) => [name, slow[axis]]),
    ...places!.map((data, axis) => [FAST[axis], { axes: 1, data }]),
  ]);
  const shape = [lower.length, 1, 1] as const;
  return (x, theta) => {
    for (let axis = 0; axis < x.length; axis++) slow[axis].data[0] = x[axis];
    const { axes, data } = evaluator.onLattice(shape, bindings);
    for (let m = 0; m < lower.length; m++) theta[m] = data[axes * m];
    interpolationWeights(lower, theta);
    return true;
  };
}

function refuse({ family }: InterpolationTask, terms: number, error: number): never {
  const cause = family.moving ? "The shapes move with x" : "The formula has a jump or a sharp peak that moves with x";
  throw new InputError(
    `${cause}, so empirical interpolation fails: ${terms} terms still miss the material by ${brief(100 * error)} %. ` +
      "Keep the shapes fixed and grade their values, or solve each window.",
    { path: ["sampling", "model"] },
  );
}

/** Reports what it is doing. */
export function* interpolatedForm(task: InterpolationTask): Steps<string, InterpolatedForm> {
  const { reference, moduli, formulas, training, tolerance, absolute } = task;
  const most = Math.min(MOST_TERMS.each, Math.floor(MOST_TERMS.all / Math.min(moduli.length, 8)));
  const fields: TermField[] = [];
  const points: number[] = [];
  const blocks: { modulus: number; lower: Float64Array[] }[] = [];
  const forms: AffineForm[] = [];
  for (const modulus of moduli) {
    const sites = searchedSites(task, modulus);
    const snapshots: Float64Array[] = [];
    let greatest = 0;
    for (const x of training) {
      if (snapshots.length % 50 === 0) yield "Sampling the material for its interpolation";
      const all = reference.moduliAt(x, sites);
      const size = greatestMagnitude(all);
      greatest = Math.max(greatest, size);
      snapshots.push(absolute ? all[modulus] : all[modulus].map((value) => value / size));
    }
    const selection = yield* reporting(
      selectInterpolation(snapshots, { tolerance: Math.max(tolerance, 1e-13 * (absolute ? greatest : 1)), most }),
      ({ picks }) => `Interpolating the material: term ${fields.length + picks.length + 1}`,
    );
    const error = selection.error / (absolute ? greatest : 1);
    if (selection.picks.length === most && error > HOPELESS) refuse(task, most, error);
    const own = selection.points.map((point) => sites.numbers[point]);
    const whole: Float64Array[] = [];
    for (const pick of selection.picks) {
      yield "Extending the interpolation to the whole cell";
      whole.push(reference.moduliAt(training[pick])[modulus]);
    }
    const { basis, lower } = interpolationBasis(whole, own);
    const terms = basis.map((field) => range(modulus + 1).map((k) => (k === modulus ? field : undefined)));
    if (formulas)
      forms.push({ fields: terms, weigh: formulaWeights(formulas[modulus], sitesOf(reference, own), lower) });
    fields.push(...terms);
    points.push(...own);
    blocks.push({ modulus, lower });
  }
  const counts = blocks.flatMap(({ lower }) => lower.length || []);
  if (points.length === 0) return { fields, counts, weigh: holdsEverywhere };
  if (formulas) return { ...joinedForm(forms), counts };
  return { fields, counts, weigh: weightsOf(reference.moduliAt, sitesOf(reference, points), blocks) };
}

const holdsEverywhere: Weights = () => true;
