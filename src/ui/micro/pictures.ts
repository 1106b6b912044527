// The layers that show a microstructure and the fields in it.
import { extent, filled, product, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { type Bindings, constant, FormulaEvaluator, rowStart } from "../../formula/evaluate.ts";
import { materialVariables, parseFormula } from "../../formula/parse.ts";
import { FAST, SLOW } from "../../formula/syntax.ts";
import { naturalPeriod } from "../../geometry/generators/generate.ts";
import type { Bounds } from "../../geometry/polygon.ts";
import { buildMedium, type MediumSpec, periodOf, resolutionOf, squareCounts } from "../../micro/medium/build.ts";
import { type FormulaSpec, isFitted } from "../../micro/medium/medium.ts";
import { layoutOf } from "../../micro/medium/phase-layout.ts";
import { withUnmeshed } from "../../micro/medium/phase-medium.ts";
import type { RandomMedium } from "../../micro/medium/random-medium.ts";
import { outerCell } from "../../micro/nested/spec.ts";
import type { BoxFields, Field } from "../../studies/result.ts";
import { grainMap, phaseMap, VIRIDIS } from "../colours.ts";
import { type GridLayer, rectangleOf, scaleOf } from "../viewport/layers.ts";

const PICTURE_PIXELS = 640;
const FORMULA_PIXELS = 512;
/** A larger random field would stall the page while it is drawn. */
const RANDOM_PIXELS = 2 ** 20;
/** A cell is drawn deformed by this share of its side. */
const DEFORMATION = 0.08;

/** The period as drawn in the plane. */
export function planePeriod({ micro, dimension = 2 }: Pick<MediumSpec, "micro"> & { dimension?: number }): number[] {
  const period = micro.period ?? (micro.kind === "generated" ? naturalPeriod(micro.pattern, dimension) : undefined);
  return [period?.[0] ?? 1, period?.[1] ?? 1];
}

/** What the editor shows of a medium: its cell, or a patch of a random field. */
export function homeOf(spec: Pick<MediumSpec, "micro" | "dimension">): Bounds {
  const [width, height] = planePeriod(spec);
  if (spec.micro.kind !== "random") return rectangleOf([0, 0], [width, height]);
  return spec.dimension === 1
    ? rectangleOf([-8 * width], [16 * width], 4 * width)
    : rectangleOf([-4 * width, -4 * height], [8 * width, 8 * height]);
}

/** Where a box is drawn. A long 1D box is given some height. */
export function boxRectangle({ box: { origin, size } }: BoxFields, offset: readonly number[]): Bounds {
  return rectangleOf(
    origin.map((start, axis) => start - offset[axis]),
    size,
    size[0] > 2 ? size[0] / 2 : size[0],
  );
}

function randomPicture(
  spec: MediumSpec,
  core: Bounds,
  drawn: Bounds,
  { offset = [0, 0] }: Standpoint,
): GridLayer | undefined {
  const medium = buildMedium(spec) as RandomMedium;
  const { shape, spacing } = medium.torus;
  if (product(shape) > RANDOM_PIXELS || shape[0] > 8192) return undefined;
  const values = Float32Array.from(medium.values.subarray(0, shape[0] * (shape[1] ?? 1)), Math.log10);
  const domain = rectangleOf(
    shape.map((_, axis) => -offset[axis]),
    shape.map((count, axis) => count * spacing[axis]),
  );
  const scale = { map: VIRIDIS, range: extent(values), logarithmic: true };
  return { kind: "grid", domain, extent: drawn, core, shape: [shape[0], shape[1] ?? 1], values, on: "cells", scale };
}

function widened({ min, max }: Bounds, by: readonly number[]): Bounds {
  return { min: min.map((value, axis) => value - by[axis]), max: max.map((value, axis) => value + by[axis]) };
}

/** Where a graded medium is looked at: the slow variable, and the y that the picture's origin stands for. */
export interface Standpoint {
  at?: readonly number[];
  offset?: readonly number[];
}

function formulaPicture(
  spec: MediumSpec,
  micro: FormulaSpec,
  core: Bounds,
  drawn: Bounds,
  { at, offset }: Standpoint,
): GridLayer {
  const source = spec.physics === "conduction" ? micro.a : (micro.C ?? micro.E);
  const expression = parseFormula(
    (Array.isArray(source) ? source[0]?.[0] : source) ?? "",
    materialVariables(spec.dimension, { fast: true }),
  );
  const bindings: Bindings = { u: constant(spec.u ?? 0) };
  for (const axis of range(spec.dimension)) {
    const along = (index: number): number =>
      drawn.min[axis] + ((index + 0.5) * (drawn.max[axis] - drawn.min[axis])) / FORMULA_PIXELS;
    const data = new Float64Array(FORMULA_PIXELS).map((_, index) => along(index) + (offset?.[axis] ?? 0));
    if (axis < 2) bindings[FAST[axis]] = { axes: 1 << axis, data };
    bindings[SLOW[axis]] = constant(at?.[axis] ?? 0);
  }
  const shape = [FORMULA_PIXELS, FORMULA_PIXELS, 1] as const;
  const { axes, data } = new FormulaEvaluator(expression).onLattice(shape, bindings);
  const values = new Float32Array(FORMULA_PIXELS ** 2);
  for (let j = 0; j < FORMULA_PIXELS; j++) {
    const start = rowStart(axes, shape, j, 0);
    for (let i = 0; i < FORMULA_PIXELS; i++) {
      const value = data[start + i * (axes & 1)];
      values[j * FORMULA_PIXELS + i] = value > 0 && value < Infinity ? value : NaN;
    }
  }
  const scale = { ...scaleOf({ id: "", label: "", on: "cells", values }), map: VIRIDIS };
  return {
    kind: "grid",
    domain: drawn,
    extent: drawn,
    core,
    shape: [FORMULA_PIXELS, FORMULA_PIXELS],
    values,
    on: "cells",
    scale,
  };
}

/** The material as the solver sees it, in full within `core` and faint round it. Nothing if the case is at fault. */
export function materialPicture(spec: MediumSpec, core: Bounds, standpoint: Standpoint = {}): GridLayer | undefined {
  const { micro, phases, dimension } = spec;
  const period = planePeriod(spec);
  const around = (periods: number): Bounds =>
    widened(core, [periods * period[0], dimension > 1 ? periods * period[1] : 0]);
  try {
    if (micro.kind === "formula")
      return formulaPicture(
        spec,
        outerCell(spec).micro as FormulaSpec,
        core,
        around(Math.max(1, (0.35 * (core.max[0] - core.min[0])) / period[0])),
        standpoint,
      );
    if (micro.kind === "random") return randomPicture(spec, core, around(24), standpoint);
    const most = dimension === 3 ? 64 : PICTURE_PIXELS;
    const fitted = micro.kind === "mesh" || isFitted(micro);
    const size = fitted ? squareCounts(periodOf(spec), most) : resolutionOf(spec).map((count) => Math.min(count, most));
    const { paint, grains } = layoutOf(micro, periodOf(spec), phases.length, standpoint.at);
    const { data } = paint(size);
    const layer = dimension === 3 ? size[0] * size[1] * (size[2] >> 1) : 0;
    return {
      kind: "grid",
      domain: rectangleOf([0, 0], period),
      extent: around(24),
      core,
      shape: [size[0], size[1] ?? 1],
      values: data.subarray(layer),
      on: "cells",
      scale: { map: grains ? grainMap(phases, grains) : phaseMap(withUnmeshed(micro, phases)), range: [0, 255] },
    };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The whole periods to take from a box's place so that it is drawn round the unit cell. */
export function offsetOf({ box }: BoxFields, period: readonly number[]): number[] {
  return box.origin.map((start, axis) => {
    const length = period[axis] ?? 1;
    return length * Math.floor((start + box.size[axis] / 2) / length);
  });
}

/** Blanks the nodes of a field that touch only void, which is where cell fields are NaN. */
function withoutVoid(nodal: Float32Array, cellwise: Float32Array, nx: number, ny: number): Float32Array {
  const values = new Float32Array(nodal.length).fill(NaN);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      if (Number.isNaN(cellwise[j * nx + i])) continue;
      const first = j * (nx + 1) + i;
      for (let corner = 0; corner < 4; corner++) {
        const node = first + (corner & 1) + (corner >> 1) * (nx + 1);
        values[node] = nodal[node];
      }
    }
  }
  return values;
}

export function fieldPicture(fields: BoxFields, field: Field, offset: readonly number[], deformed: boolean): GridLayer {
  const { box, displacement } = fields;
  const dimension = box.cells.length;
  const [nx, ny = 1, nz = 1] = box.cells;
  const layerOf = ({ values, on }: Field): Float32Array => {
    if (dimension === 1) return on === "nodes" ? Float32Array.from(filled(2, [...values]).flat()) : values;
    const count = on === "nodes" ? (nx + 1) * (ny + 1) : nx * ny;
    return values.subarray(count * (nz >> 1), count * ((nz >> 1) + 1));
  };
  const cellwise = fields.fields.find(({ on }) => on === "cells")!;
  const values = field.on === "nodes" ? withoutVoid(layerOf(field), layerOf(cellwise), nx, ny) : layerOf(field);
  const domain = boxRectangle(fields, offset);
  const [least, greatest] = displacement ? extent(displacement) : [0, 0];
  const factor = (DEFORMATION * Math.min(...box.size)) / (Math.max(-least, greatest) || 1);
  return {
    kind: "grid",
    domain,
    extent: domain,
    shape: field.on === "nodes" ? [nx + 1, ny + 1] : [nx, ny],
    values,
    on: field.on,
    scale: scaleOf({ ...field, values }),
    contours: dimension > 1 && !field.logarithmic && !field.frames && box.size[0] < 3,
    displacement: deformed && dimension === 2 ? displacement?.map((value) => factor * value) : undefined,
  };
}
