import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { heapDoubles } from "../../kernels/heap.ts";
import { type Matrix, weightedSum } from "../../linalg/dense.ts";
import { BoxWork } from "../../micro/box/work.ts";
import { cellScales, SCALE_SAMPLES } from "../../micro/cell-scales.ts";
import type { BoxSolution, Estimate } from "../../micro/estimator.ts";
import { folded } from "../../micro/filtered/kernel.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import { type Box, isAperiodic, type Medium } from "../../micro/medium/medium.ts";
import { sampledScales, type Scales } from "../../micro/medium/scales.ts";
import { isClassical, type Method, type Plan, planOf, usesTime } from "../../micro/methods.ts";
import { filterOfPlan, solveBox } from "../../micro/solve-box.ts";
import type { Unbounded } from "../box-view.ts";
import type { Memo } from "../memo.ts";
import { SweepBoxes } from "./boxes.ts";
import { microOfSweep, referenceSize } from "./extent.ts";
import type { ResonanceCase } from "./schema.ts";

/** One method on one box of one realisation. */
export interface Trial extends Estimate {
  /** What it would have taken with nothing to reuse. */
  seconds: number;
  /** The parts of its error, by name. */
  parts?: Record<string, Matrix>;
  /** In a 1D random medium, the filtered mean of 1/a. */
  meanCompliance?: number;
}

/** The best methods fall to 1e-10 and below, so the reference is solved as far as rounding allows. */
const REFERENCE_TOLERANCE = 1e-13;

const difference = (a: Matrix, b: Matrix): Matrix => weightedSum([a, b], [1, -1]);

/** Solves the boxes of one sweep on one realisation of its medium, reusing what the thread remembers. */
export class Workbench {
  readonly medium: Medium;
  readonly boxes: SweepBoxes;
  readonly aperiodic: boolean;
  private readonly document: ResonanceCase;
  private readonly memo: Memo;
  private readonly sample: number;

  constructor(document: ResonanceCase, memo: Memo, sample = 0) {
    const { dimension, physics, plane, phases, resolution, center, at, tolerance } = document;
    const micro = microOfSweep(document);
    this.document = document;
    this.sample = sample;
    this.memo = memo.about(
      JSON.stringify([dimension, physics, plane, phases, resolution, center, at, tolerance, micro]),
    );
    const build = (): Medium => buildMedium({ ...document, micro }, sample);
    this.medium = sample === 0 ? memo.value("medium", build) : build();
    this.boxes = new SweepBoxes(document, this.medium);
    this.aperiodic = isAperiodic(micro);
  }

  readonly scales = (): Scales => {
    const { medium, boxes, aperiodic, document } = this;
    if (!aperiodic) return this.memo.value("scales", () => cellScales(medium, boxes.slow));
    const largest = Math.max(...document.sizes);
    return this.memo.value(`scales ${largest}`, () =>
      sampledScales(medium, boxes.boxOf(largest), boxes.slow, SCALE_SAMPLES),
    );
  };

  /** `R` must be a size that the boxes really have. */
  planOf(method: Method, R: number, index?: number): Plan {
    const path = index === undefined ? ["methods"] : ["methods", index];
    const plan = planOf(method, R, this.scales, path, 1 / Math.min(...this.medium.resolution));
    if (plan.degree === 1) return plan;
    const problem =
      "A sweep compares with the unit cell on linear elements, so cubic ones are for the windows of a structure.";
    throw new InputError(problem, { path: [...path, "degree"] });
  }

  /** The method and box that give the reference. */
  reference(): { plan: Plan; box: Box } {
    const R = this.aperiodic ? this.boxes.snapped(referenceSize(this.document)) : 1;
    const method: Method =
      this.aperiodic && !this.medium.random ? { kind: "modified", q: 5, form: "energy" } : { kind: "periodic" };
    return { plan: this.planOf(method, R), box: this.aperiodic ? this.boxes.boxOf(R) : this.boxes.unitCell() };
  }

  solveReference(): Estimate {
    const { plan, box } = this.reference();
    return this.memo.value(`reference ${this.sample} ${plan.R}`, () => {
      const work = this.workOn(box);
      const tight = this.aperiodic ? undefined : solveBox(work, plan, { tolerance: REFERENCE_TOLERANCE });
      const { tensor, converged, iterations, warnings } = tight?.converged ? tight : this.solve(work, plan);
      return { tensor, converged, iterations, warnings };
    });
  }

