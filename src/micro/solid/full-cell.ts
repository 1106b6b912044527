// FE²'s micro model: a finite element cell at every point, by the staggered or the monolithic scheme (Lange, Hütter
// and Kiefer 2021, sections 2.2 to 2.4).
import { range } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { newton } from "../../linalg/newton.ts";
import { lawPoint } from "../../materials/solid/law.ts";
import type { CellFactor, CellIterate, CellSystem } from "./cell-system.ts";
import { cellView } from "./cell-view.ts";
import { type Cost, type NonlinearMicroModel, PLASTIC_STRAIN } from "./model.ts";
import type { PointView, Response, Trial, Variable } from "./model.ts";

export interface Scheme {
  /** The staggered scheme brings each cell to equilibrium in every trial; the monolithic one takes one Newton step. */
  scheme: "staggered" | "monolithic";
  /** What a monolithic cell keeps for its update (Eq. 22): k⁻¹r and k⁻¹L, the factor of k, or nothing. */
  keep: "vectors" | "factor" | "nothing";
  /** Cells that have never yielded are answered from one elastic solution. */
  shareElastic: boolean;
  /** Of a staggered cell. */
  maxIterations: number;
}

interface CellState extends CellIterate {
  /** w before the last update, and at the last two commits. */
  before: Float64Array;
  last: Float64Array;
  earlier: Float64Array;
  lastH: Float64Array;
  /** y and Z, or beside a factor r and L. */
  columns?: Float64Array[];
  factor?: CellFactor;
  /** How the last trial since the commit was answered. */
  answered?: "elastic" | "own";
  yielded: boolean;
  /** The greatest force scale of any commit, and that of the last trial. */
  peak: number;
  scale: number;
}

/** The bytes that each point keeps (Table 1 of the paper). */
export function bytesPerCell(
  { unknowns: n, size, historySize, symbolic }: CellSystem,
  { scheme, keep }: Scheme,
): number {
  const kept = scheme === "staggered" ? "nothing" : keep;
  const rows = symbolic?.supernodes.reduce((total, supernode) => total + supernode.rows.length + 5, 0) ?? 0;
  const factor = kept === "factor" ? (symbolic?.valueCount ?? 0) + 2.5 * n + rows / 2 : 0;
  return Math.ceil(8 * (4 * n + 2 * size + 2 * historySize + (kept === "nothing" ? 0 : (size + 1) * n) + factor));
}

function subtractScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] -= factor * x[i];
}

const isInelastic = (_point: number, inelastic: boolean): boolean => inelastic;

export class FullCell implements NonlinearMicroModel {
  readonly count: number;
  readonly size: number;
  readonly variables: Variable[];
  readonly definite = true;
  readonly bytesPerPoint: number;
  /** The row-major tangent of the cell at rest. */
  readonly elasticTangent: Float64Array;
  /** The motions of the cell at rest that nothing resists, beyond the shifts of its pieces. */
  readonly mechanisms: number;
  protected readonly system: CellSystem;
  private readonly scheme: Scheme;
  protected readonly states: CellState[];
  private readonly factor: CellFactor;
  private readonly columns: Float64Array[];
  private readonly elasticColumns: Float64Array[];
  private readonly probe: CellIterate;

  constructor(arena: Arena, system: CellSystem, count: number, scheme: Scheme) {
    const { unknowns: n, size, historySize, solid } = system;
    const keep = scheme.scheme === "staggered" ? "nothing" : scheme.keep;
    const newColumns = (): Float64Array[] => range(size + 1).map(() => new Float64Array(n));
    const newIterate = (): CellIterate => ({
      H: new Float64Array(size),
      w: new Float64Array(n),
      committed: new Float64Array(historySize),
      trial: new Float64Array(historySize),
    });
    this.system = system;
    this.count = count;
    this.variables = system.withoutHistory ? [] : [PLASTIC_STRAIN];
    this.size = size;
    this.scheme = { ...scheme, keep, shareElastic: scheme.shareElastic && !solid.finite && !system.nonlinearElastic };
    this.bytesPerPoint = bytesPerCell(system, scheme);
    this.factor = system.newFactor(arena);
    this.columns = newColumns();
    this.elasticColumns = newColumns();
    this.probe = newIterate();
    this.states = range(count).map(() => ({
      ...newIterate(),
      before: new Float64Array(n),
      last: new Float64Array(n),
      earlier: new Float64Array(n),
      lastH: new Float64Array(size),
      columns: keep === "nothing" ? undefined : newColumns(),
      factor: keep === "factor" ? system.newFactor(arena) : undefined,
      answered: undefined,
      yielded: false,
      peak: 0,
      scale: 0,
    }));

    const atRest = lawPoint(size);
    system.assemble(this.probe);
    system.factorInto(this.factor);
    system.condense(this.factor, this.elasticColumns, atRest, 0);
    this.elasticTangent = atRest.tangent;
    this.mechanisms = this.factor.droppedUnknowns().length;
  }

  trial(trial: Trial, response: Response): void {
    const { size, system } = this;
    this.states.forEach((state, point) => {
      const H = trial.strain.subarray(point * size, (point + 1) * size);
      if (this.scheme.shareElastic && !state.yielded && this.answerElastic(state, H, response, point)) return;
      this.move(state, H, trial, response.cost);
      state.answered = "own";
      const imbalance =
        this.scheme.scheme === "staggered"
          ? this.equilibrate(state, trial.tolerance, response)
          : this.assemble(state, response.cost);
      response.imbalance[point] = imbalance;
      if (Number.isNaN(imbalance)) return;
      const factor = state.factor ?? this.factor;
      system.factorInto(factor);
      response.cost.factorisations++;
      system.condense(factor, state.columns ?? this.columns, response, point);
      if (state.factor) system.copyLoads(state.columns!);
      if (!system.withoutHistory) response.variables[point] = system.meanPlasticStrain(state.trial);
      if (system.solid.finite && factor.droppedUnknowns().length > this.mechanisms) response.unstable++;
    });
  }

