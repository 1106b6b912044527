// a⁰(u) of one window as a cubic Hermite spline. Its nodes are multiples of a power of two, and are solved only where
// some point needs them, so that they serve from one iteration to the next however the range of u moves.
import type { Answer, Sample } from "./samples.ts";

type Value = Pick<Sample, "tensor" | "slope">;

/** The range of u is cut into about so many pieces at first. */
const PIECES = 4;

/** The width of the first pieces for values of this range. The `present` one is kept while it is about right. */
export function widthFor(span: number, present: number): number {
  return span / present >= PIECES && span / present <= PIECES * 4 ? present : 2 ** Math.floor(Math.log2(span / PIECES));
}

/** The start, middle and end of the piece that holds u. */
export function nodesRound(u: number, width: number): number[] {
  const start = Math.floor(u / width) * width;
  return [start, start + width / 2, start + width];
}

/** The cubic with the values and slopes of `left` and `right`, which are `h` apart, at the share t of the way. */
function hermite(left: Value, right: Value, h: number, t: number): Value {
  const tensor: number[] = [];
  const slope: number[] = [];
  for (let k = 0; k < left.tensor.length; k++) {
    const rise = right.tensor[k] - left.tensor[k];
    const linear = h * left.slope![k];
    const cubic = linear + h * right.slope![k] - 2 * rise;
    const quadratic = rise - linear - cubic;
    tensor.push(left.tensor[k] + t * (linear + t * (quadratic + t * cubic)));
    slope.push((linear + t * (2 * quadratic + 3 * t * cubic)) / h);
  }
  return { tensor, slope };
}

/** The greatest difference of entries, relative to the diagonal entries of their row and column in `truth`. */
export function gapBetween(entries: readonly number[], truth: readonly number[]): number {
  const d = Math.round(Math.sqrt(truth.length));
  const floor = 1e-9 * Math.max(...truth) || 1;
  let gap = 0;
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      const size = Math.max(floor, Math.sqrt(Math.abs(truth[i * (d + 1)] * truth[j * (d + 1)])));
      gap = Math.max(gap, Math.abs(entries[i * d + j] - truth[i * d + j]) / size);
    }
  }
  return gap;
}

/**
 * The spline on a piece, from the answers at its three nodes. Nothing if the cubic over the whole piece misses the
 * middle by more than `within`, in its value or in what its slope adds over a quarter. Otherwise each half has a
 * cubic of its own, which is about 16 times as near.
 */
export function splineOn(
  nodes: readonly number[],
  answers: readonly Answer[],
  within: number,
): ((u: number) => Sample) | undefined {
  if (answers.some((answer) => "failure" in answer)) return undefined;
  const samples = answers as Sample[];
  const [first, middle, last] = samples;
  const half = nodes[1] - nodes[0];
  const guess = hermite(first, last, 2 * half, 0.5);
  const tilted = middle.tensor.map((entry, k) => entry + ((guess.slope![k] - middle.slope![k]) * half) / 4);
  if (!(Math.max(gapBetween(guess.tensor, middle.tensor), gapBetween(tilted, middle.tensor)) <= within))
    return undefined;
  const converged = samples.every((sample) => sample.converged);
  const warnings = [...new Set(samples.flatMap((sample) => sample.warnings))];
  return (u) => {
    const side = Number(u > nodes[1]);
    const { tensor, slope } = hermite(samples[side], samples[side + 1], half, (u - nodes[side]) / half);
    return { tensor, slope, converged, warnings, solves: 0 };
  };
}
