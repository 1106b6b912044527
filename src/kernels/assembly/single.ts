// The parts of a multigrid cycle in single precision. Lengths are in bytes of the single-precision plane.
import { accumulate, add, mul } from "./lanes";

/** out = factor · doubles */
export function narrow(out: usize, factor: f64, doubles: usize, bytes: usize): void {
  const factors = f64x2.splat(factor);
  for (let i: usize = 0; i < bytes; i += 16) {
    const low = f32x4.demote_f64x2_zero(f64x2.mul(factors, v128.load(doubles + 2 * i)));
    const high = f32x4.demote_f64x2_zero(f64x2.mul(factors, v128.load(doubles + 2 * i, 16)));
    v128.store(out + i, v128.shuffle<f64>(low, high, 0, 2));
  }
}

/** doubles = factor · singles */
export function widen(doubles: usize, factor: f64, singles: usize, bytes: usize): void {
  const factors = f64x2.splat(factor);
  for (let i: usize = 0; i < bytes; i += 8) {
    v128.store(doubles + 2 * i, f64x2.mul(factors, f64x2.promote_low_f32x4(v128.load64_zero(singles + i))));
  }
}

/**
 * Gives each node two bounds on the stiffness round it: the sum over its elements of one blend of their two moduli, and
 * the greatest of another. `task` holds five weights, then the byte shift from an element to each of its corners.
 */
export function stiffnessBounds(
  sums: usize,
  peaks: usize,
  bulks: usize,
  shears: usize,
  task: usize,
  corners: usize,
  bytes: usize,
): void {
  const bulkInSum = f32x4.splat(<f32>load<f64>(task));
  const shearInSum = f32x4.splat(<f32>load<f64>(task, 8));
  const bulkInPeak = f32x4.splat(<f32>load<f64>(task, 16));
  const shearInPeak = f32x4.splat(<f32>load<f64>(task, 24));
  const shearAlone = f32x4.splat(<f32>load<f64>(task, 32));
  for (let i: usize = 0; i < bytes; i += 16) {
    let sum = f32x4.splat(0);
    let peak = sum;
    for (let corner: usize = 0; corner < corners; corner++) {
      const element = i - load<usize>(task + 4 * corner, 40);
      const bulk = v128.load(bulks + element);
      const shear = v128.load(shears + element);
      sum = add<f32>(
        sum,
        f32x4.pmax(add<f32>(mul<f32>(bulkInSum, bulk), mul<f32>(shearInSum, shear)), mul<f32>(shearAlone, shear)),
      );
      peak = f32x4.pmax(peak, add<f32>(mul<f32>(bulkInPeak, bulk), mul<f32>(shearInPeak, shear)));
    }
    v128.store(sums + i, sum);
    v128.store(peaks + i, peak);
  }
}

/** x = 1/min(x, y), or 0 where that is nothing. */
export function invertLesser(x: usize, y: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const lesser = f32x4.pmin(v128.load(x + i), v128.load(y + i));
    v128.store(x + i, v128.and(f32x4.div(f32x4.splat(1), lesser), f32x4.gt(lesser, f32x4.splat(1e-20))));
  }
}

/**
 * A linear map along one axis, each output from up to four successive inputs. The grid is seen as `outer` blocks of
 * slices, as in transfer.ts. The tables have a multiple of four outputs, the surplus with weights of zero.
 */
// @unmanaged
export class Resampling {
  outer: usize;
  slice: usize;
  inputs: usize;
  outputs: usize;
  taps: usize;
  /** Per output: the byte offset of its first input, and four weights. */
  offsets: usize;
  weights: usize;
}

// @inline
function weighted(from: usize, offsets: usize, weights: usize, lane: usize): v128 {
  return mul<f32>(v128.load(from + load<usize>(offsets + 4 * lane)), v128.load(weights + 16 * lane));
}

// @inline
function pairSums(a: v128, b: v128): v128 {
  return add<f32>(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

// @inline
function put(adding: bool, address: usize, lanes: v128): void {
  if (adding) accumulate<f32>(address, lanes);
  else v128.store(address, lanes);
}

function alongRows(out: usize, source: usize, plan: Resampling, adding: bool): void {
  const outputs = plan.outputs;
  for (let block: usize = 0; block < plan.outer; block++) {
    const from = source + 4 * block * plan.inputs;
    let offsets = plan.offsets;
    let weights = plan.weights;
    for (let to = out + 4 * block * outputs, end = to + 4 * outputs; to < end; to += 16, offsets += 16, weights += 64) {
      const low = pairSums(weighted(from, offsets, weights, 0), weighted(from, offsets, weights, 1));
      put(
        adding,
        to,
        pairSums(low, pairSums(weighted(from, offsets, weights, 2), weighted(from, offsets, weights, 3))),
      );
    }
  }
}

// @inline
function acrossRows(taps: usize, out: usize, source: usize, plan: Resampling, adding: bool): void {
  const slice = plan.slice;
  let to = out;
  for (let block: usize = 0; block < plan.outer; block++) {
    for (let output: usize = 0; output < plan.outputs; output++) {
      const weights = plan.weights + 16 * output;
      const w0 = v128.load32_splat(weights);
      const w1 = v128.load32_splat(weights, 4);
      const w2 = v128.load32_splat(weights, 8);
      const w3 = v128.load32_splat(weights, 12);
      const end = to + slice;
      for (
        let from = source + block * plan.inputs * slice + load<usize>(plan.offsets + 4 * output);
        to < end;
        to += 16, from += 16
      ) {
        let sum = add<f32>(mul<f32>(w0, v128.load(from)), mul<f32>(w1, v128.load(from + slice)));
        if (taps > 2) sum = add<f32>(sum, mul<f32>(w2, v128.load(from + 2 * slice)));
        if (taps > 3) sum = add<f32>(sum, mul<f32>(w3, v128.load(from + 3 * slice)));
        if (to + 16 > end) sum = v128.and(sum, i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(<i32>(end - to))));
        put(adding, to, sum);
      }
      to = end;
    }
  }
}

/** Stores the mapped `source` in `out`, or adds it. Up to three zeros go past the end. */
export function resample(out: usize, source: usize, plan: Resampling, adding: bool): void {
  if (plan.slice == 4) alongRows(out, source, plan, adding);
  else if (plan.taps == 2) acrossRows(2, out, source, plan, adding);
  else if (plan.taps == 3) acrossRows(3, out, source, plan, adding);
  else acrossRows(4, out, source, plan, adding);
}