  commit(): void {
    for (const state of this.states) {
      if (!state.answered) continue;
      state.earlier.set(state.last);
      state.last.set(state.w);
      state.lastH.set(state.H);
      if (state.answered === "own") {
        state.committed.set(state.trial);
        state.peak = Math.max(state.peak, state.scale);
        state.yielded = true;
      }
      state.answered = undefined;
    }
  }

  rollBack(): void {
    for (const state of this.states) state.answered = undefined;
  }

  view(point: number): PointView {
    const { lastH: H, last: w, committed } = this.states[point];
    return cellView(this.system, { H, w, committed });
  }

  /** Answers with the shared elastic solution if no point of the cell yields under it. */
  private answerElastic(state: CellState, H: Float64Array, response: Response, point: number): boolean {
    const { size, probe, system, elasticTangent } = this;
    probe.H.set(H);
    probe.w.fill(0);
    for (let k = 0; k < size; k++) subtractScaled(probe.w, H[k], this.elasticColumns[1 + k]);
    if (system.historySize > 0 && system.askLaws(probe, isInelastic)) return false;
    state.before.set(state.answered ? state.w : state.last);
    state.w.set(probe.w);
    state.H.set(H);
    state.answered = "elastic";
    for (let i = 0; i < size; i++) response.stress[point * size + i] = inner(H, elasticTangent.subarray(i * size));
    response.tangent.set(elasticTangent, point * size * size);
    response.imbalance[point] = 0;
    response.variables[point] = 0;
    response.cost.shortcuts++;
    return true;
  }

  /** Takes the cell to the new strain, with the scheme's guess of w. */
  private move(state: CellState, H: Float64Array, { extrapolation = 0, shortened }: Trial, cost: Cost): void {
    const { w, before, last, earlier } = state;
    if (state.answered && shortened !== undefined) {
      for (let i = 0; i < w.length; i++) w[i] = before[i] + shortened * (w[i] - before[i]);
    } else if (state.answered) {
      before.set(w);
      if (state.answered === "elastic") w.set(this.probe.w);
      else if (this.scheme.scheme === "monolithic") this.update(state, H, cost);
    } else {
      before.set(last);
      for (let i = 0; i < w.length; i++) w[i] = last[i] + extrapolation * (last[i] - earlier[i]);
      if (!state.yielded && this.system.nonlinearElastic)
        for (let k = 0; k < H.length; k++) subtractScaled(w, H[k], this.elasticColumns[1 + k]);
    }
    state.H.set(H);
  }

  /** Δw = −k⁻¹ (r + L ΔH), with k, r and L of the last trial (Eq. 22). */
  private update(state: CellState, H: Float64Array, cost: Cost): void {
    const { system } = this;
    const { keep } = this.scheme;
    const columns = state.columns ?? this.columns;
    if (keep === "nothing") {
      this.assemble(state, cost);
      system.factorInto(this.factor);
      cost.factorisations++;
      system.copyLoads(columns);
    }
    const [change] = columns;
    for (let k = 0; k < H.length; k++) subtractScaled(change, state.H[k] - H[k], columns[1 + k]);
    if (keep !== "vectors") (state.factor ?? this.factor).solve(change);
    subtractScaled(state.w, 1, change);
  }

  /** Returns the imbalance. */
  private assemble(state: CellState, cost: Cost): number {
    const residual = this.system.assemble(state);
    cost.assemblies++;
    state.scale = this.system.forceScale;
    return this.system.imbalanceOf(residual, state.peak);
  }

  /**
   * The cell is left assembled at its last iterate; NaN if that is no equilibrium. A jump in H with w as it was makes the
   * wrong points yield, so a cell that fails starts once more, from the committed state and an elastic step.
   */
  private equilibrate(state: CellState, tolerance: number, response: Response): number {
    const imbalance = this.iterate(state, tolerance, response);
    if (!Number.isNaN(imbalance)) return imbalance;
    state.w.set(state.last);
    state.H.forEach((entry, k) => subtractScaled(state.w, entry - state.lastH[k], this.elasticColumns[1 + k]));
    return this.iterate(state, tolerance, response);
  }

  /** Newton's method on the cell alone (Eq. 11). */
  private iterate(state: CellState, tolerance: number, { cost, descent }: Response): number {
    const { system, factor, columns } = this;
    const [y, start] = columns;
    const { status, firstResidual, history } = newton(
      {
        residual: () => this.assemble(state, cost),
        solve() {
          system.factorInto(factor);
          cost.factorisations++;
          system.copyLoads([y]);
          factor.solve(y);
          start.set(state.w);
          return Math.sqrt(inner(y, y));
        },
        update(fraction) {
          state.w.set(start);
          subtractScaled(state.w, fraction, y);
        },
      },
      { maxIterations: this.scheme.maxIterations, residualTolerance: tolerance, maxHalvings: 8, patience: 1 },
    );
    const residuals = [firstResidual, ...history.map(({ residual }) => residual)];
    residuals.forEach((residual, k) => (descent[k] = Math.max(descent[k] ?? 0, residual || 0)));
    return status === "converged" ? residuals.at(-1)! : NaN;
  }
}
