// The state of some points under implicit-explicit integration (Deng, Apelian and Bostanabad 2023, section 3.1). A step
// is solved with the affine law σ̃ = T ε − s̃, whose relief s = C εᵖ is extrapolated; the true law then gives the history.
import { range } from "../../base/arrays.ts";
import { J2Law } from "./j2.ts";
import { elasticTangent, type LawPoint, lawPoint, normalsOf, type SolidLaw } from "./law.ts";

/** "constant" and "adaptive" are the assembly-free scheme, and differ only in their steps. */
export type Integrator = "newton" | "standard" | "constant" | "adaptive";

export interface PointMaterial {
  law: SolidLaw;
  /** The row-major elastic tensor. */
  C: Float64Array;
}

export function pointMaterial(law: SolidLaw): PointMaterial {
  return { law, C: elasticTangent(law) };
}

/** Work space, by point. */
export interface PointArrays {
  strain: Float64Array;
  stress: Float64Array;
  tangent: Float64Array;
}

export class Flow {
  readonly materials: readonly PointMaterial[];
  /** By point, how far the plastic strain of the last `correct` was from the extrapolated one. */
  readonly errors: Float64Array;
  private readonly rows: number;
  /** A point's record is the law's history, then the relief, then the von Mises stress. */
  private readonly reliefAt: number;
  private readonly stride: number;
  private readonly committed: Float64Array;
  private readonly tried: Float64Array;
  /** Over the last committed step. */
  private readonly change: Float64Array;
  private readonly point: LawPoint = lawPoint(0);

  constructor(materials: readonly PointMaterial[]) {
    this.materials = materials;
    this.rows = materials[0].law.size;
    this.reliefAt = materials.reduce((most, { law }) => Math.max(most, law.historySize), 1);
    this.stride = this.reliefAt + this.rows + 1;
    [this.committed, this.tried, this.change] = range(3).map(() => new Float64Array(materials.length * this.stride));
    this.errors = new Float64Array(materials.length);
  }

  get bytes(): number {
    return 3 * this.committed.byteLength + this.errors.byteLength;
  }

  /** p_n + ρ Δp_n */
  plastic(point: number, ratio = 0): number {
    return this.committed[point * this.stride] + ratio * this.change[point * this.stride];
  }

  triedPlastic(point: number): number {
    return this.tried[point * this.stride];
  }

  intensity(point: number): number {
    return this.committed[(point + 1) * this.stride - 1];
  }

  /** Writes s̃ = s_n + ρ Δs_n of the assembly-free scheme, whose T is C (Eq. 21). */
  extrapolate(relief: Float64Array, ratio: number): void {
    const { rows, stride, reliefAt, committed, change } = this;
    for (let point = 0; point < this.errors.length; point++) {
      const at = point * stride + reliefAt;
      for (let row = 0; row < rows; row++) relief[point * rows + row] = committed[at + row] + ratio * change[at + row];
    }
  }

  /**
   * Writes s̃ and T of the standard scheme, which extrapolates Δp alone and divides the trial deviator by
   * 1 + 3μ Δp̃/σ_Y. Says whether T is other than C.
   */
  soften(relief: Float64Array, tangent: Float64Array, ratio: number): boolean {
    const { rows, materials } = this;
    const normals = normalsOf(rows);
    let flowing = false;
    this.extrapolate(relief, 0);
    materials.forEach(({ law, C }, point) => {
      const flow = ratio * this.change[point * this.stride];
      tangent.set(C, point * C.length);
      if (!(flow > 0 && law instanceof J2Law)) return;
      const theta = 1 / (1 + (3 * law.shear * flow) / this.intensity(point));
      for (let i = 0; i < rows; i++) {
        relief[point * rows + i] *= theta;
        for (let j = 0; j < rows; j++)
          tangent[(point * rows + i) * rows + j] =
            theta * C[i * rows + j] + (1 - theta) * law.bulk * normals[i] * normals[j];
      }
      flowing = true;
    });
    return flowing;
  }

  /** The true laws, from the committed state. Says whether any point has flowed. */
  correct({ strain, stress, tangent }: PointArrays, ratio: number): boolean {
    const { materials, rows, stride, reliefAt, committed, tried, change, errors, point } = this;
    point.strain = strain;
    point.stress = stress;
    point.tangent = tangent;
    point.committed = committed;
    point.trial = tried;
    let flowed = false;
    for (let index = 0; index < materials.length; index++) {
      const { law, C } = materials[index];
      const at = index * stride;
      point.index = index;
      point.historyAt = at;
      if (law.respond(point)) flowed = true;
      for (let i = 0; i < rows; i++) {
        let elastic = 0;
        for (let j = 0; j < rows; j++) elastic += C[i * rows + j] * strain[index * rows + j];
        tried[at + reliefAt + i] = elastic - stress[index * rows + i];
      }
      tried[at + stride - 1] = law.intensity;
      let error = 0;
      for (let k = at + 1; k < at + law.historySize; k++)
        error = Math.max(error, Math.abs(tried[k] - committed[k] - ratio * change[k]));
      errors[index] = error;
    }
    return flowed;
  }

  commit(): void {
    const { committed, tried, change } = this;
    for (let at = 0; at < tried.length; at++) change[at] = tried[at] - committed[at];
    committed.set(tried);
  }

  /** Points that each copy the history of a parent, and its last change. */
  inherited(parents: readonly number[]): Flow {
    const { stride } = this;
    const children = new Flow(parents.map((parent) => this.materials[parent]));
    parents.forEach((parent, child) => {
      for (const key of ["committed", "change"] as const)
        children[key].set(this[key].subarray(parent * stride, (parent + 1) * stride), child * stride);
    });
    return children;
  }
}
