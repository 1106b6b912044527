// What is seen of a 3D mesh: its boundary, and the section where a plane cuts it open.
import { range } from "../base/arrays.ts";
import { cellTypeOf, cornerCountOf } from "./cells.ts";
import { countOf, type Mesh, nodeCountOf, nodesOf } from "./mesh.ts";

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

/** One face per facet, in their order. Curved facets are taken as straight. */
export function boundaryFaces(mesh: Mesh): Face[] {
  return Array.from(cellsBehind(mesh), (cell, facet) => {
    const nodes = nodesOf(mesh.facets, facet);
    const corners = nodes.subarray(0, cornerCountOf(cellTypeOf(2, nodes.length)!));
    return { corners: Array.from(corners, (node) => ({ from: node, to: node, share: 0 })), cell, facet };
  });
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

function sectionOf(mesh: Mesh, cell: number, heights: Float64Array, { axis, side }: Cut): Corner[] {
  const nodes = nodesOf(mesh.cells, cell);
  // Each edge belongs to two facets, and runs out of the kept side in just one of them.
  const corners = cellTypeOf(3, nodes.length)!
    .facets.flatMap((facet) =>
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
    if (above > 0 && above < cells.start[cell + 1] - cells.start[cell])
      faces.push({ corners: sectionOf(mesh, cell, heights, cut), cell, facet: undefined });
  }
  return faces.filter(({ corners }) => corners.length > 2);
}
