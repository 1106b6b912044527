import { sum } from "../../base/arrays.ts";
import { clearAt } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { leapfrog, type Oscillator } from "../../linalg/leapfrog.ts";
import type { Evolution } from "../estimator.ts";
import { kernelOfPlan, normalised } from "../filtered/kernel.ts";
import type { Plan } from "../methods.ts";

/** The share of the stability limit that the step takes. The wave rings about the exact discrete corrector at any. */
const COURANT = 0.9;
/** Fewer steps than this would not resolve the kernel. */
const MIN_STEPS = 16;

export function waveSteps(rho: number, T: number): number {
  return Math.max(MIN_STEPS, Math.ceil((T * Math.sqrt(rho)) / (4 * COURANT)));
}

/**
 * A wave that starts from rest, and its kernel-weighted mean over (−T/2, T/2). It is even in time, so only the second
 * half is stepped. Each mode is its share of the corrector times 1 − cos ωt, and the kernel removes the cosine.
 */
export class AveragedWave {
  readonly steps: number;
  private readonly dt: number;
  private readonly weights: Float64Array;

  /** `rho` bounds the spectrum of M⁻¹K. */
  constructor(plan: Pick<Plan, "kind" | "p" | "q" | "T">, rho: number) {
    const kernel = kernelOfPlan(plan);
    this.steps = waveSteps(rho, plan.T);
    this.dt = plan.T / (2 * this.steps);
    const trapezoid = (n: number): number => (n === 0 || n === this.steps ? 0.5 : 1);
    this.weights = normalised(
      new Float64Array(this.steps + 1).map((_, n) => trapezoid(n) * kernel(Math.min(n / this.steps, 1 - 1e-15))),
    );
  }

  /** Writes the mean into `mean`. */
  run(oscillator: Oscillator, mean: Address, visit?: (n: number) => void): void {
    const { bytes, position, velocity } = oscillator;
    for (const vector of [position, velocity, mean]) clearAt(vector, bytes);
    leapfrog(oscillator, this.dt, this.steps, (n) => {
      kernels.addScaled(mean, this.weights[n], position, bytes);
      visit?.(n);
    });
  }

  /** Runs again, and keeps frames of the wave and of its mean so far. */
  film(oscillator: Oscillator, mean: Address, read: (vector: Address) => Float64Array, frameCount: number): Evolution {
    const film = { times: [] as number[], frames: [] as Float64Array[], runningMeans: [] as Float64Array[] };
    this.run(oscillator, mean, (n) => {
      if (n < (film.times.length * this.steps) / (frameCount - 1)) return;
      const share = sum(this.weights.subarray(0, n + 1));
      film.times.push(n * this.dt);
      film.frames.push(read(oscillator.position));
      film.runningMeans.push(read(mean).map((value) => value / share));
    });
    return film;
  }
}
