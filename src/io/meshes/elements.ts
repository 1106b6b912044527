// The element types of the mesh formats. The lab's node order is VTK's.

export interface ElementType {
  name: string;
  dimension: number;
  nodes: number;
  /** Whether the lab has such a cell. Others may still lie on the boundary. */
  solvable: boolean;
  /** For each of the lab's nodes, its place in the file's list, where the orders differ. */
  order?: number[];
}

const DIMENSIONS = {
  point: 0,
  line: 1,
  triangle: 2,
  quad: 2,
  polygon: 2,
  tetrahedron: 3,
  hexahedron: 3,
  wedge: 3,
  pyramid: 3,
  polyhedron: 3,
};
export type ElementShape = keyof typeof DIMENSIONS;
const SOLVABLE: Partial<Record<ElementShape, number[]>> = {
  triangle: [3, 6],
  quad: [4, 8, 9],
  tetrahedron: [4, 10],
  hexahedron: [8, 20, 27],
};

export function elementType(shape: ElementShape, nodes: number, order?: number[]): ElementType {
  const solvable = SOLVABLE[shape]?.includes(nodes) ?? false;
  return { name: `${nodes}-node ${shape}`, dimension: DIMENSIONS[shape], nodes, solvable, order };
}

const GMSH_HEXAHEDRON_20 = [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15];
const GMSH_ORDERS: Record<number, number[] | undefined> = {
  11: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8],
  12: [...GMSH_HEXAHEDRON_20, 22, 23, 21, 24, 20, 25, 26],
  17: GMSH_HEXAHEDRON_20,
};

/** By shape, Gmsh's number for each count of nodes. */
const GMSH_CODES: Partial<Record<ElementShape, Record<number, number>>> = {
  point: { 1: 15 },
  line: { 2: 1, 3: 8, 4: 26, 5: 27, 6: 28 },
  triangle: { 3: 2, 6: 9, 9: 20, 10: 21, 12: 22, 15: 23, 21: 25 },
  quad: { 4: 3, 8: 16, 9: 10, 16: 36, 25: 37, 36: 38 },
  tetrahedron: { 4: 4, 10: 11, 20: 29, 35: 30, 56: 31 },
  hexahedron: { 8: 5, 20: 17, 27: 12, 64: 92, 125: 93 },
  wedge: { 6: 6, 15: 18, 18: 13 },
  pyramid: { 5: 7, 13: 19, 14: 14 },
};

export const GMSH_TYPES = new Map(
  Object.entries(GMSH_CODES).flatMap(([shape, codes]) =>
    Object.entries(codes).map(
      ([nodes, code]) => [code, elementType(shape as ElementShape, Number(nodes), GMSH_ORDERS[code])] as const,
    ),
  ),
);

/** VTK's cell types, with their counts of nodes where those are fixed. */
const VTK_CELLS: Record<number, [shape: ElementShape, nodes?: number, order?: number[]] | undefined> = {
  0: ["point"],
  1: ["point"],
  2: ["point"],
  3: ["line", 2],
  4: ["line"],
  5: ["triangle", 3],
  7: ["polygon"],
  8: ["quad", 4, [0, 1, 3, 2]],
  9: ["quad", 4],
  10: ["tetrahedron", 4],
  11: ["hexahedron", 8, [0, 1, 3, 2, 4, 5, 7, 6]],
  12: ["hexahedron", 8],
  13: ["wedge", 6],
  14: ["pyramid", 5],
  21: ["line", 3],
  22: ["triangle", 6],
  23: ["quad", 8],
  24: ["tetrahedron", 10],
  25: ["hexahedron", 20],
  26: ["wedge", 15],
  27: ["pyramid", 13],
  28: ["quad", 9],
  29: ["hexahedron", 27],
  32: ["wedge", 18],
  34: ["triangle", 7],
  35: ["line", 4],
  42: ["polyhedron"],
  // Lagrange cells, whose nodes are those of the fixed types up to degree 2.
  68: ["line"],
  69: ["triangle"],
  70: ["quad"],
  71: ["tetrahedron"],
  72: ["hexahedron", 8],
};

export function vtkType(code: number, count: number): ElementType | undefined {
  const [shape, nodes = count, order] = VTK_CELLS[code] ?? [];
  if (shape === "polygon" && (count === 3 || count === 4)) return elementType(count === 3 ? "triangle" : "quad", count);
  return shape && elementType(shape, nodes, order);
}

/** The numbers that the formats give to one of the lab's cells or facets. */
export function codesOf(dimension: number, nodes: number): { gmsh: number; vtk: number; order?: number[] } {
  const fits = (type: ElementType): boolean =>
    type.dimension === dimension && type.nodes === nodes && (type.solvable || dimension < 2);
  const [gmsh, { order }] = [...GMSH_TYPES].find(([, type]) => fits(type))!;
  const vtk = [1, 3, 21, 35, 5, 9, 10, 12, 22, 23, 24, 25, 28, 29].find((code) => fits(vtkType(code, 1)!))!;
  return { gmsh, vtk, order };
}
