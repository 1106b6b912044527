import { range, sum } from "../base/arrays.ts";
import { cornerWeights, latticeOf, latticePieces, lobattoPoint } from "./lattice.ts";

/** The shape of a mesh cell: its corners in the unit cube or simplex, in VTK order, and its facets. */
export interface CellType {
  name: string;
  dimension: number;
  simplex: boolean;
  /** Of its basis, if that is not 1. Its further nodes then follow the true corners. */
  degree?: number;
  corners: number[][];
  /** Node numbers, as for a cell of one dimension less; in 2D they run anticlockwise round the cell. */
  facets: number[][];
}

const table = (rows: string): number[][] => rows.split(" ").map((row) => Array.from(row, Number));

const LINE = { dimension: 1, simplex: true, corners: table("0 1"), facets: table("0 1") };
const TRIANGLE = { dimension: 2, simplex: true, corners: table("00 10 01"), facets: table("01 12 20") };
const QUAD = { dimension: 2, simplex: false, corners: table("00 10 11 01"), facets: table("01 12 23 30") };
const TETRAHEDRON = {
  dimension: 3,
  simplex: true,
  corners: table("000 100 010 001"),
  facets: table("021 013 123 032"),
};
const HEXAHEDRON = {
  dimension: 3,
  simplex: false,
  corners: table("000 100 110 010 001 101 111 011"),
  facets: table("0321 4567 0154 1265 2376 3047"),
};
const HEXAHEDRON_EDGES = "01 12 23 30 45 56 67 74 04 15 26 37";

/** A cell of degree 2, with a further node at the centre of each of these groups of corners. */
function quadratic(name: string, linear: Omit<CellType, "name">, rows: string): CellType {
  const groups = table(rows);
  const centres = groups.map((group) =>
    linear.corners[0].map((_, axis) => sum(group.map((corner) => linear.corners[corner][axis])) / group.length),
  );
  const nodeAmid = (corners: number[]): number[] =>
    groups.flatMap((group, index) =>
      group.length === corners.length && group.every((corner) => corners.includes(corner))
        ? [linear.corners.length + index]
        : [],
    );
  const facets = linear.facets.map((facet) => {
    const sides = facet.length > 2 ? facet.map((corner, at) => [corner, facet[(at + 1) % facet.length]]) : [];
    return [...facet, ...[...sides, facet].flatMap(nodeAmid)];
  });
  return { ...linear, name, degree: 2, corners: [...linear.corners, ...centres], facets };
}

const CELL_TYPES: CellType[] = [
  { name: "point", dimension: 0, simplex: true, corners: [[]], facets: [] },
  { name: "line", ...LINE },
  { name: "triangle", ...TRIANGLE },
  { name: "quad", ...QUAD },
  { name: "tetrahedron", ...TETRAHEDRON },
  { name: "hexahedron", ...HEXAHEDRON },
  quadratic("3-node line", LINE, "01"),
  quadratic("6-node triangle", TRIANGLE, "01 12 20"),
  quadratic("8-node quad", QUAD, "01 12 23 30"),
  quadratic("9-node quad", QUAD, "01 12 23 30 0123"),
  quadratic("10-node tetrahedron", TETRAHEDRON, "01 12 20 03 13 23"),
  quadratic("20-node hexahedron", HEXAHEDRON, HEXAHEDRON_EDGES),
  quadratic("27-node hexahedron", HEXAHEDRON, `${HEXAHEDRON_EDGES} 0374 1265 0154 3267 0123 4567 01234567`),
];

export const MOST_DEGREE = 4;
export const MOST_CELL_NODES = (MOST_DEGREE + 1) ** 3;

const nodeAt = (nodes: readonly number[][], point: readonly number[]): number =>
  nodes.findIndex((node) => node.every((value, axis) => Math.abs(value - point[axis]) < 1e-9));

/** A cell of degree 3 or 4. Along every edge its nodes are the Gauss-Lobatto points, so triangles and quads fit together. */
function higher(linear: CellType, degree: number): CellType {
  const further = latticeOf(linear, degree)
    .map((steps) => lobattoPoint(linear, degree, steps))
    .filter((point) => nodeAt(linear.corners, point) < 0);
  const corners = [...linear.corners, ...further];
  const facets = linear.facets.map((facet) => {
    const type = withDegree(cellTypeOf(linear.dimension - 1, facet.length)!, degree);
    return type.corners.map((xi) => {
      const weights = cornerWeights(linearOf(type), xi);
      const along = (axis: number): number => sum(facet.map((corner, at) => weights[at] * corners[corner][axis]));
      return nodeAt(
        corners,
        corners[0].map((_, axis) => along(axis)),
      );
    });
  });
  return { ...linear, name: `${corners.length}-node ${linear.name}`, degree, corners, facets };
}

