// A few cells solved in full by the lab's other solvers, at points that the training has not seen.
import { Arena } from "../../kernels/heap.ts";
import type { Steps } from "../../reduction/steps.ts";
import type { Estimate } from "../estimator.ts";
import type { CellFamily } from "./cell-family.ts";
import { ifValid } from "./training.ts";

export interface SpotChecks {
  solved: (Estimate & { at: number[] })[];
  /** Of one solve to the usual tolerance. */
  seconds: number;
}

const TOLERANCES = { check: 1e-12, usual: 1e-6 };
const COUNT = 3;
/** Of a cell with more unknowns than this, one is enough. */
const LARGE = 10_000;

/** The first of `points` at which the material is valid are taken. It must be so at the last. */
export function* spotChecks(family: CellFamily, points: readonly number[][]): Steps<void, SpotChecks> {
  const arena = new Arena();
  try {
    const [tight, usual] = [TOLERANCES.check, TOLERANCES.usual].map((tolerance) => family.fullModel(arena, tolerance));
    const iterates = !family.meshed && !family.sampling.simplices && !family.medium.degree;
    const checks: SpotChecks = { solved: [], seconds: Infinity };
    const timed = <T>(work: () => T): T => {
      const start = performance.now();
      const found = work();
      checks.seconds = Math.min(checks.seconds, (performance.now() - start) / 1000);
      return found;
    };
    for (const at of points) {
      if (checks.solved.length === (family.unknowns > LARGE ? 1 : COUNT)) break;
      yield;
      const solve = (): Estimate => timed(() => tight.tensorAt(at));
      const estimate = at === points.at(-1) ? solve() : ifValid(solve);
      if (!estimate) continue;
      // Rounding may keep an iteration from the tighter tolerance, which is no fault of the cell.
      if (iterates) timed(() => usual.tensorAt(at));
      checks.solved.push({ ...(iterates ? timed(() => usual.tensorAt(at)) : estimate), tensor: estimate.tensor, at });
    }
    return checks;
  } finally {
    arena.release();
  }
}
