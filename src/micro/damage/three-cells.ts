// Damage that cannot localise within a cell (Liu, Fleming and Liu 2018, sections 2.3 and 2.4). A first cell flows without
// damage, and gives σ₀ and the plastic strains. A second is elastic, and gives ε_el = C⁻¹σ₀. A third is elastic and
// damaged, and under ε_el gives the stress: σ = C_d C⁻¹ σ₀.
import { range } from "../../base/arrays.ts";
import { matrixOf, symmetricInverse, symmetrise } from "../../linalg/dense.ts";
import type { DamageLaw } from "../../materials/solid/damage.ts";
import { blankResponse, type NonlinearMicroModel, type PointView, type Response } from "../solid/model.ts";
import type { Trial, Variable } from "../solid/model.ts";
import type { NonlocalAverage } from "./nonlocal.ts";

/** A model whose cell is made of parts, such as clusters or quadrature points, each with one plastic strain. */
export interface DamageHost extends NonlinearMicroModel {
  readonly phaseOfPart: readonly number[];
  /** By part, in the last trial. */
  plasticStrains(point: number, out: Float64Array): void;
  /** The row-major elastic tensor of the cell with each part weakened by 1 − d. `memory` is two numbers of its own. */
  damagedStiffness(damage: Float64Array, out: Float64Array, memory: Float64Array, point?: number): boolean;
  /** The size of a part's element, if it is one piece. */
  lengthOf?(point: number, part: number): number;
  /** From values by part to values on the cells of its view. */
  onCells(ofParts: ArrayLike<number>): Float32Array;
  view(point: number): PointView;
}

export interface DamageOptions {
  /** By phase. */
  laws: readonly (DamageLaw | undefined)[];
  /** Damage is extrapolated from the last two steps, so that the tangent is exact and stays positive. */
  explicit: boolean;
  /** It needs `explicit`. */
  average?: NonlocalAverage;
  /** The stress stays undamaged: the caller applies the effective damage. */
  reportOnly?: boolean;
  /** The plastic strain is averaged and damage follows from that, where the paper averages the damage. */
  ofStrain?: boolean;
  /** For a lone point: the damage of its parts at a time, in place of any law. It needs `explicit`. */
  given?(time: number): ArrayLike<number>;
}

export const DAMAGE: Variable = { id: "damage", label: "Effective damage" };
/** A point is deleted once its effective damage has reached this. */
export const FAILED = 0.99;
/** The share of its elastic stiffness that a deleted point keeps, so that loose pieces stay in place. */
const DELETED_STIFFNESS = 1e-7;
/** The third cell is solved again when the stiffness of some part has changed by this share. */
const CHANGE = 1e-3;

/** d_M = 1 − |σ : σ₀| / (σ₀ : σ₀) (Eq. 22), for stresses in Voigt order from `at` on. */
export function effectiveDamage(stress: Float64Array, undamaged: Float64Array, at: number, size: number): number {
  let along = 0;
  let squared = 0;
  for (let i = 0; i < size; i++) {
    const weight = 2 * i < size ? 1 : 2;
    along += weight * stress[at + i] * undamaged[at + i];
    squared += weight * undamaged[at + i] ** 2;
  }
  return squared > 0 ? Math.max(0, 1 - Math.abs(along) / squared) : 0;
}

/** The second and third cell together. */
export class Weakening {
  readonly stiffness: Float64Array;
  private readonly host: DamageHost;
  private readonly compliance: Float64Array;
  private readonly damaged: Float64Array;

  constructor(host: DamageHost) {
    const { size } = host;
    const C = new Float64Array(size * size);
    host.damagedStiffness(new Float64Array(host.phaseOfPart.length), C, new Float64Array(2));
    // A cell that a pore cuts in two has no stiffness across the cut, and no stress there either.
    const least = 1e-12 * Math.max(...C);
    const regular = symmetrise(matrixOf(size, size, (i, j) => C[i * size + j] + (i === j ? least : 0)));
    this.host = host;
    this.stiffness = C;
    this.compliance = Float64Array.from(symmetricInverse(regular).flat());
    this.damaged = C.slice();
  }

