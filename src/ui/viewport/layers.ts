// What a viewport draws, as plain data in the plane. Bars become strips, and a 3D box shows its bottom layer.
import { extent } from "../../base/arrays.ts";
import { countOf, type Mesh } from "../../geometry/mesh.ts";
import type { Bounds, Point } from "../../geometry/polygon.ts";
import type { Field } from "../../studies/result.ts";
import { type ColourMap, DIVERGING, HEAT, VIRIDIS } from "../colours.ts";
import { BAR_HEIGHT } from "../edits/structure.ts";

export interface ColourScale {
  map: ColourMap;
  range: readonly [number, number];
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
}

export interface DotLayer {
  kind: "dots";
  points: Float32Array;
  lit: Uint8Array;
}

export type Layer = GridLayer | SurfaceLayer | DotLayer;

export function scaleOf({ values, signed, id }: Field): ColourScale {
  const [least, greatest] = extent(values);
  const reach = Math.max(-least, greatest);
  if (signed && least < -0.02 * reach && greatest > 0.02 * reach) return { map: DIVERGING, range: [-reach, reach] };
  const map = id === "solution" ? HEAT : VIRIDIS;
  // A field that is uniform to single precision is shown as one colour, not as its rounding noise.
  const uniform = !(greatest - least > 1e-5 * reach);
  const middle = least <= greatest ? (least + greatest) / 2 : 0;
  const margin = 0.01 * Math.abs(middle) || 1;
  return { map, range: uniform ? [middle - margin, middle + margin] : [least, greatest] };
}

/** `displacement`, times `factor`, moves the nodes. */
export function surfaceOf(mesh: Mesh, displacement?: Float64Array, factor = 0): Surface {
  const { dimension, coordinates, cells } = mesh;
  const position = (at: number): number => coordinates[at] + (displacement ? factor * displacement[at] : 0);
  const bar = dimension === 1;
  const nodes = new Int32Array(bar ? 2 * coordinates.length : coordinates.length / 2).map((_, point) =>
    bar ? point >> 1 : point,
  );
  const [left, right] = extent(coordinates);
  const points = new Float32Array(2 * nodes.length).map((_, at) => {
    if (!bar) return position(at);
    return at % 2 === 0 ? position(at >> 2) : (at % 4 === 1 ? -0.5 : 0.5) * BAR_HEIGHT * (right - left);
  });

  const triangles: number[] = [];
  const owners: number[] = [];
  const lines: number[] = [];
  for (let cell = 0; cell < countOf(cells); cell++) {
    const own = cells.nodes.subarray(cells.start[cell], cells.start[cell + 1]);
    const ring = bar ? [2 * own[0], 2 * own[1], 2 * own[1] + 1, 2 * own[0] + 1] : own;
    for (let corner = 0; corner < ring.length; corner++) {
      lines.push(ring[corner], ring[(corner + 1) % ring.length]);
      if (corner < 2) continue;
      triangles.push(ring[0], ring[corner - 1], ring[corner]);
      owners.push(cell);
    }
  }
  return {
    points,
    nodes,
    triangles: Int32Array.from(triangles),
    cells: Int32Array.from(owners),
    lines: Uint32Array.from(lines),
  };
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