  workOn(box: Box): BoxWork {
    return this.memo.box(`${this.sample} ${box.origin} ${box.cells}`, () => {
      const work = new BoxWork(this.medium, box.size, box.cells);
      try {
        return work.assemble(box.origin, this.boxes.slow);
      } catch (error) {
        work.release();
        throw error;
      }
    });
  }

  solve(work: BoxWork, plan: Plan): BoxSolution {
    return solveBox(work, plan, { tolerance: this.document.tolerance });
  }

  trial(plan: Plan, split: boolean): Trial {
    const work = this.workOn(this.boxes.boxOf(plan.R));
    const start = performance.now() + work.sparedMs;
    const { tensor, converged, iterations, warnings } = this.solve(work, plan);
    const seconds = (performance.now() + work.sparedMs - start + work.assemblyMs) / 1000;
    const compliance = this.medium.random && this.document.dimension === 1;
    return {
      tensor,
      converged,
      iterations,
      warnings,
      seconds,
      meanCompliance: compliance ? meanCompliance(work, plan) : undefined,
      parts: split ? this.partsOf(plan, tensor) : undefined,
    };
  }

  /** The plan's method with the same L and T where its boundary does not matter. */
  unbounded(plan: Plan): Unbounded {
    const plain = isClassical(plan.kind) || plan.kind === "filtered";
    const twin: Plan = { ...plan, kind: plain ? "oversampled" : plan.kind, route: "lanczos" };
    const { boxes } = this;
    if (this.aperiodic) {
      const R = this.widerSize(plan.R);
      const work = this.workOn(boxes.boxOf(R));
      return { operator: work.operator, solution: this.solve(work, { ...twin, R }) };
    }
    const [box, cell] = [boxes.boxOf(plan.R), boxes.unitCell()];
    const firstElement = box.origin.map((start, axis) =>
      Math.round(((start - cell.origin[axis]) * cell.cells[axis]) / cell.size[axis]),
    );
    const filter = folded(filterOfPlan(plan, box.cells), firstElement, cell.cells);
    const work = this.workOn(cell);
    return {
      operator: work.operator,
      solution: solveBox(work, { ...twin, box: "periodic" }, { tolerance: this.cellTolerance(), filter }),
    };
  }

  private cellTolerance(): number {
    return Math.min(this.document.tolerance, 1e-9);
  }

  private widerSize(R: number): number {
    return this.boxes.snapped(Math.min(2 * R + 2, referenceSize(this.document)));
  }

  /** The method with no filter on a periodic box. Those without a T of their own are then the classical one. */
  private unfiltered(work: BoxWork, plan: Plan): Matrix {
    const timed = usesTime(plan.kind) || plan.kind === "dyadic";
    const filter = work.operator.box.cells.map((count) => new Float64Array(2 * count).fill(1 / (2 * count)));
    const periodic: Plan = { ...plan, kind: timed ? plan.kind : "periodic", box: "periodic", route: "lanczos" };
    return solveBox(work, periodic, { tolerance: this.cellTolerance(), filter }).tensor;
  }

  /** Paganoni (2020), §4.1.1 for periodic media, where the parts add up to the error, and §7.2 for the others. */
  private partsOf(plan: Plan, tensor: Matrix): Record<string, Matrix> {
    const far = this.unbounded(plan).solution.tensor;
    const boundary = difference(tensor, far);
    if (this.aperiodic) {
      const work = this.workOn(this.boxes.boxOf(this.widerSize(plan.R)));
      const [timed, classical] = [plan, { ...plan, kind: "periodic" as const }].map((own) =>
        this.unfiltered(work, own),
      );
      return { systematic: difference(timed, classical), boundary };
    }
    const onCell = this.unfiltered(this.workOn(this.boxes.unitCell()), plan);
    return {
      truncation: difference(onCell, this.solveReference().tensor),
      averaging: difference(far, onCell),
      boundary,
    };
  }
}

function meanCompliance({ operator }: BoxWork, plan: Plan): number {
  const [weights] = filterOfPlan(plan, operator.box.cells);
  const moduli = heapDoubles().subarray(operator.channels[0][0].plane / 8);
  return range(weights.length).reduce((mean, at) => mean + weights[at] / moduli[at >> 1], 0);
}
