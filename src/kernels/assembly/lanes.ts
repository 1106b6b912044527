// Arithmetic on SIMD vectors of either precision, and the last step that every operator's sweep shares.

export const PRODUCT = 0;
export const RESIDUAL = 1;
export const RELAX = 2;

// @inline
export function add<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}

// @inline
export function sub<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b);
}

// @inline
export function mul<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}

// @inline
export function splat<T>(value: f64): v128 {
  return sizeof<T>() == 4 ? f32x4.splat(<f32>value) : f64x2.splat(value);
}

/** The last lane of `before`, then all but the last of `here`. */
// @inline
export function shifted<T>(before: v128, here: v128): v128 {
  return sizeof<T>() == 4 ? v128.shuffle<f32>(before, here, 3, 4, 5, 6) : v128.shuffle<f64>(before, here, 1, 2);
}

// @inline
export function accumulate<T>(address: usize, lanes: v128): void {
  v128.store(address, add<T>(v128.load(address), lanes));
}

/** Stores A x, or b − A x, or x + omega · scale · (b − A x). The addresses are those of the entries themselves. */
// @inline
export function finish<T>(mode: i32, ax: v128, out: usize, x: usize, b: usize, scale: usize, omega: v128): void {
  if (mode == PRODUCT) {
    v128.store(out, ax);
    return;
  }
  const residual = sub<T>(v128.load(b), ax);
  v128.store(
    out,
    mode == RESIDUAL ? residual : add<T>(v128.load(x), mul<T>(mul<T>(omega, v128.load(scale)), residual)),
  );
}
