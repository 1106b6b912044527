import { range } from "../base/arrays.ts";
import { DisjointSets } from "../base/disjoint-sets.ts";
import { type CellType, cellTypeOf } from "./cells.ts";
import { type Bounds, boundsOf, type Point } from "./polygon.ts";

/** Lists of node numbers of any length, end to end: list i is `nodes[start[i] … start[i + 1]]`. */
export interface Connectivity {
  start: Int32Array;
  nodes: Int32Array;
}

/** Cells may be of mixed type, told by their node count; all are positively oriented. */
export interface Mesh {
  dimension: number;
  /** Of its cells, in a mesh that `elevated` has made. */
  degree?: number;
  /** `dimension` numbers per node. */
  coordinates: Float64Array;
  cells: Connectivity;
  /** The boundary, each facet ordered so that its normal points outwards. */
  facets: Connectivity;
  /** Facet numbers by name. The finest names, which an editor offers, come first. */
  boundaries: Map<string, number[]>;
  /** For a mesh of several regions or phases, the number of each cell's. */
  regions?: Int32Array;
  /** For a structure, the name of each region by its number. */
  regionNames?: string[];
  /** Where it is not what was asked for. */
  notes?: string[];
}

/** A side of a cell that stands for part of a circle. In an extrusion, the sides over it. */
export interface ArcSide {
  from: Point;
  to: Point;
  centre: Point;
  radius: number;
}

/** The name of the part of a structure that lies in no other region. */
export const BASE_REGION = "base";

export function connectivityOf(lists: readonly (readonly number[])[]): Connectivity {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (start[index + 1] = start[index] + list.length));
  const nodes = new Int32Array(start[lists.length]);
  lists.forEach((list, index) => nodes.set(list, start[index]));
  return { start, nodes };
}

export function countOf({ start }: Connectivity): number {
  return start.length - 1;
}

export function nodesOf({ start, nodes }: Connectivity, index: number): Int32Array {
  return nodes.subarray(start[index], start[index + 1]);
}

export function typeOfCell(
  { dimension, degree, cells: { start } }: Pick<Mesh, "dimension" | "degree" | "cells">,
  cell: number,
): CellType {
  return cellTypeOf(dimension, start[cell + 1] - start[cell], degree)!;
}

/** The nodes along the sides of a plane cell, in order round it. */
export function outlineOf(mesh: Mesh, cell: number): number[] {
  const nodes = nodesOf(mesh.cells, cell);
  return typeOfCell(mesh, cell).facets.flatMap(([start, , ...inner]) => [start, ...inner].map((a) => nodes[a]));
}

export function nodeCountOf(mesh: Mesh): number {
  return mesh.coordinates.length / mesh.dimension;
}

export function nodeAt({ dimension, coordinates }: Mesh, node: number): number[] {
  return Array.from(coordinates.subarray(node * dimension, (node + 1) * dimension));
}

export function meshBounds(mesh: Mesh): Bounds {
  return boundsOf(Array.from(mesh.facets.nodes, (node) => nodeAt(mesh, node)));
}

export function centreOf(mesh: Mesh, nodes: Int32Array): number[] {
  const { dimension, coordinates } = mesh;
  return range(dimension).map(
    (axis) => nodes.reduce((total, node) => total + coordinates[node * dimension + axis], 0) / nodes.length,
  );
}

/** The facets that belong to one cell only. Candidates are bucketed by their least node. */
function boundaryFacets(dimension: number, cells: readonly (readonly number[])[], nodeCount: number): number[][] {
  const unmatched: number[][][] = range(nodeCount).map(() => []);
  for (const cell of cells) {
    for (const corners of cellTypeOf(dimension, cell.length)!.facets) {
      const facet = corners.map((corner) => cell[corner]);
      const bucket = unmatched[Math.min(...facet)];
      const twin = bucket.findIndex((other) => other.every((node) => facet.includes(node)));
      if (twin < 0) bucket.push(facet);
      else bucket.splice(twin, 1);
    }
  }
  return unmatched.flat();
}

const SIDES = [
  ["left", "right"],
  ["bottom", "top"],
  ["back", "front"],
];

/**
 * Completes a mesh with its boundary. `namesOf` may name each facet; those on a side of the bounding box are also
 * named for it, unless that name is taken, and "all" holds every one.
 */
export function meshOf(
  points: readonly Point[],
  cells: readonly (readonly number[])[],
  namesOf: (facet: readonly number[]) => readonly string[] = () => [],
): Mesh {
  const dimension = points[0].length;
  const facets = boundaryFacets(dimension, cells, points.length);
  const boundaries = new Map<string, number[]>();
  const names = facets.map(namesOf);
  for (let rank = 0; names.some((list) => list.length > rank); rank++) {
    names.forEach((list, facet) => {
      if (list.length <= rank) return;
      if (!boundaries.has(list[rank])) boundaries.set(list[rank], []);
      boundaries.get(list[rank])!.push(facet);
    });
  }

  const { min, max } = boundsOf(points);
  for (let axis = 0; axis < dimension; axis++) {
    [min[axis], max[axis]].forEach((level, end) => {
      const lies = (node: number): boolean => Math.abs(points[node][axis] - level) <= 1e-9 * (max[axis] - min[axis]);
      const side = range(facets.length).filter((facet) => facets[facet].every(lies));
      if (side.length > 0 && !boundaries.has(SIDES[axis][end])) boundaries.set(SIDES[axis][end], side);
    });
  }
  boundaries.set("all", range(facets.length));

  const coordinates = new Float64Array(points.length * dimension);
  points.forEach((point, node) => coordinates.set(point, node * dimension));
  return { dimension, coordinates, cells: connectivityOf(cells), facets: connectivityOf(facets), boundaries };
}

/** The node lists of the pieces that no cell joins to each other. `partners` joins each node to one more. */
export function connectedPieces(mesh: Mesh, partners?: Int32Array): number[][] {
  const { start, nodes } = mesh.cells;
  const sets = new DisjointSets(nodeCountOf(mesh));
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    for (let at = start[cell] + 1; at < start[cell + 1]; at++) sets.join(nodes[start[cell]], nodes[at]);
  }
  partners?.forEach((partner, node) => sets.join(node, partner));
  const pieces = new Map<number, number[]>();
  for (let node = 0; node < nodeCountOf(mesh); node++) {
    const root = sets.find(node);
    if (root === node) pieces.set(root, []);
    pieces.get(root)!.push(node);
  }
  return [...pieces.values()];
}

/** The least corner angle of a 2D mesh, in degrees. */
export function smallestAngle({ coordinates: xy, cells }: Mesh): number {
  let smallest = Math.PI;
  for (let cell = 0; cell < countOf(cells); cell++) {
    const nodes = nodesOf(cells, cell);
    for (let corner = 0; corner < nodes.length; corner++) {
      const at = 2 * nodes[corner];
      const next = 2 * nodes[(corner + 1) % nodes.length];
      const previous = 2 * nodes[(corner + nodes.length - 1) % nodes.length];
      const [ux, uy] = [xy[next] - xy[at], xy[next + 1] - xy[at + 1]];
      const [vx, vy] = [xy[previous] - xy[at], xy[previous + 1] - xy[at + 1]];
      smallest = Math.min(smallest, Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy));
    }
  }
  return (smallest * 180) / Math.PI;
}
