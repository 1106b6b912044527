// What a viewport draws, as plain data in the plane. Bars become strips, and a 3D box shows its bottom layer.
import { extent } from "../../base/arrays.ts";
import { countOf, type Mesh } from "../../geometry/mesh.ts";
import type { Bounds, Point } from "../../geometry/polygon.ts";
import type { DetailedField } from "../../studies/hmm/structure-fields.ts";
import type { Field } from "../../studies/result.ts";
import { type ColourMap, DIVERGING, HEAT, VIRIDIS } from "../colours.ts";
import { BAR_HEIGHT } from "../edits/structure.ts";

export interface ColourScale {
  map: ColourMap;
  range: readonly [number, number];
  /** Some values lie above the range, or on either side of one that is centred on zero. */
  clipped?: boolean;
  logarithmic?: boolean;
}

/** Values on a grid. NaN is left blank. */
export interface GridLayer {
  kind: "grid";
  /** The box that the values cover; beyond it they repeat. */
  domain: Bounds;
  /** Where to draw. */
  extent: Bounds;
  /** Outside this box the picture is faint. */
  core?: Bounds;
  shape: readonly [number, number];
  values: ArrayLike<number>;
  on: Field["on"];
  scale: ColourScale;
  contours?: boolean;
  /** Two numbers per node. */
  displacement?: Float64Array;
}

/** A mesh cut into triangles. */
export interface Surface {
  /** Two numbers per point. */
  points: Float32Array;
  /** The mesh node of each point. */
  nodes: Int32Array;
  triangles: Int32Array;
  /** The mesh cell of each triangle. */
  cells: Int32Array;
  /** Pairs of points: the sides of the cells. */
  lines: Uint32Array;
}

export interface SurfaceLayer {
  kind: "surface";
  surface: Surface;
  /** Without one, only the mesh is drawn. */
  field?: Field;
  scale?: ColourScale;
  contours: boolean;
  /** The opacity of the mesh lines. */
  mesh: number;
  /** The lines are to stand out on dark colours too. */
  contrast?: boolean;
}

export interface DotLayer {
  kind: "dots";
  points: Float32Array;
  lit: Uint8Array;
}

export type Layer = GridLayer | SurfaceLayer | DotLayer;

/** A field as it is at one frame. */
export function atFrame<Own extends Field>(field: Own, frame: number): Own {
  return field.frames?.[frame] ? { ...field, values: field.frames[frame] } : field;
}

/** The level that all but a few of the values stay under. */
function usualTop(values: Float32Array, least: number, greatest: number): number {
  const counts = new Int32Array(257);
  for (let i = 0; i < values.length; i++) counts[Math.floor((256 * (values[i] - least)) / (greatest - least))]++;
  let bin = 256;
  for (let above = counts[bin]; above < 0.003 * values.length && bin > 0;) above += counts[--bin];
  return least + ((bin + 1) * (greatest - least)) / 256;
}

/** One scale for all frames. The peaks at a few singular corners would leave the rest dark, so they are clipped. */
export function scaleOf({ frames, signed, logarithmic, id, ...field }: DetailedField): ColourScale {
  const values = field.within ?? field.values;
  const [least, greatest] = extent([values, ...(frames ?? [])].flatMap((own) => extent(own)).filter(Number.isFinite));
  if (logarithmic) return { map: HEAT, range: [least, Math.max(greatest, least + 1)], logarithmic };
  const top = ["intensity", "gradient", "energy"].includes(id) ? usualTop(values, least, greatest) : greatest;
  if (top - least < 0.6 * (greatest - least) && top - least > 1e-3 * top)
    return { map: VIRIDIS, range: [least, top], clipped: true };
  const reach = Math.max(-least, greatest);
  if (signed && least < -0.02 * reach && greatest > 0.02 * reach) return { map: DIVERGING, range: [-reach, reach] };
  const map = id === "solution" ? HEAT : VIRIDIS;
  // A field that is uniform to single precision is shown as one colour, not as its rounding noise.
  const uniform = !(greatest - least > 1e-5 * reach);
  const middle = least <= greatest ? (least + greatest) / 2 : 0;
  const margin = 0.01 * Math.abs(middle) || 1;
  return { map, range: uniform ? [middle - margin, middle + margin] : [least, greatest] };
}

