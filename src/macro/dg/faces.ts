// The interfaces of a mesh of simplices: the smallest common pieces of two neighbours, and the sides on the boundary.
import { range } from "../../base/arrays.ts";
import { countOf, type Mesh, nodesOf } from "../../geometry/mesh.ts";

/** A face as one of its cells sees it. */
export interface Trace {
  cell: number;
  /** The corner of the cell that lies opposite. */
  side: number;
  /** The barycentric coordinates of the face's corners, in an order on which both of its cells agree. */
  corners: number[][];
}

/** Its normal points out of `plus`. It has either a second cell, or the number of the mesh's facet that it lies on. */
export interface Face {
  plus: Trace;
  minus?: Trace;
  facet?: number;
}

/** The barycentric coordinates of the corners of a simplex, by its dimension. */
export const UNIT_CORNERS = range(4).map((d) => range(d + 1).map((k) => range(d + 1).map((own) => Number(own === k))));

/** The whole side of a cell whose corners are these nodes, in this order. */
export function traceThrough({ dimension, cells }: Mesh, cell: number, nodes: readonly number[]): Trace {
  const own = nodesOf(cells, cell);
  return {
    cell,
    side: own.findIndex((node) => !nodes.includes(node)),
    corners: nodes.map((node) => UNIT_CORNERS[dimension][own.indexOf(node)]),
  };
}

export function cornersOfFacet({ dimension, facets }: Mesh, facet: number): number[] {
  return [...nodesOf(facets, facet).subarray(0, dimension)];
}

/** The share of its cell's side that a trace covers. */
export function shareOf({ corners }: Trace): number {
  let share = 0;
  for (let k = 0; k < corners[0].length; k++) share = Math.max(share, Math.abs(corners[1][k] - corners[0][k]));
  return share;
}

/** Of a mesh whose cells share their nodes. `outer` has one face for each facet, in their order. */
export function facesOf(mesh: Mesh): { inner: Face[]; outer: Face[] } {
  const { dimension, cells, facets } = mesh;
  const keyOf = (nodes: readonly number[]): string => nodes.toSorted((a, b) => a - b).join();
  const waiting = new Map<string, number>();
  const inner: Face[] = [];
  for (let cell = 0; cell < countOf(cells); cell++) {
    const corners = [...nodesOf(cells, cell).subarray(0, dimension + 1)];
    for (let side = 0; side <= dimension; side++) {
      const nodes = corners.toSpliced(side, 1);
      const key = keyOf(nodes);
      const other = waiting.get(key);
      if (other === undefined) waiting.set(key, cell);
      else inner.push({ plus: traceThrough(mesh, other, nodes), minus: traceThrough(mesh, cell, nodes) });
    }
  }
  const outer = range(countOf(facets)).map((facet) => {
    const nodes = cornersOfFacet(mesh, facet);
    return { plus: traceThrough(mesh, waiting.get(keyOf(nodes))!, nodes), facet };
  });
  return { inner, outer };
}
