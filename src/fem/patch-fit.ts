// The polynomial that fits the samples of some cells best.
import { sum } from "../base/arrays.ts";
import type { CellType } from "../geometry/cells.ts";
import { type Mesh, typeOfCell } from "../geometry/mesh.ts";
import { eliminate } from "../linalg/elimination.ts";
import { Monomials } from "./monomials.ts";
import type { Samples } from "./patch-samples.ts";

/** A term is left out if the samples tell less than this share of it from the terms before it. */
const LEAST_SHARE = 0.01;

const termsByType = new Map<CellType, Monomials>();

/** All of the cell's degree, and for quads and hexahedra also the products such as xy. */
function termsOf(type: CellType): Monomials {
  const { simplex, dimension, degree = 1 } = type;
  const keep = (powers: number[]): boolean => sum(powers) <= degree || (!simplex && Math.max(...powers) <= 1);
  if (!termsByType.has(type)) termsByType.set(type, new Monomials(dimension, degree, keep));
  return termsByType.get(type)!;
}

/** The corners that the reference axes of a quad or hexahedron lead to. */
const AXIS_ENDS = [1, 3, 4];

/** Coordinates are centred on a node and run along the edges of the first cell, so stretching or turning does no harm. */
export class PatchFit {
  /** Whether the samples fixed every term of the cells' degree. */
  complete = true;
  private readonly terms: Monomials;
  private readonly origin: Float64Array;
  private readonly frame: Float64Array;
  private readonly local: Float64Array;
  private readonly width: number;
  /** By term, then entry. */
  private readonly coefficients: Float64Array;

  constructor(mesh: Mesh, samples: Samples, cells: readonly number[], node: number) {
    const { dimension: d, coordinates } = mesh;
    const { width, cellStart, values } = samples;
    const type = typeOfCell(mesh, cells[0]);
    const n = (this.terms = termsOf(type)).count;
    const storage = new Float64Array(n * width + d * d + 2 * d);
    this.width = width;
    this.coefficients = storage;
    this.frame = storage.subarray(n * width, n * width + d * d);
    this.local = storage.subarray(-d);
    this.origin = coordinates.subarray(node * d, (node + 1) * d);

    const edges = new Float64Array(d * d);
    const first = mesh.cells.start[cells[0]];
    for (let own = 0; own < d; own++) {
      const [from, to] = [mesh.cells.nodes[first], mesh.cells.nodes[first + (type.simplex ? own + 1 : AXIS_ENDS[own])]];
      for (let axis = 0; axis < d; axis++)
        edges[axis * d + own] = coordinates[to * d + axis] - coordinates[from * d + axis];
      this.frame[own * d + own] = 1;
    }
    eliminate(edges, d, this.frame, d);

    const normal = new Float64Array(n * n);
    for (const cell of cells) {
      for (let sample = cellStart[cell]; sample < cellStart[cell + 1]; sample++) {
        const powers = this.termsAt(samples.coordinates, sample * d);
        for (let i = 0; i < n; i++) {
          for (let j = i; j < n; j++) normal[i * n + j] += powers[i] * powers[j];
          for (let entry = 0; entry < width; entry++)
            storage[i * width + entry] += powers[i] * values[sample * width + entry];
        }
      }
    }
    this.solve(normal, type.degree ?? 1);
  }

  /** Adds `weight` times the polynomial at the point whose coordinates start at `x[at]`. */
  addTo(total: Float64Array, weight: number, x: ArrayLike<number>, at: number): void {
    const { coefficients, width } = this;
    const powers = this.termsAt(x, at);
    for (let k = 0; k < powers.length; k++)
      for (let entry = 0; entry < width; entry++) total[entry] += weight * powers[k] * coefficients[k * width + entry];
  }

  private termsAt(x: ArrayLike<number>, at: number): Float64Array {
    const { local, frame, origin } = this;
    const d = local.length;
    for (let own = 0; own < d; own++) {
      local[own] = 0;
      for (let axis = 0; axis < d; axis++) local[own] += frame[own * d + axis] * (x[at + axis] - origin[axis]);
    }
    return this.terms.moveTo(local);
  }

  /** Eliminates in the upper triangle of the normal equations, term by term, passing over those that are not fixed. */
  private solve(normal: Float64Array, degree: number): void {
    const { coefficients: c, width, terms } = this;
    const n = terms.count;
    // Rounding is all that there is of a term that vanishes at every sample.
    const least = terms.exponents.map((_, k) => LEAST_SHARE ** (degree > 1 ? 3 : 1) * normal[k * n + k] + 1e-12);
    for (let k = 0; k < n; k++) {
      if (!(normal[k * n + k] > least[k])) {
        normal[k * n + k] = Infinity;
        this.complete &&= sum(terms.exponents[k]) > degree;
      }
      for (let i = k + 1; i < n; i++) {
        const factor = normal[k * n + i] / normal[k * n + k];
        for (let j = i; j < n; j++) normal[i * n + j] -= factor * normal[k * n + j];
        for (let entry = 0; entry < width; entry++) c[i * width + entry] -= factor * c[k * width + entry];
      }
    }
    for (let k = n - 1; k >= 0; k--) {
      for (let entry = 0; entry < width; entry++) {
        for (let j = k + 1; j < n; j++) c[k * width + entry] -= normal[k * n + j] * c[j * width + entry];
        c[k * width + entry] /= normal[k * n + k];
      }
    }
  }
}
