// A cell of clusters, or of its own elements, at each point of a batch, stepped by any of the four integrators.
import { range, sum } from "../../base/arrays.ts";
import { tableStrains } from "../../fem/updated-stiffness.ts";
import { Arena, withArena } from "../../kernels/heap.ts";
import {
  type Matrix,
  matrixOf,
  multiply,
  spectralFunction,
  symmetricSpectrum,
  symmetrise,
} from "../../linalg/dense.ts";
import { Flow, type Integrator } from "../../materials/solid/implicit-explicit.ts";
import type { DamageHost } from "../damage/three-cells.ts";
import { type Cost, PLASTIC_STRAIN, type PointView, type Response, type Trial } from "../solid/model.ts";
import { split } from "./clustering.ts";
import { CellEquations } from "./equations.ts";
import type { FineLayout, Layout } from "./layout.ts";
import { reducedLayout } from "./reduced.ts";
import { CLUSTERS, ERROR, LONGEST_STEP, OVERSHOOT, stepGrowth, stressGap } from "./stepping.ts";
import { layoutView, onElements } from "./view.ts";

export interface ClusterOptions {
  integrator: Integrator;
  /** Of the step control, and its first step. */
  tolerance: number;
  first: number;
  /** β of the reduced mesh. */
  stabilisation: number;
  /** Clusters are split until there are this many. */
  most: number;
  /** N₀: so many are added after each step, or if `paced` after one as long as the first. */
  added: number;
  paced: boolean;
}

interface Cell {
  equations: CellEquations;
  /** Holds the factors of a cell that has split, and so no longer shares them. */
  arena?: Arena;
  flow: Flow;
  isChild: boolean[];
  /** The clusters to add before the next step. */
  due: number;
  /** Of the last trial. */
  error: number;
  q: Float64Array;
  shown: Float64Array;
}

/** By element, the 2-norm of its von Mises stresses under the unit strains (Eq. 39). */
export function elasticIntensity(fine: FineLayout): Float64Array {
  const { size } = fine.solid.kinematics;
  const squares = new Float64Array(fine.volumes.length);
  withArena((arena) => {
    const { elastic, points } = new CellEquations(arena, fine, { size, volume: fine.volume });
    for (let j = 0; j < size; j++) {
      // So small that nothing yields. The shear rows are engineering strains.
      const unit = 1e-12;
      const flow = new Flow(fine.materials);
      const q = elastic.columns[j].map((entry) => -unit * entry);
      tableStrains(points.strain, fine.table, q, new Float64Array(size).with(j, unit));
      flow.correct(points, 0);
      flow.commit();
      onElements(fine, fine, (point) => flow.intensity(point) / unit).forEach((own, k) => (squares[k] += own * own));
    }
  });
  return squares.map(Math.sqrt);
}

export class DeflatedCell implements DamageHost {
  readonly count: number;
  readonly size: number;
  readonly variables = [PLASTIC_STRAIN, ERROR, OVERSHOOT, CLUSTERS];
  readonly definite = true;
  readonly bytesPerPoint: number;
  /** The parts are the points of the layout or, if that may change, the elements. */
  readonly phaseOfPart: number[];
  private readonly fine: FineLayout;
  private readonly options: ClusterOptions;
  private readonly splits: boolean;
  private readonly cells: Cell[];
  /** What all cells share until they split. */
  private readonly first: CellEquations;
  private readonly E: Float64Array;
  private ratio = 0;
  private step = 0;
  /** The shared elastic factor is counted with the first trial. */
  private uncounted = 1;

  /** Without `clusterOf`, the cell is solved on its own mesh. */
  constructor(
    arena: Arena,
    fine: FineLayout,
    clusterOf: Int32Array | undefined,
    count: number,
    options: ClusterOptions,
  ) {
    const { regions } = fine.solid.cell.mesh;
    const layout = clusterOf ? reducedLayout(fine, clusterOf, options.stabilisation) : fine;
    this.count = count;
    this.size = fine.solid.kinematics.size;
    this.fine = fine;
    this.options = options;
    this.splits = clusterOf !== undefined && options.most > layout.materials.length;
    this.E = new Float64Array(this.size);
    const equations = (this.first = this.equationsOf(arena, layout));
    this.cells = range(count).map(() => {
      const [q, shown] = [equations.q.slice(), equations.q.slice()];
      return { equations, flow: new Flow(layout.materials), isChild: [], due: 0, error: 0, q, shown };
    });
    arena.onRelease(() => this.cells.forEach((cell) => cell.arena?.release()));
    this.bytesPerPoint = this.cells[0].flow.bytes + 2 * equations.q.byteLength;
    this.phaseOfPart = [];
    fine.table.elements.forEach(({ pointCount }, element) => {
      if (!clusterOf) this.phaseOfPart.push(...range(pointCount).map(() => regions![element]));
      else this.phaseOfPart[this.splits ? element : clusterOf[element]] = regions![element];
    });
  }

  layoutOf(point: number): Layout {
    return this.cells[point].equations.layout;
  }

  /** The greatest excess of the first clusters' elastic energy over that of all elements, under any mean strain. */
  excessStiffness(): number {
    const exact = withArena((arena) => this.equationsOf(arena, this.fine).elastic.tangent);
    const root = this.inversePower(exact, 0.5);
    const relative = multiply(multiply(root, this.square(this.first.elastic.tangent)), root);
    return symmetricSpectrum(symmetrise(relative)).values.at(-1)! - 1;
  }

