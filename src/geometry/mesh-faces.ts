// What is seen of a 3D mesh: its boundary, and the section where a plane cuts it open.
import { range } from "../base/arrays.ts";
import { type CellType, cellTypeOf, linearOf, subcellsOf } from "./cells.ts";
import { countOf, type Mesh, nodeCountOf, nodesOf, typeOfCell } from "./mesh.ts";

/** The point that lies `share` of the way from one node to another. */
export interface Corner {
  from: number;
  to: number;
  share: number;
}

export interface Face {
  /** Anticlockwise from outside. */
  corners: Corner[];
  cell: number;
  /** None for a face of the section. */
  facet: number | undefined;
  /** If it is one of several faces into which a cell of high degree is cut: that cell, and where its nodes are listed. */
  whole?: { type: CellType; nodes: Int32Array; start: number };
}

/** Takes away what lies above `level` along the axis, or with `side` −1 what lies below. */
export interface Cut {
  axis: number;
  level: number;
  side: 1 | -1;
}

/** At a corner, one component of something that is given at the nodes. */
export function valueAt({ from, to, share }: Corner, values: ArrayLike<number>, components = 1, component = 0): number {
  return (1 - share) * values[from * components + component] + share * values[to * components + component];
}

export function vectorAt(corner: Corner, values: ArrayLike<number>): number[] {
  return [valueAt(corner, values, 3, 0), valueAt(corner, values, 3, 1), valueAt(corner, values, 3, 2)];
}

/** The cell behind each facet. */
function cellsBehind(mesh: Mesh): Int32Array {
  const { cells, facets } = mesh;
  const firstAt = new Int32Array(nodeCountOf(mesh)).fill(-1);
  const next = new Int32Array(countOf(facets));
  for (let facet = 0; facet < next.length; facet++) {
    const node = facets.nodes[facets.start[facet]];
    next[facet] = firstAt[node];
    firstAt[node] = facet;
  }
  const behind = new Int32Array(next.length);
  for (let cell = 0; cell < countOf(cells); cell++) {
    for (let at = cells.start[cell]; at < cells.start[cell + 1]; at++) {
      for (let facet = firstAt[cells.nodes[at]]; facet >= 0; facet = next[facet]) {
        const own = nodesOf(cells, cell);
        if (nodesOf(facets, facet).every((node) => own.includes(node))) behind[facet] = cell;
      }
    }
  }
  return behind;
}

function wholeOf(mesh: Mesh, cell: number): Pick<Face, "whole"> {
  const type = typeOfCell(mesh, cell);
  return type.degree ? { whole: { type, nodes: nodesOf(mesh.cells, cell), start: mesh.cells.start[cell] } } : {};
}

/** The faces of each facet in turn: one, or at a higher degree those between its nodes. */
export function boundaryFaces(mesh: Mesh): Face[] {
  return [...cellsBehind(mesh)].flatMap((cell, facet) => {
    const nodes = nodesOf(mesh.facets, facet);
    const whole = wholeOf(mesh, cell);
    return subcellsOf(cellTypeOf(2, nodes.length)!).map((piece) => {
      return { corners: piece.map((a) => ({ from: nodes[a], to: nodes[a], share: 0 })), cell, facet, ...whole };
    });
  });
}

/** Whether the side of a face between two of its corners is a line of the mesh, and not one within a cell's facet. */
export function isMeshLine({ whole, facet }: Face, first: Corner, second: Corner): boolean {
  if (!whole) return true;
  const ends = [first.from, first.to, second.from, second.to].map((node) => whole.nodes.indexOf(node));
  const holding = whole.type.facets.filter((own) => ends.every((end) => own.includes(end)));
  return holding.length > (facet === undefined ? 0 : 1);
}

/** At a corner of a face, something that each cell of high degree gives at its own nodes. */
export function ownValueAt(
  { nodes, start }: NonNullable<Face["whole"]>,
  corner: Corner,
  values: ArrayLike<number>,
): number {
  const [from, to] = [start + nodes.indexOf(corner.from), start + nodes.indexOf(corner.to)];
  return valueAt({ from, to, share: corner.share }, values);
}

/** What is left of a polygon of nodes where their height is at most 0. */
function clipped(nodes: readonly number[], heights: Float64Array): Corner[] {
  return nodes.flatMap((from, k) => {
    const to = nodes[(k + 1) % nodes.length];
    const kept = heights[from] <= 0 ? [{ from, to: from, share: 0 }] : [];
    if (heights[from] <= 0 === heights[to] <= 0) return kept;
    return [...kept, { from, to, share: heights[from] / (heights[from] - heights[to]) }];
  });
}

/** Of a cell of degree 1. */
function sectionOf(mesh: Mesh, type: CellType, nodes: number[], heights: Float64Array, { axis, side }: Cut): Corner[] {
  // Each edge belongs to two facets, and runs out of the kept side in just one of them.
  const corners = type.facets
    .flatMap((facet) =>
      clipped(
        facet.map((corner) => nodes[corner]),
        heights,
      ),
    )
    .filter(({ from, to }) => heights[from] <= 0 && heights[to] > 0);
  const [across, up] = [1, 2].map((turn) => {
    const places = corners.map((corner) => valueAt(corner, mesh.coordinates, 3, (axis + turn) % 3));
    const middle = places.reduce((total, place) => total + place, 0) / places.length;
    return places.map((place) => place - middle);
  });
  const angles = across.map((x, k) => side * Math.atan2(up[k], x));
  return range(corners.length)
    .sort((a, b) => angles[a] - angles[b])
    .map((k) => corners[k]);
}

/** The faces of what a cut leaves of the mesh, given those of the whole. */
export function cutFaces(mesh: Mesh, boundary: readonly Face[], cut: Cut): Face[] {
  const { cells, coordinates } = mesh;
  const heights = new Float64Array(nodeCountOf(mesh)).map(
    (_, node) => cut.side * (coordinates[3 * node + cut.axis] - cut.level),
  );
  const faces = boundary.map((face) => {
    const nodes = face.corners.map(({ from }) => from);
    return nodes.every((node) => heights[node] <= 0) ? face : { ...face, corners: clipped(nodes, heights) };
  });
  for (let cell = 0; cell < countOf(cells); cell++) {
    let above = 0;
    for (let at = cells.start[cell]; at < cells.start[cell + 1]; at++) above += Number(heights[cells.nodes[at]] > 0);
    if (above === 0 || above === cells.start[cell + 1] - cells.start[cell]) continue;
    const [type, nodes, whole] = [typeOfCell(mesh, cell), nodesOf(cells, cell), wholeOf(mesh, cell)];
    for (const subcell of subcellsOf(type)) {
      const corners = sectionOf(
        mesh,
        linearOf(type),
        subcell.map((a) => nodes[a]),
        heights,
        cut,
      );
      faces.push({ corners, cell, facet: undefined, ...whole });
    }
  }
  return faces.filter(({ corners }) => corners.length > 2);
}
