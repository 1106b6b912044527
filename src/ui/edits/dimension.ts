// A microstructure in another dimension. Its middle section stays what it was, as far as may be.
import { filled, range } from "../../base/arrays.ts";
import { PATTERN_DIMENSIONS } from "../../geometry/generators/generate.ts";
import { type Raster, resample } from "../../geometry/raster.ts";
import type { Shape } from "../../geometry/shapes.ts";
import { type MediumSpec, phaseRasterOf, squareCounts } from "../../micro/medium/build.ts";
import { mapFormulas } from "../../micro/medium/grading.ts";
import type { GeneratedSpec, MicroSpec } from "../../micro/medium/medium.ts";
import { withUnmeshed } from "../../micro/medium/phase-medium.ts";
import { regraded, shownAt } from "./graded.ts";
import { phaseIn } from "./phases.ts";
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

function patternIn(dimension: number, micro: GeneratedSpec): GeneratedSpec {
  const { kind, period, aperiodic } = micro;
  if (micro.pattern === "spheres") return { ...micro, pattern: "discs" };
  if (micro.pattern === "laminate") {
    const normal = micro.normal.slice(0, dimension);
    return { ...micro, normal: normal.some((step) => step !== 0) ? normal : [1] };
  }
  if (PATTERN_DIMENSIONS[micro.pattern].includes(dimension) || !("fraction" in micro)) return micro;
  return { kind, pattern: "laminate", fraction: micro.fraction, normal: [1], period, aperiodic };
}

export function materialIn(dimension: number, spec: MediumSpec): Pick<MediumSpec, "micro" | "phases"> {
  const { micro } = spec;
  const sides = range(dimension).map((axis) => micro.period?.[axis] ?? micro.period?.[0] ?? 1);
  const period = micro.period && sides;
  const within = <T>(value: T): T =>
    mapFormulas(value, [], (source) =>
      source.replace(/\b(?:[xy]|z+)([123])\b/g, (name, axis) => (Number(axis) > dimension ? "0" : name)),
    );
  const phases = spec.phases.map(({ cell, ...phase }) => ({
    ...phaseIn(dimension, within(phase)),
    ...(cell && { cell: { ...cell, ...materialIn(dimension, { ...spec, ...cell }) } }),
  }));
  const kept = (changed: MicroSpec): Pick<MediumSpec, "micro" | "phases"> => ({ micro: changed, phases });
  if (micro.kind === "random") return kept({ ...micro, period });
  if (micro.kind === "generated") return kept(patternIn(dimension, { ...within(micro), period, element: undefined }));
  if (micro.kind === "shapes") {
    const shapes = within(micro.shapes).map((stored) => {
      const shape = shownAt<Shape>(stored, filled(dimension, 0));
      return regraded(stored, shape, dimension === 3 ? inSpace(shape, sides) : inPlane(shape));
    });
    return kept({ ...micro, period, shapes, element: undefined });
  }
  if (micro.kind === "formula") {
    const a = Array.isArray(micro.a) ? micro.a[0]?.[0] : micro.a;
    const { C, ...isotropic } = micro;
    return kept({ ...isotropic, period, a: within(a), E: within(micro.E ?? C?.[0]?.[0]), nu: within(micro.nu) });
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
