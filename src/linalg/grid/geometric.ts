// A multigrid cycle in single precision that needs no matrix on any level: a coarse element takes the mean moduli of
// those it covers. It is several times cheaper than the cycle of multigrid.ts, and less sure at extreme contrast.
import { filled, range, sum, unflatten } from "../../base/arrays.ts";
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import type { Preconditioner } from "../conjugate-gradients.ts";
import { elementPlan, modalSlopes } from "./elements.ts";
import { type Faces, GridLayout } from "./layout.ts";
import { finestAxes } from "./multigrid.ts";
import { GridTransfer } from "./resampling.ts";

/** Planes of moduli in double precision, as `ElementGrid` takes them, and the range of their sizes in the solid. */
export interface IsotropicModuli {
  planes: Address;
  greatest: number;
  contrast: number;
}

/** From this contrast on, coarse levels are a poor likeness, and the first few are visited twice (a W-cycle). */
const ROUGH_CONTRAST = 20;
const REVISITED_LEVELS = 4;

/** The reciprocal roots of the Chebyshev polynomial of this degree on [least, 1]. */
function chebyshevDamping(degree: number, least: number): number[] {
  return range(degree).map((root) => 2 / (1 + least + (1 - least) * Math.cos((Math.PI * (root + 0.5)) / degree)));
}

/** In conduction one sweep a side is enough on the finest level, where the cost is. The last level is only smoothed. */
function dampingOf({ components, dimension }: GridLayout, depth: number, last: boolean): number[] {
  if (last) return chebyshevDamping(4, 0.08);
  if (components > 1) return chebyshevDamping(2, dimension > 2 ? 0.12 : 0.15);
  return depth === 0 ? chebyshevDamping(1, 0.33) : chebyshevDamping(2, 0.2);
}

class Level {
  readonly layout: GridLayout;
  readonly moduli: Address;
  readonly load: Address;
  readonly solution: Address;
  /** The kernels' `Level`. */
  readonly record: Address;
  private readonly faces: Faces;
  private readonly scale: Address;
  private readonly scratch: Address;
  private readonly boundsTask: Address;
  private readonly below: { transfer: GridTransfer; level: Level } | undefined;

  /** `spacing` is in units that make the finest level's entries about 1. */
  constructor(arena: Arena, layout: GridLayout, faces: Faces, spacing: readonly number[], depth: number) {
    const { dimension: d, components, cells, strides, nodes, nodeCount } = layout;
    this.layout = layout;
    this.faces = faces;
    this.moduli = layout.newPlanes(arena, Math.min(2, components));
    this.scale = layout.newPlanes(arena, 1);
    [this.load, this.solution, this.scratch] = range(3).map(() => layout.newVector(arena));
    const slopes = modalSlopes(spacing);

    // An element's greatest eigenvalue bounds its share; amid equal ones, the shortest pressure wave sets a lower bound.
    const squares = slopes.map((slope) => 2 ** d * slope ** 2);
    const steepest = Math.max(...squares);
    const shifts = range(2 ** d).map(
      (corner) => 4 * sum(unflatten(corner, filled(d, 2)).map((end, axis) => end * strides[axis])),
    );
    this.boundsTask = arena.integers([...new Int32Array(10), ...shifts]);
    heapDoubles().set(
      components === 1
        ? [steepest, 0, 2 ** d * steepest, 0, 0]
        : [
            sum(squares),
            2 * steepest - (2 / d) * sum(squares),
            2 ** d * steepest,
            2 ** d * steepest * (2 - 2 / d),
            2 * steepest,
          ],
      this.boundsTask / 8,
    );

    const axes = finestAxes(spacing, cells);
    if (axes.length > 0) {
      const transfer = new GridTransfer(arena, layout, axes);
      const coarser = spacing.map((length, axis) => (length * cells[axis]) / transfer.coarse.cells[axis]);
      this.below = { transfer, level: new Level(arena, transfer.coarse, faces, coarser, depth + 1) };
    }
    const damping = Float64Array.from(dampingOf(layout, depth, !this.below));
    const faceShapes = nodes.flatMap((count, axis) => [nodeCount / (count * strides[axis]), count, 4 * strides[axis]]);
    const stages =
      this.below?.transfer.stages.flatMap(({ restrict, prolong, buffer }) => [restrict, prolong, buffer]) ?? [];
    this.record = arena.integers([
      elementPlan(arena, layout, slopes, this.moduli, this.scale),
      d,
      components,
      this.load,
      this.solution,
      this.scratch,
      arena.integers(new Int32Array(damping.buffer)),
      damping.length,
      faces === "periodic" ? arena.integers(faceShapes) : 0,
      arena.integers(stages),
      axes.length,
      this.below?.level.record ?? 0,
    ]);
  }

