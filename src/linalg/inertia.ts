// Diagonal masses for explicit steps, with the greatest step that they allow.
import { uniformNumbers } from "../base/random.ts";
import { copyAt, doublesAt, withArena } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import type { Body } from "./explicit.ts";
import { LanczosBasis } from "./lanczos.ts";

export interface Inertia {
  /** An unknown without mass stays where it is, unless it is driven. */
  masses: Float64Array;
  /** 2/ω of the fastest mode, without damping. */
  stableStep: number;
}

const LANCZOS_STEPS = 40;
/** Lanczos approaches the greatest eigenvalue from below. */
const MARGIN = 1.02;
/** ω² of scaled masses; 4 is the limit, less twice the damping. */
const UNIT_STEP_EIGENVALUE = 3.3;

/** For a linear body, whose state it overwrites. */
export function measuredInertia(linear: Body, masses: Float64Array): Inertia {
  return withArena((arena) => {
    const { size } = linear;
    const bytes = 8 * size;
    const vectorOf = (values: Float64Array): Address => {
      const address = arena.doubles(size);
      doublesAt(address, size).set(values);
      return address;
    };
    const random = uniformNumbers(1);
    const start = vectorOf(masses.map((mass) => (mass > 0 ? (random() - 0.5) / Math.sqrt(mass) : 0)));
    const inverse = vectorOf(masses.map((mass) => (mass > 0 ? 1 / mass : 0)));
    const applyUnscaled = (out: Address, x: Address): void => {
      copyAt(linear.position, x, bytes);
      linear.respond();
      kernels.scaledProduct(out, 1, inverse, linear.forces, bytes);
    };
    const operator = { bytes, mass: vectorOf(masses), factor: 1, applyUnscaled };
    const basis = new LanczosBasis(operator, start, () => arena.doubles(size));
    basis.growTo(LANCZOS_STEPS);
    return { masses, stableStep: 2 / Math.sqrt(MARGIN * Math.max(...basis.expansion(basis.steps).values)) };
  });
}

/** The lightest masses in proportion to `diagonal` with which a step of 1 is safely stable. */
export function unitStepInertia(linear: Body, diagonal: Float64Array): Inertia {
  const stableStep = 2 / Math.sqrt(UNIT_STEP_EIGENVALUE);
  const factor = (stableStep / measuredInertia(linear, diagonal).stableStep) ** 2;
  return { masses: diagonal.map((entry) => factor * entry), stableStep };
}
