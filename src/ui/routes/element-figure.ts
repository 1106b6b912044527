// A macro element and its magnified windows as a figure in the plane. The element is centred, and one unit across.
import { range } from "../../base/arrays.ts";
import { basisAt } from "../../fem/shape-functions.ts";
import { type CellType, cellTypeOf, cornerCountOf } from "../../geometry/cells.ts";
import { countOf, type Mesh, nodeCountOf } from "../../geometry/mesh.ts";
import { between, boundsOf, type Point } from "../../geometry/polygon.ts";
import { applyMatrix, inner, type Matrix, transpose } from "../../linalg/dense.ts";
import type { ElementResponse, WindowResponse } from "../../studies/hmm/routes/element-response.ts";
import type { Surface } from "../viewport/layers.ts";
import { nearness, projected, type Skin, skinOf } from "./window-skin.ts";

const EDGE_SAMPLES = 12;

/** For each edge, the shape functions at points along it. */
function edgesOf(type: CellType): Matrix[] {
  const ringSize = type.dimension === 2 ? 2 : type.simplex ? 3 : 4;
  const rings = type.dimension === 1 ? [[0, 1]] : type.facets.map((facet) => facet.slice(0, ringSize));
  const pairs = rings.flatMap((ring) => ring.map((node, at) => [node, ring[(at + 1) % ring.length]].toSorted()));
  return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()].map(([from, to]) =>
    range(EDGE_SAMPLES + 1).map(
      (step) => basisAt(type, between(type.corners[from], type.corners[to], step / EDGE_SAMPLES)).values,
    ),
  );
}

/** As large as the windows can be without touching, and within the element where that leaves them large enough. */
function sideOfWindows(centres: number[][], outline: number[][], dimension: number): number {
  const gap = (a: Point, b: Point): number => Math.max(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1]));
  const apart = Math.min(0.7, ...centres.flatMap((a, i) => centres.slice(0, i).map((b) => gap(a, b))));
  if (dimension !== 2) return 0.8 * apart;
  const within = Math.min(...centres.flatMap((centre) => outline.map((point) => gap(centre, point))));
  return Math.min(0.85 * apart, Math.max(1.8 * within, centres.length > 1 ? 0.7 * apart : 0));
}

/** A window, and where its points, elements, triangles and lines start in the figure's surface. */
export interface PlacedWindow {
  response: WindowResponse;
  firstPoint: number;
  firstCell: number;
  firstTriangle: number;
  firstLine: number;
}

export interface ElementFigure {
  /** The element's true size. */
  length: number;
  /** By node, in the element's own dimension. */
  nodes: number[][];
  corners: number;
  /** A telling displacement of one node. */
  reach: number;
  edges: Matrix[];
  /** The drawn length of a period. */
  period: number;
  /** Far ones first. */
  windows: PlacedWindow[];
  surface: Omit<Surface, "points">;
  cellCount: number;
}

/** The point with these shape functions, for nodes at these places. */
export function blend(shapes: readonly number[], places: Matrix): number[] {
  return applyMatrix(transpose(places), shapes);
}

export function figureOf({ element, windows: responses }: ElementResponse): ElementFigure {
  const { min, max } = boundsOf(element.nodes);
  const sides = max.map((end, axis) => end - min[axis]);
  const length = Math.max(...sides);
  const dimension = sides.length;
  const type = cellTypeOf(dimension, element.nodes.length, element.degree)!;
  const nodes = element.nodes.map((node) => node.map((x, axis) => (x - (min[axis] + max[axis]) / 2) / length));
  const edges = edgesOf(type);
  const flat = (shapes: number[]): number[] => projected(blend(shapes, nodes));
  const side = sideOfWindows(
    responses.map(({ shapes }) => flat(shapes)),
    edges.flat().map(flat),
    dimension,
  );

  const skins = new Map<Mesh, Skin>();
  const [triangles, cells, lines]: number[][] = [[], [], []];
  let [pointCount, cellCount] = [0, 0];
  const depths = nodes.map(nearness);
  const windows = responses
    .toSorted((a, b) => inner(a.shapes, depths) - inner(b.shapes, depths))
    .map((response) => {
      const { mesh } = response;
      if (!skins.has(mesh)) skins.set(mesh, skinOf(response));
      const placed = {
        response,
        firstPoint: pointCount,
        firstCell: cellCount,
        firstTriangle: cells.length,
        firstLine: lines.length,
      };
      for (const point of skins.get(mesh)!.triangles) triangles.push(pointCount + point);
      for (const cell of skins.get(mesh)!.cells) cells.push(cellCount + cell);
      for (const point of skins.get(mesh)!.lines) lines.push(pointCount + point);
      pointCount += nodeCountOf(mesh) * (dimension === 1 ? 2 : 1);
      cellCount += countOf(mesh.cells);
      return placed;
    });
  return {
    length,
    nodes,
    corners: cornerCountOf(type),
    reach: (0.14 * Math.min(...sides)) / length / (type.degree ?? 1),
    edges,
    period: side / Math.max(...responses[0].size),
    windows,
    surface: {
      nodes: Int32Array.from(range(pointCount)),
      triangles: Int32Array.from(triangles),
      cells: Int32Array.from(cells),
      lines: Uint32Array.from(lines),
    },
    cellCount,
  };
}
