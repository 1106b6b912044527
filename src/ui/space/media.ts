// A 3D medium on the grids that it is drawn on.
import { product, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { between, type Bounds } from "../../geometry/polygon.ts";
import { pixelsUnder, type Raster } from "../../geometry/raster.ts";
import { membership, shapeBounds, type Shape } from "../../geometry/shapes.ts";
import { moved } from "../../geometry/space-vectors.ts";
import { atMost, gathered, type Grid, nodeShapeOf } from "../../geometry/voxel-skin.ts";
import { buildMedium, type MediumSpec, periodOf, resolutionOf } from "../../micro/medium/build.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import { withUnmeshed } from "../../micro/medium/phase-medium.ts";
import { RandomMedium } from "../../micro/medium/random-medium.ts";
import type { Field } from "../../studies/result.ts";

/** More voxels than these would take too long to search. */
export const DRAWN_VOXELS = 2.2e6;
/** Along the longest side of a period: the voxels from which a drawing's smooth surfaces are made, and a formula's. */
const SMOOTH_SIDE = 64;
const FORMULA_SIDE = 40;
const FORMULA_VOXELS = 3e5;

export function boundsOfGrid({ origin, size }: Grid): Bounds {
  return { min: [...origin], max: moved(origin, size) };
}

/** The answer, or why the case has none. */
export function attempt<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function hasPhases({ micro }: MediumSpec): boolean {
  return micro.kind !== "formula" && micro.kind !== "random";
}

export function namedPhases({ micro, phases }: MediumSpec): (Phase & { name: string })[] {
  return withUnmeshed(micro, phases).map((phase, index) => ({
    ...phase,
    name: phase.name || (index < phases.length ? `Phase ${index}` : "Not meshed"),
  }));
}

/** A block of `periods` periods each way. It has the solver's voxels, or if `fine`, enough to show what they stand for. */
export function homeGrid(spec: MediumSpec, periods: number, fine: boolean): Grid {
  const period = periodOf(spec);
  const side = (hasPhases(spec) ? SMOOTH_SIDE : FORMULA_SIDE) / Math.sqrt(periods);
  const free = fine && spec.micro.kind !== "pixels" && spec.micro.kind !== "random";
  const cells = resolutionOf(spec).map((count, axis) =>
    free ? Math.max(count, Math.round((side * period[axis]) / Math.max(...period))) : count,
  );
  return {
    origin: [0, 0, 0],
    size: period.map((length) => periods * length),
    cells: cells.map((count) => periods * count),
  };
}

/** The voxels of a grid, which may lie anywhere and span any number of periods, from one period that `paint` draws. */
export function tiled(spec: MediumSpec, { origin, size, cells }: Grid, paint: (size: number[]) => Raster): Raster {
  const period = periodOf(spec);
  const shape = cells.map((count, axis) => Math.max(1, Math.round((count * period[axis]) / size[axis])));
  const { data, size: pixels } = paint(atMost(shape, Math.max(DRAWN_VOXELS, product(cells))));
  const under = range(3).map((axis) => {
    const perLength = pixels[axis] / period[axis];
    return pixelsUnder(cells[axis], origin[axis] * perLength, (size[axis] * perLength) / cells[axis], pixels[axis]);
  });
  return { size: cells, data: gathered(data, pixels, under) };
}

/** The conductivity or Young's modulus of a formula at the nodes of a grid like `wanted`, or of a random field in its voxels. */
export function modulusOn(spec: MediumSpec, wanted: Grid, at: readonly number[] = []): { grid: Grid; field: Field } {
  const medium = buildMedium(spec);
  const random = medium instanceof RandomMedium;
  if (random && product(medium.torus.shape) > DRAWN_VOXELS)
    throw new InputError(`A random field of ${medium.torus.shape.join(" × ")} values is too large to draw.`);
  const grid = { ...wanted, cells: atMost(wanted.cells, FORMULA_VOXELS) };
  const shape = random ? grid.cells : nodeShapeOf(grid.cells);
  const y = range(3).map((axis) => {
    const stride = product(shape.slice(0, axis));
    // The outer nodes are taken a hair inside, where a formula that jumps at the sides of its period belongs to this one.
    const shareAt = (index: number): number => (random ? index + 0.5 : 1e-7 + index * (1 - 1e-7)) / grid.cells[axis];
    return new Float64Array(product(shape)).map(
      (_, point) => grid.origin[axis] + grid.size[axis] * shareAt(Math.floor(point / stride) % shape[axis]),
    );
  });
  const x = range(3).map((axis) => new Float64Array(y[0].length).fill(at[axis] ?? 0));
  const moduli = medium.moduliAt(y, x);
  const { basis, isotropic } = medium.law;
  const traces = basis.map((part) => (part[0][0] + part[1][1] + part[2][2]) / 3);
  const conducts = spec.physics === "conduction";
  const values = new Float32Array(y[0].length).map((_, point) => {
    const modulus = conducts
      ? moduli.reduce((total, own, k) => total + traces[k] * own[point], 0)
      : 9 / (3 / moduli[1][point] + 1 / moduli[0][point]);
    return random ? Math.log10(modulus) : modulus;
  });
  const label = conducts ? (isotropic ? "Conductivity a" : "Mean of a₁₁, a₂₂, a₃₃") : "Young's modulus E";
  return { grid, field: { id: "medium", label, on: random ? "cells" : "nodes", values, logarithmic: random } };
}

/** The uppermost shape that covers a point, itself or by a periodic image. */
export function shapeAt(
  shapes: readonly Shape[],
  period: readonly number[],
  point: readonly number[],
): number | undefined {
  const index = shapes.findLastIndex((shape) => {
    const { min, max } = shapeBounds(shape);
    const contains = membership(shape);
    const [xs, ys, zs] = range(3).map((axis) => {
      if (axis >= min.length) return [point[axis]];
      const first = point[axis] + period[axis] * Math.ceil((min[axis] - point[axis]) / period[axis]);
      return range(Math.max(0, Math.floor((max[axis] - first) / period[axis]) + 1)).map(
        (k) => first + k * period[axis],
      );
    });
    return xs.some((x) => ys.some((y) => zs.some((z) => contains(x, y, z))));
  });
  return index < 0 ? undefined : index;
}

/** The middle part of a box that a method averages over. */
export function innerBounds(grid: Grid, share: number): Bounds {
  const { min, max } = boundsOfGrid(grid);
  return { min: between(min, max, (1 - share) / 2), max: between(min, max, (1 + share) / 2) };
}
