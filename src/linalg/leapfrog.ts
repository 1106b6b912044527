import { type Address, kernels } from "../kernels/kernels.ts";

export interface Oscillator {
  bytes: number;
  position: Address;
  /** The initial velocity on entry; after step n, that at n − ½. */
  velocity: Address;
  /** A work vector. */
  acceleration: Address;
  /** Fills `acceleration` for the position at step n. */
  accelerate(n: number): void;
}

/** From step n to step n + 1. */
export function leapfrogStep(oscillator: Oscillator, dt: number, n: number): void {
  const { bytes, position, velocity, acceleration } = oscillator;
  oscillator.accelerate(n);
  kernels.addScaled(velocity, n === 0 ? dt / 2 : dt, acceleration, bytes);
  kernels.addScaled(position, dt, velocity, bytes);
}

/** The leapfrog scheme for x″ = a(x), stable for Δt < 2/ω. `visit` is called at steps 0 to `steps`. */
export function leapfrog(oscillator: Oscillator, dt: number, steps: number, visit: (n: number) => void): void {
  visit(0);
  for (let n = 0; n < steps; n++) {
    leapfrogStep(oscillator, dt, n);
    visit(n + 1);
  }
}
