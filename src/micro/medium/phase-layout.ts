// Where the phases of a cell lie, whatever it was made from.
import { product, toBytes } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { brief, counted } from "../../base/text.ts";
import { generate } from "../../geometry/generators/generate.ts";
import { drawnLayout, type Layout, type Pattern } from "../../geometry/generators/pattern.ts";
import { type Raster, resample } from "../../geometry/raster.ts";
import { halfSides, type Shape, shapeBounds } from "../../geometry/shapes.ts";
import { meshRaster } from "../mesh/given-mesh.ts";
import { valuesAt } from "./grading.ts";
import type { PhasedSpec, PixelsSpec } from "./medium.ts";

/** A shape is painted once for each period that it spans. */
const MAX_SHAPE_PERIODS = 16;

function checkPhaseIndex(phase: number, phaseCount: number, path: Path): void {
  if (phase < phaseCount) return;
  throw new InputError(`There is no phase ${phase}: "phases" lists ${phaseCount}, numbered from 0.`, { path });
}

function checkShape(shape: Shape, period: readonly number[], path: Path): void {
  if (shape.type === "cylinder" && (period.length < 3 || shape.axis.every((step) => step === 0))) {
    throw new InputError("A cylinder needs a 3D cell, and an axis that is not zero.", { path });
  }
  if ("center" in shape) {
    if (shape.center.length < Math.min(2, period.length)) {
      throw new InputError("The centre needs a coordinate for each axis.", { path: [...path, "center"] });
    }
    if (halfSides(shape).length !== shape.center.length) {
      throw new InputError("The shape needs as many sizes as its centre has coordinates.", { path });
    }
  }
  for (const key of ["radius", "radii", "size"]) {
    const least = Math.min(...[(shape as unknown as Record<string, number[]>)[key] ?? []].flat());
    if (!(least > 0)) throw new InputError(`This must be above 0, not ${brief(least)}.`, { path: [...path, key] });
  }
  const { min, max } = shapeBounds(shape);
  if (period.some((length, axis) => max[axis] - min[axis] > MAX_SHAPE_PERIODS * length)) {
    const problem = `The shape spans more than the limit of ${MAX_SHAPE_PERIODS} periods`;
    throw new InputError(`${problem}. Its lengths are in the units of the cell, which is ${period.join(" × ")}.`, {
      path,
    });
  }
  if (period.some((length, axis) => Math.abs(min[axis]) > 1e6 * length)) {
    throw new InputError("The shape lies more than a million periods from the cell.", { path });
  }
}

function firstAtLeast(data: Uint8Array, level: number): number {
  for (let at = 0; at < data.length; at++) if (data[at] >= level) return at;
  return -1;
}

function imageRaster(spec: PixelsSpec, size: readonly number[], phaseCount: number): Raster {
  if (spec.data.length !== product(spec.size)) {
    const needed = `An image of ${spec.size.join(" × ")} needs ${counted(product(spec.size), "value")}`;
    throw new InputError(`${needed}, but there are ${spec.data.length}.`, { path: ["micro", "data"] });
  }
  const data = toBytes(spec.data);
  const stray = firstAtLeast(data, phaseCount);
  if (stray >= 0) checkPhaseIndex(data[stray], phaseCount, ["micro", "data", stray]);
  const image = { size: spec.size, data };
  return size.every((count, axis) => count === spec.size[axis]) ? image : resample(image, size);
}

/** At the slow position `at`; the origin if left out. */
export function layoutOf(spec: PhasedSpec, period: number[], phaseCount: number, at?: readonly number[]): Layout {
  if (spec.kind === "mesh") return { paint: (size) => meshRaster(spec, period, [...size], phaseCount) };
  if (spec.kind === "pixels") return { paint: (size) => imageRaster(spec, size, phaseCount) };
  const x = period.map((_, axis) => at?.[axis] ?? 0);
  if (spec.kind === "shapes") {
    const shapes = valuesAt<Shape[]>(spec.shapes, x, ["micro", "shapes"]);
    checkPhaseIndex(spec.background, phaseCount, ["micro", "background"]);
    shapes.forEach((shape, index) => {
      checkPhaseIndex(shape.phase, phaseCount, ["micro", "shapes", index, "phase"]);
      checkShape(shape, period, ["micro", "shapes", index]);
    });
    return drawnLayout(period, spec.background, shapes);
  }
  const layout = generate(valuesAt<Pattern>(spec, x, ["micro"]), period);
  const needed = 1 + Math.max(...(layout.grains?.map(({ phase }) => phase) ?? [1]));
  if (needed <= phaseCount) return layout;
  throw new InputError(`This pattern needs ${counted(needed, "phase")}, but "phases" lists ${phaseCount}.`, {
    path: ["phases"],
  });
}

/** A layout's raster with the phase of each grain in place of its number. */
export function byPhase({ grains }: Layout, raster: Raster): Raster {
  return grains ? { ...raster, data: raster.data.map((grain) => grains[grain].phase) } : raster;
}

/** A layout's drawing likewise. */
export function drawingByPhase({ grains, drawing }: Layout): Layout["drawing"] {
  if (!grains || !drawing) return drawing;
  const shapes = drawing.shapes.map((shape) => ({ ...shape, phase: grains[shape.phase].phase }));
  return { background: grains[drawing.background].phase, shapes };
}
