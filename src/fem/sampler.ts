// A finite element function and its gradient at millions of points of another mesh, without allocating.
import { sum } from "../base/arrays.ts";
import { type CellType, withDegree } from "../geometry/cells.ts";
import { countOf, type Mesh, typeOfCell } from "../geometry/mesh.ts";
import { eliminate } from "../linalg/elimination.ts";
import { CellBuckets } from "./cell-buckets.ts";
import { Monomials } from "./monomials.ts";
import { basisAt } from "./shape-functions.ts";

/** In units of the reference cell: how far outside it a point counts as inside, and how far a cell is extrapolated. */
const SLACK = 1e-9;
const REACH = 0.3;
/** A curved cell cannot hold a point that its tangent map puts this far outside. */
const FAR = 0.8;
const NEWTON_STEPS = 12;

/** A cell type's basis in monomials about its centre. */
interface Expansion {
  simplex: boolean;
  centre: number;
  monomials: Monomials;
  /** By monomial, then node. */
  weights: Float64Array;
}

const expansions = new Map<CellType, Expansion>();

function expansionOf(type: CellType): Expansion {
  if (expansions.has(type)) return expansions.get(type)!;
  const { simplex, dimension, degree = 1 } = type;
  const centre = simplex ? 1 / (dimension + 1) : 0.5;
  const monomials = new Monomials(dimension, degree, (powers) => !simplex || sum(powers) <= degree);
  const points = withDegree(type, degree).corners;
  const vandermonde = Float64Array.from(points.flatMap((xi) => [...monomials.moveTo(xi.map((x) => x - centre))]));
  const weights = Float64Array.from(points.flatMap((xi) => basisAt(type, xi).values));
  eliminate(vandermonde, points.length, weights, type.corners.length);
  return expansions.set(type, { simplex, centre, monomials, weights }).get(type)!;
}

export class Sampler {
  /** Where `find` last ended, with the reference point measured from the cell's centre. */
  cell = 0;
  private readonly xi: Float64Array;
  private readonly mesh: Mesh;
  private readonly width: number;
  private readonly buckets: CellBuckets;
  private readonly expansions: Expansion[] = [];
  /** Per cell and monomial: the coefficients of the coordinates, and then of the function. */
  private readonly coefficients: Float64Array;
  private readonly starts: Int32Array;
  /** Per cell: ∂ξ/∂x at its centre, and whether that holds all over it. */
  private readonly tangents: Float64Array;
  private readonly affine: Uint8Array;
  private readonly jacobian: Float64Array;
  private readonly inverse: Float64Array;
  private readonly place: Float64Array;

  /** `nodal` runs by node, and has `width` numbers for each. */
  constructor(mesh: Mesh, nodal: ArrayLike<number> = [], width = 0) {
    const d = mesh.dimension;
    const count = countOf(mesh.cells);
    this.mesh = mesh;
    this.width = width;
    this.buckets = new CellBuckets(mesh);
    [this.xi, this.place] = [new Float64Array(d), new Float64Array(d)];
    [this.jacobian, this.inverse] = [new Float64Array(d * d), new Float64Array(d * d)];
    this.starts = new Int32Array(count + 1);
    for (let cell = 0; cell < count; cell++) {
      const expansion = (this.expansions[this.nodeCount(cell)] ??= expansionOf(typeOfCell(mesh, cell)));
      this.starts[cell + 1] = this.starts[cell] + expansion.monomials.count * (d + width);
    }
    this.coefficients = new Float64Array(this.starts[count]);
    this.tangents = new Float64Array(count * d * d);
    this.affine = new Uint8Array(count);
    for (let cell = 0; cell < count; cell++) this.expand(cell, nodal);
  }

  /**
   * Moves to the point whose coordinates start at `x[at]`; false if no cell is near it. Two meshes follow a curved
   * border differently, so the nearest cell is extrapolated, and one of `region`, if given, is preferred.
   */
  find(x: ArrayLike<number>, at: number, region?: number): boolean {
    const { regions } = this.mesh;
    const foreign = region !== undefined && regions !== undefined;
    if (!(foreign && regions[this.cell] !== region) && this.enter(this.cell, x, at) <= SLACK) return true;
    const { start, cells } = this.buckets;
    const bucket = this.buckets.bucketOf(x, at);
    let best = -1;
    let least = REACH;
    for (let k = start[bucket]; k < start[bucket + 1]; k++) {
      const outside = this.enter(cells[k], x, at) + (foreign && regions[cells[k]] !== region ? REACH / 2 : 0);
      if (outside <= SLACK) return true;
      if (!(outside < least)) continue;
      best = cells[k];
      least = outside;
    }
    if (best >= 0) this.enter(best, x, at);
    return best >= 0;
  }

  /** The point that was found, in the reference cell. */
  get referencePoint(): number[] {
    return Array.from(this.xi, (x) => x + this.expansions[this.nodeCount(this.cell)].centre);
  }