/** For a mesh of degree 1. `displacement`, times `factor`, moves the nodes; `shift` moves the whole. */
export function surfaceOf(
  mesh: Pick<Mesh, "dimension" | "coordinates" | "cells">,
  displacement?: Float64Array,
  factor = 0,
  shift: Point = [0, 0],
): Surface {
  const { dimension, coordinates, cells } = mesh;
  const bar = dimension === 1;
  const nodes = new Int32Array(bar ? 2 * coordinates.length : coordinates.length / 2);
  const points = new Float32Array(2 * nodes.length);
  const [left, right] = extent(coordinates);
  for (let point = 0; point < nodes.length; point++) {
    const node = (nodes[point] = bar ? point >> 1 : point);
    for (let axis = 0, at = node * dimension; axis < 2; axis++, at++) {
      const across = ((point & 1) - 0.5) * BAR_HEIGHT * (right - left);
      points[2 * point + axis] =
        shift[axis] + (axis < dimension ? coordinates[at] + factor * (displacement?.[at] ?? 0) : across);
    }
  }

  const count = bar ? 2 * countOf(cells) : cells.nodes.length - 2 * countOf(cells);
  const surface = { points, nodes, triangles: new Int32Array(3 * count), cells: new Int32Array(count) };
  const lines = new Uint32Array(bar ? 4 * countOf(cells) : 2 * cells.nodes.length);
  let [triangle, line] = [0, 0];
  const addTriangle = (cell: number, a: number, b: number, c: number): void => {
    surface.triangles[3 * triangle] = a;
    surface.triangles[3 * triangle + 1] = b;
    surface.triangles[3 * triangle + 2] = c;
    surface.cells[triangle++] = cell;
  };
  for (let cell = 0; cell < countOf(cells); cell++) {
    const [first, end] = [cells.start[cell], cells.start[cell + 1]];
    if (bar) {
      const [a, b] = cells.nodes.subarray(first, end);
      addTriangle(cell, 2 * a, 2 * b, 2 * b + 1);
      addTriangle(cell, 2 * a, 2 * b + 1, 2 * a + 1);
      lines.set([2 * a, 2 * a + 1, 2 * b, 2 * b + 1], 4 * cell);
      continue;
    }
    for (let at = first; at < end; at++) {
      lines[line++] = cells.nodes[at];
      lines[line++] = cells.nodes[at + 1 < end ? at + 1 : first];
      if (at >= first + 2) addTriangle(cell, cells.nodes[first], cells.nodes[at - 1], cells.nodes[at]);
    }
  }
  return { ...surface, lines };
}

export interface SurfaceHit {
  cell: number;
  nodes: number[];
  weights: number[];
}

export function hitSurface({ points, nodes, triangles, cells }: Surface, [x, y]: Point): SurfaceHit | undefined {
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 2 * triangles[at];
    const b = 2 * triangles[at + 1];
    const c = 2 * triangles[at + 2];
    const forA = (points[b] - x) * (points[c + 1] - y) - (points[b + 1] - y) * (points[c] - x);
    const forB = (points[c] - x) * (points[a + 1] - y) - (points[c + 1] - y) * (points[a] - x);
    const forC = (points[a] - x) * (points[b + 1] - y) - (points[a + 1] - y) * (points[b] - x);
    if (forA < 0 || forB < 0 || forC < 0) continue;
    const weights = [forA, forB, forC].map((area) => area / (forA + forB + forC));
    return { cell: cells[at / 3], nodes: [a, b, c].map((point) => nodes[point / 2]), weights };
  }
  return undefined;
}

/** The entry of a grid layer nearest to a point, or nothing outside the layer. */
export function gridValueAt({ domain, extent: drawn, shape, values, on }: GridLayer, point: Point): number | undefined {
  if (point.some((value, axis) => value < drawn.min[axis] || value > drawn.max[axis])) return undefined;
  const [i, j] = shape.map((count, axis) => {
    const share = (point[axis] - domain.min[axis]) / (domain.max[axis] - domain.min[axis]);
    const within = share - Math.floor(share);
    return on === "nodes" ? Math.round(within * (count - 1)) : Math.floor(within * count);
  });
  return values[j * shape[0] + i];
}

export function rectangleOf(origin: readonly number[], size: readonly number[], height = 1): Bounds {
  const min = [origin[0], origin[1] ?? 0];
  return { min, max: [min[0] + size[0], min[1] + (size[1] ?? height)] };
}
