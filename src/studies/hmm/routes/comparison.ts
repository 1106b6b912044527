// The element matrices of a structure by each route, side by side.
import { assembleMatrix, patternOfSpace } from "../../../fem/assembly.ts";
import { ConstrainedSystem } from "../../../fem/constrained-system.ts";
import { addStiffness } from "../../../fem/kinematics.ts";
import { stiffnessRule } from "../../../fem/quadrature.ts";
import type { Visit } from "../../../fem/space.ts";
import { withArena } from "../../../kernels/heap.ts";
import { inner } from "../../../linalg/dense.ts";
import { multiplySparse } from "../../../linalg/sparse/pattern.ts";
import { loadOnRise, prescribedRise } from "../../../macro/conditions.ts";
import { withExchange } from "../../../macro/exchange.ts";
import { condensedTensor } from "../../../micro/constrained/condensation.ts";
import { SaddlePoint } from "../../../micro/constrained/saddle-point.ts";
import { type Linearisation, tensorOfTransfer, transferMatrix } from "../../../micro/constrained/transfer.ts";
import { type NodalCoupling, windowProblem } from "../../../micro/constrained/window-problem.ts";
import type { MeshProblem } from "../../../micro/mesh/mesh-system.ts";
import { nodalRange } from "../comparisons.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import type { GaussPoint } from "./gauss-points.ts";
import type { RoutePlan, WindowTask } from "./plan.ts";
import { type Route, type RouteResult, ROUTES, type RouteSeconds, type RouteValues } from "./values.ts";

/** An element whose windows carry nothing has a matrix of rounding noise, which is judged by this share of the largest. */
const NEGLIGIBLE = 1e-6;

export class RouteComparison {
  readonly seconds: RouteSeconds = { bulk: 0, transfer: 0, condensation: 0 };
  private readonly materials: Materials;
  private readonly solution: MacroSolution;
  private readonly coupling: NodalCoupling;
  private readonly linearisation: Linearisation;
  /** By material point. Those of plain materials are the structure's own. */
  private readonly tensors: Record<"bulk" | "condensation", Float64Array>;
  /** Σ ω TᵀK T / |K_δ| by cell, row-major. */
  private readonly transferred = new Map<number, Float64Array>();
  private readonly firstTensors: Partial<Record<Route, RouteResult["tensor"]>> = {};
  private first: Pick<RouteValues, "at" | "unknowns" | "constraints"> | undefined;
  private columns = 0;
  private residual = 0;

  constructor(materials: Materials, solution: MacroSolution, coupling: NodalCoupling, linearisation: Linearisation) {
    this.materials = materials;
    this.solution = solution;
    this.coupling = coupling;
    this.linearisation = linearisation;
    this.tensors = { bulk: solution.tensors.slice(), condensation: solution.tensors.slice() };
  }

  /** Solves one window by each route. `onShare` is told how much of that is done. */
  addWindow({ material, alike }: WindowTask, onShare: (share: number) => void): void {
    const { at } = alike[0][0];
    const open = this.timed("bulk", () => this.materials.using(material, ({ model }) => model!.open(at)));
    const problem = windowProblem(open);
    const condensed = this.timed("condensation", () =>
      withArena((arena) => condensedTensor(arena, problem, this.coupling)),
    );
    for (const [route, tensor] of [
      ["bulk", open.solution.tensor],
      ["condensation", condensed],
    ] as const) {
      const entries = tensor.flat();
      for (const { index } of alike.flat()) this.tensors[route].set(entries, index * entries.length);
      this.firstTensors[route] ??= tensor;
    }
    this.timed("transfer", () => this.addTransfers(problem, alike, onShare));
  }

  /** Once the plan's windows are added. */
  values({ cells, whole, tasks }: RoutePlan): RouteValues {
    const { run, film } = this.solution;
    const deviations = this.deviations();
    const [bulk, transfer, condensation] = ROUTES.map((route) => ({
      tensor: this.firstTensors[route]!,
      deviation: deviations[route],
      ...(whole && !film && this.timed(route, () => this.solveStructure(route))),
    }));
    return {
      elements: { compared: cells.length, total: run.points.cellStart.length - 1 },
      windows: tasks.length,
      columns: this.columns,
      ...this.first!,
      residual: this.residual,
      bulk,
      transfer,
      condensation,
    };
  }