  trial({ strain, tolerance, extrapolation, step }: Trial, response: Response): void {
    const { size, E } = this;
    const { cost, variables } = response;
    const { integrator } = this.options;
    this.ratio = extrapolation ?? this.ratio;
    this.step = step;
    cost.assemblies += this.uncounted;
    cost.factorisations += this.uncounted;
    this.uncounted = 0;
    this.cells.forEach((cell, point) => {
      if (cell.due > 0) this.refine(cell, cost);
      const { equations, flow } = cell;
      const { factorisations } = cost;
      const question = { flow, E, ratio: this.ratio, cost };
      for (let row = 0; row < size; row++) E[row] = strain[point * size + row];
      let solved = true;
      if (integrator === "newton") solved = equations.implicit(question, Math.max(tolerance / 100, 1e-12));
      else equations.extrapolated(question, integrator === "standard");
      if (cost.factorisations === factorisations) cost.shortcuts++;
      response.stress.set(equations.stress, point * size);
      response.tangent.set(equations.tangent, point * size * size);
      const overshoot = stressGap(equations.stress, equations.trueStress, 0, size);
      response.imbalance[point] = solved && Number.isFinite(overshoot) ? 0 : NaN;
      cell.q.set(equations.q);
      cell.error = flow.errors.reduce((most, error) => Math.max(most, error), 0);
      const {
        clusterOf,
        table: { weights },
      } = equations.layout;
      const plastic = weights.reduce((total, weight, own) => total + weight * flow.triedPlastic(own), 0);
      variables.set(
        [plastic / sum(weights), cell.error, overshoot, clusterOf ? weights.length : 0],
        point * this.variables.length,
      );
    });
  }

  commit(): void {
    const { integrator, tolerance, first, most, added, paced } = this.options;
    for (const cell of this.cells) {
      cell.flow.commit();
      cell.shown.set(cell.q);
      if (!this.splits) continue;
      const growth = integrator === "adaptive" ? stepGrowth(cell.error, tolerance) : 1;
      const gamma = Math.min(LONGEST_STEP, this.step * growth) / first;
      cell.due = Math.min(most - cell.flow.materials.length, paced ? Math.round(added / gamma) : added);
    }
  }

  /** A trial starts from the committed state alone. */
  rollBack(): void {}

  plasticStrains(point: number, out: Float64Array): void {
    const { flow } = this.cells[point];
    for (let part = 0; part < out.length; part++) out[part] = flow.triedPlastic(this.pointOfPart(point, part));
  }

  lengthOf(point: number, part: number): number {
    return this.layoutOf(point).lengths[this.pointOfPart(point, part)];
  }

  damagedStiffness(damage: Float64Array, out: Float64Array, _memory: Float64Array, point = 0): boolean {
    const { equations } = this.cells[point];
    const intact = new Float64Array(equations.layout.materials.length);
    damage.forEach((own, part) => (intact[this.pointOfPart(point, part)] = 1 - own));
    equations.damaged(out, intact);
    if (equations !== this.first) {
      // The caller divides by the elastic stiffness of the first clusters, which splitting has changed.
      const compliance = this.inversePower(equations.elastic.tangent, 1);
      out.set(multiply(multiply(this.square(out), compliance), this.square(this.first.elastic.tangent)).flat());
    }
    return out.every(Number.isFinite);
  }

  onCells(ofParts: ArrayLike<number>): Float32Array {
    return this.splits ? Float32Array.from(ofParts) : onElements(this.fine, this.layoutOf(0), (part) => ofParts[part]);
  }

  view(point: number): PointView {
    const { flow, shown } = this.cells[point];
    return layoutView(this.fine, this.layoutOf(point), flow, shown);
  }

  private square(entries: Float64Array): Matrix {
    return matrixOf(this.size, this.size, (i, j) => entries[i * this.size + j]);
  }

  /** Of a mean stiffness, in the directions in which it has any. */
  private inversePower(stiffness: Float64Array, power: number): Matrix {
    const spectrum = symmetricSpectrum(this.square(stiffness));
    return spectralFunction(spectrum, (value) => (value > 1e-12 * spectrum.values.at(-1)! ? value ** -power : 0));
  }

  private pointOfPart(point: number, part: number): number {
    return this.splits ? this.layoutOf(point).clusterOf![part] : part;
  }

  private equationsOf(arena: Arena, layout: Layout): CellEquations {
    return new CellEquations(arena, layout, { size: this.size, volume: this.fine.volume });
  }

  /** Each step is solved for the total displacement, so only the histories are handed on. */
  private refine(cell: Cell, cost: Cost): void {
    const { flow, isChild, equations, due } = cell;
    const plastic = flow.materials.map((_, cluster) => flow.plastic(cluster));
    const finer = split(this.fine, { clusterOf: equations.layout.clusterOf!, isChild }, plastic, due);
    cell.due = 0;
    if (!finer) return;
    cell.arena?.release();
    cell.arena = new Arena();
    cell.equations = this.equationsOf(
      cell.arena,
      reducedLayout(this.fine, finer.clusterOf, this.options.stabilisation),
    );
    cell.flow = flow.inherited(finer.parents);
    cell.isChild = finer.isChild;
    [cell.q, cell.shown] = [cell.equations.q.slice(), cell.equations.q.slice()];
    cost.assemblies++;
    cost.factorisations++;
  }
}
