// A material without microstructure under the four integrators, with ductile damage: σ = (1 − D) C (ε − εᵖ).
import { filled } from "../../base/arrays.ts";
import type { DamageLaw } from "../../materials/solid/damage.ts";
import { Flow, type Integrator, pointMaterial } from "../../materials/solid/implicit-explicit.ts";
import type { SolidLaw } from "../../materials/solid/law.ts";
import { DAMAGE } from "../damage/three-cells.ts";
import { type NonlinearMicroModel, PLASTIC_STRAIN, type Response, type Trial, type Variable } from "../solid/model.ts";
import { moduliOf } from "./layout.ts";
import { ERROR, OVERSHOOT, stressGap } from "./stepping.ts";

export interface PlainDamage {
  law: DamageLaw;
  /** By point, the size of its element. */
  lengths: Float64Array;
}

/** Its stress is the undamaged one. The part weakens it, after it has averaged the damage that is reported here. */
export class SteppedPlain implements NonlinearMicroModel {
  readonly count: number;
  readonly size: number;
  readonly variables: Variable[];
  readonly definite = true;
  readonly bytesPerPoint: number;
  private readonly integrator: Integrator;
  private readonly damage: PlainDamage | undefined;
  private readonly flow: Flow;
  private readonly moduli: Float64Array;
  private readonly relief: Float64Array;
  private readonly trueStress: Float64Array;
  private ratio = 0;

  constructor(law: SolidLaw, count: number, integrator: Integrator, damage?: PlainDamage) {
    this.count = count;
    this.size = law.size;
    this.variables = [...(damage ? [DAMAGE] : []), PLASTIC_STRAIN, ERROR, OVERSHOOT];
    this.integrator = integrator;
    this.damage = damage;
    this.flow = new Flow(filled(count, pointMaterial(law)));
    this.moduli = moduliOf(this.flow.materials);
    this.relief = new Float64Array(count * law.size);
    this.trueStress = this.relief.slice();
    this.bytesPerPoint = this.flow.bytes / count;
  }

  trial({ strain, extrapolation }: Trial, { stress, tangent, imbalance, variables, cost }: Response): void {
    const { size, flow, trueStress, damage } = this;
    const ratio = (this.ratio = extrapolation ?? this.ratio);
    const implicit = this.integrator === "newton";
    flow.correct({ strain, stress: trueStress, tangent }, ratio);
    if (implicit) stress.set(trueStress);
    else this.extrapolated(strain, stress, tangent);
    for (let point = 0, at = 0; point < this.count; point++) {
      const overshoot = stressGap(stress, trueStress, point * size, size);
      imbalance[point] = Number.isFinite(overshoot) ? 0 : NaN;
      if (damage)
        variables[at++] = damage.law(
          implicit ? flow.triedPlastic(point) : flow.plastic(point, ratio),
          damage.lengths[point],
        );
      variables[at++] = flow.triedPlastic(point);
      variables[at++] = flow.errors[point];
      variables[at++] = overshoot;
    }
    cost.shortcuts += this.count;
  }

  commit(): void {
    this.flow.commit();
  }

  /** A trial starts from the committed state alone. */
  rollBack(): void {}

  private extrapolated(strain: Float64Array, stress: Float64Array, tangent: Float64Array): void {
    const { size, flow, relief, ratio } = this;
    if (this.integrator === "standard") flow.soften(relief, tangent, ratio);
    else {
      flow.extrapolate(relief, ratio);
      tangent.set(this.moduli);
    }
    for (let first = 0; first < stress.length; first += size) {
      for (let row = first; row < first + size; row++) {
        let total = -relief[row];
        for (let k = 0; k < size; k++) total += tangent[row * size + k] * strain[first + k];
        stress[row] = total;
      }
    }
  }
}
