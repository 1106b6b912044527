// Operations on vectors of doubles whose byte length is a multiple of 64.

export function sumLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function multiplyAdd(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

export function dot(x: usize, y: usize, bytes: usize): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let i: usize = 0; i < bytes; i += 64) {
    s0 = multiplyAdd(s0, v128.load(x + i), v128.load(y + i));
    s1 = multiplyAdd(s1, v128.load(x + i, 16), v128.load(y + i, 16));
    s2 = multiplyAdd(s2, v128.load(x + i, 32), v128.load(y + i, 32));
    s3 = multiplyAdd(s3, v128.load(x + i, 48), v128.load(y + i, 48));
  }
  return sumLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
}

/** y += alpha x */
export function addScaled(y: usize, alpha: f64, x: usize, bytes: usize): void {
  const factor = f64x2.splat(alpha);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(y + i, multiplyAdd(v128.load(y + i), factor, v128.load(x + i)));
  }
}

/** y = beta y + x */
export function scaleAndAdd(y: usize, beta: f64, x: usize, bytes: usize): void {
  const factor = f64x2.splat(beta);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(y + i, multiplyAdd(v128.load(x + i), factor, v128.load(y + i)));
  }
}

/** x += alpha p and r −= alpha q, in one pass. */
export function conjugateStep(x: usize, r: usize, alpha: f64, p: usize, q: usize, bytes: usize): void {
  const forward = f64x2.splat(alpha);
  const backward = f64x2.splat(-alpha);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(x + i, multiplyAdd(v128.load(x + i), forward, v128.load(p + i)));
    v128.store(r + i, multiplyAdd(v128.load(r + i), backward, v128.load(q + i)));
  }
}

/** out = alpha x y, entry by entry. */
export function scaledProduct(out: usize, alpha: f64, x: usize, y: usize, bytes: usize): void {
  const factor = f64x2.splat(alpha);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(out + i, f64x2.mul(factor, f64x2.mul(v128.load(x + i), v128.load(y + i))));
  }
}

/** out = Σ weight · source over the bytes `from … to`. A term takes 16 bytes: its weight, then the address of its source. */
export function combine(out: usize, terms: usize, termCount: usize, from: usize, to: usize): void {
  const end = terms + 16 * termCount;
  for (let i = from; i < to; i += 64) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let term = terms; term < end; term += 16) {
      const weight = v128.load64_splat(term);
      const source = load<usize>(term, 8) + i;
      s0 = multiplyAdd(s0, weight, v128.load(source));
      s1 = multiplyAdd(s1, weight, v128.load(source, 16));
      s2 = multiplyAdd(s2, weight, v128.load(source, 32));
      s3 = multiplyAdd(s3, weight, v128.load(source, 48));
    }
    v128.store(out + i, s0);
    v128.store(out + i, s1, 16);
    v128.store(out + i, s2, 32);
    v128.store(out + i, s3, 48);
  }
}

/** out += |x| */
export function addMagnitudes(out: usize, x: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(out + i, f64x2.add(v128.load(out + i), f64x2.abs(v128.load(x + i))));
  }
}

/** x = 1/x where x exceeds `cutoff` times its greatest entry, and 0 elsewhere. */
export function invert(x: usize, cutoff: f64, bytes: usize): void {
  const floor = f64x2.splat(cutoff * greatest(x, bytes));
  const one = f64x2.splat(1);
  for (let i: usize = 0; i < bytes; i += 16) {
    const value = v128.load(x + i);
    v128.store(x + i, v128.and(f64x2.div(one, value), f64x2.gt(value, floor)));
  }
}

/** out = alpha x */
export function scale(out: usize, alpha: f64, x: usize, bytes: usize): void {
  const factor = f64x2.splat(alpha);
  for (let i: usize = 0; i < bytes; i += 16) v128.store(out + i, f64x2.mul(factor, v128.load(x + i)));
}

/** Σ weights · x · y */
export function weightedDot(x: usize, y: usize, weights: usize, bytes: usize): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  for (let i: usize = 0; i < bytes; i += 32) {
    s0 = multiplyAdd(s0, v128.load(weights + i), f64x2.mul(v128.load(x + i), v128.load(y + i)));
    s1 = multiplyAdd(s1, v128.load(weights + i, 16), f64x2.mul(v128.load(x + i, 16), v128.load(y + i, 16)));
  }
  return sumLanes(f64x2.add(s0, s1));
}

/** w = a w + b x + c y: one step of a three-term recurrence. */
export function recur(w: usize, a: f64, b: f64, x: usize, c: f64, y: usize, bytes: usize): void {
  const forW = f64x2.splat(a);
  const forX = f64x2.splat(b);
  const forY = f64x2.splat(c);
  for (let i: usize = 0; i < bytes; i += 16) {
    const two = multiplyAdd(f64x2.mul(forW, v128.load(w + i)), forX, v128.load(x + i));
    v128.store(w + i, multiplyAdd(two, forY, v128.load(y + i)));
  }
}

/** The greatest entry, or 0. */
export function greatest(x: usize, bytes: usize): f64 {
  let lanes = f64x2.splat(0);
  for (let i: usize = 0; i < bytes; i += 16) lanes = f64x2.pmax(lanes, v128.load(x + i));
  return max(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
}

export function greatestMagnitude(x: usize, bytes: usize): f64 {
  let lanes = f64x2.splat(0);
  for (let i: usize = 0; i < bytes; i += 16) lanes = f64x2.pmax(lanes, f64x2.abs(v128.load(x + i)));
  return max(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
}