const SHAPES = CELL_TYPES.filter(({ dimension, degree }) => dimension > 0 && !degree);
const higherTypes = new Map<string, CellType>();

function nodeCountAt({ simplex, dimension }: CellType, degree: number): number {
  let count = 1;
  for (let axis = 1; axis <= dimension; axis++)
    count = simplex ? (count * (degree + axis)) / axis : count * (degree + 1);
  return count;
}

/** The full Lagrange cell of the same shape and this degree. */
export function withDegree(type: CellType, degree: number): CellType {
  if (type.dimension === 0) return type;
  if (degree <= 2) return cellTypeOf(type.dimension, nodeCountAt(type, degree))!;
  const linear = linearOf(type);
  const key = `${linear.name} ${degree}`;
  if (!higherTypes.has(key)) higherTypes.set(key, higher(linear, degree));
  return higherTypes.get(key)!;
}

/** The cell of the same shape and degree 1. */
export function linearOf(type: CellType): CellType {
  return withDegree(type, 1);
}

/** A cell cut into simplices of its own nodes, by dimension and node count. In 3D, curved cells are taken as straight. */
const PIECES: Record<number, string>[] = [
  { 2: "01" },
  { 3: "012", 4: "012 023", 6: "035 314 542 345", 8: "047 415 526 637 457 567", 9: "048 087 415 458 852 826 786 763" },
  { 4: "0123", 8: "0126 0236 0376 0746 0456 0516" },
];

const subcells = new Map<CellType, number[][]>();

/** The cells of degree 1 between its own nodes. One that lacks inner nodes stays whole. */
export function subcellsOf(type: CellType): number[][] {
  if (!subcells.has(type)) {
    const { degree, corners } = type;
    const nodes = degree && latticeOf(type, degree).map((steps) => nodeAt(corners, lobattoPoint(type, degree, steps)));
    const whole = !nodes || nodes.includes(-1);
    subcells.set(
      type,
      whole ? [range(cornerCountOf(type))] : latticePieces(type, degree).map((piece) => piece.map((at) => nodes[at])),
    );
  }
  return subcells.get(type)!;
}

export function piecesOfCell(type: CellType): number[][] {
  if (type.dimension === 2 && type.degree! > 2) {
    const cuts = piecesOfCell(linearOf(type));
    return subcellsOf(type).flatMap((subcell) => cuts.map((cut) => cut.map((corner) => subcell[corner])));
  }
  const byCount = PIECES[type.dimension - 1];
  return table(byCount[type.corners.length] ?? byCount[cornerCountOf(type)]);
}

/** The true corners, which come first among its nodes. */
export function cornerCountOf({ simplex, dimension }: CellType): number {
  return simplex ? dimension + 1 : 2 ** dimension;
}

/** The count tells the type, but for 20 nodes in 3D: those are a hexahedron's unless `degree` is 3. */
export function cellTypeOf(dimension: number, nodeCount: number, degree?: number): CellType | undefined {
  const known = CELL_TYPES.find((type) => type.dimension === dimension && type.corners.length === nodeCount);
  if (known && degree !== 3) return known;
  for (const shape of SHAPES) {
    for (let own = 3; shape.dimension === dimension && own <= MOST_DEGREE; own++)
      if (nodeCountAt(shape, own) === nodeCount) return withDegree(shape, own);
  }
  return known;
}

/** The line, quad or hexahedron. */
export function cubeOf(dimension: number): CellType {
  return cellTypeOf(dimension, 2 ** dimension)!;
}

/** The order of its nodes that turns a cell inside out. */
export function mirroredOrder({ corners, dimension }: CellType): number[] {
  const mirrored = ([first, second, ...rest]: number[]): number[] =>
    dimension === 1 ? [1 - first] : [second, first, ...rest];
  return corners.map((corner) => nodeAt(corners, mirrored(corner)));
}
