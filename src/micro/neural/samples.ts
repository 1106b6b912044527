// Where a cell is sampled, and the samples that its symmetries give for nothing (Eivazi et al. 2023, section 3.2).
import { filled, range } from "../../base/arrays.ts";

/** By sample, then row; a tangent is row-major. */
export interface Samples {
  size: number;
  strain: Float64Array;
  stress: Float64Array;
  tangent: Float64Array;
}

/** The diagonals D for which (D E, D T, D C D) is a sample too, and the rows of E that need then only be positive. */
export interface Symmetry {
  signs: number[][];
  halved: number[];
}

export function sampleCount({ size, strain }: Samples): number {
  return strain.length / size;
}

export function blankSamples(size: number, strain: Float64Array): Samples {
  return { size, strain, stress: new Float64Array(strain.length), tangent: new Float64Array(strain.length * size) };
}

export function sliceOf({ size, strain, stress, tangent }: Samples, from: number, to?: number): Samples {
  const cut = (all: Float64Array, width: number): Float64Array => all.slice(from * width, to && to * width);
  return { size, strain: cut(strain, size), stress: cut(stress, size), tangent: cut(tangent, size * size) };
}

export function shuffle(order: number[] | Int32Array, random: () => number): void {
  for (let last = order.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    const kept = order[last];
    order[last] = order[other];
    order[other] = kept;
  }
}

/** Points in the unit cube, by point and then axis. Each of `count` equal slices of each axis holds one. */
export function latinHypercube(count: number, axes: number, random: () => number): Float64Array {
  const points = new Float64Array(count * axes);
  const strata = range(count);
  for (let axis = 0; axis < axes; axis++) {
    shuffle(strata, random);
    strata.forEach((stratum, point) => (points[point * axes + axis] = (stratum + random()) / count));
  }
  return points;
}

/** What the mirror of each axis does to a strain in Voigt order. In 2D both do the same. */
export function mirrorSigns(size: number): number[][] {
  if (size === 3) return [[1, 1, -1]];
  return range(3).map((axis) => [1, 1, 1, ...range(3).map((shear) => (shear === axis ? 1 : -1))]);
}

/** The group of these mirrors and of E → −E, under which the stress of every elastic phase is odd. */
export function symmetryOf(size: number, mirrors: readonly number[][]): Symmetry {
  let signs = [filled(size, 1), filled(size, -1)];
  const halved = [1];
  for (const mirror of mirrors) {
    if (signs.some((known) => `${known}` === `${mirror}`)) continue;
    const grown = [...signs, ...signs.map((known) => known.map((sign, row) => sign * mirror[row]))];
    const tellsApart = (row: number): boolean =>
      new Set(grown.map((own) => `${[...halved, row].map((k) => own[k])}`)).size === grown.length;
    halved.push(range(size).findLast(tellsApart)!);
    signs = grown;
  }
  return { signs, halved };
}

/** Strains in the part of the box [−reach, reach] whose images fill all of it. */
export function strainsToSolve(count: number, reach: number, symmetry: Symmetry, random: () => number): Float64Array {
  const size = symmetry.signs[0].length;
  return latinHypercube(count, size, random).map(
    (share, at) => reach * (symmetry.halved.includes(at % size) ? share : 2 * share - 1),
  );
}

/** Each sample, followed by its images. */
export function augmented(samples: Samples, signs: readonly number[][]): Samples {
  const { size, strain, stress, tangent } = samples;
  const all = blankSamples(size, new Float64Array(strain.length * signs.length));
  for (let image = 0; image < sampleCount(all); image++) {
    const D = signs[image % signs.length];
    const [from, to] = [size * Math.floor(image / signs.length), size * image];
    for (let i = 0; i < size; i++) {
      all.strain[to + i] = D[i] * strain[from + i];
      all.stress[to + i] = D[i] * stress[from + i];
      for (let j = 0; j < size; j++) all.tangent[(to + i) * size + j] = D[i] * D[j] * tangent[(from + i) * size + j];
    }
  }
  return all;
}

/** Four fifths train. They are parted before their images are added, so that none leaks into the validation. */
export function parted(solved: Samples, signs: readonly number[][]): { training: Samples; validation: Samples } {
  const count = Math.round(0.8 * sampleCount(solved));
  return {
    training: augmented(sliceOf(solved, 0, count), signs),
    validation: augmented(sliceOf(solved, count), signs),
  };
}
