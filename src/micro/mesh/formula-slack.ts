// Where quadrature cannot be trusted with a 2D conductivity, as at a jump, and by how much bounds must give way there.
import { range } from "../../base/arrays.ts";

/** The six Gauss-Lobatto points on (0, 1). The outer two lie just inside, so that a jump between elements is none. */
const CHECK_LINE = [-1, 1].flatMap((side) =>
  [
    [1 - 1e-9, 1 / 15],
    [Math.sqrt(1 / 3 + (2 * Math.sqrt(7)) / 21), (14 - Math.sqrt(7)) / 30],
    [Math.sqrt(1 / 3 - (2 * Math.sqrt(7)) / 21), (14 + Math.sqrt(7)) / 30],
  ].map(([x, weight]) => ({ point: (1 + side * x) / 2, weight: weight / 2 })),
);

/** A rule on the unit square that shares no point with Gauss's, and reaches its sides. */
export const CHECK_RULE = {
  points: CHECK_LINE.flatMap((y) => CHECK_LINE.map((x) => [x.point, y.point])),
  weights: CHECK_LINE.flatMap((y) => CHECK_LINE.map((x) => x.weight * y.weight)),
};

/** An element is rough if the two rules differ by more than this share of a mean. */
const ROUGH = 1e-5;

/** Row-major 2 × 2 tensors at the points of a rule. */
export interface Samples {
  laws: Float64Array;
  weights: readonly number[];
}

/** The mean of the tensor, and that of the tensor over its determinant. */
function meansOf({ laws, weights }: Samples): number[][] {
  const [primal, dual] = [
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ];
  for (let point = 0, at = 0; point < weights.length; point++, at += 4) {
    const determinant = laws[at] * laws[at + 3] - laws[at + 1] * laws[at + 2];
    for (let entry = 0; entry < 4; entry++) {
      primal[entry] += weights[point] * laws[at + entry];
      dual[entry] += (weights[point] * laws[at + entry]) / determinant;
    }
  }
  return [primal, dual];
}

/** The greatest and least ratio, over all directions, of the tensor at `at` to `unit`. */
function ratiosOf(laws: ArrayLike<number>, at: number, [xx, xy, , yy]: readonly number[]): [number, number] {
  const determinant = xx * yy - xy * xy;
  const [a, b, d] = [laws[at], laws[at + 1], laws[at + 3]];
  const middle = (a * yy + d * xx - 2 * b * xy) / (2 * determinant);
  const both = (a * d - b * b) / determinant;
  const greatest = middle + Math.sqrt(Math.max(0, middle * middle - both));
  return [greatest, both / greatest];
}

/**
 * The factor by which one element's energy, primal or dual, may exceed what `own` gives. A rough element gets one
 * tensor in `own`, midway between the extremes seen, so that the factor takes it to each of them.
 */
export function slackOf(own: Samples, check: Samples): number {
  const [means, checked] = [own, check].map(meansOf);
  const doubt = Math.max(
    ...means.flatMap((mean, k) => ratiosOf(checked[k], 0, mean).map((ratio) => Math.abs(ratio - 1))),
  );
  if (doubt <= ROUGH) return 1 + 2 * doubt;
  const ratios = [own, check].flatMap(({ laws, weights }) =>
    range(weights.length).flatMap((point) => ratiosOf(laws, 4 * point, means[0])),
  );
  const [least, greatest] = [Math.min(...ratios), Math.max(...ratios)];
  for (let at = 0; at < own.laws.length; at++) own.laws[at] = Math.sqrt(least * greatest) * means[0][at % 4];
  return Math.sqrt(greatest / least);
}
