// The solution uʲ(t) = exp(−tB) gʲ of the parabolic cell problem, from which two methods are made.
import { range } from "../../base/arrays.ts";
import { clearAt } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import type { RitzExpansion } from "../../linalg/lanczos.ts";
import { readVector } from "../box/correctors.ts";
import type { Evolution } from "../estimator.ts";
import type { Task } from "./task.ts";

export const MAX_LANCZOS_STEPS = 2500;

/** 3√(ρT) steps leave an error of about 1e-10 in the tensor, and 4√(ρT) rounding. */
export function lanczosSteps(rho: number, T: number, tolerance: number): number {
  return Math.ceil((tolerance < 1e-8 ? 4 : 3) * Math.sqrt(rho * T)) + 6;
}

/** ∫₀ᵀ exp(−zt) dt */
export function decayIntegral(z: number, T: number): number {
  return z * T > 1e-14 ? -Math.expm1(-z * T) / z : T;
}

export interface Diffusion {
  expansions: RitzExpansion[];
  converged: boolean;
  iterations: number;
}

export function diffusionOf({ work, system, plan, tolerance, tick }: Task): Diffusion {
  const wanted = lanczosSteps(system.spectralBound(work.vector()), plan.T, tolerance);
  const steps = Math.min(wanted, MAX_LANCZOS_STEPS);
  const bases = work.lanczos(system.faces, steps, tick);
  const expansions = bases.map((basis) => basis.expansion(steps));
  return {
    expansions,
    converged: wanted === steps || bases.every(({ exhausted }) => exhausted),
    iterations: expansions.reduce((total, { values }) => total + values.length, 0),
  };
}

/** f(B) gʲ for each load. */
export function applyFunction({ work }: Task, { expansions }: Diffusion, f: (z: number) => number): Address[] {
  return expansions.map(({ values, synthesise }) => {
    const field = work.vector();
    synthesise([field], [values.map(f)]);
    return field;
  });
}

/** u(t) under one mean strain, at times that crowd towards the start, where it changes fastest. */
export function evolveDiffusion(task: Task, strain: readonly number[], frameCount: number): Evolution {
  const { work, plan, system } = task;
  const { expansions } = diffusionOf(task);
  const [part, total] = [work.vector(), work.vector()];
  const times = range(frameCount).map((frame) => plan.T * (frame / (frameCount - 1)) ** 2);
  const frames = times.map((t) => {
    clearAt(total, system.bytes);
    expansions.forEach(({ values, synthesise }, j) => {
      if (strain[j] === 0) return;
      synthesise([part], [values.map((z) => Math.exp(-z * t))]);
      kernels.addScaled(total, strain[j], part, system.bytes);
    });
    return readVector(work.operator.layout, total);
  });
  return { times, frames };
}
