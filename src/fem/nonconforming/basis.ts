// The P1-nonconforming functions of a mesh, as a subspace of the broken Q1 functions: a linear function is exact in the
// isoparametric Q1. Matrices and loads are assembled on the broken mesh, and then restricted.
import { extent, range, sum } from "../../base/arrays.ts";
import { connectivityOf, countOf, type Mesh, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { entryIndex, type Pattern } from "../../linalg/sparse/pattern.ts";
import { Space } from "../space.ts";
import type { Completion } from "./completion.ts";
import { coefficientsOf, writeCornerValues } from "./element.ts";
import type { Topology } from "./topology.ts";

/** The added functions may bring this many entries to the cells' matrices. Thousands of holes can take more. */
const MAX_ADDED_ENTRIES = 2e7;

export class NonconformingBasis {
  /** Has a node for each function, the vertices' first. Its cells list the functions that reach into each cell. */
  readonly space: Space;
  /** How many functions there are besides the vertices', and how many had to be left out. */
  readonly added: number;
  readonly omitted: number;
  /** For each entry of the lists in `space`, that function's values at the cell's four corners. */
  private readonly corners: Float64Array;

  constructor({ mesh, kinematics }: Space, { edgeOf, vertexOf, cornerOf }: Topology, { count, midpoints }: Completion) {
    const edgesOf = (cell: number): number[] => Array.from(edgeOf.subarray(4 * cell, 4 * cell + 4));
    const reaching = range(countOf(mesh.cells)).map((cell) =>
      count === 0 ? [] : [...new Set(edgesOf(cell).flatMap((edge) => [...(midpoints[edge]?.keys() ?? [])]))],
    );
    const affordable = sum(reaching.map(({ length }) => length ** 2)) <= MAX_ADDED_ENTRIES;
    [this.added, this.omitted] = affordable ? [count, 0] : [0, count];
    const cells = connectivityOf(
      reaching.map((numbers, cell) => [
        ...vertexOf.subarray(4 * cell, 4 * cell + 4),
        ...(affordable ? numbers.map((number) => cornerOf.length + number) : []),
      ]),
    );

    const corners = new Float64Array(4 * cells.nodes.length);
    const matrix = new Float64Array(16);
    for (let cell = 0; cell < reaching.length; cell++) {
      writeCornerValues(matrix, mesh.coordinates, 8 * cell);
      const first = 4 * cells.start[cell];
      for (let at = 0; at < 16; at++) corners[first + at] = matrix[4 * (at & 3) + (at >> 2)];
      for (let k = 0; affordable && k < reaching[cell].length; k++) {
        const c = coefficientsOf(edgesOf(cell).map((edge) => midpoints[edge]?.get(reaching[cell][k]) ?? 0));
        for (let at = 0; at < 16; at++) corners[first + 16 + 4 * k + (at >> 2)] += matrix[at] * c[at & 3];
      }
    }
    this.corners = corners;

    // An added function runs across the part. Placed beyond it, it falls into the first separator that it crosses.
    const [least, greatest] = extent(mesh.coordinates);
    const coordinates = new Float64Array(2 * (cornerOf.length + this.added)).fill(2 * greatest - least);
    cornerOf.forEach((corner, vertex) => coordinates.set(nodeAt(mesh, corner), 2 * vertex));
    const numbering: Mesh = { dimension: 2, coordinates, cells, facets: connectivityOf([]), boundaries: new Map() };
    this.space = new Space(numbering, kinematics);
  }

  /** The values at the broken mesh's nodes of the function with these coefficients. */
  expand(coefficients: Float64Array): Float64Array {
    const values = new Float64Array(4 * countOf(this.space.mesh.cells));
    this.forEachValue((corner, unknown, value) => (values[corner] += value * coefficients[unknown]));
    return values;
  }

  restrictLoad(broken: Float64Array): Float64Array {
    const load = new Float64Array(this.space.size);
    this.forEachValue((corner, unknown, value) => (load[unknown] += value * broken[corner]));
    return load;
  }

  /** `broken` is block diagonal, with 16 entries to a cell. The result follows `pattern`, which is that of `space`. */
  restrictMatrix(pattern: Pattern, broken: Float64Array): Float64Array {
    const { corners } = this;
    const { cells } = this.space.mesh;
    const matrix = new Float64Array(pattern.columns.length);
    const forces = new Float64Array(4);
    for (let cell = 0; cell < countOf(cells); cell++) {
      const unknowns = nodesOf(cells, cell);
      const first = 4 * cells.start[cell];
      for (let j = 0; j < unknowns.length; j++) {
        forces.fill(0);
        for (let at = 0; at < 16; at++) forces[at >> 2] += broken[16 * cell + at] * corners[first + 4 * j + (at & 3)];
        for (let i = 0; i < unknowns.length; i++) {
          let entry = 0;
          for (let a = 0; a < 4; a++) entry += corners[first + 4 * i + a] * forces[a];
          matrix[entryIndex(pattern, unknowns[i], unknowns[j])] += entry;
        }
      }
    }
    return matrix;
  }

  private forEachValue(visit: (corner: number, unknown: number, value: number) => void): void {
    const { start, nodes } = this.space.mesh.cells;
    for (let cell = 0; cell + 1 < start.length; cell++) {
      for (let at = start[cell]; at < start[cell + 1]; at++)
        for (let a = 0; a < 4; a++) visit(4 * cell + a, nodes[at], this.corners[4 * at + a]);
    }
  }
}
