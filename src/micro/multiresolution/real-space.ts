// The interaction of clusters by sums over pairs of pixels, with the Green's function of an infinite medium (Yu, Kafka
// and Liu 2021, section 3.1).
import { product, range, stridesOf, unflatten } from "../../base/arrays.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import { inner } from "../../linalg/dense.ts";
import type { Interaction, PixelGrid } from "../clusters/green.ts";

/** In pixels: the radius of the smooth window over which the grid's sum is found, and where that has died out. */
const WINDOW = 4;
const WINDOW_END = 7;
/** By dimension: the points along a side of a pixel, where it acts on one that it touches. */
const NEAR_POINTS = [0, 0, 8, 4];

/**
 * Adds `weight` times the two parts of the operator, which are 4 δ_ik n_j n_l and −n_i n_j n_k n_l for a wave with normal n, at the
 * distance x and times a pixel's volume. At x = 0 they are those of a disc or ball.
 */
function addKernel(
  parts: Float64Array,
  weight: number,
  x: readonly number[],
  volume: number,
  { size, terms }: Kinematics,
): void {
  const d = x.length;
  const r = Math.hypot(...x);
  const e = x.map((along) => along / r);
  const decay = volume / (2 * (d - 1) * Math.PI * r ** d);
  const delta = (a: number, b: number): number => Number(a === b);
  const paired = (a: number, b: number, p: number, q: number): number =>
    delta(a, b) * e[p] * e[q] + delta(p, q) * e[a] * e[b];
  for (const { row, component: i, axis: j } of terms) {
    for (const { row: column, component: k, axis: l } of terms) {
      const deltas = delta(i, j) * delta(k, l) + delta(i, k) * delta(j, l) + delta(i, l) * delta(j, k);
      const mixed = paired(i, j, k, l) + paired(i, k, j, l) + paired(i, l, j, k);
      const nn = r > 0 ? decay * (delta(j, l) - d * e[j] * e[l]) : delta(j, l) / d;
      const nnnn =
        r > 0 ? (decay / 2) * (deltas - d * mixed + d * (d + 2) * e[i] * e[j] * e[k] * e[l]) : deltas / (d * (d + 2));
      parts[row * size + column] += 4 * weight * delta(i, k) * nn;
      parts[(size + row) * size + column] -= weight * nnnn;
    }
  }
}

/** The mean action of one pixel on another, so many pixels away. For pixels that touch, one point each is too few. */
function actionOver(offset: readonly number[], spacing: readonly number[], kinematics: Kinematics): Float64Array {
  const touches = Math.max(...offset.map(Math.abs)) === 1;
  const points = touches ? NEAR_POINTS[offset.length] : 1;
  const reach = offset.map(() => 2 * points - 1);
  const mean = new Float64Array(2 * kinematics.size ** 2);
  for (let pair = 0; pair < product(reach); pair++) {
    const shifts = unflatten(pair, reach).map((k) => (k + 1) / points - 1);
    const weight = product(shifts.map((shift) => (1 - Math.abs(shift)) / points));
    const x = offset.map((k, axis) => (k + shifts[axis]) * spacing[axis]);
    addKernel(mean, weight, x, product(spacing), kinematics);
  }
  return mean;
}

/**
 * The kernel's integral over a ring is zero, but its sum over a grid is not, however fine the grid. A pixel acts on
 * itself as a disc does less that sum, so that a large disc of pixels has the disc's value.
 */
function selfAction(spacing: readonly number[], kinematics: Kinematics): Float64Array {
  const longest = Math.max(...spacing);
  const halves = spacing.map((side) => Math.ceil((WINDOW_END * longest) / side));
  const reach = halves.map((half) => 2 * half + 1);
  const own = new Float64Array(2 * kinematics.size ** 2);
  for (let offset = 0; offset < product(reach); offset++) {
    const away = unflatten(offset, reach).map((k, axis) => k - halves[axis]);
    const r = Math.hypot(...away.map((k, axis) => k * spacing[axis])) / (WINDOW * longest);
    const weight = r === 0 ? 1 : -Math.exp(-(r ** 4));
    actionOver(away, spacing, kinematics).forEach((entry, k) => (own[k] += weight * entry));
  }
  return own;
}

/**
 * The far strain is an unknown that the mean strain fixes, which takes the mean out of each column. Taking it out of
 * each row too lets only the polarisation's departure from its mean act, so that a uniform cell stays uniform.
 */
function withoutMeans(D: Float64Array, fractions: Float64Array, size: number): Float64Array {
  const n = fractions.length * size;
  const ofRows = new Float64Array(n * size);
  D.forEach((entry, at) => (ofRows[Math.floor(at / n) * size + (at % size)] += entry));
  const once = D.map(
    (entry, at) => entry - fractions[Math.floor((at % n) / size)] * ofRows[Math.floor(at / n) * size + (at % size)],
  );
  const ofColumns = new Float64Array(size * n);
  once.forEach((entry, at) => (ofColumns[at % (size * n)] += fractions[Math.floor(at / (size * n))] * entry));
  return once.map((entry, at) => entry - ofColumns[at % (size * n)]);
}

/** The pixels should be about square. `onPixel` may throw to cancel. */
export function realSpaceInteraction(
  { shape, period }: PixelGrid,
  kinematics: Kinematics,
  { labels, fractions }: { labels: Int32Array; fractions: Float64Array },
  onPixel?: () => void,
): Interaction {
  const { size } = kinematics;
  const [count, width, pixels] = [fractions.length, 2 * size * size, labels.length];
  const spacing = period.map((side, axis) => side / shape[axis]);
  const reach = shape.map((own) => 2 * own - 1);
  const kernel = new Float64Array(product(reach) * width);
  for (let offset = 0; offset < product(reach); offset++) {
    const away = unflatten(offset, reach).map((k, axis) => k + 1 - shape[axis]);
    kernel.set(actionOver(away, spacing, kinematics), offset * width);
  }
  const places = Int32Array.from(labels, (_, pixel) => inner(unflatten(pixel, shape), stridesOf(reach)));
  const centre = places[pixels - 1];
  kernel.set(selfAction(spacing, kinematics), centre * width);
  const sums = new Float64Array(count * count * width);
  for (let a = 0; a < pixels; a++) {
    if (a % 256 === 0) onPixel?.();
    for (let b = 0; b < pixels; b++) {
      const from = (centre + places[a] - places[b]) * width;
      const to = (labels[a] * count + labels[b]) * width;
      for (let k = 0; k < width; k++) sums[to + k] += kernel[from + k];
    }
  }
  const n = count * size;
  const [first, second] = range(2).map((part) => {
    const D = new Float64Array(n * n).map((_, at) => {
      const [row, column] = [Math.floor(at / n), at % n];
      const [I, J] = [Math.floor(row / size), Math.floor(column / size)];
      return (
        sums[(I * count + J) * width + (part * size + (row % size)) * size + (column % size)] / (pixels * fractions[I])
      );
    });
    return withoutMeans(D, fractions, size);
  });
  return { fractions, first, second };
}
