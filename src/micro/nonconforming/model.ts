import { filled, product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief, grouped } from "../../base/text.ts";
import { Arena } from "../../kernels/heap.ts";
import { BoxOperator } from "../box/operator.ts";
import type { Monitor } from "../estimator.ts";
import type { Medium } from "../medium/medium.ts";
import type { OpenBox } from "../model.ts";
import { type Sampling, WindowModel } from "../window/window-model.ts";
import type { Coupling } from "./grid.ts";
import { type CellSolver, MAX_ELEMENTS, secondsFor, solveWindow } from "./solve.ts";

/** Dirichlet and periodic windows of P1-nonconforming rectangles, placed and shared as the conforming ones are. */
export class NonconformingModel extends WindowModel {
  private readonly solver: CellSolver;
  private readonly memory = new Arena();
  private operator: BoxOperator | undefined;

  constructor(
    arena: Arena,
    medium: Medium,
    sampling: Sampling,
    epsilon: number,
    tolerance: number,
    solver: CellSolver,
  ) {
    super(arena, medium, sampling, epsilon, tolerance);
    this.solver = solver;
    arena.onRelease(() => this.memory.release());
  }

  override forecast(x: readonly number[]): { seconds: number; elements: readonly number[] } {
    const { cells } = this.windowAt(x).box;
    this.checkSize(cells);
    return { seconds: secondsFor(this.solver, cells, this.contrastAt(x)), elements: cells };
  }

  override open(x: readonly number[], monitor?: Monitor): OpenBox {
    const { solver, tolerance } = this;
    const { plan, scales } = this.windowAt(x);
    const operator = this.assembledAt(x);
    const solution = solveWindow(operator, plan.kind as Coupling, solver, tolerance, monitor);
    return { operator, plan, solution, scales, nonconforming: solver !== "q1-multipliers" };
  }

  /** The window at x with its moduli. It lasts until the model is next asked. */
  assembledAt(x: readonly number[]): BoxOperator {
    const { box, slow } = this.windowAt(x);
    this.checkSize(box.cells);
    this.operator ??= new BoxOperator(this.memory, this.medium, box.size, box.cells);
    this.operator.assemble(box.origin, slow);
    return this.operator;
  }

  /** Of the solid, from a coarse look at the window; a void counts as a high one. */
  private contrastAt(x: readonly number[]): number {
    const { box, slow } = this.windowAt(x);
    const { medium } = this;
    const cells = [13, 13];
    const starts = medium.law.basis.map(() => filled(medium.pointsPerElement, 0));
    const target = { data: new Float64Array(product(cells)), starts, strides: [1, cells[0]] };
    const { least, greatest, hasVoid } = medium.sample({ ...box, cells }, slow, target);
    return Math.max(greatest[0] / least[0] || 1, hasVoid ? 100 : 1);
  }

  private checkSize(cells: readonly number[]): void {
    const most = MAX_ELEMENTS[this.solver];
    if (product(cells) <= most) return;
    const problem = `A window of ${brief(this.sampling.size)} periods and ${cells.join(" × ")} elements is past this solver's limit of ${grouped(most)}.`;
    const other = product(cells) <= MAX_ELEMENTS.cg ? ", or choose conjugate gradients" : "";
    throw new InputError(`${problem} Lower its size or the resolution${other}.`, { path: ["sampling", "size"] });
  }
}
