// The coefficient of a resolved wave in 1D, on elements that need not follow the medium's interfaces.
import { extent, range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { gaussRule } from "../../../fem/quadrature.ts";
import { cubeOf } from "../../../geometry/cells.ts";
import { type Mesh, nodesOf } from "../../../geometry/mesh.ts";
import { type Materials, tensorsOfMedium } from "../materials.ts";

/** Those of the stiffness of a cubic element, and of each piece of it. */
const RULE = gaussRule(cubeOf(1), 3);
const POINTS = RULE.points.flat();
/** A formula is integrated over at least so many pieces of a period. */
const LEAST_PIECES = 32;
/** The projection may undershoot to this share of the least true value; more would shorten the time step. */
const UNDERSHOOT = 0.7;
/** Elements whose medium is asked for at once. */
const BATCH = 512;

/** The quadratic that is 1 at the point q of the rule, and 0 at the others. */
function lagrange(q: number, xi: number): number {
  const [other, third] = [POINTS[(q + 1) % 3], POINTS[(q + 2) % 3]];
  return ((xi - other) * (xi - third)) / ((POINTS[q] - other) * (POINTS[q] - third));
}

/** Appends the Gauss points and weights of the element (from, to), cut at the multiples of `piece`. */
function cutUp(from: number, to: number, piece: number, x: number[], weights: number[]): void {
  const [left, right] = [Math.min(from, to), Math.max(from, to)];
  for (let k = Math.floor(left / piece + 1e-6); k * piece < right - 1e-6 * Math.min(piece, right - left); k++) {
    const [start, end] = [Math.max(left, k * piece), Math.min(right, (k + 1) * piece)];
    for (let q = 0; q < 3; q++) {
      x.push(start + POINTS[q] * (end - start));
      weights.push((RULE.weights[q] * (end - start)) / (right - left));
    }
  }
}

/** 1/a projected on the quadratics of one element, at the rule's points. It keeps its mean, and is kept positive. */
function projected(xi: number[], weights: number[], a: Float64Array): number[] {
  const values = range(3).map(
    (q) => sum(xi.map((own, at) => (lagrange(q, own) * weights[at]) / a[at])) / RULE.weights[q],
  );
  const mean = sum(values.map((value, q) => value * RULE.weights[q]));
  const [least, floor] = [Math.min(...values), UNDERSHOOT / extent(a)[1]];
  return least >= floor ? values : values.map((value) => mean + ((value - mean) * (mean - floor)) / (mean - least));
}

/**
 * One a for each Gauss point of a mesh of cubics. In 1D the speed of long waves follows from the mean of 1/a alone, and an
 * error in it adds up over a long run. Projecting 1/a, rather than sampling a, makes that mean exact for any medium.
 */
export function lineCoefficients(materials: Materials, mesh: Mesh): Float64Array {
  const { epsilon } = materials.document;
  const numbers = materials.ofCells(mesh);
  const found = new Float64Array(3 * numbers.length);
  const endsOf = (cell: number): number[] => [0, 1].map((end) => mesh.coordinates[nodesOf(mesh.cells, cell)[end]]);
  for (const number of new Set(numbers)) {
    const { medium, model } = materials.get(number);
    const [resolution] = medium.resolution;
    const pieces = resolution * (medium.pixelated ? 1 : Math.ceil(LEAST_PIECES / resolution));
    const own = range(numbers.length).filter((cell) => numbers[cell] === number);
    for (let first = 0; first < own.length; first += BATCH) {
      const cells = own.slice(first, first + BATCH);
      const [x, weights, starts]: number[][] = [[], [], [0]];
      for (const cell of cells) {
        const [from, to] = endsOf(cell);
        cutUp(from, to, model ? (epsilon * medium.period[0]) / pieces : Math.abs(to - from), x, weights);
        starts.push(x.length);
      }
      const a = materials.using(number, () => tensorsOfMedium(medium, x, epsilon));
      if (a.includes(0))
        throw new InputError("A resolved solution cannot be had with voids.", { path: ["compare", "resolved"] });
      cells.forEach((cell, at) => {
        const [from, to] = endsOf(cell);
        const [start, end] = [starts[at], starts[at + 1]];
        const xi = x.slice(start, end).map((place) => (place - from) / (to - from));
        projected(xi, weights.slice(start, end), a.subarray(start, end)).forEach(
          (inverse, q) => (found[3 * cell + q] = 1 / inverse),
        );
      });
    }
  }
  return found;
}
