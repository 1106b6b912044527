// Linear interpolation on the Delaunay mesh of some vertices, in any dimension and without building that mesh. Of all
// convex weights that give a point x, those of its Delaunay simplex make Σ λ |v|² least (Rajan 1994): a small linear
// programme, which the simplex method solves in a few pivots.
import { range } from "../base/arrays.ts";

const MAX_PIVOTS = 200;
/** In a box of size about 1. */
const ROUNDING = 1e-12;

export class DelaunayWeights {
  /** The vertices of the simplex that was last found, and the point's weights on them. */
  readonly simplex: Int32Array;
  readonly weights: Float64Array;
  private readonly dimension: number;
  private readonly vertices: Float64Array;
  private readonly heights: Float64Array;
  /** Row i takes (x, 1) to the weight of the simplex's vertex i. */
  private readonly inverse: Float64Array;
  private readonly entering: Float64Array;
  private readonly plane: Float64Array;
  private found = false;

  /**
   * The first 2^d vertices are the corners of a box that holds every point; bit a of a corner's number says that it is
   * at the far end of axis a. `lifts` are tiny and unequal, and decide between vertices that lie on one sphere.
   */
  constructor(dimension: number, vertices: Float64Array, lifts: ArrayLike<number>) {
    this.dimension = dimension;
    this.vertices = vertices;
    this.heights = Float64Array.from(lifts);
    vertices.forEach((x, at) => (this.heights[Math.floor(at / dimension)] += x * x));
    this.simplex = new Int32Array(dimension + 1);
    this.inverse = new Float64Array((dimension + 1) ** 2);
    [this.weights, this.entering, this.plane] = range(3).map(() => new Float64Array(dimension + 1));
  }

  /** Finds the simplex of point number `index` of `points`. */
  locate(points: Float64Array, index: number): void {
    const { weights } = this;
    this.weigh(weights, points, index);
    if (this.found && weights.every((weight) => weight >= 0)) return;
    this.startInBox(points.subarray(index * this.dimension));
    for (let pivots = 0; ; pivots++) {
      this.weigh(weights, points, index);
      const vertex = this.deepestInSphere();
      this.found = vertex < 0;
      // Every simplex on the way holds the point, so the weights are sound even if the pivots cycle.
      if (this.found || pivots === MAX_PIVOTS) return;
      this.admit(vertex);
    }
  }

  private weigh(out: Float64Array, points: Float64Array, index: number): void {
    const { dimension: d, inverse } = this;
    for (let i = 0; i <= d; i++) {
      out[i] = inverse[i * (d + 1) + d];
      for (let axis = 0; axis < d; axis++) out[i] += inverse[i * (d + 1) + axis] * points[index * d + axis];
    }
  }

  /** The simplex of Kuhn's triangulation of the box that holds x. */
  private startInBox(x: Float64Array): void {
    const { dimension: d, vertices, simplex, inverse } = this;
    const side = (axis: number): number => vertices[(2 ** d - 1) * d + axis] - vertices[axis];
    const share = (axis: number): number => (x[axis] - vertices[axis]) / side(axis);
    inverse.fill(0);
    inverse[d] = 1;
    simplex[0] = 0;
    range(d)
      .toSorted((a, b) => share(b) - share(a))
      .forEach((axis, k) => {
        simplex[k + 1] = simplex[k] | (1 << axis);
        for (const [row, sign] of [
          [k, -1],
          [k + 1, 1],
        ]) {
          inverse[row * (d + 1) + axis] += sign / side(axis);
          inverse[row * (d + 1) + d] -= (sign * vertices[axis]) / side(axis);
        }
      });
  }

  /** −1 if the simplex's sphere is empty. */
  private deepestInSphere(): number {
    const { dimension: d, vertices, heights, simplex, inverse, plane } = this;
    plane.fill(0);
    for (let i = 0; i <= d; i++)
      for (let k = 0; k <= d; k++) plane[k] += heights[simplex[i]] * inverse[i * (d + 1) + k];
    let deepest = -1;
    let depth = 100 * ROUNDING;
    for (let vertex = 0; vertex < heights.length; vertex++) {
      let below = plane[d] - heights[vertex];
      for (let axis = 0; axis < d; axis++) below += plane[axis] * vertices[vertex * d + axis];
      if (below <= depth) continue;
      depth = below;
      deepest = vertex;
    }
    return deepest;
  }

  private admit(vertex: number): void {
    const { dimension: d, weights, entering, inverse } = this;
    this.weigh(entering, this.vertices, vertex);
    let leaving = -1;
    let least = Infinity;
    for (let i = 0; i <= d; i++) {
      const ratio = (Math.max(0, weights[i]) + ROUNDING) / entering[i];
      if (entering[i] < 1e-9 || ratio >= least) continue;
      least = ratio;
      leaving = i;
    }
    for (let k = 0; k <= d; k++) {
      const entry = (inverse[leaving * (d + 1) + k] /= entering[leaving]);
      for (let i = 0; i <= d; i++) if (i !== leaving) inverse[i * (d + 1) + k] -= entering[i] * entry;
    }
    this.simplex[leaving] = vertex;
  }
}