  /** out = C_d C⁻¹, row-major. */
  find(damage: Float64Array, out: Float64Array, memory: Float64Array, point?: number): boolean {
    const isFound = this.host.damagedStiffness(damage, this.damaged, memory, point);
    multiplyInto(out, this.damaged, this.compliance, 0, this.host.size, this.host.size);
    return isFound;
  }
}

/** out = a b for a square a, where b and out have `columns` columns and start at `at`. */
export function multiplyInto(
  out: Float64Array,
  a: Float64Array,
  b: Float64Array,
  at: number,
  size: number,
  columns: number,
): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < columns; j++) {
      let total = 0;
      for (let k = 0; k < size; k++) total += a[i * size + k] * b[at + k * columns + j];
      out[at + i * columns + j] = total;
    }
  }
}

/** All of it is parts of `all`. */
interface DamageState {
  all: Float64Array;
  /** By part: the damage that acts, and for which `weakening` is C_d C⁻¹. */
  damage: Float64Array;
  weakening: Float64Array;
  memory: Float64Array;
  strain: Float64Array;
  /** One number. */
  effective: Float64Array;
}

export class ThreeCells implements NonlinearMicroModel {
  readonly count: number;
  readonly size: number;
  readonly variables: Variable[];
  readonly definite = false;
  readonly bytesPerPoint: number;
  private readonly host: DamageHost;
  private readonly options: DamageOptions;
  private readonly laws: (DamageLaw | undefined)[];
  private readonly copies: Weakening;
  private readonly inner: Response;
  private readonly committed: DamageState[];
  private readonly tried: DamageState[];
  /** By point, then part: the plastic strain at the last commit, its rate in that step, and what is averaged. */
  private readonly plastic: Float64Array;
  private readonly rates: Float64Array;
  private readonly local: Float64Array;
  private readonly work: Float64Array;
  private step = NaN;

  constructor(host: DamageHost, options: DamageOptions) {
    const { count, size, phaseOfPart } = host;
    const parts = phaseOfPart.length;
    this.count = count;
    this.size = size;
    this.variables = [DAMAGE, ...host.variables];
    this.host = host;
    this.options = options;
    this.laws = phaseOfPart.map((phase) => options.laws[phase]);
    this.copies = new Weakening(host);
    this.inner = blankResponse(host);
    [this.committed, this.tried] = [0, 1].map(() => range(count).map(() => this.stateAtRest()));
    [this.plastic, this.rates, this.local] = [0, 1, 2].map(() => new Float64Array(count * parts));
    this.work = new Float64Array(parts);
    this.bytesPerPoint = host.bytesPerPoint + 2 * this.tried[0].all.byteLength + 24 * parts;
  }

  trial(trial: Trial, response: Response): void {
    const { size, host, inner, count, work } = this;
    const { explicit, average, ofStrain, given } = this.options;
    const strain = trial.strain.slice();
    for (let point = 0; point < count; point++)
      if (this.isDeleted(point)) strain.set(this.committed[point].strain, point * size);
    Object.assign(inner, { descent: response.descent, cost: response.cost, unstable: 0 });
    host.trial({ ...trial, strain }, inner);
    response.descent = inner.descent;
    response.unstable += inner.unstable;
    response.imbalance.set(inner.imbalance);

    const isNewStep = trial.step !== this.step;
    this.step = trial.step;
    if (explicit && isNewStep) this.extrapolate(trial.extrapolation ? trial.step : 0);
    for (let point = 0; point < count; point++) {
      if (!this.isDeleted(point) && !Number.isNaN(inner.imbalance[point]) && (isNewStep || !explicit)) {
        if (!explicit) host.plasticStrains(point, work);
        else if (average) average.at(point, this.local, work);
        else work.set(this.local.subarray(point * work.length, (point + 1) * work.length));
        if (given) work.set(given(trial.time));
        else if (!explicit || ofStrain) this.applyLaws(point);
        if (!this.weaken(point, response)) response.imbalance[point] = NaN;
      }
      this.answer(point, trial.strain, response);
    }
    if (!this.options.reportOnly) return;
    response.stress.set(inner.stress);
    response.tangent.set(inner.tangent);
  }

  commit(): void {
    const { plastic, rates, work } = this;
    this.committed.forEach(({ all }, point) => {
      this.host.plasticStrains(point, work);
      for (let part = 0, at = point * work.length; part < work.length; part++, at++) {
        rates[at] = (work[part] - plastic[at]) / this.step;
        plastic[at] = work[part];
      }
      all.set(this.tried[point].all);
    });
    this.host.commit();
    this.step = NaN;
  }

