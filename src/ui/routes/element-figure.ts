// A macro element and its magnified windows as a figure in the plane. The element is centred, and one unit across.
import { range, sum } from "../../base/arrays.ts";
import { basisAt } from "../../fem/shape-functions.ts";
import { type CellType, cellTypeOf, cornerCountOf, piecesOfCell } from "../../geometry/cells.ts";
import { centreOf, countOf, type Mesh, nodeAt, nodeCountOf, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { between, boundsOf, type Point, turn } from "../../geometry/polygon.ts";
import { applyMatrix, inner, type Matrix, transpose } from "../../linalg/dense.ts";
import type { ElementResponse, WindowResponse } from "../../studies/hmm/routes/element-response.ts";
import type { Surface } from "../viewport/layers.ts";

/** Where a step along z, towards the viewer, goes on the page. */
export const DEPTH = [-0.46, -0.4];
const EDGE_SAMPLES = 12;
/** Neighbouring elements whose moduli differ by more than this factor are parted by a line. */
const JUMP = 1.5;
/** The height of a 1D window, as a share of its length. */
export const STRIP = 0.4;

export function projected([x, y = 0, z = 0]: Point): number[] {
  return [x + DEPTH[0] * z, y + DEPTH[1] * z];
}

function nearness([x, y = 0, z = 0]: Point): number {
  return z - DEPTH[0] * x - DEPTH[1] * y;
}

/** The triangles to paint, in order, and the element of each. */
interface Skin {
  triangles: number[];
  cells: number[];
  /** Pairs of points. */
  lines: number[];
}

/** The sides of a 2D window's triangles across which the material jumps. */
function interfaces(triangles: number[], cells: number[], moduli: Float32Array): number[] {
  const lines: number[] = [];
  const met = new Map<number, number>();
  triangles.forEach((from, at) => {
    const to = triangles[at % 3 === 2 ? at - 2 : at + 1];
    const key = Math.min(from, to) * 2 ** 26 + Math.max(from, to);
    const own = moduli[cells[Math.floor(at / 3)]];
    const other = met.get(key) ?? own;
    if (Math.max(own, other) > JUMP * Math.min(own, other)) lines.push(from, to);
    met.set(key, own);
  });
  return lines;
}

/** The far half of a 3D window, seen from its cut. */
function cutSkin(mesh: Mesh, depth: number): Skin {
  const exposed = new Map<string, { ring: number[]; cell: number }>();
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = nodesOf(mesh.cells, cell);
    if (centreOf(mesh, nodes)[2] > 0.5001 * depth) continue;
    const type = typeOfCell(mesh, cell);
    for (const facet of type.facets) {
      const ring = facet.slice(0, type.simplex ? 3 : 4).map((corner) => nodes[corner]);
      const key = ring.toSorted().join();
      if (!exposed.delete(key)) exposed.set(key, { ring, cell });
    }
  }
  const faces = [...exposed.values()]
    .map((face) => ({ ...face, corners: face.ring.map((node) => nodeAt(mesh, node)) }))
    .filter(({ corners: [a, b, c] }) => turn(projected(a), projected(b), projected(c)) > 0)
    .map((face) => ({ ...face, near: sum(face.corners.map(nearness)) / face.ring.length }))
    .toSorted((a, b) => a.near - b.near);
  return {
    triangles: faces.flatMap(({ ring }) => ring.slice(2).flatMap((node, at) => [ring[0], ring[at + 1], node])),
    cells: faces.flatMap(({ ring, cell }) => ring.slice(2).map(() => cell)),
    lines: [],
  };
}

/** In 1D, node i is drawn as the points 2i and 2i + 1. */
function skinOf({ mesh, size, moduli }: WindowResponse): Skin {
  if (mesh.dimension === 3) return cutSkin(mesh, size[2]);
  const skin: Skin = { triangles: [], cells: [], lines: [] };
  const pieces = new Map<CellType, number[]>();
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = nodesOf(mesh.cells, cell);
    const type = typeOfCell(mesh, cell);
    if (mesh.dimension === 1) {
      const [a, b] = [2 * nodes[0], 2 * nodes[1]];
      skin.triangles.push(a, b, b + 1, a, b + 1, a + 1);
    } else {
      if (!pieces.has(type)) pieces.set(type, piecesOfCell(type).flat());
      for (const corner of pieces.get(type)!) skin.triangles.push(nodes[corner]);
    }
    while (3 * skin.cells.length < skin.triangles.length) skin.cells.push(cell);
  }
  return mesh.dimension === 2 ? { ...skin, lines: interfaces(skin.triangles, skin.cells, moduli) } : skin;
}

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
  /** Far ones first, each with its first point and first element in the surface. */
  windows: { response: WindowResponse; firstPoint: number; firstCell: number }[];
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
      const placed = { response, firstPoint: pointCount, firstCell: cellCount };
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
