// Gaussian elimination on a dense matrix that fits the cache.

/** row −= factor · pivotRow, over the bytes [from, to). */
// @inline
function subtractRow(row: usize, factor: f64, pivotRow: usize, from: usize, to: usize): void {
  const lanes = f64x2.splat(factor);
  for (let at = from; at < to; at += 32) {
    v128.store(row + at, f64x2.sub(v128.load(row + at), f64x2.mul(lanes, v128.load(pivotRow + at))));
    v128.store(row + at, f64x2.sub(v128.load(row + at, 16), f64x2.mul(lanes, v128.load(pivotRow + at, 16))), 16);
  }
}

/**
 * Solves n equations by partial pivoting. Each row has `rowBytes`, and its right-hand sides start at `sidesAt`; both are
 * multiples of 32. The solutions take the place of those. Gives 0 if the matrix is singular.
 */
export function solveDense(matrix: usize, n: i32, sidesAt: usize, rowBytes: usize): i32 {
  const end = matrix + <usize>n * rowBytes;
  let column: usize = 0;
  for (let pivotRow = matrix; pivotRow < end; pivotRow += rowBytes, column += 8) {
    const from = column & ~31;
    let best = pivotRow;
    let greatest: f64 = 0;
    for (let row = pivotRow; row < end; row += rowBytes) {
      const size = abs(load<f64>(row + column));
      if (size <= greatest) continue;
      greatest = size;
      best = row;
    }
    if (!(greatest > 0)) return 0;
    const reciprocal = f64x2.splat(1 / load<f64>(best + column));
    for (let at = from; at < rowBytes; at += 16) {
      const scaled = f64x2.mul(reciprocal, v128.load(best + at));
      v128.store(best + at, v128.load(pivotRow + at));
      v128.store(pivotRow + at, scaled);
    }
    for (let row = pivotRow + rowBytes; row < end; row += rowBytes)
      subtractRow(row, load<f64>(row + column), pivotRow, from, rowBytes);
  }
  for (let known = end - rowBytes; known > matrix; known -= rowBytes) {
    column -= 8;
    for (let row = matrix; row < known; row += rowBytes)
      subtractRow(row, load<f64>(row + column), known, sidesAt, rowBytes);
  }
  return 1;
}
