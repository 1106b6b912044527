// Products of dense row-major matrices in either precision. The long rows are a multiple of 32 bytes. Each product
// works on tiles of eight vectors, which stay in registers; a tile that overhangs repeats its last row.
import { add, mul } from "./lanes";

// @inline
function multiplyAdd<T>(total: v128, a: v128, b: v128): v128 {
  return add<T>(total, mul<T>(a, b));
}

// @inline
export function sumOfLanes<T>(lanes: v128): T {
  if (sizeof<T>() == 8) return <T>(f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1));
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return <T>(f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1));
}

// @inline
function storePair(address: usize, left: v128, right: v128): void {
  v128.store(address, left);
  v128.store(address, right, 16);
}

/**
 * Four rows and 32 bytes of a product, or fewer rows if `last` is under 3. Its left factor starts at `a0` and steps by
 * `down` between those rows and by `along` within one; the rows of `b` and `c` are `pitch` bytes apart.
 */
// @inline
export function productTile<T>(
  c: usize,
  a0: usize,
  down: usize,
  along: usize,
  last: usize,
  b: usize,
  depth: usize,
  pitch: usize,
): void {
  const i1 = min<usize>(1, last);
  const i2 = min<usize>(2, last);
  const i3 = min<usize>(3, last);
  const a1 = a0 + i1 * down;
  const a2 = a0 + i2 * down;
  const a3 = a0 + i3 * down;
  const end = depth * along;
  let left0 = f32x4.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  let row = b;
  for (let k: usize = 0; k < end; k += along) {
    const left = v128.load(row);
    const right = v128.load(row, 16);
    let own = v128.load_splat<T>(a0 + k);
    left0 = multiplyAdd<T>(left0, own, left);
    right0 = multiplyAdd<T>(right0, own, right);
    own = v128.load_splat<T>(a1 + k);
    left1 = multiplyAdd<T>(left1, own, left);
    right1 = multiplyAdd<T>(right1, own, right);
    own = v128.load_splat<T>(a2 + k);
    left2 = multiplyAdd<T>(left2, own, left);
    right2 = multiplyAdd<T>(right2, own, right);
    own = v128.load_splat<T>(a3 + k);
    left3 = multiplyAdd<T>(left3, own, left);
    right3 = multiplyAdd<T>(right3, own, right);
    row += pitch;
  }
  storePair(c, left0, right0);
  storePair(c + i1 * pitch, left1, right1);
  storePair(c + i2 * pitch, left2, right2);
  storePair(c + i3 * pitch, left3, right3);
}

/** C = A B, or Aᵀ B if `transposed`. C has `rows` rows and B has `depth`, each of `pitch` bytes. */
export function multiply<T>(
  c: usize,
  a: usize,
  transposed: bool,
  b: usize,
  rows: usize,
  depth: usize,
  pitch: usize,
): void {
  const down: usize = sizeof<T>() * (transposed ? 1 : depth);
  const along: usize = sizeof<T>() * (transposed ? rows : 1);
  for (let i: usize = 0; i < rows; i += 4) {
    for (let column: usize = 0; column < pitch; column += 32) {
      productTile<T>(c + i * pitch + column, a + i * down, down, along, rows - 1 - i, b + column, depth, pitch);
    }
  }
}

// @inline
function storeSums<T>(c: usize, first: usize, j0: usize, j1: usize, left: v128, right: v128): void {
  store<T>(c + sizeof<T>() * (first + j0), sumOfLanes<T>(left));
  store<T>(c + sizeof<T>() * (first + j1), sumOfLanes<T>(right));
}

/** C = A Bᵀ. A has `rows` rows and B has `columns`, each of `pitch` bytes. */
export function multiplyRows<T>(c: usize, a: usize, b: usize, rows: usize, columns: usize, pitch: usize): void {
  for (let i0: usize = 0; i0 < rows; i0 += 4) {
    const i1 = min(i0 + 1, rows - 1);
    const i2 = min(i0 + 2, rows - 1);
    const i3 = min(i0 + 3, rows - 1);
    const a0 = a + i0 * pitch;
    const a1 = a + i1 * pitch;
    const a2 = a + i2 * pitch;
    const a3 = a + i3 * pitch;
    for (let j0: usize = 0; j0 < columns; j0 += 2) {
      const j1 = min(j0 + 1, columns - 1);
      const b0 = b + j0 * pitch;
      const b1 = b + j1 * pitch;
      let left0 = f32x4.splat(0);
      let left1 = left0;
      let left2 = left0;
      let left3 = left0;
      let right0 = left0;
      let right1 = left0;
      let right2 = left0;
      let right3 = left0;
      for (let k: usize = 0; k < pitch; k += 16) {
        const left = v128.load(b0 + k);
        const right = v128.load(b1 + k);
        let own = v128.load(a0 + k);
        left0 = multiplyAdd<T>(left0, own, left);
        right0 = multiplyAdd<T>(right0, own, right);
        own = v128.load(a1 + k);
        left1 = multiplyAdd<T>(left1, own, left);
        right1 = multiplyAdd<T>(right1, own, right);
        own = v128.load(a2 + k);
        left2 = multiplyAdd<T>(left2, own, left);
        right2 = multiplyAdd<T>(right2, own, right);
        own = v128.load(a3 + k);
        left3 = multiplyAdd<T>(left3, own, left);
        right3 = multiplyAdd<T>(right3, own, right);
      }
      storeSums<T>(c, i0 * columns, j0, j1, left0, right0);
      storeSums<T>(c, i1 * columns, j0, j1, left1, right1);
      storeSums<T>(c, i2 * columns, j0, j1, left2, right2);
      storeSums<T>(c, i3 * columns, j0, j1, left3, right3);
    }
  }
}
