// Solves y(x) = target where y may be a staircase, as it is for a shape on pixels.
import { extent } from "../../base/arrays.ts";

export interface Sample {
  x: number;
  y: number;
}

export interface Solution {
  value: number;
  /** The output at that value, and its distance from the target. */
  achieved: number;
  miss: number;
  /** Whether the miss is within the tolerance. */
  met: boolean;
  /** If not, how far the output jumps as it passes the target. It is absent if the search broke off. */
  step?: number;
}

export interface Search {
  /** Null where there is no answer. */
  evaluate(x: number): Promise<number | null>;
  target: number;
  /** Relative. */
  tolerance: number;
  /** x is a multiple of this, unless it is 0. */
  grain: number;
}

export interface Finding {
  target: number;
  /** The least and greatest output that was seen. */
  reach: [number, number];
  /** How often the output meets or passes the target. */
  crossings: number;
  /** The first few crossings, by rising value. */
  solutions: Solution[];
}

const MAX_SOLUTIONS = 6;
const MAX_TRIALS = 60;
const PEAK_ROUNDS = 8;
/** Shares of its first width at which a bracket holds only a jump: one with level ground on both sides, and any. */
const NARROW_STAIR = 1e-3;
const NARROW = 1e-7;

/** The number with the fewest digits within `slack` of x. */
function shortest(x: number, slack: number): number {
  for (let digits = 1; digits < 16; digits++) {
    const rounded = Number(x.toPrecision(digits));
    if (Math.abs(rounded - x) <= slack) return rounded;
  }
  return x;
}

function middleOf(low: number, high: number, grain: number): number {
  const middle = low > 0 && high > 4 * low ? Math.sqrt(low * high) : (low + high) / 2;
  return grain > 0 ? grain * Math.round(middle / grain) : shortest(middle, (middle - low) / 10);
}

/** The secant method within a bracket, which bisects on level ground and whenever the miss fails to halve. */
async function refine(low: Sample, high: Sample, search: Search, allowed: number): Promise<Solution> {
  const { evaluate, target, grain } = search;
  const missOf = ({ y }: Sample): number => Math.abs(y - target);
  const ends = [low, high];
  const level = [false, false];
  let [before, latest] = missOf(low) < missOf(high) ? [high, low] : [low, high];
  let best = latest;
  let bisect = false;
  let step: number | undefined;
  for (let trial = 0; trial < MAX_TRIALS && missOf(best) > allowed; trial++) {
    const [left, right] = ends.map(({ x }) => x);
    const secant = latest.x + ((target - latest.y) * (before.x - latest.x)) / (before.y - latest.y);
    const guess = grain > 0 ? grain * Math.round(secant / grain) : shortest(secant, 1e-3 * Math.abs(secant - latest.x));
    const x = !bisect && guess > left && guess < right ? guess : middleOf(left, right, grain);
    const narrow = (level.every(Boolean) ? NARROW_STAIR : NARROW) * Math.min(high.x - low.x, Math.abs(x) || Infinity);
    if (right - left <= Math.max(grain, narrow) || !(x > left && x < right)) {
      step = Math.abs(ends[1].y - ends[0].y);
      break;
    }
    const y = await evaluate(x);
    if (y === null) break;
    [before, latest] = [latest, { x, y }];
    const side = Number(y < target !== low.y < target);
    level[side] ||= y === ends[side].y;
    ends[side] = latest;
    bisect = level.some(Boolean) || missOf(latest) > missOf(best) / 2;
    if (missOf(latest) < missOf(best)) best = latest;
  }
  const met = missOf(best) <= allowed;
  return { value: best.x, achieved: best.y, miss: best.y - target, met, ...(step !== undefined && { step }) };
}

/** Adds samples round the one nearest to the target, in case a peak between two of them reaches it. */
async function explorePeak(samples: Sample[], { evaluate, target, grain }: Search): Promise<void> {
  for (let round = 0; round < PEAK_ROUNDS; round++) {
    const [least, greatest] = extent(samples.map(({ y }) => y));
    if (least <= target && target <= greatest) return;
    const nearest = target < least ? least : greatest;
    if (samples[0].y === nearest || samples.at(-1)!.y === nearest) return;
    const peak = samples.findIndex(({ y }) => y === nearest);
    for (const after of [peak + 1, peak]) {
      const [left, right] = [samples[after - 1].x, samples[after].x];
      const x = middleOf(left, right, grain);
      const y = x > left && x < right ? await evaluate(x) : null;
      if (y !== null) samples.splice(after, 0, { x, y });
    }
  }
}

/** Finds where the output takes the target, starting from the points of a sweep, of which there is at least one. */
export async function solveFor(swept: readonly Sample[], search: Search): Promise<Finding> {
  const { target, tolerance } = search;
  const samples = swept.toSorted((a, b) => a.x - b.x);
  await explorePeak(samples, search);
  const reach = extent(samples.map(({ y }) => y));
  const allowed = tolerance * (Math.abs(target) || Math.max(-reach[0], reach[1]));
  const sides = samples.map(({ y }) => (Math.abs(y - target) <= allowed ? 0 : Math.sign(y - target)));
  const brackets = samples.flatMap((sample, k) => {
    if (sides[k] === 0) return sides[k - 1] === 0 ? [] : [[sample, sample]];
    return sides[k] === -sides[k - 1] ? [[samples[k - 1], sample]] : [];
  });
  const solutions: Solution[] = [];
  for (const [low, high] of brackets.slice(0, MAX_SOLUTIONS)) solutions.push(await refine(low, high, search, allowed));
  return { target, reach, crossings: brackets.length, solutions };
}
