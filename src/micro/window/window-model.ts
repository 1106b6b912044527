import { isWhole, wrap } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief, briefPoint } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import { symmetrise } from "../../linalg/dense.ts";
import type { Correctors } from "../box/correctors.ts";
import { BoxWork } from "../box/work.ts";
import { cellScales, SCALE_SAMPLES } from "../cell-scales.ts";
import { demandsOf } from "../demands.ts";
import type { BoxSolution, Estimate, Monitor } from "../estimator.ts";
import type { Box, Medium, SlowField } from "../medium/medium.ts";
import { sampledScales, type Scales } from "../medium/scales.ts";
import { DEFAULTS, isClassical, type Method, outsideTheory, type Plan, planOf, waveDuration } from "../methods.ts";
import type { LinearMicroModel, OpenBox } from "../model.ts";
import { INDEFINITE, solveBox } from "../solve-box.ts";

export interface Sampling {
  /** δ/ε: the window's side in periods. A wave kernel with `eta` chooses its own. */
  size: number;
  method: Method;
  /** Holds the slow variable at the quadrature point. */
  frozen: boolean;
  /** Starts every window at y = 0 instead of centring it on x/ε. */
  aligned: boolean;
  /** Per side of the window, instead of the medium's resolution. */
  elements?: number;
}

/** Past this many elements from the origin, a double cannot place the points within an element. */
const FARTHEST_ELEMENT = 1e12;
/** Points at which the scales are sampled where they differ from window to window. */
const LOCAL_SAMPLES = 1024;
const PATH = ["sampling", "method"];

interface Window {
  box: Box;
  slow: SlowField;
  plan: Plan;
  scales(): Scales;
}

/** The micro model of FE-HMM (Abdulle and Nonnenmacher 2009): a corrector problem on a window round each point. */
export class WindowModel implements LinearMicroModel {
  protected readonly medium: Medium;
  protected readonly sampling: Sampling;
  private readonly epsilon: number;
  protected readonly tolerance: number;
  /** Per axis: a shift by one element only renumbers the unknowns. */
  private readonly cyclic: boolean[];
  /** Those of the unit cell, if that stands for the whole medium. */
  private sharedScales: Scales | undefined;
  private work: BoxWork | undefined;
  private kept: { key: string; correctors: Correctors } | undefined;

  constructor(arena: Arena, medium: Medium, sampling: Sampling, epsilon: number, tolerance: number) {
    this.medium = medium;
    this.sampling = sampling;
    this.epsilon = epsilon;
    this.tolerance = tolerance;
    const wraps = sampling.method.kind === "periodic" && isWhole(sampling.size);
    this.cyclic = medium.dependence.map(({ repeats }) => wraps && repeats);
    arena.onRelease(() => this.work?.release());
    if (sampling.method.kind === "wave-kernel" && sampling.method.degree === 3 && medium.period.length > 1) {
      throw new InputError("Cubic micro elements are for 1D.", { path: [...PATH, "degree"] });
    }
  }

  keyAt(x: readonly number[]): string {
    const { medium, sampling } = this;
    const { origin, size, cells } = this.boxAt(x, this.ownsSize() ? 2 * sampling.method.eta! : sampling.size);
    const parts = medium.dependence.map(({ slow, fast, repeats }, axis) => {
      const position = slow || (fast && !repeats && !sampling.aligned) ? x[axis].toPrecision(13) : "";
      if (!fast || !repeats || (this.cyclic[axis] && this.onPixels(size[axis], cells[axis], axis))) return position;
      const cycle = this.cyclic[axis] ? size[axis] / cells[axis] : medium.period[axis];
      return `${position}@${wrap(Math.round(1e8 * wrap(origin[axis] / cycle, 1)), 1e8)}`;
    });
    return parts.join();
  }

  forecast(x: readonly number[]): { seconds: number; elements: readonly number[] } {
    const { box, plan, scales } = this.windowAt(x);
    const { seconds, obstacle } = demandsOf(this.medium, box.cells, plan, scales);
    if (!obstacle) return { seconds, elements: box.cells };
    const problem = `A window of ${brief(plan.R)} periods and ${box.cells.join(" × ")} elements ${obstacle}.`;
    throw new InputError(`${problem} Lower its size or the resolution.`, { path: ["sampling", "size"] });
  }

  tensorAt(x: readonly number[], monitor?: Monitor): Estimate {
    const { tensor, converged, iterations, warnings } = this.open(x, monitor).solution;
    if (warnings.includes(INDEFINITE)) {
      throw new InputError(`In the window at ${briefPoint(x)}: ${INDEFINITE}`, { path: PATH, point: x });
    }
    return { tensor, converged, iterations, warnings };
  }