  /** After its moduli have changed. */
  update(): void {
    const { layout, moduli, scale, scratch, below } = this;
    const { planeBytes, pitch, components, nodes, strides, nodeCount, dimension } = layout;
    const shears = components > 1 ? moduli + pitch : moduli;
    kernels.stiffnessBounds(scale, scratch, moduli, shears, this.boundsTask, 2 ** dimension, planeBytes);
    for (let axis = 0; this.faces === "periodic" && axis < dimension; axis++) {
      kernels.raiseFaces(scratch, nodeCount / (nodes[axis] * strides[axis]), nodes[axis], 4 * strides[axis]);
    }
    if (this.faces === "periodic") layout.joinFaces(scale);
    if (this.faces === "fixed") layout.clearFaces(scale);
    kernels.invertLesser(scale, scratch, planeBytes);
    if (!below) return;
    below.transfer.average(below.level.moduli, moduli);
    if (components > 1) below.transfer.average(below.level.moduli + below.level.layout.pitch, shears);
    below.level.update();
  }
}

export class GeometricMultigrid implements Preconditioner {
  private readonly layout: GridLayout;
  private readonly moduli: () => IsotropicModuli;
  private readonly top: Level;
  /** The true operator over that of the levels: by its lengths, and in all. */
  private readonly lengthFactor: number;
  private stiffness = 1;
  private loadSize = 1;
  private twice = 0;

  constructor(
    arena: Arena,
    layout: GridLayout,
    faces: Faces,
    spacing: readonly number[],
    moduli: () => IsotropicModuli,
  ) {
    const shortest = Math.min(...spacing);
    this.layout = layout;
    this.moduli = moduli;
    this.lengthFactor = shortest ** (layout.dimension - 2);
    this.top = new Level(
      arena,
      new GridLayout(layout.cells, layout.components, 4),
      faces,
      spacing.map((length) => length / shortest),
      0,
    );
  }

  update(): void {
    const { planes, greatest, contrast } = this.moduli();
    const { top, layout } = this;
    for (let k = 0; k < Math.min(2, layout.components); k++) {
      kernels.narrow(top.moduli + k * top.layout.pitch, 1 / greatest, planes + k * layout.pitch, top.layout.planeBytes);
    }
    this.stiffness = greatest * this.lengthFactor;
    this.twice = contrast > ROUGH_CONTRAST ? REVISITED_LEVELS : 0;
    top.update();
  }

  /** Brings residuals of about this one's size within the range of single precision. */
  expect(residual: Address): void {
    this.loadSize = Math.max(kernels.greatestMagnitude(residual, this.layout.vectorBytes), 1e-290);
  }

  apply(out: Address, residual: Address): void {
    const { top, loadSize } = this;
    // Margins are zero and scale with the entries, so a vector converts as a whole.
    kernels.narrow(top.load, 1 / loadSize, residual, top.layout.vectorBytes);
    kernels.cycle(top.record, 0, this.twice);
    kernels.widen(out, loadSize / this.stiffness, top.solution, top.layout.vectorBytes);
  }
}
