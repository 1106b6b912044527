// Reads a cell as ellipsoids in a matrix, for the estimate of Mori and Tanaka.
import { filled, product, range, sum } from "../../base/arrays.ts";
import { distance, signedArea } from "../../geometry/polygon.ts";
import { halfSides, radiansOf, type Shape, shapeBounds } from "../../geometry/shapes.ts";
import { identity, type Matrix, matrixOf, symmetricSpectrum } from "../../linalg/dense.ts";
import type { Ellipsoid } from "../../materials/mori-tanaka.ts";
import { periodOf } from "../../micro/medium/build.ts";
import { drawingByPhase, layoutOf } from "../../micro/medium/phase-layout.ts";
import type { CellCase } from "../cell/schema.ts";

export interface Form {
  shape: Ellipsoid;
  /** Its share of its phase. */
  share: number;
  /** What was assumed, if it is no ellipsoid. */
  assumption?: string;
}

function turnedAxes(radians: number, dimension: number): Matrix {
  const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
  const turn = [
    [cosine, sine, 0],
    [-sine, cosine, 0],
    [0, 0, 1],
  ];
  return matrixOf(dimension, dimension, (i, j) => turn[i][j]);
}

function cylinderForm({ radius, axis }: Extract<Shape, { type: "cylinder" }>, period: number[]): Form {
  const length = Math.hypot(...axis);
  const endless = axis.every((step, k) => Math.abs(step / period[k] - Math.round(step / period[k])) < 1e-6);
  const axes = symmetricSpectrum(matrixOf(3, 3, (i, j) => axis[i] * axis[j])).vectors;
  return {
    shape: { radii: [radius, radius, endless ? Infinity : length / 2], axes },
    share: Math.PI * radius ** 2 * length,
    assumption: endless ? undefined : "short cylinders as spheroids of the same proportions",
  };
}

/** A stroke of one straight piece, with its round ends. */
function capsuleForm([start, end]: number[][], radius: number, period: number[]): Form {
  const length = distance(start, end);
  const d = period.length;
  return {
    shape: {
      radii: [length / 2 + radius, radius, Infinity].slice(0, d),
      axes: turnedAxes(Math.atan2(end[1] - start[1], end[0] - start[0]), d),
    },
    share: radius * (2 * length + Math.PI * radius) * (period[2] ?? 1),
    assumption: "straight strokes as ellipses of the same proportions",
  };
}

/** Its `share` is still the volume that it is drawn with. */
function formOf(drawn: Shape, period: number[]): Form {
  const d = period.length;
  if (drawn.type === "cylinder" && d === 3) return cylinderForm(drawn, period);
  if (drawn.type === "stroke" && drawn.points.length === 2) return capsuleForm(drawn.points, drawn.radius, period);
  if (drawn.type !== "circle" && drawn.type !== "ellipse" && drawn.type !== "rectangle") {
    const { min, max } = shapeBounds(drawn);
    const area = drawn.type === "polygon" ? Math.abs(signedArea(drawn.points)) : (max[0] - min[0]) * (max[1] - min[1]);
    return {
      shape: { radii: [1, 1, Infinity].slice(0, d), axes: identity(d) },
      share: area * (period[2] ?? 1),
      assumption: `${drawn.type}s as ${d === 2 ? "discs" : "round fibres along z"}`,
    };
  }
  const half = halfSides(drawn).slice(0, d);
  const axes = turnedAxes(radiansOf(drawn), d);
  const boxy = drawn.type === "rectangle";
  const spans = (k: number): boolean =>
    axes[k].some((entry, axis) => Math.abs(entry) > 1 - 1e-12 && 2 * half[k] >= period[axis]);
  const radii = range(d).map((k) => (k >= half.length || (boxy && spans(k)) ? Infinity : half[k]));
  const bounded = radii.filter(Number.isFinite).length;
  const roundness = boxy ? 1 : Math.PI / (half.length === 3 ? 6 : 4);
  return {
    shape: { radii: bounded > 0 ? radii : filled(d, 1), axes },
    share: roundness * product(radii.map((radius, k) => (radius < Infinity ? 2 * radius : period[k]))),
    assumption:
      boxy && bounded > 1 ? `rectangles as ${d === 2 ? "ellipses" : "ellipsoids"} of the same proportions` : undefined,
  };
}

/** Unbounded in every direction across `normal`. */
function layerForm(normal: number[]): Form {
  const d = normal.length;
  const axes = symmetricSpectrum(matrixOf(d, d, (i, j) => normal[i] * normal[j])).vectors;
  return { shape: { radii: filled(d, Infinity).with(d - 1, 1), axes }, share: 1 };
}

function shapesOf({ micro, phases, at }: CellCase, period: number[]): Shape[] {
  if (micro.kind !== "shapes" && micro.kind !== "generated") return [];
  const shapes = drawingByPhase(layoutOf(micro, period, phases.length, at))?.shapes ?? [];
  const rods = shapes.filter(({ type }) => type === "cylinder");
  // The spheres of a generated fibre are only its round ends.
  return micro.kind === "generated" && rods.length > 0 ? rods : shapes;
}

/** The forms that a phase takes in a cell. One that is not made of shapes is taken to be round. */
export function formsOf(document: CellCase, phase: number): Form[] {
  const { micro } = document;
  const period = periodOf(document);
  if (micro.kind === "generated" && micro.pattern === "laminate") {
    return [layerForm(period.map((length, axis) => (micro.normal[axis] ?? 0) / length))];
  }
  const forms = shapesOf(document, period)
    .filter((shape) => shape.phase === phase)
    .map((shape) => formOf(shape, period));
  const volume = sum(forms.map(({ share }) => share));
  if (volume > 0) return forms.map((form) => ({ ...form, share: form.share / volume }));
  const d = period.length;
  const assumption = `regions of unknown shape as ${d === 2 ? "discs" : "spheres"}`;
  return [{ shape: { radii: filled(d, 1), axes: identity(d) }, share: 1, assumption }];
}
