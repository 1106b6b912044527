import type { CellType } from "../geometry/cells.ts";
import type { Quadrature } from "./quadrature.ts";
import { basisAt } from "./shape-functions.ts";

/** Shape functions, their gradients and the volume element at the quadrature points of one cell or facet at a time. */
export class CellValues {
  readonly type: CellType;
  /** Of the space; one more than the type's for a facet. */
  readonly dimension: number;
  readonly nodeCount: number;
  readonly pointCount: number;
  /** By point, then node. */
  readonly N: Float64Array;
  /** By point, then node, then axis. Not for facets. */
  readonly dNdx: Float64Array;
  /** Negative where a cell is inverted. */
  readonly dOmega: Float64Array;
  /** By point, then axis. */
  readonly x: Float64Array;
  /** By point, then axis. Only for facets in 2D and 3D. */
  readonly normal: Float64Array;
  private readonly dNdxi: Float64Array;
  private readonly weights: readonly number[];
  /** Three rows ∂x/∂ξ, completed by those of the identity, and their cofactors. */
  private readonly jacobian = new Float64Array(9);
  private readonly cofactors = new Float64Array(9);

  constructor(type: CellType, { points, weights }: Quadrature, dimension = type.dimension) {
    const bases = points.map((point) => basisAt(type, point));
    this.type = type;
    this.dimension = dimension;
    this.nodeCount = type.corners.length;
    this.pointCount = points.length;
    this.weights = weights;
    this.N = Float64Array.from(bases.flatMap(({ values }) => values));
    this.dNdxi = Float64Array.from(bases.flatMap(({ slopes }) => slopes.flat()));
    this.dNdx = new Float64Array(this.N.length * dimension);
    this.dOmega = new Float64Array(points.length);
    this.x = new Float64Array(points.length * dimension);
    this.normal = new Float64Array(points.length * dimension);
  }

  /** Refills the tables for the cell with these nodes. */
  moveTo(coordinates: ArrayLike<number>, nodes: ArrayLike<number>): void {
    const { dimension: d, nodeCount: n, N, dNdxi, jacobian: J, cofactors: C, x } = this;
    const own = this.type.dimension;
    x.fill(0);
    for (let q = 0; q < this.pointCount; q++) {
      J.fill(0);
      for (let axis = d; axis < 3; axis++) J[4 * axis] = 1;
      for (let a = 0; a < n; a++) {
        for (let axis = 0; axis < d; axis++) {
          const coordinate = coordinates[nodes[a] * d + axis];
          x[q * d + axis] += N[q * n + a] * coordinate;
          for (let k = 0; k < own; k++) J[3 * k + axis] += dNdxi[(q * n + a) * own + k] * coordinate;
        }
      }
      for (let k = 0; k < 3; k++) {
        const u = 3 * ((k + 1) % 3);
        const v = 3 * ((k + 2) % 3);
        C[3 * k] = J[u + 1] * J[v + 2] - J[u + 2] * J[v + 1];
        C[3 * k + 1] = J[u + 2] * J[v] - J[u] * J[v + 2];
        C[3 * k + 2] = J[u] * J[v + 1] - J[u + 1] * J[v];
      }
      if (own === d) this.setGradients(q);
      else this.setNormal(q);
    }
  }

  private setGradients(q: number): void {
    const { dimension: d, nodeCount: n, dNdxi, dNdx, jacobian: J, cofactors: C } = this;
    const determinant = J[0] * C[0] + J[1] * C[1] + J[2] * C[2];
    this.dOmega[q] = this.weights[q] * determinant;
    for (let at = q * n * d; at < (q + 1) * n * d; at += d) {
      for (let axis = 0; axis < d; axis++) {
        let slope = 0;
        for (let k = 0; k < d; k++) slope += C[3 * k + axis] * dNdxi[at + k];
        dNdx[at + axis] = slope / determinant;
      }
    }
  }

  /** The cofactors of the missing row are normal to the facet; along an anticlockwise edge they point inwards. */
  private setNormal(q: number): void {
    const { dimension: d, cofactors: C } = this;
    const row = 3 * (d - 1);
    const measure = Math.hypot(C[row], C[row + 1], C[row + 2]);
    this.dOmega[q] = this.weights[q] * measure;
    for (let axis = 0; axis < d; axis++) this.normal[q * d + axis] = ((d === 2 ? -1 : 1) * C[row + axis]) / measure;
  }
}
