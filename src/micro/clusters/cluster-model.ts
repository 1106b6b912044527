// Self-consistent clustering analysis as the material of a batch of points (Liu, Fleming and Liu 2018, section 4).
import { range } from "../../base/arrays.ts";
import { subscript } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { elasticTangent, type SolidLaw } from "../../materials/solid/law.ts";
import type { DamageHost } from "../damage/three-cells.ts";
import { PLASTIC_STRAIN, type PointView, type Response, type Trial } from "../solid/model.ts";
import type { Database } from "./database.ts";
import { ElasticClusters } from "./elastic-clusters.ts";
import { ClusterEquations } from "./equations.ts";
import { type ClusterState, Increment } from "./increment.ts";
import { lawsOfMaterials, meshOfPixels, type PixelCell } from "./pixel-cell.ts";
import { floored, type Moduli, projected, selfConsistent } from "./reference-medium.ts";

/** The reference medium is found anew within each step, or taken from the step before, or is the elastic matrix. */
export type MediumRule = "consistent" | "lagged" | "frozen";

/** In later trials of a step the medium stays, so that the tangent is exact and the caller's iteration ends. */
const FREE_TRIALS = 4;
/** Of the elastic medium's shear modulus. */
const FLOOR = 1e-4;
/** Enough to find the medium. */
const LOOSE = 1e-5;
const TIGHTEST = 1e-12;

interface PointState extends ClusterState {
  /** The array of which the others are parts. */
  all: Float64Array;
  /** It gives the next guess. */
  concentration: Float64Array;
  /** κ and μ, both 0 while the point has never yielded. */
  medium: Float64Array;
}

export class ClusterModel implements DamageHost {
  readonly count: number;
  readonly size: number;
  readonly variables = [PLASTIC_STRAIN];
  readonly definite = true;
  readonly bytesPerPoint: number;
  readonly elastic: ElasticClusters;
  /** By cluster. */
  readonly phaseOfPart: number[];
  private readonly cell: PixelCell;
  private readonly database: Database;
  private readonly rule: MediumRule;
  private readonly laws: SolidLaw[];
  private readonly equations: ClusterEquations;
  private readonly increment: Increment;
  private readonly committed: PointState[];
  private readonly tried: PointState[];
  /** By cluster, its share of the solid. */
  private readonly shares: number[];
  private trials = 0;
  private drawn: ReturnType<typeof meshOfPixels> | undefined;

  constructor(arena: Arena, cell: PixelCell, database: Database, count: number, rule: MediumRule) {
    const { size } = cell.physics;
    const ofMaterials = lawsOfMaterials(cell);
    const materials = database.materialOf.map((material) => cell.materials[material]);
    const solid = materials.map(({ isVoid }, I) => (isVoid ? 0 : database.fractions[I]));
    const matrix = ofMaterials[cell.materials.findIndex(({ phase }) => phase === cell.matrix)];
    this.count = count;
    this.size = size;
    this.cell = cell;
    this.database = database;
    this.rule = rule;
    this.laws = database.materialOf.map((material) => ofMaterials[material]);
    this.phaseOfPart = materials.map(({ phase }) => phase);
    this.shares = solid.map((share) => share / solid.reduce((total, own) => total + own));
    this.equations = new ClusterEquations(arena, database, size);
    this.increment = new Increment(this.equations, this.laws);
    const frozen = rule === "frozen" ? projected(elasticTangent(matrix), size) : undefined;
    this.elastic = new ElasticClusters(this.equations, this.laws, frozen);
    [this.committed, this.tried] = [0, 1].map(() => range(count).map(() => this.stateAtRest()));
    this.bytesPerPoint = 2 * this.tried[0].all.byteLength;
  }

  trial({ strain, tolerance }: Trial, { stress, tangent, imbalance, variables, cost }: Response): void {
    const { size, equations, increment, shares } = this;
    const { fractions, solves } = equations;
    const { evaluations, historyStarts: starts } = increment;
    const within = Math.max(tolerance / 100, TIGHTEST);
    this.trials++;
    for (let point = 0; point < this.count; point++) {
      const to = this.tried[point];
      const isElastic = this.guess(point, strain);
      const isSolved = isElastic || this.solve(point, within) || this.solveAfresh(point, within);
      if (isElastic) cost.shortcuts++;
      imbalance[point] = isSolved ? 0 : NaN;
      tangent.set(isElastic ? this.elastic.stiffness : equations.tangent, point * size * size);
      stress.fill(0, point * size, (point + 1) * size);
      variables[point] = 0;
      for (let I = 0; I < fractions.length; I++) {
        for (let i = 0; i < size; i++) stress[point * size + i] += fractions[I] * to.stress[I * size + i];
        if (starts[I + 1] > starts[I]) variables[point] += shares[I] * to.history[starts[I]];
      }
      if (!isSolved) to.all.set(this.committed[point].all);
    }
    cost.assemblies += increment.evaluations - evaluations;
    cost.factorisations += equations.solves - solves;
  }

  commit(): void {
    this.committed.forEach(({ all }, point) => all.set(this.tried[point].all));
    this.trials = 0;
  }

  rollBack(): void {
    this.tried.forEach(({ all }, point) => all.set(this.committed[point].all));
    this.trials = 0;
  }

