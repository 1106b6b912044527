// What the implicit-explicit models report, and the step that follows from it.
import type { Variable } from "../solid/model.ts";

/** max |Δεᵖ_n − ρ Δεᵖ_n−1|, over a point's inside and the components. */
export const ERROR: Variable = { id: "extrapolation", label: "Error of the extrapolated plastic strain", minor: true };
/** How far the stress in equilibrium is from that of the true law at the same strain. */
export const OVERSHOOT: Variable = { id: "overshoot", label: "Stress beyond the true law's", minor: true };
export const CLUSTERS: Variable = { id: "clusters", label: "Clusters", minor: true };

/** The scheme rings after first yield, and the ringing grows if the steps do so faster than this. */
const GROWTH = 1.1;
/** In legs of the path. */
export const LONGEST_STEP = 0.05;

/** Δt_next / Δt_n (Deng, Apelian and Bostanabad 2023, Eq. 36). */
export function stepGrowth(error: number, tolerance: number): number {
  return Math.min(GROWTH, Math.sqrt(tolerance / error));
}

/** The distance of two stresses that start at `at`. */
export function stressGap(a: Float64Array, b: Float64Array, at: number, size: number): number {
  let squared = 0;
  for (let row = at; row < at + size; row++) squared += (a[row] - b[row]) ** 2;
  return Math.sqrt(squared);
}
