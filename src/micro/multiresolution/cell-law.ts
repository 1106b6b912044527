// A cell of clusters as a material law, whose clusters have laws in turn. That is the whole recursion of Yu, Kafka and
// Liu (2021, Box II): the number of scales is that of the laws within each other.
import { sum } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { LawPoint, SolidLaw } from "../../materials/solid/law.ts";
import { ClusterEquations } from "../clusters/equations.ts";
import type { Interaction } from "../clusters/green.ts";
import { type ClusterState, Increment } from "../clusters/increment.ts";
import type { Moduli } from "../clusters/reference-medium.ts";
import { type Rest, restOf, suggestedMedium } from "./rest.ts";

/** Of the elastic medium's shear modulus. */
const FLOOR = 1e-3;

export interface CellMakeup {
  interaction: Interaction;
  /** By cluster. */
  laws: readonly SolidLaw[];
  solid: readonly boolean[];
  /** A cluster of the matrix, whose elastic moduli are the reference medium unless that is self-consistent. */
  matrix: number;
  selfConsistent: boolean;
  tolerance: number;
}

/** The history of one cell. All else are parts of `all`, whose first number is the mean plastic strain. */
export interface CellState extends ClusterState {
  all: Float64Array;
  /** κ and μ for the next step; both 0 while the cell has been linear. */
  medium: Float64Array;
  /** It gives the next guess. */
  concentration: Float64Array;
}

export class CellLaw implements SolidLaw {
  readonly size: number;
  readonly historySize: number;
  /** The greatest of its clusters' laws, as each was last asked. */
  intensity = 0;
  readonly laws: readonly SolidLaw[];
  readonly equations: ClusterEquations;
  readonly increment: Increment;
  private readonly rest: Rest;
  private readonly selfConsistent: boolean;
  private readonly tolerance: number;
  /** By cluster, its share of the solid. */
  private readonly shares: number[];
  /** All copies of the cell share them, one after another. */
  private readonly from: CellState;
  private readonly to: CellState;

  constructor(arena: Arena, { interaction, laws, solid, matrix, selfConsistent, tolerance }: CellMakeup) {
    const volumes = solid.map((isSolid, I) => (isSolid ? interaction.fractions[I] : 0));
    this.size = laws[0].size;
    this.laws = laws;
    this.selfConsistent = selfConsistent;
    this.tolerance = tolerance;
    this.shares = volumes.map((volume) => volume / sum(volumes));
    this.equations = new ClusterEquations(arena, interaction, this.size);
    this.increment = new Increment(this.equations, laws);
    this.rest = restOf(this.equations, laws, matrix, selfConsistent);
    this.historySize = sum(this.lengths());
    this.from = this.stateIn(new Float64Array(this.historySize));
    this.to = this.stateIn(new Float64Array(this.historySize));
  }

  /** Names the parts of one cell's history. */
  stateIn(all: Float64Array): CellState {
    let end = 0;
    const [, medium, mean, strain, stress, concentration, history] = this.lengths().map((length) =>
      all.subarray(end, (end += length)),
    );
    return { all, medium, mean, strain, stress, concentration, history };
  }

  plasticStrainOf({ history }: CellState, cluster: number): number {
    return this.laws[cluster].historySize > 0 ? history[this.increment.historyStarts[cluster]] : 0;
  }

  respond(point: LawPoint): boolean {
    const { size, historySize, from, to, equations, laws } = this;
    const { committed, trial, historyAt, index, stress, tangent } = point;
    for (let k = 0; k < historySize; k++) {
      from.all[k] = committed[historyAt + k];
      to.all[k] = trial[historyAt + k];
    }
    const isLinear = from.medium[0] === 0 && this.staysLinear(point);
    if (!isLinear && !this.solve(point) && !this.solveAfresh(point)) {
      trial.set(from.all, historyAt);
      stress.fill(NaN, index * size, (index + 1) * size);
      return true;
    }
    tangent.set(isLinear ? this.rest.stiffness : equations.tangent, index * size * size);
    for (let i = 0; i < size; i++) stress[index * size + i] = 0;
    to.all[0] = this.intensity = 0;
    for (let I = 0; I < laws.length; I++) {
      for (let i = 0; i < size; i++) stress[index * size + i] += equations.fractions[I] * to.stress[I * size + i];
      to.all[0] += this.shares[I] * this.plasticStrainOf(to, I);
      this.intensity = Math.max(this.intensity, laws[I].intensity);
    }
    trial.set(to.all, historyAt);
    return !isLinear;
  }

  private lengths(): number[] {
    const { size, laws } = this;
    const n = size * laws.length;
    return [1, 2, size, n, n, n * size, this.increment.historyStarts[laws.length]];
  }

  /** Moves the clusters' strains along `concentration` to the point's mean strain. */
  private guess({ strain: means, index }: LawPoint, concentration: Float64Array): void {
    const { size, from, to } = this;
    const { strain, mean } = to;
    for (let j = 0; j < size; j++) {
      const change = means[index * size + j] - mean[j];
      for (let row = 0; row < strain.length; row++) strain[row] += concentration[row * size + j] * change;
      mean[j] = means[index * size + j];
    }
    this.increment.between(from, to);
  }

  /** The stored elastic solution serves until some law below leaves it. A trial that has done so is tried no more. */
  private staysLinear(point: LawPoint): boolean {
    if (this.to.medium[0] > 0) return false;
    this.guess(point, this.rest.concentration);
    return !this.increment.askLaws();
  }

  /** From the last trial. The medium is that of the committed state, so the tangent is the stress's derivative. */
  private solve(point: LawPoint): boolean {
    const { from, to, rest, equations, increment } = this;
    const medium: Moduli = from.medium[0] > 0 ? { kappa: from.medium[0], mu: from.medium[1] } : rest.medium;
    this.guess(point, to.medium[0] > 0 ? to.concentration : rest.concentration);
    equations.setMedium(medium);
    if (!increment.converge(this.tolerance)) return false;
    const follows = this.selfConsistent && increment.meanChange.some(Boolean);
    const next = follows ? suggestedMedium(equations, FLOOR * rest.medium.mu, increment.meanChange) : medium;
    to.medium[0] = next.kappa;
    to.medium[1] = next.mu;
    to.concentration.set(equations.concentration);
    return true;
  }

  /** After a turn of the load, the elastic guess is the better one. */
  private solveAfresh(point: LawPoint): boolean {
    this.to.all.set(this.from.all);
    this.to.medium.fill(0);
    return this.solve(point);
  }
}
