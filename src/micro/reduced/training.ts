// The slow positions at which a basis is trained and checked. They depend on a box alone, and not on any macro mesh.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { uniformNumbers } from "../../base/random.ts";

export interface Domain {
  min: readonly number[];
  max: readonly number[];
}

/** Stored cases depend on these streams. */
const STREAMS = { training: 0, checks: 1 };

/** Along an axis that the material does not use, all points lie in the middle. */
function pointIn({ min, max }: Domain, axes: readonly number[], shareAlong: (index: number) => number): number[] {
  return min.map((start, axis) => {
    const share = axes.includes(axis) ? shareAlong(axes.indexOf(axis)) : 0.5;
    return (1 - share) * start + share * max[axis];
  });
}

/** The centre, the corners, and then random points. */
export function trainingPoints(domain: Domain, axes: readonly number[], count: number, seed: number): number[][] {
  const random = uniformNumbers(seed, STREAMS.training);
  return range(count).map((point) => {
    const corner = point - 1;
    if (point === 0) return pointIn(domain, axes, () => 0.5);
    return pointIn(domain, axes, corner < 2 ** axes.length ? (index) => (corner >> index) & 1 : random);
  });
}

/** Random points that the training has not seen. */
export function unseenPoints(domain: Domain, axes: readonly number[], count: number, seed: number): number[][] {
  const random = uniformNumbers(seed, STREAMS.checks);
  return range(count).map(() => pointIn(domain, axes, random));
}

/** Nothing if the work finds the material not valid, as it may be in the box but outside the part. */
export function ifValid<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
