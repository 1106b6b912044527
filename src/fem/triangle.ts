// The constant-strain triangle of plane elasticity. Its slopes are ∂N/∂x and ∂N/∂y of each corner in turn.
import type { Point } from "../geometry/polygon.ts";

export interface Triangle {
  nodes: readonly number[];
  area: number;
  slopes: Float64Array;
}

export function triangleOf(nodes: readonly number[], corners: readonly Point[]): Triangle {
  const slopes = new Float64Array(6);
  for (let a = 0; a < 3; a++) {
    slopes[2 * a] = corners[(a + 1) % 3][1] - corners[(a + 2) % 3][1];
    slopes[2 * a + 1] = corners[(a + 2) % 3][0] - corners[(a + 1) % 3][0];
  }
  const twiceArea = slopes[0] * slopes[3] - slopes[1] * slopes[2];
  for (let at = 0; at < 6; at++) slopes[at] /= twiceArea;
  return { nodes, area: twiceArea / 2, slopes };
}

/** Writes (ε₁₁, ε₂₂, γ₁₂) from `at` on. */
export function writeStrain(out: Float64Array, at: number, { nodes, slopes }: Triangle, u: Float64Array): void {
  out[at] = out[at + 1] = out[at + 2] = 0;
  for (let a = 0; a < 3; a++) {
    const ux = u[2 * nodes[a]];
    const uy = u[2 * nodes[a] + 1];
    out[at] += slopes[2 * a] * ux;
    out[at + 1] += slopes[2 * a + 1] * uy;
    out[at + 2] += slopes[2 * a + 1] * ux + slopes[2 * a] * uy;
  }
}

/** σ = C ε, with a row-major C. Both σ and ε start at `at`. */
export function writeStress(out: Float64Array, at: number, C: ArrayLike<number>, strain: Float64Array): void {
  for (let i = 0; i < 3; i++)
    out[at + i] = C[3 * i] * strain[at] + C[3 * i + 1] * strain[at + 1] + C[3 * i + 2] * strain[at + 2];
}

/** Adds area · Bᵀσ, for the stress that starts at `at`. */
export function addForces(
  out: Float64Array,
  { nodes, area, slopes }: Triangle,
  stress: Float64Array,
  at: number,
): void {
  for (let a = 0; a < 3; a++) {
    out[2 * nodes[a]] += area * (slopes[2 * a] * stress[at] + slopes[2 * a + 1] * stress[at + 2]);
    out[2 * nodes[a] + 1] += area * (slopes[2 * a + 1] * stress[at + 1] + slopes[2 * a] * stress[at + 2]);
  }
}

/** Writes the row-major 6 × 6 matrix area · BᵀCB, for the tensor that starts at `at`. */
export function writeStiffness(ke: Float64Array, { area, slopes }: Triangle, C: ArrayLike<number>, at = 0): void {
  for (let j = 0; j < 6; j++) {
    // Unknown j makes a normal strain in its own direction, and a shear.
    const normal = area * slopes[j];
    const shear = area * slopes[j ^ 1];
    for (let i = 0; i < 6; i++) {
      const row = at + 3 * (i & 1);
      ke[6 * i + j] =
        slopes[i] * (C[row + (j & 1)] * normal + C[row + 2] * shear) +
        slopes[i ^ 1] * (C[at + 6 + (j & 1)] * normal + C[at + 8] * shear);
    }
  }
}

export function greatestPrincipal(stress: Float64Array, at: number): number {
  const half = (stress[at] - stress[at + 1]) / 2;
  return stress[at] - half + Math.sqrt(half * half + stress[at + 2] ** 2);
}
