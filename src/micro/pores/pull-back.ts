// The coefficients of a cell that is the image of a reference cell under a map φ (Abdulle, Budáč and Imboden 2016, §2.3).
import { METRIC, POINTS, type TaylorHood } from "./taylor-hood.ts";

/** What φ − identity is at a point: its two components, and then its gradient by component and axis. */
export const MOTION = 6;

/** Writes the motion of one quadrature point from the displacements of the nodes. */
export function motionAt(motion: Float64Array, space: TaylorHood, point: number, displacement: Float64Array): void {
  const { shapes, slopes } = space;
  const { nodes } = space.cell.mesh.cells;
  const q = point % POINTS;
  motion.fill(0);
  for (let a = 0; a < 6; a++) {
    const node = nodes[(6 * (point - q)) / POINTS + a];
    for (let i = 0; i < 2; i++) {
      const step = displacement[2 * node + i];
      motion[i] += step * shapes[6 * q + a];
      motion[2 + 2 * i] += step * slopes[12 * point + 2 * a];
      motion[3 + 2 * i] += step * slopes[12 * point + 2 * a + 1];
    }
  }
}

/** Writes ρ = τ (JᵀJ)⁻¹, σ = τ J⁻ᵀ and τ = det J from `at` on, and returns τ. */
export function writeMetric(metric: Float64Array, at: number, motion: Float64Array): number {
  const j11 = 1 + motion[2];
  const j12 = motion[3];
  const j21 = motion[4];
  const j22 = 1 + motion[5];
  const tau = j11 * j22 - j12 * j21;
  metric[at] = (j22 * j22 + j12 * j12) / tau;
  metric[at + 1] = -(j22 * j21 + j12 * j11) / tau;
  metric[at + 2] = (j21 * j21 + j11 * j11) / tau;
  metric[at + 3] = j22;
  metric[at + 4] = -j21;
  metric[at + 5] = -j12;
  metric[at + 6] = j11;
  metric[at + 7] = tau;
  return tau;
}

export interface PulledBack {
  metric: Float64Array;
  /** Where the points are moved to. */
  places: Float64Array;
  /** The least det J. */
  least: number;
}

/** Without a displacement, that of the identity. */
export function pullBack(space: TaylorHood, displacement?: Float64Array): PulledBack {
  const metric = new Float64Array(METRIC * space.weights.length);
  const places = space.places.slice();
  const motion = new Float64Array(MOTION);
  let least = Infinity;
  for (let point = 0; point < space.weights.length; point++) {
    if (displacement) motionAt(motion, space, point, displacement);
    least = Math.min(least, writeMetric(metric, METRIC * point, motion));
    places[2 * point] += motion[0];
    places[2 * point + 1] += motion[1];
  }
  return { metric, places, least };
}
