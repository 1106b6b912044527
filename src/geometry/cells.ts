import { sum } from "../base/arrays.ts";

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

/** Its nodes are the Gauss-Lobatto points. */
export const CUBIC_LINE: CellType = {
  name: "cubic line",
  dimension: 1,
  simplex: true,
  degree: 3,
  corners: [[0], [1], [0.5 - Math.sqrt(0.05)], [0.5 + Math.sqrt(0.05)]],
  facets: table("0 1"),
};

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
  CUBIC_LINE,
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

/** A cell cut into simplices of its own nodes, by dimension and node count. In 3D, curved cells are taken as straight. */
const PIECES: Record<number, string>[] = [
  { 2: "01" },
  { 3: "012", 4: "012 023", 6: "035 314 542 345", 8: "047 415 526 637 457 567", 9: "048 087 415 458 852 826 786 763" },
  { 4: "0123", 8: "0126 0236 0376 0746 0456 0516" },
];

export function piecesOfCell(type: CellType): number[][] {
  const byCount = PIECES[type.dimension - 1];
  return table(byCount[type.corners.length] ?? byCount[cornerCountOf(type)]);
}

/** The true corners, which come first among its nodes. */
export function cornerCountOf({ simplex, dimension }: CellType): number {
  return simplex ? dimension + 1 : 2 ** dimension;
}

export function cellTypeOf(dimension: number, cornerCount: number): CellType | undefined {
  return CELL_TYPES.find((type) => type.dimension === dimension && type.corners.length === cornerCount);
}

/** The line, quad or hexahedron. */
export function cubeOf(dimension: number): CellType {
  return cellTypeOf(dimension, 2 ** dimension)!;
}

/** The order of its nodes that turns a cell inside out. */
export function mirroredOrder({ corners, dimension }: CellType): number[] {
  const mirrored = ([first, second, ...rest]: number[]): number[] =>
    dimension === 1 ? [1 - first] : [second, first, ...rest];
  return corners.map((corner) => corners.findIndex((other) => String(other) === String(mirrored(corner))));
}
