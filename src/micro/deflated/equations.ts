// Σ W Bᵀσ + K_s q = 0 on one layout, by each integrator. Cells of one layout share it, with its elastic factor.
import { range, sum } from "../../base/arrays.ts";
import { tableForces, tableStrains } from "../../fem/updated-stiffness.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { newton } from "../../linalg/newton.ts";
import { multiplySparse } from "../../linalg/sparse/pattern.ts";
import { analyse, type SymbolicFactor } from "../../linalg/sparse/symbolic.ts";
import type { Flow, PointArrays } from "../../materials/solid/implicit-explicit.ts";
import { type Cost, noCost } from "../solid/model.ts";
import { type Layout, moduliOf } from "./layout.ts";
import { type Box, LinearCell } from "./linear-cell.ts";

const MAX_ITERATIONS = 30;

/** What is solved for: a cell's state, the macro strain E, and the step's length over that of the one before. */
export interface Question {
  flow: Flow;
  E: Float64Array;
  ratio: number;
  cost: Cost;
}

export class CellEquations {
  readonly layout: Layout;
  readonly elastic: LinearCell;
  /** Of the last answer: the fluctuation, the mean stress in equilibrium, and that of the true laws. */
  readonly q: Float64Array;
  readonly stress: Float64Array;
  readonly trueStress: Float64Array;
  tangent: Float64Array;
  readonly points: PointArrays;
  private readonly arena: Arena;
  private readonly box: Box;
  private readonly symbolic: SymbolicFactor | undefined;
  private readonly moduli: Float64Array;
  private readonly relief: Float64Array;
  private readonly vectors: Float64Array[];
  private changing: LinearCell | undefined;

  constructor(arena: Arena, layout: Layout, box: Box) {
    const { table, pattern, places } = layout;
    const { size } = box;
    const perRow = (): Float64Array => new Float64Array(table.weights.length * table.rows);
    this.arena = arena;
    this.layout = layout;
    this.box = box;
    this.symbolic =
      pattern.size > 0 ? analyse(pattern, { dimension: places.length / pattern.size, coordinates: places }) : undefined;
    this.moduli = moduliOf(layout.materials);
    this.elastic = new LinearCell(arena, layout, box, this.symbolic);
    this.elastic.factor(this.moduli);
    this.elastic.condense(this.moduli);
    this.tangent = this.elastic.tangent;
    [this.q, ...this.vectors] = range(5).map(() => new Float64Array(pattern.size));
    [this.stress, this.trueStress] = range(2).map(() => new Float64Array(size));
    this.relief = perRow();
    this.points = { strain: perRow(), stress: perRow(), tangent: this.moduli.slice() };
  }

  /** One linear solve with the extrapolated state, and then the true laws. Says whether any point has flowed. */
  extrapolated({ flow, E, ratio, cost }: Question, standard: boolean): boolean {
    const { q, relief, points, stress, trueStress } = this;
    const { table } = this.layout;
    const { size, volume } = this.box;
    const [load] = this.vectors;
    let linear = this.elastic;
    if (!standard) flow.extrapolate(relief, ratio);
    else if (flow.soften(relief, points.tangent, ratio)) (linear = this.refactored(cost)).condense(points.tangent);
    tableForces(load, table, relief);
    q.set(load);
    linear.solve(q);
    this.average(stress, relief);
    for (let j = 0; j < size; j++) {
      const column = linear.columns[j];
      for (let i = 0; i < q.length; i++) q[i] -= E[j] * column[i];
      // Lᵀ K⁻¹ f = Zᵀ f, so the mean stress needs no pass over the points.
      stress[j] = inner(column, load) / volume - stress[j];
      for (let k = 0; k < size; k++) stress[j] += linear.tangent[j * size + k] * E[k];
    }
    this.tangent = linear.tangent;
    tableStrains(points.strain, table, q, E);
    const flowed = flow.correct(points, ratio);
    this.average(trueStress, points.stress);
    return flowed;
  }

  /** Newton's method, from the extrapolated solution. False if it fails. */
  implicit(question: Question, tolerance: number): boolean {
    const { flow, E, ratio, cost } = question;
    const { q, points } = this;
    const { table, pattern, stabiliser } = this.layout;
    const [forces, change, start, spring] = this.vectors;
    let flowed = this.extrapolated(question, false);
    let first = true;
    const { status } = newton(
      {
        residual: () => {
          if (!first) {
            tableStrains(points.strain, table, q, E);
            flowed = flow.correct(points, ratio);
          }
          first = false;
          // The relief keeps a scale for a cell that is unloaded.
          const scale = Math.max(tableForces(forces, table, this.relief), tableForces(forces, table, points.stress));
          if (stabiliser) {
            multiplySparse(spring, pattern, stabiliser, q);
            for (let i = 0; i < q.length; i++) forces[i] += spring[i];
          }
          return Math.sqrt(inner(forces, forces)) / (scale || 1);
        },
        solve: () => {
          start.set(q);
          change.set(forces);
          this.refactored(cost).solve(change);
          return Math.sqrt(inner(change, change));
        },
        update(fraction) {
          for (let i = 0; i < q.length; i++) q[i] = start[i] - fraction * change[i];
        },
      },
      { maxIterations: MAX_ITERATIONS, residualTolerance: tolerance, maxHalvings: 6, patience: 1 },
    );
    if (status !== "converged") return false;
    this.average(this.stress, points.stress);
    this.trueStress.set(this.stress);
    if (!flowed) return true;
    const linear = this.refactored(cost);
    linear.condense(points.tangent);
    this.tangent = linear.tangent;
    return true;
  }

  /** Writes the mean stiffness of the elastic cell whose points keep the shares `intact` of theirs: RVE 3. */
  damaged(out: Float64Array, intact: Float64Array): void {
    const { moduli, points } = this;
    const { weights, rows } = this.layout.table;
    const block = rows * rows;
    for (let point = 0; point < intact.length; point++)
      for (let at = point * block; at < (point + 1) * block; at++) points.tangent[at] = intact[point] * moduli[at];
    const linear = this.refactored(noCost(), inner(weights, intact) / sum(weights));
    linear.condense(points.tangent);
    out.set(linear.tangent);
  }

  private refactored(cost: Cost, share = 1): LinearCell {
    this.changing ??= new LinearCell(this.arena, this.layout, this.box, this.symbolic);
    this.changing.factor(this.points.tangent, this.elastic, share);
    cost.assemblies++;
    cost.factorisations++;
    return this.changing;
  }

  private average(mean: Float64Array, values: Float64Array): void {
    const { weights, rows } = this.layout.table;
    for (let row = 0; row < mean.length; row++) {
      let total = 0;
      for (let point = 0; point < weights.length; point++) total += weights[point] * values[point * rows + row];
      mean[row] = total / this.box.volume;
    }
  }
}
