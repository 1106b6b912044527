// A part without a mesh: its unknowns are the strains of its clusters (Yu, Kafka and Liu 2021, Eq. 31 to 33).
//   r = Δε + D (Δσ / s − C₀ Δε) − Δε̃_supports − Δε̃_forces / s,   for the reference medium s C₀.
import { clamp } from "../../base/arrays.ts";
import { inner } from "../../linalg/dense.ts";
import { eliminate } from "../../linalg/elimination.ts";
import type { Response } from "../../micro/solid/model.ts";
import type { Body, Equilibrium, Loads } from "../solid/load-path.ts";
import type { ReferenceStrain } from "./part-database.ts";

/** The range of s. A part that flows without hardening would take it to zero. */
const SOFTEST = 1e-4;
const STIFFEST = 1e2;
/** s is held until the residual is below this share of the increment. Farther away, the strains suggest any s. */
const NEAR = 0.05;

export interface PartDatabase {
  volumes: Float64Array;
  /** Row-major, by cluster and then row. */
  D: Float64Array;
  /** By cluster, row-major. */
  C0: Float64Array;
  corners: readonly number[];
  /** The cluster means of ε̃ at a time of the path. */
  strainAt(time: number): ReferenceStrain;
}

/** out_I = C_I x_I, or C_Iᵀ x_I, for each cluster or point. */
export function applyBlocks(out: Float64Array, C: Float64Array, x: Float64Array, transposed = false): Float64Array {
  const size = C.length / x.length;
  const [down, across] = transposed ? [1, size] : [size, 1];
  for (let first = 0; first < x.length; first += size) {
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = 0; j < size; j++) total += C[first * size + i * down + j * across] * x[first + j];
      out[first + i] = total;
    }
  }
  return out;
}

function difference(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => value - b[i]);
}

export class ClusteredPart implements Body {
  readonly unknowns: number;
  readonly corners: readonly number[];
  /** s of the last trial, and Δτ / s there, by cluster. */
  stiffening = 1;
  readonly polarisation: Float64Array;
  /** The least stiffness of any step so far, as a share of that of C₀. */
  softest = 1;
  private readonly database: PartDatabase;
  private readonly rescale: boolean;
  private readonly unloaded: Loads;
  private readonly matrix: Float64Array;
  private committed: { strain: Float64Array; stress: Float64Array; reference: ReferenceStrain; stiffening: number };
  private follows = false;
  private increment!: ReferenceStrain;
  private strain!: Float64Array;
  private tangent!: Float64Array;
  /** Where s follows the strains: ∂r/∂(1/s) and ∂(1/s)/∂ε. */
  private border: [Float64Array, Float64Array] | undefined;

  /** With `rescale`, s is such that the polarisation does no work on ε̃, as if the part were made of s C₀. */
  constructor(database: PartDatabase, rescale: boolean) {
    const order = (this.unknowns = Math.sqrt(database.D.length));
    const zero = new Float64Array(order);
    this.database = database;
    this.rescale = rescale;
    this.corners = database.corners;
    this.unloaded = { fixed: new Uint8Array(order), prescribed: zero, load: zero };
    this.committed = { strain: zero, stress: zero, reference: { ofSupports: zero, ofForces: zero }, stiffening: 1 };
    this.polarisation = new Float64Array(order);
    this.matrix = new Float64Array(order * order);
  }

  /** Starts an attempt. The loads enter through ε̃ alone. */
  loadsAt(time: number): Loads {
    const [now, before] = [this.database.strainAt(time), this.committed.reference];
    this.increment = {
      ofSupports: difference(now.ofSupports, before.ofSupports),
      ofForces: difference(now.ofForces, before.ofForces),
    };
    this.stiffening = this.committed.stiffening;
    this.follows = false;
    return this.unloaded;
  }

  strainsOf(u: Float64Array): Float64Array {
    return (this.strain = u.slice());
  }

