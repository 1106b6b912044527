// A microstructure in another dimension. Its middle section stays what it was, as far as may be.
import { filled, range } from "../../base/arrays.ts";
import type { FormulaSource } from "../../formula/parse.ts";
import { type Raster, resample } from "../../geometry/raster.ts";
import type { Shape } from "../../geometry/shapes.ts";
import { type MediumSpec, phaseRasterOf } from "../../micro/medium/build.ts";
import type { MicroSpec } from "../../micro/medium/medium.ts";
import { withUnmeshed } from "../../micro/medium/phase-medium.ts";
import { inPlane } from "./shapes.ts";

/** Pixels along the longer side of an image that is made from another kind of cell, by dimension. */
export const IMAGE_PIXELS = [128, 128, 32];

/** A disc becomes a sphere, an ellipse a spheroid, and a rectangle a box, or a layer if it spans the cell. */
export function inSpace(flat: Shape, period: readonly number[]): Shape {
  const shape = inPlane(flat);
  if (!("center" in shape)) return shape;
  const center = [...shape.center, period[2] / 2];
  if (shape.type === "ellipse") return { ...shape, center, radii: [...shape.radii, Math.min(...shape.radii)] };
  if (shape.type !== "rectangle") return { ...shape, center };
  const spans = Math.max(...shape.size) >= Math.min(period[0], period[1]);
  return { ...shape, center, size: [...shape.size, spans ? period[2] : Math.min(...shape.size)] };
}

/** Counts that make pixels about square, with `longest` along the longest side. */
export function squareCounts(period: readonly number[], longest: number): number[] {
  return period.map((length) => Math.max(1, Math.round((longest * length) / Math.max(...period))));
}

/** The middle section of an image, or the image drawn out along the new axes. */
function imageIn(period: readonly number[], { size, data }: Raster): Raster {
  const dimension = period.length;
  if (dimension < size.length) {
    const [width, height, depth = 1] = size;
    const start = width * height * (depth >> 1) + (dimension === 1 ? width * (height >> 1) : 0);
    return { size: size.slice(0, dimension), data: data.slice(start, start + width * (dimension === 1 ? 1 : height)) };
  }
  const scale = dimension === 3 ? Math.min(1, IMAGE_PIXELS[2] / Math.max(...size)) : 1;
  const counts = range(dimension).map((axis) => Math.max(1, Math.round(scale * (size[axis] ?? size[0]))));
  return resample({ size, data }, counts);
}

export function materialIn(dimension: number, spec: MediumSpec): Pick<MediumSpec, "micro" | "phases"> {
  const { micro, phases } = spec;
  const sides = range(dimension).map((axis) => micro.period?.[axis] ?? micro.period?.[0] ?? 1);
  const period = micro.period && sides;
  const within = (source: FormulaSource | undefined): FormulaSource | undefined =>
    typeof source === "string"
      ? source.replace(/\b[xy]([123])\b/g, (name, axis) => (Number(axis) > dimension ? "0" : name))
      : source;
  const kept = (changed: MicroSpec): Pick<MediumSpec, "micro" | "phases"> => ({ micro: changed, phases });
  if (micro.kind === "random") return kept({ ...micro, period });
  if (micro.kind === "shapes") {
    const shapes = micro.shapes.map((shape) => (dimension === 3 ? inSpace(shape, sides) : inPlane(shape)));
    return kept({ ...micro, period, shapes, element: dimension === 2 ? micro.element : undefined });
  }
  if (micro.kind === "formula") {
    const a = Array.isArray(micro.a) ? micro.a[0]?.[0] : micro.a;
    return kept({ ...micro, period, a: within(a), E: within(micro.E), nu: within(micro.nu) });
  }
  const counts = squareCounts(micro.period ?? filled(spec.dimension, 1), IMAGE_PIXELS[spec.dimension - 1]);
  const image =
    micro.kind === "pixels" ? { size: micro.size, data: Uint8Array.from(micro.data) } : phaseRasterOf(spec, counts)!;
  const { size, data } = imageIn(sides, image);
  return {
    micro: { kind: "pixels", size: [...size], data: Array.from(data), period, aperiodic: false },
    phases: data.includes(phases.length) ? withUnmeshed(micro, phases) : phases,
  };
}