  rollBack(): void {
    this.tried.forEach(({ all }, point) => all.set(this.committed[point].all));
    this.host.rollBack();
    this.step = NaN;
  }

  get parts(): number {
    return this.laws.length;
  }

  /** By point, then part. */
  actingDamage(): Float32Array {
    const all = new Float32Array(this.count * this.parts);
    this.committed.forEach(({ damage }, point) => all.set(damage, point * this.parts));
    return all;
  }

  view(point: number): PointView {
    const view = this.host.view(point);
    const values = this.host.onCells(this.committed[point].damage);
    const fields = view.fields.map((field) =>
      /^(stress|intensity)/.test(field.id) ? { ...field, label: `${field.label}, undamaged` } : field,
    );
    return { ...view, fields: [{ id: "damage", label: "Damage", values }, ...fields] };
  }

  private stateAtRest(): DamageState {
    const { size } = this;
    const lengths = [this.laws.length, size * size, 2, size, 1];
    const all = new Float64Array(lengths.reduce((total, length) => total + length));
    let end = 0;
    const [damage, weakening, memory, strain, effective] = lengths.map((length) => all.subarray(end, (end += length)));
    for (let i = 0; i < size; i++) weakening[i * size + i] = 1;
    return { all, damage, weakening, memory, strain, effective };
  }

  private isDeleted(point: number): boolean {
    return this.committed[point].effective[0] >= FAILED;
  }

  /** `step` is 0 where the path turns. A deleted point keeps its last value in the means of its neighbours. */
  private extrapolate(step: number): void {
    const { laws, local, plastic, rates } = this;
    for (let point = 0; point < this.count; point++) {
      if (this.isDeleted(point)) continue;
      for (let part = 0, at = point * laws.length; part < laws.length; part++, at++) {
        const expected = plastic[at] + step * rates[at];
        local[at] = this.options.ofStrain ? expected : (laws[part]?.(expected, this.host.lengthOf?.(point, part)) ?? 0);
      }
    }
  }

  /** From plastic strain to damage, in `work`. */
  private applyLaws(point: number): void {
    const { work, laws } = this;
    for (let part = 0; part < work.length; part++)
      work[part] = laws[part]?.(work[part], this.host.lengthOf?.(point, part)) ?? 0;
  }

  /** Takes the damage in `work`. It never heals, though an extrapolation may have gone too far. */
  private weaken(point: number, { cost }: Response): boolean {
    const { work } = this;
    const { damage, weakening, memory } = this.tried[point];
    const before = this.committed[point].damage;
    let hasChanged = false;
    for (let part = 0; part < work.length; part++) {
      work[part] = Math.max(work[part], before[part]);
      hasChanged ||= Math.abs(work[part] - damage[part]) > CHANGE * (1 - work[part]);
    }
    if (!hasChanged) return true;
    damage.set(work);
    cost.factorisations++;
    return this.copies.find(damage, weakening, memory, point);
  }

  private answer(point: number, strain: Float64Array, { stress, tangent, variables }: Response): void {
    const { size, inner } = this;
    const state = this.tried[point];
    const at = point * size;
    if (this.isDeleted(point)) {
      const { stiffness } = this.copies;
      multiplyInto(stress, stiffness, strain, at, size, 1);
      for (let i = 0; i < size; i++) stress[at + i] *= DELETED_STIFFNESS;
      for (let k = 0; k < size * size; k++) tangent[at * size + k] = DELETED_STIFFNESS * stiffness[k];
      state.effective[0] = 1;
    } else {
      multiplyInto(stress, state.weakening, inner.stress, at, size, 1);
      multiplyInto(tangent, state.weakening, inner.tangent, at * size, size, size);
      for (let i = 0; i < size; i++) state.strain[i] = strain[at + i];
      state.effective[0] = effectiveDamage(stress, inner.stress, at, size);
    }
    const others = this.variables.length - 1;
    variables[point * (others + 1)] = state.effective[0];
    for (let k = 0; k < others; k++) variables[point * (others + 1) + 1 + k] = inner.variables[point * others + k];
  }
}
