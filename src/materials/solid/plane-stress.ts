import { type LawPoint, lawPoint, shareHistory, type SolidLaw } from "./law.ts";

const MAX_ITERATIONS = 60;

/** Makes a law of rows (11, 22, 12, 33) one of plane stress: it finds the ε₃₃ with σ₃₃ = 0, and keeps it as history. */
export class PlaneStress implements SolidLaw {
  readonly size = 3;
  readonly historySize: number;
  private readonly law: SolidLaw;
  private readonly inner = lawPoint(4);
  private readonly thicknessAt: number;

  constructor(law: SolidLaw) {
    this.law = law;
    this.thicknessAt = Math.max(1, law.historySize);
    this.historySize = this.thicknessAt + 1;
  }

  get intensity(): number {
    return this.law.intensity;
  }

  get nonlinearElastic(): boolean | undefined {
    return this.law.nonlinearElastic;
  }

  respond(point: LawPoint): boolean {
    const { law, inner } = this;
    const { strain, stress, tangent: c } = inner;
    const at = 3 * point.index;
    shareHistory(inner, point);
    for (let i = 0; i < 3; i++) strain[i] = point.strain[at + i];
    strain[3] = point.committed[point.historyAt + this.thicknessAt];
    const scale = Math.abs(strain[0]) + Math.abs(strain[1]) + Math.abs(strain[2]) + Math.abs(strain[3]);

    // σ₃₃ rises with ε₃₃, so the iterates bracket the root, and bisection stops them from cycling round a kink.
    let below = -Infinity;
    let above = Infinity;
    let inelastic = false;
    let change = NaN;
    for (let iteration = 0; ; iteration++) {
      inelastic = law.respond(inner);
      change = iteration < MAX_ITERATIONS ? -stress[3] / c[15] : NaN;
      if (!(Math.abs(change) > 1e-13 * scale)) break;
      if (change > 0) below = strain[3];
      else above = strain[3];
      const next = strain[3] + change;
      const isWary = iteration >= 6 && iteration % 2 === 0 && above - below < Infinity;
      strain[3] = next > below && next < above && !isWary ? next : (below + above) / 2;
    }

    point.trial[point.historyAt + this.thicknessAt] = strain[3];
    for (let i = 0; i < 3; i++) {
      point.stress[at + i] = stress[i] + c[4 * i + 3] * change;
      for (let j = 0; j < 3; j++) point.tangent[(at + i) * 3 + j] = c[4 * i + j] - (c[4 * i + 3] * c[12 + j]) / c[15];
    }
    return inelastic;
  }
}
