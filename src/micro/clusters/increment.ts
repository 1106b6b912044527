// One load increment of one cell of clusters, by Newton's method.
import { inner } from "../../linalg/dense.ts";
import { newton, type NewtonProblem } from "../../linalg/newton.ts";
import type { LawPoint, SolidLaw } from "../../materials/solid/law.ts";
import type { ClusterEquations } from "./equations.ts";

const RULE = { maxIterations: 40, maxHalvings: 8, patience: 1 };
/** In a very soft reference medium rounding stops the residual early. Below this share of the strain it is accepted. */
const ROUNDING = 1e-9;

/** Of one point. Lists run by cluster, then row. */
export interface ClusterState {
  mean: Float64Array;
  strain: Float64Array;
  stress: Float64Array;
  history: Float64Array;
}

export class Increment implements NewtonProblem {
  /** Where the history of each cluster starts, and where the last ends. */
  readonly historyStarts: Int32Array;
  /** Δε̄ */
  readonly meanChange: Float64Array;
  evaluations = 0;
  private readonly equations: ClusterEquations;
  private readonly laws: readonly SolidLaw[];
  private readonly point: LawPoint;
  private readonly strainChange: Float64Array;
  private readonly stressChange: Float64Array;
  private readonly start: Float64Array;
  private from!: ClusterState;
  private to!: ClusterState;

  constructor(equations: ClusterEquations, laws: readonly SolidLaw[]) {
    const { size, count } = equations;
    const [none, tangent] = [0, count * size * size].map((length) => new Float64Array(length));
    this.equations = equations;
    this.laws = laws;
    this.historyStarts = new Int32Array(count + 1);
    laws.forEach((law, I) => (this.historyStarts[I + 1] = this.historyStarts[I] + law.historySize));
    this.meanChange = new Float64Array(size);
    [this.strainChange, this.stressChange, this.start] = [0, 1, 2].map(() => new Float64Array(count * size));
    this.point = { strain: none, stress: none, tangent, index: 0, committed: none, trial: none, historyAt: 0 };
  }

  /** `to` has the mean strain that is wanted, and a guess of the clusters' strains. */
  between(from: ClusterState, to: ClusterState): void {
    const { point, meanChange } = this;
    this.from = from;
    this.to = to;
    point.strain = to.strain;
    point.stress = to.stress;
    point.committed = from.history;
    point.trial = to.history;
    for (let i = 0; i < meanChange.length; i++) meanChange[i] = to.mean[i] - from.mean[i];
  }

  /** Says whether any cluster is other than elastic. */
  askLaws(): boolean {
    const { point, laws, historyStarts } = this;
    let inelastic = false;
    for (let I = 0; I < laws.length; I++) {
      point.index = I;
      point.historyAt = historyStarts[I];
      if (laws[I].respond(point)) inelastic = true;
    }
    return inelastic;
  }

  /** In the medium that the equations have, which are left with the tangent to about the root of the tolerance. */
  converge(tolerance: number): boolean {
    const { from, to, meanChange } = this;
    const { count } = this.equations;
    const strains = (inner(from.strain, from.strain) + inner(to.strain, to.strain)) / count;
    const scale = Math.sqrt(strains + inner(meanChange, meanChange));
    const { status, history, firstResidual } = newton(this, { ...RULE, residualTolerance: tolerance * scale });
    const { step = Infinity, residual = firstResidual } = history.at(-1) ?? {};
    if (status !== "converged" && !(residual <= ROUNDING * scale)) return false;
    return step <= Math.sqrt(tolerance) * scale || this.equations.solve(this.point.tangent);
  }

  residual(): number {
    const { from, to, strainChange, stressChange } = this;
    this.askLaws();
    this.evaluations++;
    for (let at = 0; at < strainChange.length; at++) {
      strainChange[at] = to.strain[at] - from.strain[at];
      stressChange[at] = to.stress[at] - from.stress[at];
    }
    return this.equations.findResidual(strainChange, stressChange, this.meanChange);
  }

  solve(): number {
    const { correction, count } = this.equations;
    this.start.set(this.to.strain);
    return this.equations.solve(this.point.tangent) ? Math.sqrt(inner(correction, correction) / count) : NaN;
  }

  update(fraction: number): void {
    const { start } = this;
    const { correction } = this.equations;
    const { strain } = this.to;
    for (let at = 0; at < start.length; at++) strain[at] = start[at] + fraction * correction[at];
  }
}
