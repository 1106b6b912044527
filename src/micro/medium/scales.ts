import { range } from "../../base/arrays.ts";
import { scatteredPoints } from "../../base/random.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import { type Matrix, matrixOf, symmetricSpectrum, weightedSum } from "../../linalg/dense.ts";
import type { Box, Medium, SlowField } from "./medium.ts";

/** The numbers from which L, T and time steps are chosen. */
export interface Scales {
  /** The least and greatest modulus of the solid: eigenvalues of a, or the moduli of shear and pressure waves. */
  alpha: number;
  beta: number;
  /** The least non-zero eigenvalue of −∇·a∇ on the periodic cell, or a stand-in for it. */
  lambda0: number;
  /** The shortest side of the period. */
  length: number;
  random: boolean;
}

/**
 * The papers' rules for L, T and the dyadic shifts take the moduli to be near 1. Where they are not, the rules apply in
 * units of this modulus.
 */
export function unitModulus({ alpha, beta }: Scales): number {
  return alpha <= 8 && beta >= 0.5 ? 1 : Math.sqrt(alpha * beta);
}

const WAVE_DIRECTIONS = 120;

/** The least and greatest eigenvalue of the acoustic tensor n·C·n, over directions n spread on a half circle or half sphere. */
function waveModuli({ dimension: d, terms }: Kinematics, stiffness: Matrix): number[] {
  const values = range(WAVE_DIRECTIONS).flatMap((step) => {
    const height = d === 2 ? 0 : step / (WAVE_DIRECTIONS - 1);
    const angle = Math.PI * step * (d === 2 ? 1 / WAVE_DIRECTIONS : 3 - Math.sqrt(5));
    const n = [...[Math.cos(angle), Math.sin(angle)].map((part) => part * Math.sqrt(1 - height ** 2)), height];
    const acoustic = matrixOf(d, d, () => 0);
    for (const a of terms) {
      for (const b of terms) acoustic[a.component][b.component] += n[a.axis] * stiffness[a.row][b.row] * n[b.axis];
    }
    return symmetricSpectrum(acoustic).values;
  });
  return [Math.min(...values), Math.max(...values)];
}

/** Writes the least and greatest modulus of the material at one point. `known` keeps those of anisotropic solids. */
function modulusRange(
  { law, physics }: Medium,
  moduli: Float64Array[],
  point: number,
  ends: Float64Array,
  known: Map<string, number[]>,
): void {
  const first = moduli[0][point];
  const d = physics.dimension;
  if (moduli.length === 1) {
    ends.fill(first);
  } else if (law.isotropic) {
    ends[0] = moduli[1][point];
    ends[1] = first + (2 * (d - 1) * moduli[1][point]) / d;
  } else if (physics.kind === "elasticity") {
    const own = moduli.map((values) => values[point]);
    const key = own.join();
    if (!known.has(key)) known.set(key, waveModuli(physics, weightedSum(law.basis, own)));
    ends.set(known.get(key)!);
  } else if (d === 2) {
    const radius = Math.hypot((first - moduli[2][point]) / 2, moduli[1][point]);
    ends[0] = (first + moduli[2][point]) / 2 - radius;
    ends[1] = ends[0] + 2 * radius;
  } else {
    const { values } = symmetricSpectrum(
      weightedSum(
        law.basis,
        moduli.map((own) => own[point]),
      ),
    );
    ends.set([values[0], values[d - 1]]);
  }
}

/** From `count` points scattered over a box. λ₀ is the rule of thumb 4π² · harmonic mean / feature size². */
export function sampledScales(
  medium: Medium,
  { origin, size }: Omit<Box, "cells">,
  slow: SlowField,
  count: number,
): Scales {
  const d = size.length;
  const shares = scatteredPoints(count, d);
  const along = (place: (share: number, axis: number) => number): Float64Array[] =>
    range(d).map((axis) => new Float64Array(count).map((_, point) => place(shares[point * d + axis], axis)));
  const moduli = medium.moduliAt(
    along((share, axis) => origin[axis] + share * size[axis]),
    along((share, axis) => slow.at[axis] + slow.slope * (share - 0.5) * size[axis]),
  );
  const ends = new Float64Array(2);
  const known = new Map<string, number[]>();
  let [alpha, beta, solid, compliance] = [Infinity, 0, 0, 0];
  for (let point = 0; point < count; point++) {
    if (moduli[0][point] === 0) continue;
    modulusRange(medium, moduli, point, ends, known);
    alpha = Math.min(alpha, ends[0]);
    beta = Math.max(beta, ends[1]);
    compliance += 1 / ends[0];
    solid++;
  }
  const length = Math.min(...medium.period);
  return {
    alpha,
    beta,
    lambda0: (4 * Math.PI ** 2 * solid) / (compliance * length ** 2),
    length,
    random: medium.random,
  };
}
