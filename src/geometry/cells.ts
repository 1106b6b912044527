/** The shape of a mesh cell: its corners in the unit cube or simplex, in VTK order, and its facets. */
export interface CellType {
  name: string;
  dimension: number;
  simplex: boolean;
  /** Of its basis, if that is not 1. Its further nodes then follow the true corners. */
  degree?: number;
  corners: number[][];
  /** Corner numbers; in 2D they run anticlockwise round the cell. */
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

const CELL_TYPES: CellType[] = [
  CUBIC_LINE,
  { name: "point", dimension: 0, simplex: true, corners: [[]], facets: [] },
  { name: "line", dimension: 1, simplex: true, corners: table("0 1"), facets: table("0 1") },
  { name: "triangle", dimension: 2, simplex: true, corners: table("00 10 01"), facets: table("01 12 20") },
  { name: "quad", dimension: 2, simplex: false, corners: table("00 10 11 01"), facets: table("01 12 23 30") },
  {
    name: "tetrahedron",
    dimension: 3,
    simplex: true,
    corners: table("000 100 010 001"),
    facets: table("021 013 123 032"),
  },
  {
    name: "hexahedron",
    dimension: 3,
    simplex: false,
    corners: table("000 100 110 010 001 101 111 011"),
    facets: table("0321 4567 0154 1265 2376 3047"),
  },
];

export function cellTypeOf(dimension: number, cornerCount: number): CellType | undefined {
  return CELL_TYPES.find((type) => type.dimension === dimension && type.corners.length === cornerCount);
}

/** The line, quad or hexahedron. */
export function cubeOf(dimension: number): CellType {
  return cellTypeOf(dimension, 2 ** dimension)!;
}
