// Strains, forces and tangent matrices of elements whose strain matrix B is stored. An element is six integers: the
// address of its B (by point, row and column), how many of the columns are nodal, the columns in all, its points, and
// the addresses of its unknowns and of the places of its matrix. Columns are padded with zeros to a multiple of four.
import { productTile } from "./matrix";
import { multiplyAdd, sumLanes } from "./vector";

const RECORD: usize = 24;

function paddedOf(width: usize): usize {
  return (width + 3) & ~3;
}

/** ε = B u at every point. `scratch` holds one element's unknowns. */
export function pointStrains(
  elements: usize,
  count: usize,
  rows: usize,
  u: usize,
  strains: usize,
  scratch: usize,
): void {
  let out = strains;
  for (let element = elements; element < elements + count * RECORD; element += RECORD) {
    const width = load<usize>(element, 8);
    const padded = paddedOf(width);
    const unknowns = load<usize>(element, 16);
    for (let i: usize = 0; i < padded; i++)
      store<f64>(scratch + 8 * i, i < width ? load<f64>(u + 8 * load<usize>(unknowns + 4 * i)) : 0);
    let row = load<usize>(element);
    for (let left = rows * load<usize>(element, 12); left > 0; left--, row += 8 * padded, out += 8) {
      let lanes = f64x2.splat(0);
      for (let k: usize = 0; k < 8 * padded; k += 16)
        lanes = multiplyAdd(lanes, v128.load(row + k), v128.load(scratch + k));
      store<f64>(out, sumLanes(lanes));
    }
  }
}

/** out (+)= weight · Σ factors[r] · (row r of B) */
function combineRows(out: usize, B: usize, pitch: usize, rows: usize, factors: usize, weight: f64, add: bool): void {
  const scale = f64x2.splat(weight);
  for (let k: usize = 0; k < pitch; k += 32) {
    let first = f64x2.splat(0);
    let second = first;
    for (let r: usize = 0; r < rows; r++) {
      const factor = v128.load64_splat(factors + 8 * r);
      first = multiplyAdd(first, factor, v128.load(B + r * pitch + k));
      second = multiplyAdd(second, factor, v128.load(B + r * pitch + k, 16));
    }
    v128.store(out + k, multiplyAdd(add ? v128.load(out + k) : f64x2.splat(0), scale, first));
    v128.store(out + k, multiplyAdd(add ? v128.load(out + k, 16) : f64x2.splat(0), scale, second), 16);
  }
}

/** ke = Bᵀ D in blocks of 4 × 4; if it is symmetric, only the blocks from the diagonal on. */
function multiplyTransposed(ke: usize, B: usize, D: usize, pitch: usize, height: usize, symmetric: bool): void {
  for (let i: usize = 0; i < pitch; i += 32) {
    for (let j: usize = symmetric ? i : 0; j < pitch; j += 32) {
      productTile<f64>(ke + (i >> 3) * pitch + j, B + i, 8, pitch, 3, D + j, height, pitch);
    }
  }
}

/**
 * Adds Σ ω Bᵀσ to `forces` and Σ ω Bᵀ c B to `matrix`, and returns the sum of the squares of the elements' nodal forces.
 * An element's places are their number, then pairs of an entry of its padded matrix and the place that it is added to.
 * `scratch` holds one element's forces, matrix and B.
 */
export function assembleTangent(
  elements: usize,
  count: usize,
  rows: usize,
  symmetric: bool,
  weights: usize,
  stresses: usize,
  tangents: usize,
  forces: usize,
  matrix: usize,
  scratch: usize,
): f64 {
  let squares: f64 = 0;
  let point: usize = 0;
  for (let element = elements; element < elements + count * RECORD; element += RECORD) {
    const B = load<usize>(element);
    const width = load<usize>(element, 8);
    const points = load<usize>(element, 12);
    const pitch = 8 * paddedOf(width);
    const ke = scratch + pitch;
    const D = ke + paddedOf(width) * pitch;
    for (let q: usize = 0; q < points; q++, point++) {
      const weight = load<f64>(weights + 8 * point);
      const own = q * rows * pitch;
      inline.always(combineRows(scratch, B + own, pitch, rows, stresses + 8 * point * rows, weight, q > 0));
      for (let r: usize = 0; r < rows; r++) {
        const moduli = tangents + 8 * (point * rows + r) * rows;
        inline.always(combineRows(D + own + r * pitch, B + own, pitch, rows, moduli, weight, false));
      }
    }
    multiplyTransposed(ke, B, D, pitch, points * rows, symmetric);

    const unknowns = load<usize>(element, 16);
    for (let i: usize = 0; i < width; i++) {
      const force = load<f64>(scratch + 8 * i);
      const target = forces + 8 * load<usize>(unknowns + 4 * i);
      store<f64>(target, load<f64>(target) + force);
      if (i < load<usize>(element, 4)) squares += force * force;
    }
    const places = load<usize>(element, 20);
    for (let pair = places + 4; pair < places + 4 + 8 * load<usize>(places); pair += 8) {
      const target = matrix + 8 * load<usize>(pair, 4);
      store<f64>(target, load<f64>(target) + load<f64>(ke + 8 * load<usize>(pair)));
    }
  }
  return squares;
}
