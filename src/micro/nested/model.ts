import type { Arena } from "../../kernels/heap.ts";
import type { Correctors } from "../box/correctors.ts";
import { windowsOf } from "../build-model.ts";
import type { Estimate, Monitor } from "../estimator.ts";
import { isClassical } from "../methods.ts";
import type { LinearMicroModel } from "../model.ts";
import { type Sampling, WindowModel } from "../window/window-model.ts";
import { ENDLESS, secondsOf, type Tier, type Variety } from "./cost.ts";
import { axesAt } from "./filling.ts";
import type { NestedMedium } from "./medium.ts";

const ON_SQUARES = "Triangles serve in periodic, Dirichlet and Neumann windows. These are solved on the plain grid.";
const SCALING_SECONDS = 3e-6;
const MAX_REMEMBERED = 100_000;

/** The FE-HMM for N + 1 scales (Abdulle and Bai): windows of any method, whose material comes from finer cells. */
export class NestedModel implements LinearMicroModel {
  private readonly medium: NestedMedium;
  private readonly sampling: Sampling;
  private readonly windows: LinearMicroModel;
  /** The windows without the slow factor, if those pose the same problem wherever their keys are equal. */
  private readonly unscaled: LinearMicroModel | undefined;
  private readonly remembered = new Map<string, Estimate>();

  constructor(medium: NestedMedium, arena: Arena, sampling: Sampling, epsilon: number, tolerance: number) {
    const { kind } = sampling.method;
    const firstLevelOf = (own: NestedMedium): LinearMicroModel =>
      own.nest.onTriangles && isClassical(kind)
        ? own.nest.onTriangles(new WindowModel(arena, own, sampling, epsilon, tolerance), kind, tolerance)
        : windowsOf(arena, own, sampling, epsilon, tolerance);
    this.medium = medium;
    this.sampling = sampling;
    this.windows = firstLevelOf(medium);
    if (medium.nest.onTriangles && !isClassical(kind)) medium.warnings.push(ON_SQUARES);
    const scales = isClassical(kind) && sampling.frozen && sampling.aligned;
    this.unscaled = scales && medium.factored ? firstLevelOf(medium.factored.medium) : undefined;
  }

  keyAt(x: readonly number[]): string {
    return this.windows.keyAt(x);
  }

  /** What one more window costs. The cells that all windows share are left out. */
  forecast(x: readonly number[]): { seconds: number; elements: readonly number[] } {
    const [one, two] = [1, 2].map((count) => this.tiers(x, { cells: count, solved: count }, () => count));
    return { seconds: secondsOf(two) - secondsOf(one), elements: one[0].elements };
  }

  /** All levels of so many windows, of which so many differ. `slow` is the variety of x over those. */
  tiers(at: readonly number[], windows: Pick<Tier, "cells" | "solved">, slow: Variety): Tier[] {
    const { sampling } = this;
    const unscaled = this.unscaled && this.medium.factored!.factorAt(at) > 0;
    const { seconds, elements } = this.windows.forecast(at);
    const medium = unscaled ? this.medium.factored!.medium : this.medium;
    const axes = axesAt(medium.filling.needs, 0);
    const solved = unscaled ? Math.min(windows.solved, axes.length > 0 ? slow(axes) : 1) : windows.solved;
    const own = { cells: windows.cells, solved, elements };
    const boxes = { ...own, slow: sampling.frozen ? slow : ENDLESS, aligned: sampling.aligned, at };
    const first = {
      name: "The first cell",
      depth: 1,
      element: medium.meshable ? "its own mesh" : medium.element,
      ...own,
      seconds: solved * seconds + windows.solved * SCALING_SECONDS,
    };
    return [first, ...medium.tiersIn({ ...boxes, elements: medium.meshable ? medium.resolution : elements })];
  }

  tensorAt(x: readonly number[], monitor?: Monitor): Estimate {
    const { unscaled, remembered } = this;
    const factor = unscaled ? this.medium.factored!.factorAt(x) : NaN;
    if (!unscaled || !(factor > 0 && factor < Infinity)) return this.windows.tensorAt(x, monitor);
    const key = unscaled.keyAt(x);
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    if (!remembered.has(key)) {
      // Keys hold 13 digits of x, and the answer is not to depend on which point asked first.
      const at = x.map((value) => Number(value.toPrecision(13)));
      remembered.set(key, unscaled.tensorAt(at, monitor));
    }
    const estimate = remembered.get(key)!;
    return { ...estimate, tensor: estimate.tensor.map((row) => row.map((entry) => factor * entry)) };
  }

  correctorsAt(x: readonly number[]): Correctors {
    return this.windows.correctorsAt(x);
  }

  open(x: readonly number[]): ReturnType<LinearMicroModel["open"]> {
    return this.windows.open(x);
  }
}