  assemble({ stress, tangent }: Response, residual: Float64Array): number {
    const { unknowns: order, committed } = this;
    const { ofSupports, ofForces } = this.increment;
    const strainStep = difference(this.strain, committed.strain);
    const stressStep = difference(stress, committed.stress);
    const referenceStep = applyBlocks(new Float64Array(order), this.database.C0, strainStep);
    this.tangent = tangent;
    this.border = undefined;
    // A step that starts from no increment, as one does after a turn of the load, is first taken to be elastic.
    if (!this.follows) this.stiffening = strainStep.some(Boolean) ? this.stiffening : 1;
    this.writeResidual(residual, strainStep, stressStep, referenceStep);
    this.follows ||= this.rescale && inner(residual, residual) < NEAR ** 2 * inner(strainStep, strainStep);
    if (this.follows) {
      this.findStiffening(stressStep, referenceStep);
      this.writeResidual(residual, strainStep, stressStep, referenceStep);
    }
    // The trial's own strain is no measure: past a limit load it grows until any residual is small beside it.
    return Math.sqrt([committed.strain, ofSupports, ofForces].reduce((total, own) => total + inner(own, own), 0));
  }

  /** Nothing is prescribed here, so no product is ever needed. */
  multiply(out: Float64Array): void {
    out.fill(0);
  }

  solve(residual: Float64Array): boolean {
    const { unknowns: order, matrix, tangent, border, stiffening: s } = this;
    const { D, C0 } = this.database;
    const contrast = C0.map((modulus, at) => tangent[at] / s - modulus);
    for (let i = 0; i < order; i++) {
      const row = matrix.subarray(i * order, (i + 1) * order);
      applyBlocks(row, contrast, D.subarray(i * order, (i + 1) * order), true);
      row[i] += 1;
      if (border) for (let j = 0; j < order; j++) row[j] += border[0][i] * border[1][j];
    }
    eliminate(matrix, order, residual, 1);
    return residual.every(Number.isFinite);
  }

  reach({ time, strain, response }: Equilibrium): void {
    const { stiffening, database, committed } = this;
    const virtual = this.virtualStrain();
    const referenceStep = applyBlocks(
      new Float64Array(strain.length),
      database.C0,
      difference(strain, committed.strain),
    );
    const share = inner(difference(response.stress, committed.stress), virtual) / inner(referenceStep, virtual);
    if (share < this.softest) this.softest = share;
    this.committed = { strain, stress: response.stress.slice(), reference: database.strainAt(time), stiffening };
  }

  private writeResidual(
    residual: Float64Array,
    strainStep: Float64Array,
    stressStep: Float64Array,
    referenceStep: Float64Array,
  ): void {
    const { unknowns: order, polarisation, stiffening: s } = this;
    const { ofSupports, ofForces } = this.increment;
    for (let i = 0; i < order; i++) polarisation[i] = stressStep[i] / s - referenceStep[i];
    for (let i = 0; i < order; i++) {
      const induced = inner(this.database.D.subarray(i * order, (i + 1) * order), polarisation);
      residual[i] = strainStep[i] + induced - ofSupports[i] - ofForces[i] / s;
    }
  }

  /** V Δε̃ */
  private virtualStrain(): Float64Array {
    const { volumes } = this.database;
    const { ofSupports, ofForces } = this.increment;
    const size = this.unknowns / volumes.length;
    return ofSupports.map((strain, i) => (strain + ofForces[i]) * volumes[Math.floor(i / size)]);
  }

  /** s = Σ V Δσ·Δε̃ / Σ V C₀Δε·Δε̃, which is ΔR = s k₀ ΔU. Newton's method is given its derivative too. */
  private findStiffening(stressStep: Float64Array, referenceStep: Float64Array): void {
    const { unknowns: order, tangent } = this;
    const { D, C0 } = this.database;
    const { ofForces } = this.increment;
    const virtual = this.virtualStrain();
    const [work, referenceWork] = [inner(stressStep, virtual), inner(referenceStep, virtual)];
    // A step that gives way, or whose clusters the load does not strain, says nothing of the medium.
    if (!(referenceWork > 0 && work > 0)) return;
    const s = (this.stiffening = clamp(work / referenceWork, SOFTEST, STIFFEST));
    if (s === SOFTEST || s === STIFFEST) return;
    const ofStress = applyBlocks(new Float64Array(order), tangent, virtual, true);
    this.border = [
      ofForces.map((strain, i) => inner(D.subarray(i * order, (i + 1) * order), stressStep) - strain),
      applyBlocks(new Float64Array(order), C0, virtual).map((own, i) => (own - ofStress[i] / s) / work),
    ];
  }
}