  plasticStrains(point: number, out: Float64Array): void {
    const { historyStarts: starts } = this.increment;
    const { history } = this.tried[point];
    for (let I = 0; I < out.length; I++) out[I] = starts[I + 1] > starts[I] ? history[starts[I]] : 0;
  }

  /** `memory` has the medium of this point's last answer, or zeros. */
  damagedStiffness(damage: Float64Array, out: Float64Array, memory: Float64Array): boolean {
    const { kappa, mu } = this.elastic.medium;
    const left = 1 - inner(damage, this.equations.fractions);
    const isKnown = memory[0] > 0;
    const first = this.rule === "frozen" ? { kappa, mu } : { kappa: left * kappa, mu: left * mu };
    const start = isKnown ? { kappa: memory[0], mu: memory[1] } : first;
    const medium = this.elastic.damaged(damage, start, out);
    if (medium) memory.set([medium.kappa, medium.mu]);
    return medium !== undefined;
  }

  onCells(ofClusters: ArrayLike<number>): Float32Array {
    this.drawn ??= meshOfPixels(this.cell);
    return Float32Array.from(this.drawn.pixels, (pixel) => ofClusters[this.database.labels[pixel]]);
  }

  view(point: number): PointView {
    const { size, laws } = this;
    const { strain, stress, history } = this.committed[point];
    const { historyStarts: starts } = this.increment;
    const field = (id: string, label: string, valueOf: (I: number) => number): PointView["fields"][number] => ({
      id,
      label,
      values: this.onCells(range(laws.length).map(valueOf)),
    });
    const scratch = { stress: stress.slice(), tangent: new Float64Array(size * stress.length), trial: history.slice() };
    const intensityOf = (I: number): number => {
      laws[I].respond({ ...scratch, strain, committed: history, index: I, historyAt: starts[I] });
      return laws[I].intensity;
    };
    const fields = [
      field("plastic", "Plastic strain", (I) => (starts[I + 1] > starts[I] ? history[starts[I]] : 0)),
      field("cluster", "Cluster", (I) => I + 1),
      field("intensity", "von Mises stress", intensityOf),
      ...this.cell.physics.labels.map((label, row) => ({
        ...field(`stress${label}`, `Stress σ${subscript(label)}`, (I) => stress[I * size + row]),
        signed: true,
      })),
    ];
    return { mesh: this.drawn!.mesh, period: this.cell.period, fields };
  }

  private stateAtRest(): PointState {
    const { size, laws } = this;
    const n = size * laws.length;
    const lengths = [size, n, n, this.increment.historyStarts[laws.length], n * size, 2];
    const all = new Float64Array(lengths.reduce((total, length) => total + length));
    let end = 0;
    const [mean, strain, stress, history, concentration, medium] = lengths.map((length) =>
      all.subarray(end, (end += length)),
    );
    concentration.set(this.elastic.concentration);
    return { all, mean, strain, stress, history, concentration, medium };
  }

  /** Moves the last trial along its tangent. True if that is the answer, since the point has never yielded. */
  private guess(point: number, means: Float64Array): boolean {
    const { size } = this;
    const from = this.committed[point];
    const to = this.tried[point];
    // A point that an earlier trial alone has made yield may yet be elastic.
    if (from.medium[0] === 0 && to.medium[0] > 0 && this.trials <= FREE_TRIALS) to.all.set(from.all);
    const { strain, concentration, mean } = to;
    for (let j = 0; j < size; j++) {
      const change = means[point * size + j] - mean[j];
      for (let row = 0; row < strain.length; row++) strain[row] += concentration[row * size + j] * change;
      mean[j] = means[point * size + j];
    }
    this.increment.between(from, to);
    return to.medium[0] === 0 && !this.increment.askLaws();
  }

  /** After a turn of the load, the elastic guess is the better one. */
  private solveAfresh(point: number, tolerance: number): boolean {
    const to = this.tried[point];
    const means = new Float64Array((point + 1) * this.size);
    means.set(to.mean, point * this.size);
    to.all.set(this.committed[point].all);
    to.concentration.set(this.elastic.concentration);
    this.guess(point, means);
    return this.solve(point, tolerance);
  }

  private solve(point: number, tolerance: number): boolean {
    const { equations, increment, elastic, size } = this;
    // In the step of its first yield a point has no medium to lag behind but the elastic one, which is far too stiff.
    const rule = this.rule === "lagged" && this.committed[point].medium[0] === 0 ? "consistent" : this.rule;
    const { meanChange } = increment;
    const to = this.tried[point];
    const known = rule === "lagged" ? this.committed[point].medium : to.medium;
    const isMoving = meanChange.some((change) => change !== 0);
    const suggested = (): Moduli => floored(projected(equations.tangent, size, meanChange), FLOOR * elastic.medium.mu);
    const solveIn = (medium: Moduli, within: number): boolean => {
      equations.setMedium(medium);
      return increment.converge(within);
    };
    let medium: Moduli | undefined = known[0] > 0 ? { kappa: known[0], mu: known[1] } : elastic.medium;
    if (rule === "consistent" && isMoving && this.trials <= FREE_TRIALS)
      medium = selfConsistent(medium, (own) => (solveIn(own, LOOSE) ? suggested() : undefined));
    if (!medium || !solveIn(medium, tolerance)) return false;
    const next = rule === "lagged" && isMoving ? suggested() : medium;
    to.medium[0] = next.kappa;
    to.medium[1] = next.mu;
    to.concentration.set(equations.concentration);
    return true;
  }
}
