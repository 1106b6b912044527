// The structured mesh of one level: equal boxes, each whole or cut into simplices along its main diagonal.
import { filled, product, range, stridesOf, sum } from "../../base/arrays.ts";
import { CellValues } from "../../fem/cell-values.ts";
import { gaussRule, type Quadrature, stiffnessRule } from "../../fem/quadrature.ts";
import { simplexRule } from "../../fem/simplex-rules.ts";
import type { CellType } from "../../geometry/cells.ts";
import { elevated } from "../../geometry/elevated.ts";
import { countOf, type Mesh, nodeAt, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { boxMesh } from "../../geometry/meshers/box.ts";
import type { CellElement } from "../medium/medium.ts";
import { degreeOfElement } from "./levels.ts";

/**
 * Positive weights, exact to degree 2q − 1 on a simplex and max(2q − 1, q + 1) on a box (Abdulle and Bai, section 3). A
 * line takes the rule of a box, since its midpoint would converge exponentially and hide the order.
 */
export function levelRule(type: CellType): Quadrature {
  const { simplex, dimension, degree = 1 } = type;
  if (!simplex || dimension === 1 || degree === 4)
    return gaussRule(type, degree + (simplex && dimension === 3 ? 2 : 1));
  return degree === 1 ? stiffnessRule(type) : simplexRule(dimension, degree + 1);
}

/** One of the elements of a box. */
export interface Piece {
  values: CellValues;
  /** Each node's place in the box, in steps of h over the degree. */
  steps: number[][];
}

/** Elements run by box and then piece, and quadrature points by element. */
export class LevelGrid {
  readonly cells: readonly number[];
  readonly sides: readonly number[];
  readonly element: CellElement;
  readonly degree: number;
  readonly pieces: Piece[];
  readonly pointCount: number;
  /** The quadrature points of one box, in shares of it. */
  private readonly offsets: number[][];
  private keptPlaces: Float64Array[] | undefined;

  constructor(cells: readonly number[], sides: readonly number[], element: CellElement) {
    this.cells = cells;
    this.sides = sides;
    this.element = element;
    this.degree = degreeOfElement(element);
    const spacing = sides.map((side, axis) => side / cells[axis]);
    const box = this.meshOver(spacing, filled(cells.length, 1));
    this.pieces = range(countOf(box.cells)).map((piece) => {
      const [type, nodes] = [typeOfCell(box, piece), nodesOf(box.cells, piece)];
      const values = new CellValues(type, levelRule(type));
      values.moveTo(box.coordinates, nodes);
      return { values, steps: Array.from(nodes, (node) => this.stepsOf(nodeAt(box, node))) };
    });
    // Points that share a coordinate are to share it to the last digit, so that their finer cells are seen to be equal.
    this.offsets = this.pieces.flatMap(({ values: { x, pointCount } }) =>
      range(pointCount).map((q) => spacing.map((h, axis) => Number((x[q * cells.length + axis] / h).toFixed(13)))),
    );
    this.pointCount = product(cells) * this.offsets.length;
  }

  /** The entries of all element matrices, for so many components. */
  entryCount(components: number): number {
    return product(this.cells) * sum(this.pieces.map(({ steps }) => (steps.length * components) ** 2));
  }

  get nodeCount(): number {
    return product(this.cells) * this.degree ** this.cells.length;
  }

  /** The quadrature points from the grid's corner, one array per axis. */
  get places(): Float64Array[] {
    const { cells, sides, offsets } = this;
    const strides = stridesOf(cells);
    return (this.keptPlaces ??= cells.map((count, axis) =>
      new Float64Array(this.pointCount).map((_, point) => {
        const index = Math.floor(point / offsets.length / strides[axis]) % count;
        return (sides[axis] * (index + offsets[point % offsets.length][axis])) / count;
      }),
    ));
  }

  /** How many different points are left if only these axes are looked at. */
  distinctAlong(axes: readonly number[]): number {
    const inBox = new Set(this.offsets.map((offset) => axes.map((axis) => offset[axis]).join()));
    return inBox.size * product(axes.map((axis) => this.cells[axis]));
  }

  /** A node's place, in steps of h over the degree. */
  stepsOf(node: readonly number[]): number[] {
    return node.map((x, axis) => Math.round((x * this.degree * this.cells[axis]) / this.sides[axis]));
  }

  mesh(): Mesh {
    return this.meshOver(this.sides, this.cells);
  }

  private meshOver(sides: readonly number[], cells: readonly number[]): Mesh {
    return elevated(boxMesh(filled(cells.length, 0), sides, cells, this.element.startsWith("P")), this.degree);
  }
}
