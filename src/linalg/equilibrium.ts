// The static answer of a linear body to a drive, which an explicit run can take as its drift.
import { range } from "../base/arrays.ts";
import { clearAt, copyAt, doublesAt, withArena } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import { conjugateGradients } from "./conjugate-gradients.ts";
import { inner } from "./dense.ts";
import { type Drive, massOrthonormal } from "./drive.ts";
import type { Body } from "./explicit.ts";

export interface Equilibrium {
  /** The unknowns after a unit of the drive's motion. */
  position: Float64Array;
  /** The force that goes with that unit; 0 if the body follows it without strain. */
  stiffness: number;
}

/** Both are shares of the energy with only the bound unknowns moved. */
const SQUARED_ERROR = 1e-13;
const UNRESISTED = 1e-10;
const MAX_ITERATIONS = 100_000;

/** By conjugate gradients, preconditioned by the masses. Rigid motions may be left free. The body ends up there. */
export function equilibriumOf(linear: Body, masses: Float64Array, drive: Drive, onIteration?: () => void): Equilibrium {
  return withArena((arena) => {
    const { size } = linear;
    const bytes = 8 * size;
    const [x, residual, direction, product, inverse] = range(5).map(() => arena.doubles(size));
    const view = (address: Address): Float64Array => doublesAt(address, size);
    const modes = drive.grips.flatMap((free) => massOrthonormal(free, masses));
    const apply = (out: Address, from: Address): void => {
      copyAt(linear.position, from, bytes);
      linear.respond();
      copyAt(out, linear.forces, bytes);
    };
    const accelerate = (out: Address, from: Address): void => {
      kernels.scaledProduct(out, 1, inverse, from, bytes);
      const [acceleration, forces] = [view(out), view(from)];
      for (const { unknowns, shape } of modes) {
        const push = unknowns.reduce((total, unknown, at) => total + shape[at] * forces[unknown], 0);
        unknowns.forEach((unknown, at) => (acceleration[unknown] += push * shape[at]));
      }
    };
    view(inverse).set(masses.map((mass, unknown) => (mass > 0 && !drive.bound[unknown] ? 1 / mass : 0)));
    view(x).set(drive.pattern);
    apply(residual, x);
    const frozen = inner(view(x), view(residual));
    kernels.scale(residual, -1, residual, bytes);
    const system = { bytes, apply, preconditioner: { update(): void {}, apply: accelerate }, direction, product };
    const rule = { maxIterations: MAX_ITERATIONS, allowedError: () => SQUARED_ERROR * Math.abs(frozen), onIteration };
    const { status } = conjugateGradients(system, x, residual, rule);
    if (status !== "converged") throw new Error("The elastic problem of the specimen did not converge.");
    apply(residual, x);
    const stiffness = inner(view(x), view(residual));
    return { position: view(x).slice(), stiffness: stiffness > UNRESISTED * Math.abs(frozen) ? stiffness : 0 };
  });
}

/** Takes a linear body back to where it started. */
export function bringToRest(linear: Body): void {
  clearAt(linear.position, 8 * linear.size);
  linear.respond();
}
