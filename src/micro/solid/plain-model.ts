import type { LawPoint, SolidLaw } from "../../materials/solid/law.ts";
import { type NonlinearMicroModel, PLASTIC_STRAIN, type Response, type Trial } from "./model.ts";

/** A material without microstructure: one law at each point. */
export class PlainModel implements NonlinearMicroModel {
  readonly count: number;
  readonly size: number;
  readonly variables = [PLASTIC_STRAIN];
  readonly definite = true;
  readonly bytesPerPoint: number;
  protected readonly law: SolidLaw;
  protected readonly committed: Float64Array;
  private readonly tried: Float64Array;

  constructor(law: SolidLaw, count: number) {
    this.law = law;
    this.count = count;
    this.size = law.size;
    this.bytesPerPoint = 16 * law.historySize;
    this.committed = new Float64Array(count * law.historySize);
    this.tried = new Float64Array(count * law.historySize);
  }

  trial({ strain }: Trial, { stress, tangent, imbalance, variables, cost }: Response): void {
    const { law, committed, tried: trial } = this;
    const point: LawPoint = { strain, stress, tangent, index: 0, committed, trial, historyAt: 0 };
    for (let index = 0; index < this.count; index++) {
      point.index = index;
      point.historyAt = index * law.historySize;
      law.respond(point);
      imbalance[index] = Number.isFinite(stress[index * law.size]) ? 0 : NaN;
      variables[index] = law.historySize > 0 ? trial[point.historyAt] : 0;
    }
    cost.shortcuts += this.count;
  }

  commit(): void {
    this.committed.set(this.tried);
  }

  rollBack(): void {
    this.tried.set(this.committed);
  }
}
