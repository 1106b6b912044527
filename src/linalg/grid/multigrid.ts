import { range } from "../../base/arrays.ts";
import { LIMITS } from "../../base/limits.ts";
import { type Arena, clearAt } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import type { Preconditioner } from "../conjugate-gradients.ts";
import { AxisCoarsening, survivingNodes } from "./coarsening.ts";
import { DirectGridSolver } from "./direct.ts";
import type { Faces, GridLayout } from "./layout.ts";
import type { Stencil } from "./stencil.ts";

/** Coarsening stops at this many unknowns, and does not start at the second figure. */
const COARSEST_UNKNOWNS = 100;
export const SMALL_UNKNOWNS = 400;

/**
 * Damping of the two Jacobi sweeps: reciprocal roots of the Chebyshev polynomial on [0.2, 1]. Rows are scaled by
 * their absolute sums, so the spectrum lies in [0, 1] for any coefficient and the smoother cannot diverge.
 */
const DAMPING = [1 / (0.6 + 0.4 * Math.SQRT1_2), 1 / (0.6 - 0.4 * Math.SQRT1_2)];

/** A row this small beside the largest belongs to a void or a loose island, and is left alone. */
const EMPTY_ROW = 1e-14;

interface Stage {
  coarsening: AxisCoarsening;
  /** Vectors on its coarse grid. */
  load: Address;
  solution: Address;
}

/** One level of a V-cycle, which owns the levels below it. */
class MultigridLevel implements Preconditioner {
  private readonly stencil: Stencil;
  private readonly faces: Faces;
  private readonly stages: Stage[] = [];
  private readonly below: Preconditioner;
  private readonly rowScale: Address;
  private readonly scratch: Address;

  constructor(arena: Arena, stencil: Stencil, faces: Faces, positions: number[][], axes: readonly number[]) {
    this.stencil = stencil;
    this.faces = faces;
    this.rowScale = stencil.layout.newVector(arena);
    this.scratch = stencil.layout.newVector(arena);
    const coarsePositions = [...positions];
    let coarse = stencil;
    for (const axis of axes) {
      const survivors = survivingNodes(positions[axis]);
      const coarsening = new AxisCoarsening(arena, coarse, faces, axis, survivors);
      coarse = coarsening.coarse;
      coarsePositions[axis] = survivors.map((node) => positions[axis][node]);
      this.stages.push({ coarsening, load: coarse.layout.newVector(arena), solution: coarse.layout.newVector(arena) });
    }
    this.below = buildLevels(arena, coarse, faces, coarsePositions);
  }

  update(): void {
    const { stencil, rowScale, stages } = this;
    const { layout } = stencil;
    stages.forEach(({ coarsening }, index) => {
      if (index === 0) coarsening.update(rowScale, this.scratch);
      else coarsening.update(stages[index - 1].load, stages[index - 1].solution);
    });
    clearAt(rowScale, layout.vectorBytes);
    for (const { row, plane } of stencil.entries) {
      kernels.addMagnitudes(rowScale + row * layout.pitch, plane, layout.planeBytes);
    }
    this.join(rowScale, 0);
    kernels.invert(rowScale, EMPTY_ROW, layout.vectorBytes);
    for (let component = 0; this.faces === "fixed" && component < layout.components; component++) {
      layout.clearFaces(rowScale + component * layout.pitch);
    }
    this.below.update();
  }

  apply(out: Address, load: Address): void {
    const { stencil, scratch, stages } = this;
    const { vectorBytes } = stencil.layout;
    kernels.scaledProduct(scratch, DAMPING[0], this.rowScale, load, vectorBytes);
    this.join(scratch, 0);
    this.relax(out, scratch, load, DAMPING[1]);

    stencil.residual(scratch, out, load);
    for (let index = 0; index < stages.length; index++) {
      stages[index].coarsening.restrict(stages[index].load, index === 0 ? scratch : stages[index - 1].load);
    }
    const last = stages[stages.length - 1];
    this.below.apply(last.solution, last.load);
    for (let index = stages.length - 1; index >= 0; index--) {
      stages[index].coarsening.prolong(index === 0 ? scratch : stages[index - 1].solution, stages[index].solution);
    }
    kernels.addScaled(out, 1, scratch, vectorBytes);

    this.relax(scratch, out, load, DAMPING[1]);
    this.relax(out, scratch, load, DAMPING[0]);
  }

  private relax(out: Address, x: Address, load: Address, omega: number): void {
    this.stencil.relax(out, x, load, this.rowScale, omega);
    this.join(out, x);
  }

  private join(vector: Address, base: Address): void {
    if (this.faces === "periodic") this.stencil.layout.joinVector(vector, base);
  }
}

/** The axes with the finest spacing, so that stretched elements become square. The last, cheapest to halve, leads. */
export function finestAxes(spacing: readonly number[], cells: readonly number[]): number[] {
  const open = spacing.map((length, axis) => (cells[axis] > 2 ? length : Infinity));
  return range(open.length)
    .filter((axis) => open[axis] < 1.5 * Math.min(...open))
    .toReversed();
}

function buildLevels(arena: Arena, stencil: Stencil, faces: Faces, positions: number[][]): Preconditioner {
  const { nodeCount, components, cells } = stencil.layout;
  const axes = finestAxes(
    positions.map((nodes, axis) => nodes[cells[axis]] / cells[axis]),
    cells,
  );
  return axes.length === 0 || nodeCount * components <= COARSEST_UNKNOWNS
    ? new DirectGridSolver(arena, stencil, faces)
    : new MultigridLevel(arena, stencil, faces, positions, axes);
}

/** About how many planes a stencil and its cycle take. */
export function multigridPlanes(dimension: number, components: number): number {
  return 3 ** dimension * components ** 2 + 7 * components;
}

export function multigridFits({ dimension, components, pitch }: GridLayout): boolean {
  return multigridPlanes(dimension, components) * pitch < 0.6 * LIMITS.boxBytes;
}

/** A symmetric multigrid V-cycle for a stencil on a grid of any size, with elements of the given side lengths. */
export function multigrid(arena: Arena, stencil: Stencil, faces: Faces, spacing: readonly number[]): Preconditioner {
  if (stencil.layout.nodeCount * stencil.layout.components <= SMALL_UNKNOWNS)
    return new DirectGridSolver(arena, stencil, faces);
  const positions = stencil.layout.nodes.map((count, axis) => range(count).map((node) => node * spacing[axis]));
  return buildLevels(arena, stencil, faces, positions);
}
