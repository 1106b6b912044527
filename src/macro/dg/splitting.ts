// Local refinement with no closure: a triangle is cut into four, and its neighbours are left with hanging nodes.
import { range } from "../../base/arrays.ts";
import { basisAt } from "../../fem/shape-functions.ts";
import { countOf, type Mesh, nodeAt, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { between } from "../../geometry/polygon.ts";
import { applyMatrix, transpose } from "../../linalg/dense.ts";
import { type Face, type Trace, UNIT_CORNERS } from "./faces.ts";

/** A cut this near to the end of a face, as a share of its cell's side, is at the end. */
const AT_END = 1e-9;
const MIDDLE = 3;

/** A cell of the given mesh, or a part of one. */
export interface Piece {
  root: number;
  /** Barycentric, in the root. */
  corners: number[][];
  level: number;
  /** The number of the first of its four children. Child k holds corner k, and the last lies between the others. */
  children?: number;
}

const others = (corner: number): number[] => [(corner + 1) % 3, (corner + 2) % 3];

/** The part of a face between two shares of its length. */
function partOf(face: Face, from: number, to: number): Face {
  const cut = (trace: Trace): Trace => ({
    ...trace,
    corners: [from, to].map((share) => between(trace.corners[0], trace.corners[1], share)),
  });
  return { ...face, plus: cut(face.plus), minus: face.minus && cut(face.minus) };
}

/** The cells of a mesh and all that they are cut into. Parts follow their root's map, so curved sides stay as they are. */
export class Forest {
  readonly pieces: Piece[];
  /** Between the children of each piece that is split. Their cells are numbers of pieces. */
  readonly cuts: Face[] = [];
  private readonly mesh: Mesh;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.pieces = range(countOf(mesh.cells)).map((root) => ({ root, corners: UNIT_CORNERS[mesh.dimension], level: 0 }));
  }

  /** The pieces that are not split. */
  leaves(): number[] {
    return range(this.pieces.length).filter((piece) => this.pieces[piece].children === undefined);
  }

  /** For triangles. */
  split(number: number): void {
    const { pieces } = this;
    const { root, corners, level } = pieces[number];
    const first = (pieces[number].children = pieces.length);
    const halfway = (a: number, b: number): number[] => between(corners[a], corners[b], 0.5);
    for (const k of range(3)) pieces.push({ root, corners: range(3).map((j) => halfway(j, k)), level: level + 1 });
    pieces.push({ root, corners: range(3).map((k) => halfway((k + 1) % 3, (k + 2) % 3)), level: level + 1 });
    for (const side of range(3)) {
      const ends = others(side).map((corner) => UNIT_CORNERS[2][corner]);
      this.cuts.push({
        plus: { cell: first + side, side, corners: ends },
        minus: { cell: first + MIDDLE, side, corners: ends.toReversed() },
      });
    }
  }

  /** Where some points of a piece's reference cell lie. */
  placesIn(number: number, points: readonly number[][]): number[][] {
    const { mesh } = this;
    const { root, corners } = this.pieces[number];
    const byAxis = transpose(Array.from(nodesOf(mesh.cells, root), (node) => nodeAt(mesh, node)));
    const toRoot = transpose(corners).slice(1);
    return points.map((xi) => {
      const inRoot = applyMatrix(toRoot, [xi.reduce((rest, share) => rest - share, 1), ...xi]);
      return applyMatrix(byAxis, basisAt(typeOfCell(mesh, root), inRoot).values);
    });
  }

  /** The faces between leaves into which a face between any pieces falls, in order along it. */
  resolved(face: Face): Face[] {
    for (const key of ["plus", "minus"] as const) {
      const trace = face[key];
      const first = trace && this.pieces[trace.cell].children;
      if (!trace || first === undefined) continue;
      const [near, far] = others(trace.side);
      const [from, to] = trace.corners.map((corner) => corner[near] - 0.5);
      if (from * to < 0 && Math.min(Math.abs(from), Math.abs(to)) > AT_END) {
        const share = from / (from - to);
        return [partOf(face, 0, share), partOf(face, share, 1)].flatMap((part) => this.resolved(part));
      }
      const child = from + to > 0 ? near : far;
      const corners = trace.corners.map((corner) => corner.map((weight, k) => 2 * weight - Number(k === child)));
      return this.resolved({ ...face, [key]: { cell: first + child, side: trace.side, corners } });
    }
    return [face];
  }
}
