import { type Arena, clearAt, copyAt, doublesAt } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { conjugateGradients, type LinearSystem } from "../../linalg/conjugate-gradients.ts";
import { BLOCKED } from "../classical/blocked.ts";
import type { Monitor } from "../estimator.ts";
import type { Coupling, NonconformingGrid, SolvedFields } from "./grid.ts";
import { windowSpace } from "./spaces.ts";

export const MAX_ITERATIONS = 3000;
/** The contrast that a void counts as, in how far the estimate of the error is trusted. */
const VOID_CONTRAST = 1e3;

/** Conjugate gradients on the singular system itself: its loads are orthogonal to its kernel. */
export function solveIteratively(
  arena: Arena,
  grid: NonconformingGrid,
  coupling: Coupling,
  tolerance: number,
  monitor?: Monitor,
): SolvedFields {
  const space = windowSpace(grid, coupling);
  const voigt = grid.meanDiagonal();
  const [least, greatest] = grid.rangeAgainst(voigt);
  // With this scale no eigenvalue of the preconditioned matrix is above 1, as the stopping rule assumes.
  const invert = space.inverseFor(voigt.map((mean) => greatest * mean));
  const contrast = Math.max(greatest / least, grid.tensors[0].includes(0) ? VOID_CONTRAST : 1);
  const caution = Math.min(0.4, 4 / contrast);

  const bytes = 64 * Math.ceil(space.size / 8);
  const [x, residual, direction, product] = [0, 1, 2, 3].map(() => arena.doubles(bytes / 8));
  const view = (vector: Address): Float64Array => doublesAt(vector, space.size);
  const [field, forces] = [0, 1].map(() => new Float64Array(grid.vertexCount));
  const system: LinearSystem = {
    bytes,
    direction,
    product,
    apply(out, given) {
      space.expand(field, view(given));
      grid.writeForces(forces, field, 0, 0);
      space.gather(view(out), forces);
    },
    preconditioner: {
      update: () => undefined,
      apply(out, given) {
        copyAt(out, given, bytes);
        invert(view(out));
      },
    },
  };

  const solved: SolvedFields = { fields: [], converged: true, iterations: 0 };
  for (const j of [0, 1]) {
    clearAt(x, bytes);
    grid.writeForces(forces, field.fill(0), j - 1, -j);
    space.gather(view(residual), forces);
    let done = 0;
    const { status, iterations } = conjugateGradients(system, x, residual, {
      maxIterations: MAX_ITERATIONS,
      // Where nothing connects, the energy falls to zero, and must be seen to.
      allowedError: (gained) => Math.max(tolerance * caution * (voigt[j] - gained), 1e-4 * BLOCKED * least * voigt[j]),
      onIteration: () => monitor?.((j + 1 - 0.9 ** ++done) / 2),
    });
    space.expand(field, view(x));
    solved.fields.push(field.slice());
    solved.converged &&= status === "converged";
    solved.iterations += iterations;
  }
  return solved;
}