  correctorsAt(x: readonly number[]): Correctors {
    const key = `${this.keyAt(x)} ${this.medium.u}`;
    if (this.kept?.key !== key) {
      const { operator, solution, nonconforming } = this.open(x);
      this.kept = { key, correctors: { box: operator.box, fields: solution.correctors(), nonconforming } };
    }
    return this.movedTo(x, this.kept.correctors);
  }

  /** Along a cyclic axis, the correctors of an equal window are already the right periodic function of y. */
  movedTo(x: readonly number[], correctors: Correctors): Correctors {
    const { box } = correctors;
    const own = this.ownsSize() ? box : this.boxAt(x, this.sampling.size);
    const origin = this.originAt(x, own).map((start, axis) => (this.cyclic[axis] ? box.origin[axis] : start));
    return { ...correctors, box: { ...box, origin } };
  }

  open(x: readonly number[], monitor?: Monitor): OpenBox {
    const { box, slow, plan, scales } = this.windowAt(x);
    const built = this.work?.operator.box;
    if (!this.work || `${built!.cells} ${built!.size}` !== `${box.cells} ${box.size}`) {
      this.work?.release();
      this.work = new BoxWork(this.medium, box.size, box.cells);
    }
    const found = solveBox(this.work.assemble(box.origin, slow), plan, { tolerance: this.tolerance, monitor });
    const doubt = isClassical(plan.kind) ? undefined : outsideTheory(plan, scales());
    const warnings = doubt ? [...found.warnings, doubt] : found.warnings;
    const solution: BoxSolution = { ...found, tensor: symmetrise(found.tensor), warnings };
    return { operator: this.work.operator, plan, solution, scales };
  }

  private ownsSize(): boolean {
    return this.sampling.method.kind === "wave-kernel" && this.sampling.method.eta !== undefined;
  }

  windowAt(x: readonly number[]): Window {
    const { medium, sampling } = this;
    const { method } = sampling;
    const slow = { at: x, slope: sampling.frozen ? 0 : this.epsilon };
    let known: Scales | undefined;
    let R = sampling.size;
    if (this.ownsSize()) {
      // δ = η + τ√β (Arjmand and Stohrer 2016, Eq. 4.5), with β taken over a first guess of that box.
      const { eta = 0, tau, reach = DEFAULTS.reach } = method;
      const sizeFor = (scales: Scales): number => {
        const duration = tau ?? waveDuration(eta, scales);
        return 2 * Math.max(eta, reach * (eta + duration * Math.sqrt(scales.beta)));
      };
      known = this.scalesOver(this.boxAt(x, sizeFor(this.scalesOver(this.boxAt(x, 2 * eta), slow))), slow);
      R = sizeFor(known);
    }
    const box = this.boxAt(x, R);
    const scales = (): Scales => (known ??= this.scalesOver(box, slow));
    return { box, slow, scales, plan: planOf(method, box.size[0] / medium.period[0], scales, PATH) };
  }

  private scalesOver(box: Box, slow: SlowField): Scales {
    const { medium } = this;
    if (medium.u === undefined && medium.dependence.every((along) => along.repeats && !along.slow))
      return (this.sharedScales ??= cellScales(medium, slow));
    return sampledScales(medium, box, slow, Math.min(SCALE_SAMPLES, LOCAL_SAMPLES * box.cells.length));
  }

  /** Classical windows have exactly the size that was asked for. The others keep h = 1/n, and grow to whole elements. */
  private boxAt(x: readonly number[], R: number): Box {
    const { period, resolution } = this.medium;
    const { elements, method } = this.sampling;
    const exact = elements !== undefined || isClassical(method.kind);
    const cells = resolution.map(
      (count) => elements ?? (exact ? Math.max(1, Math.round(R * count)) : 2 * Math.ceil((R * count) / 2 - 1e-9)),
    );
    const size = period.map((length, axis) => length * (exact ? R : cells[axis] / resolution[axis]));
    return { cells, size, origin: this.originAt(x, { cells, size }) };
  }

  /** Whether the window's elements are the medium's pixels; it is then moved by under half a pixel to meet them. */
  private onPixels(side: number, count: number, axis: number): boolean {
    const { pixelated, period, resolution } = this.medium;
    return pixelated && Math.abs((side / period[axis]) * resolution[axis] - count) < 1e-9;
  }

  private originAt(x: readonly number[], { size, cells }: Omit<Box, "origin">): number[] {
    return size.map((side, axis) => {
      if (this.sampling.aligned) return 0;
      const start = x[axis] / this.epsilon - side / 2;
      const h = side / cells[axis];
      if (Math.abs(start / h) > FARTHEST_ELEMENT) {
        const problem = `ε is so small that rounding loses the window's place at ${briefPoint(x)}`;
        throw new InputError(`${problem}. Raise it, or align the windows.`, { path: ["epsilon"], point: x });
      }
      return this.onPixels(side, cells[axis], axis) ? h * Math.floor(start / h + 0.5 + 1e-7) : start;
    });
  }
}
