// A material as a(x, y) = Σ Θ_q(x) a_q(y).
import { range } from "../../base/arrays.ts";
import { indexOfGreatest } from "../../reduction/greedy.ts";
import type { Parts } from "./affine-parts.ts";

/** One a_q: by modulus, its value at each site, or nothing if it is zero. */
export type TermField = (Float64Array | undefined)[];

/** Writes the Θ_q. False if the form does not hold at x. */
export type Weights = (x: readonly number[], theta: Float64Array) => boolean;

export interface AffineForm {
  fields: TermField[];
  weigh: Weights;
}

/** Relative; parts whose θ differ by more are not proportional. */
const PROPORTIONAL = 1e-13;

/** A part's θ is `factor` times the Θ of its term. A part that is zero has no term. */
interface Membership {
  term: number;
  factor: number;
}

function agree(value: number, expected: number): boolean {
  return Math.abs(value - expected) <= PROPORTIONAL * Math.abs(value);
}

/** The proportions were found at the training points only, so they are checked at every other. */
function checkedWeights(weighParts: Parts["weigh"], members: Membership[], leaders: number[]): Weights {
  const values = new Float64Array(members.length);
  return (x, theta) => {
    weighParts(x, values);
    for (let q = 0; q < leaders.length; q++) theta[q] = values[leaders[q]] / members[leaders[q]].factor;
    for (let part = 0; part < members.length; part++) {
      const { term, factor } = members[part];
      if (!agree(values[part], factor === 0 ? 0 : factor * theta[term])) return false;
    }
    return true;
  };
}

/** Parts whose θ are proportional become one term, whose Θ is 1 where it is greatest. Nothing if they are over `most`. */
export function mergedForm(parts: Parts, training: readonly number[][], most: number): AffineForm | undefined {
  const histories = parts.list.map(() => new Float64Array(training.length));
  const values = new Float64Array(parts.list.length);
  training.forEach((x, point) => {
    parts.weigh(x, values);
    values.forEach((value, part) => (histories[part][point] = value));
  });
  const terms: { leader: number; peak: number; theta: Float64Array }[] = [];
  const members: Membership[] = [];
  for (const [part, history] of histories.entries()) {
    const peak = indexOfGreatest(history.map(Math.abs));
    if (history[peak] === 0) {
      members.push({ term: -1, factor: 0 });
      continue;
    }
    let term = terms.findIndex((known) =>
      history.every((value, at) => agree(value, history[known.peak] * known.theta[at])),
    );
    if (term < 0) term = terms.push({ leader: part, peak, theta: history.map((value) => value / history[peak]) }) - 1;
    if (terms.length > most) return undefined;
    members.push({ term, factor: history[terms[term].peak] });
  }

  const fields: TermField[] = terms.map(() => []);
  members.forEach(({ term, factor }, part) => {
    if (factor === 0) return;
    const { modulus, field } = parts.list[part];
    const own = field();
    const total = (fields[term][modulus] ??= new Float64Array(own.length));
    for (let site = 0; site < own.length; site++) total[site] += factor * own[site];
  });
  const leaders = terms.map(({ leader }) => leader);
  return { fields, weigh: checkedWeights(parts.weigh, members, leaders) };
}

function joinedWeights(weighs: Weights[], counts: number[]): Weights {
  const buffers = counts.map((count) => new Float64Array(count));
  return (x, theta) => {
    for (let form = 0, start = 0; form < weighs.length; start += counts[form++]) {
      if (!weighs[form](x, buffers[form])) return false;
      theta.set(buffers[form], start);
    }
    return true;
  };
}

/** The sum of several forms. */
export function joinedForm(forms: readonly AffineForm[]): AffineForm {
  const counts = forms.map(({ fields }) => fields.length);
  return {
    fields: forms.flatMap(({ fields }) => fields),
    weigh: joinedWeights(
      forms.map(({ weigh }) => weigh),
      counts,
    ),
  };
}

/** The greatest gap between the form and the true moduli, over the greatest of those. NaN if the form is not finite. */
export function misfit(fields: readonly TermField[], theta: Float64Array, moduli: readonly Float64Array[]): number {
  let [gap, size] = [0, 0];
  moduli.forEach((values, k) => {
    const rest = values.slice();
    for (const q of range(fields.length)) {
      const field = fields[q][k];
      for (let site = 0; field && site < rest.length; site++) rest[site] -= theta[q] * field[site];
    }
    for (let site = 0; site < rest.length; site++) {
      gap = Math.max(gap, Math.abs(rest[site]));
      size = Math.max(size, Math.abs(values[site]));
    }
  });
  return gap === 0 ? 0 : gap / size;
}
