// The symmetric interior penalty form with multiscale fluxes (Abdulle 2012, Eqs. 3.10 and 5.39).
import { range } from "../../base/arrays.ts";
import type { Space } from "../../fem/space.ts";
import { countOf } from "../../geometry/mesh.ts";
import { matrixOf, symmetricSpectrum } from "../../linalg/dense.ts";
import { entryIndex, type Pattern, patternOf } from "../../linalg/sparse/pattern.ts";
import { assembleStiffness } from "../continuous/steady.ts";
import type { FaceData } from "./face-data.ts";
import { basisFluxes, type FaceValues } from "./face-values.ts";

/** The penalty on a face is a number α times 1 / H_e, or times what the trace inequality shows to be safe. */
export type PenaltyRule = "fixed" | "safe";

/** All of a problem that does not depend on the material. */
export interface Setting {
  space: Space;
  faceValues: FaceValues;
  data: FaceData;
  pattern: Pattern;
  /** ∫ f φ */
  source: Float64Array;
  rule: PenaltyRule;
}

/** The system is (bulk − consistency + α penalty) u = load + α penaltyLoad. */
export interface Forms {
  /** Σ ω_j a_j ∇u·∇v, and the part of the Robin boundaries. */
  bulk: Float64Array;
  /** Σ ∫ {Πu}·n [v] + {Πv}·n [u] */
  consistency: Float64Array;
  /** Σ ∫ weight [u][v] */
  penalty: Float64Array;
  load: Float64Array;
  penaltyLoad: Float64Array;
  /** By face, μ_e / α. It is 0 where nothing is penalised. */
  weights: Float64Array;
  /** The α from which every face has its safe penalty: under the case's rule, and under the fixed one. */
  safe: number;
  safeFixed: number;
  /** From `basisFluxes`. */
  fluxes: Float64Array;
}

export function patternOfFaces({ mesh, size }: Space, { faces, nodeCount: n }: FaceValues): Pattern {
  const clique = new Int32Array(2 * n);
  const both = (first: number, second: number): Int32Array => {
    for (let a = 0; a < 2 * n; a++) clique[a] = (a < n ? first : second) * n + (a % n);
    return clique;
  };
  return patternOf(size, (connect) => {
    for (let cell = 0; cell < countOf(mesh.cells); cell++) connect(both(cell, cell).subarray(n));
    for (const { plus, minus } of faces) if (minus) connect(both(plus.cell, minus.cell));
  });
}

function greatestEigenvalue(tensors: Float64Array, at: number, d: number): number {
  if (d === 3) return symmetricSpectrum(matrixOf(3, 3, (i, j) => tensors[at + 3 * i + j])).values[2];
  return (tensors[at] + tensors[at + 3]) / 2 + Math.hypot((tensors[at] - tensors[at + 3]) / 2, tensors[at + 1]);
}

/**
 * By face. A polynomial of degree ℓ − 1 has ‖q‖²_e ≤ ℓ(ℓ + d − 1)/d · |e|/|K| · ‖q‖²_K (Warburton and Hesthaven 2003), and
 * d + 1 sides draw on each cell's energy; d + 2 leaves a margin. In the plane that is 2ℓ(ℓ + 1) Λ |e|/|K|.
 */
function safePenalties({ space: { mesh }, faceValues }: Setting, tensors: Float64Array): Float64Array {
  const { dimension: d, degree = 1 } = mesh;
  const perCell = tensors.length / countOf(mesh.cells);
  const greatest = new Float64Array(countOf(mesh.cells));
  for (let at = 0; at < tensors.length; at += d * d) {
    const cell = Math.floor(at / perCell);
    greatest[cell] = Math.max(greatest[cell], greatestEigenvalue(tensors, at, d));
  }
  const constant = ((d + 2) * degree * (degree + d - 1)) / d;
  return faceValues.sideOverVolume.map((ratio, face) => {
    const { plus, minus = plus } = faceValues.faces[face];
    return constant * ratio * Math.max(greatest[plus.cell], greatest[minus.cell]);
  });
}

/** Adds the part of an interior or held face, which has `m` unknowns. */
function addPenalised(forms: Forms, { faceValues, data, pattern }: Setting, face: number, m: number): void {
  const { pointCount, nodeCount: n, unknowns, jump, flux, dS } = faceValues;
  const weight = forms.weights[face];
  const first = face * pointCount;
  for (let i = 0; i < m; i++) {
    for (let j = 0, entry = 0; j < m; j++, entry++) {
      if (j % n === 0) entry = entryIndex(pattern, unknowns[i], unknowns[j]);
      for (let q = 0, at = 0; q < pointCount; q++, at += m) {
        forms.consistency[entry] += (flux[at + j] * jump[at + i] + flux[at + i] * jump[at + j]) * dS[first + q];
        forms.penalty[entry] += weight * (jump[at + i] * jump[at + j]) * dS[first + q];
      }
    }
    for (let q = 0; data.held[face] && q < pointCount; q++) {
      const given = data.value[first + q] * dS[first + q];
      forms.load[unknowns[i]] -= given * flux[q * m + i];
      forms.penaltyLoad[unknowns[i]] += given * weight * jump[q * m + i];
    }
  }
}

/** Adds the part of a face with a Neumann or Robin condition. */
function addOpen(forms: Forms, { faceValues, data, pattern }: Setting, face: number): void {
  const { pointCount, nodeCount: n, unknowns, jump: N, dS } = faceValues;
  for (let i = 0; i < n; i++) {
    const row = entryIndex(pattern, unknowns[i], unknowns[0]);
    for (let q = 0, point = face * pointCount; q < pointCount; q++, point++) {
      const weighted = N[q * n + i] * dS[point];
      forms.load[unknowns[i]] += (data.flux[point] + data.supply[point]) * weighted;
      for (let j = 0; j < n; j++) forms.bulk[row + j] += data.transfer[point] * weighted * N[q * n + j];
    }
  }
}

export function assembleForms(setting: Setting, tensors: Float64Array): Forms {
  const { space, faceValues, data, pattern, source, rule } = setting;
  const [consistency, penalty] = range(2).map(() => new Float64Array(pattern.columns.length));
  const forms: Forms = {
    bulk: assembleStiffness(space, pattern, tensors),
    consistency,
    penalty,
    load: source.slice(),
    penaltyLoad: new Float64Array(space.size),
    weights: new Float64Array(faceValues.faces.length),
    safe: 1,
    safeFixed: 0,
    fluxes: basisFluxes(space, tensors),
  };
  safePenalties(setting, tensors).forEach((safe, face) => {
    const count = faceValues.moveTo(face, forms.fluxes);
    if (!faceValues.faces[face].minus && !data.held[face]) return addOpen(forms, setting, face);
    forms.weights[face] = rule === "safe" ? safe : 1 / faceValues.sizes[face];
    forms.safeFixed = Math.max(forms.safeFixed, safe * faceValues.sizes[face]);
    addPenalised(forms, setting, face, count);
  });
  return rule === "safe" ? forms : { ...forms, safe: forms.safeFixed };
}

export function matrixAt({ bulk, consistency, penalty }: Forms, alpha: number): Float64Array {
  const matrix = new Float64Array(bulk.length);
  for (let at = 0; at < matrix.length; at++) matrix[at] = bulk[at] - consistency[at] + alpha * penalty[at];
  return matrix;
}
