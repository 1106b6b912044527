import { product } from "../base/arrays.ts";
import type { Medium } from "../micro/medium/medium.ts";

/** Seconds per node, stencil coefficient and load case of a classical solve, on one core of a desktop. */
const UNIT_COST = 1.6e-8;
const SECONDS_PER_BOX = 1e-4;

/** A rough forecast for one classical solve on a box with these elements per axis. */
export function boxSeconds({ physics }: Medium, cells: readonly number[]): number {
  const coefficients = 3 ** physics.dimension * physics.components ** 2;
  const iterationFactor = physics.kind === "elasticity" ? 3 : 1;
  const nodes = product(cells.map((count) => count + 1));
  return SECONDS_PER_BOX + UNIT_COST * iterationFactor * nodes * coefficients * physics.size;
}

/** Lets something costly happen now and then, taking no more than a fifth of the time. */
export function throttled(interval: number, work: () => void): () => void {
  let due = performance.now() + interval;
  return () => {
    const start = performance.now();
    if (start < due) return;
    work();
    const end = performance.now();
    due = end + Math.max(interval, 4 * (end - start));
  };
}
