// Arithmetic on two doubles at a time, for the kernels of particle lattices.

// @inline
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

// @inline
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

// @inline
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

// @inline
export function min(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

// @inline
export function max(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

// @inline
export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** a b + c */
// @inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}

/** a b − c d, a component of a cross product. */
// @inline
export function crossed(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}

// @inline
export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

// @inline
export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

// @inline
export function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/** eˣ for |x| ≤ 700, to 1e-11. With x = k ln 2 + r, eʳ is a Padé quotient and 2ᵏ is written as an exponent. */
// @inline
export function exp(x: v128): v128 {
  // Adding this rounds to a whole number, and leaves k with the exponent's bias in the lowest bits.
  const rounder = both(6755399441055744 + 1023);
  const biased = mulAdd(x, both(Math.LOG2E), rounder);
  const r = sub(x, mul(sub(biased, rounder), both(Math.LN2)));
  const r2 = mul(r, r);
  const even = mulAdd(add(r2, both(180)), r2, both(1680));
  const odd = mul(r, mulAdd(r2, both(20), both(840)));
  return mul(div(add(even, odd), sub(even, odd)), i64x2.shl(biased, 52));
}
