// A sparse matrix in slices of four rows. A slice takes 16 bytes for its length, then 48 for each of its columns: four
// entries, and the byte offset in x of each.
import { multiplyAdd } from "./vector";

// @inline
function gathered(x: usize, offsets: usize): v128 {
  return v128.load_lane<f64>(x + load<u32>(offsets, 4), v128.load_zero<f64>(x + load<u32>(offsets)), 1);
}

/** out = scale · (b − A x) */
export function slicedResidual(out: usize, x: usize, b: usize, scale: usize, slices: usize, bytes: usize): void {
  let at = slices;
  for (let i: usize = 0; i < bytes; i += 32) {
    const end = at + 16 + 48 * load<u32>(at);
    let low = f64x2.splat(0);
    let high = low;
    for (at += 16; at < end; at += 48) {
      low = multiplyAdd(low, v128.load(at), gathered(x, at + 32));
      high = multiplyAdd(high, v128.load(at, 16), gathered(x, at + 40));
    }
    v128.store(out + i, f64x2.mul(v128.load(scale + i), f64x2.sub(v128.load(b + i), low)));
    v128.store(out + i, f64x2.mul(v128.load(scale + i, 16), f64x2.sub(v128.load(b + i, 16), high)), 16);
  }
}