  private timed<T>(route: Route, work: () => T): T {
    const start = performance.now();
    const outcome = work();
    this.seconds[route] += (performance.now() - start) / 1000;
    return outcome;
  }

  private addTransfers(problem: MeshProblem, alike: GaussPoint[][], onShare: (share: number) => void): void {
    withArena((arena) => {
      const system = new SaddlePoint(arena, problem, this.coupling);
      alike.forEach((points, done) => {
        onShare(done / alike.length);
        const [{ at, slopes, offsets }] = points;
        const { energies, residual } = transferMatrix(system, slopes, this.linearisation);
        const entries = energies.flat();
        for (const { cell, weight } of points) {
          if (!this.transferred.has(cell)) this.transferred.set(cell, new Float64Array(entries.length));
          const ke = this.transferred.get(cell)!;
          for (let entry = 0; entry < ke.length; entry++) ke[entry] += weight * entries[entry];
        }
        this.columns += energies.length;
        this.residual = Math.max(this.residual, residual);
        this.first ??= { at, unknowns: system.unknowns, constraints: system.constraints.rowCount };
        this.firstTensors.transfer ??= tensorOfTransfer(problem.kinematics, energies, offsets);
      });
    });
  }

  /** Writes a cell's matrix into `ke`, which is zero. */
  private elementMatrix(route: Route, ke: Float64Array, { index, values, firstPoint }: Visit): void {
    const transferred = route === "transfer" && this.transferred.get(index);
    if (transferred) return ke.set(transferred);
    const { kinematics } = this.solution.run.space;
    const tensors = this.tensors[route === "transfer" ? "bulk" : route];
    for (let q = 0; q < values.pointCount; q++)
      addStiffness(ke, kinematics, values, q, tensors, (firstPoint + q) * kinematics.size ** 2);
  }

  private deviations(): Record<Route, number> {
    const greatest = { bulk: 0, transfer: 0, condensation: 0 };
    let largest = 0;
    for (const ke of this.transferred.values()) largest = Math.max(largest, inner(ke, ke));
    const floor = NEGLIGIBLE ** 2 * largest || 1;
    this.solution.run.space.forEachCell(stiffnessRule, (cell) => {
      const reference = this.transferred.get(cell.index);
      if (!reference) return;
      for (const route of ["bulk", "condensation"] as const) {
        const gap = new Float64Array(reference.length);
        this.elementMatrix(route, gap, cell);
        for (let entry = 0; entry < gap.length; entry++) gap[entry] -= reference[entry];
        greatest[route] = Math.max(
          greatest[route],
          Math.sqrt(inner(gap, gap) / Math.max(floor, inner(reference, reference))),
        );
      }
    });
    return greatest;
  }

  /** With Robin boundaries the unknown is the rise above their ambient value, as in the lab's own solve. */
  private solveStructure(route: Route): { energy: number; max: number } {
    const { space, loading, thickness, level } = this.solution.run;
    const pattern = patternOfSpace(space);
    const matrix = assembleMatrix(space, pattern, stiffnessRule, (ke, cell) => this.elementMatrix(route, ke, cell));
    const rise = withArena((arena) => {
      const system = new ConstrainedSystem(arena, space, pattern, loading.fixed);
      system.factor(withExchange(pattern, matrix, loading.exchange));
      return space.completed(system.solve(loadOnRise(loading), prescribedRise(loading)).solution);
    });
    const forces = new Float64Array(rise.length);
    multiplySparse(forces, pattern, matrix, rise);
    const { max } = nodalRange({ ...this.solution, u: rise.map((value) => value + level) });
    return { energy: Math.sqrt(thickness * Math.max(0, inner(rise, forces))), max };
  }
}