  /** Writes the function and its gradient (by entry, then axis) at the point that was found, as point `q` of a list. */
  read(values: Float64Array, gradients: Float64Array, q: number): void {
    const { cell, width, coefficients, mesh } = this;
    const d = mesh.dimension;
    const { monomials } = this.expansions[this.nodeCount(cell)];
    const { count, values: powers, slopes } = monomials;
    if (this.affine[cell]) monomials.moveWithSlopesTo(this.xi);
    else this.linearise(cell);
    const inverse = this.affine[cell] ? this.tangents : this.inverse;
    const from = this.affine[cell] ? cell * d * d : 0;
    for (let entry = 0, to = q * width; entry < width; entry++, to++) {
      const first = this.starts[cell] + d + entry;
      let value = 0;
      for (let k = 0; k < count; k++) value += powers[k] * coefficients[first + k * (d + width)];
      values[to] = value;
      for (let axis = 0; axis < d; axis++) gradients[to * d + axis] = 0;
      for (let own = 0; own < d; own++) {
        let slope = 0;
        for (let k = 1; k < count; k++) slope += slopes[k * d + own] * coefficients[first + k * (d + width)];
        for (let axis = 0; axis < d; axis++) gradients[to * d + axis] += slope * inverse[from + own * d + axis];
      }
    }
  }

  private nodeCount(cell: number): number {
    return this.mesh.cells.start[cell + 1] - this.mesh.cells.start[cell];
  }

  private expand(cell: number, nodal: ArrayLike<number>): void {
    const { coefficients, width } = this;
    const { dimension: d, coordinates, cells } = this.mesh;
    const n = this.nodeCount(cell);
    const { monomials, weights } = this.expansions[n];
    let bend = 0;
    let size = 0;
    for (let k = 0, to = this.starts[cell]; k < monomials.count; k++, to += d + width) {
      for (let a = 0; a < n; a++) {
        const node = cells.nodes[cells.start[cell] + a];
        for (let axis = 0; axis < d; axis++)
          coefficients[to + axis] += weights[k * n + a] * coordinates[node * d + axis];
        for (let entry = 0; entry < width; entry++)
          coefficients[to + d + entry] += weights[k * n + a] * nodal[node * width + entry];
      }
      for (let axis = 0; k > 0 && axis < d; axis++) {
        if (k <= d) size += Math.abs(coefficients[to + axis]);
        else bend += Math.abs(coefficients[to + axis]);
      }
    }
    this.affine[cell] = Number(bend <= 1e-11 * size);
    this.xi.fill(0);
    this.linearise(cell);
    this.tangents.set(this.inverse, cell * d * d);
  }

  /** At the present reference point: sets `inverse` to ∂ξ/∂x, and `place` to the place in space. */
  private linearise(cell: number): void {
    const { coefficients, jacobian, inverse, place, width } = this;
    const d = this.mesh.dimension;
    const { monomials } = this.expansions[this.nodeCount(cell)];
    monomials.moveWithSlopesTo(this.xi);
    for (let axis = 0; axis < d; axis++) {
      const first = this.starts[cell] + axis;
      place[axis] = 0;
      for (let k = 0; k < monomials.count; k++)
        place[axis] += monomials.values[k] * coefficients[first + k * (d + width)];
      for (let own = 0; own < d; own++) {
        let slope = 0;
        for (let k = 1; k < monomials.count; k++)
          slope += monomials.slopes[k * d + own] * coefficients[first + k * (d + width)];
        jacobian[axis * d + own] = slope;
        inverse[axis * d + own] = Number(axis === own);
      }
    }
    eliminate(jacobian, d, inverse, d);
  }

  /** Moves to the point's place in this cell, and returns how far outside it that is. */
  private enter(cell: number, x: ArrayLike<number>, at: number): number {
    const { xi, place, inverse, tangents, coefficients } = this;
    const d = xi.length;
    this.cell = cell;
    for (let own = 0; own < d; own++) {
      let along = 0;
      for (let axis = 0; axis < d; axis++)
        along += tangents[(cell * d + own) * d + axis] * (x[at + axis] - coefficients[this.starts[cell] + axis]);
      xi[own] = along;
    }
    const guessed = this.outside();
    if (this.affine[cell] || guessed > FAR) return guessed;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      this.linearise(cell);
      let moved = 0;
      for (let own = 0; own < d; own++) {
        let change = 0;
        for (let axis = 0; axis < d; axis++) change += inverse[own * d + axis] * (x[at + axis] - place[axis]);
        xi[own] += change;
        moved += Math.abs(change);
      }
      // The next step would be about the square of this one.
      if (moved < 1e-7) return this.outside();
    }
    return Infinity;
  }

  private outside(): number {
    const { xi } = this;
    const { simplex, centre } = this.expansions[this.nodeCount(this.cell)];
    let beyond = 0;
    let total = 0;
    for (let own = 0; own < xi.length; own++) {
      beyond = Math.max(beyond, (simplex ? -xi[own] : Math.abs(xi[own])) - centre);
      total += xi[own];
    }
    return simplex ? Math.max(beyond, total - centre) : beyond;
  }
}
