// Finds the affine form of a material: exactly where it has one, and otherwise by interpolation.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { indexOfGreatest } from "../../reduction/greedy.ts";
import type { Steps } from "../../reduction/steps.ts";
import { type AffineForm, joinedForm, mergedForm, misfit } from "./affine-form.ts";
import { formulaParts, modulusFormulas, phaseParts } from "./affine-parts.ts";
import { type InterpolationTask, interpolatedForm } from "./interpolated-form.ts";
import { ifValid } from "./training.ts";

export interface FoundForm extends AffineForm {
  /** The terms of each interpolated modulus. None if the form is exact. */
  interpolated: number[];
  /** The training points at which the material is valid. */
  training: readonly number[][];
}

type Task = Omit<InterpolationTask, "moduli" | "formulas">;

const MOST_EXACT_TERMS = 48;
/** Relative; an exact form misses its material by rounding only. */
const EXACT = 1e-12;

/** Checks a form against the material itself, where each Θ is least and greatest. `moduli` are those that it covers. */
function holds({ fields, weigh }: AffineForm, moduli: readonly number[], { reference, training }: Task): boolean {
  const thetas = training.map(() => new Float64Array(fields.length));
  if (!training.every((x, point) => weigh(x, thetas[point]))) return false;
  const extremes = range(fields.length).flatMap((q) =>
    [1, -1].map((sign) => indexOfGreatest(thetas.map((theta) => sign * theta[q]))),
  );
  const covered = fields.map((field) => moduli.map((k) => field[k]));
  return [...new Set(extremes)].every((point) => {
    const all = reference.moduliAt(training[point]);
    const own = moduli.map((k) => all[k]);
    return misfit(covered, thetas[point], own) <= EXACT;
  });
}

function* formOver(task: Task): Steps<string, FoundForm> {
  const { family, reference, training } = task;
  const all = range(family.medium.law.basis.length);
  const formulas = modulusFormulas(family);
  const parts = formulas
    ? formulaParts(formulas, reference)
    : family.moving
      ? undefined
      : { ...phaseParts(family, reference), rest: [] as number[] };
  const merged = parts && mergedForm(parts, training, MOST_EXACT_TERMS);
  const split = all.filter((modulus) => !parts?.rest.includes(modulus));
  const exact = merged && holds(merged, split, task) ? merged : undefined;
  const moduli = exact ? parts!.rest : all;
  if (moduli.length === 0) return { ...exact!, interpolated: [], training };
  const rest = yield* interpolatedForm({ ...task, moduli, formulas });
  return { ...joinedForm(exact ? [exact, rest] : [rest]), interpolated: rest.counts, training };
}

/** The training points were screened on some of the sites. If one fails on the others, all are screened on all. */
export function* findForm(task: Task): Steps<string, FoundForm> {
  try {
    return yield* formOver(task);
  } catch (error) {
    if (!(error instanceof InputError) || !error.place.point) throw error;
    const training: number[][] = [];
    for (const x of task.training) {
      yield "Finding where the material is valid";
      if (ifValid(() => task.reference.moduliAt(x))) training.push(x);
    }
    if (training.length === 0) throw error;
    return yield* formOver({ ...task, training });
  }
}
