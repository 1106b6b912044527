// One component of a variable-coefficient stencil: (A x)[i] = Σ coefficient[i] · x[i + shift].
// A term takes 8 bytes: the address of its coefficients, then its byte shift in x. Dimension and
// physics only change the list of terms.
import { multiplyAdd } from "./vector";

const PRODUCT = 0;
const RESIDUAL = 1;
const RELAX = 2;

function finish(mode: i32, ax: v128, at: usize, out: usize, x: usize, b: usize, scale: usize, omega: v128): void {
  if (mode == PRODUCT) {
    v128.store(out + at, ax);
    return;
  }
  const residual = f64x2.sub(v128.load(b + at), ax);
  if (mode == RESIDUAL) {
    v128.store(out + at, residual);
  } else {
    v128.store(out + at, multiplyAdd(v128.load(x + at), f64x2.mul(omega, v128.load(scale + at)), residual));
  }
}

function sweep(
  mode: i32,
  out: usize,
  x: usize,
  b: usize,
  scale: usize,
  omega: f64,
  terms: usize,
  termCount: usize,
  bytes: usize,
): void {
  const end = terms + 8 * termCount;
  const omegas = f64x2.splat(omega);
  for (let i: usize = 0; i < bytes; i += 64) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    const here = x + i;
    for (let term = terms; term < end; term += 8) {
      const coefficient = load<usize>(term) + i;
      const neighbour = load<usize>(term, 4) + here;
      s0 = multiplyAdd(s0, v128.load(coefficient), v128.load(neighbour));
      s1 = multiplyAdd(s1, v128.load(coefficient, 16), v128.load(neighbour, 16));
      s2 = multiplyAdd(s2, v128.load(coefficient, 32), v128.load(neighbour, 32));
      s3 = multiplyAdd(s3, v128.load(coefficient, 48), v128.load(neighbour, 48));
    }
    inline.always(finish(mode, s0, i, out, x, b, scale, omegas));
    inline.always(finish(mode, s1, i + 16, out, x, b, scale, omegas));
    inline.always(finish(mode, s2, i + 32, out, x, b, scale, omegas));
    inline.always(finish(mode, s3, i + 48, out, x, b, scale, omegas));
  }
}

/** out = A x */
export function stencilProduct(out: usize, x: usize, terms: usize, termCount: usize, bytes: usize): void {
  inline.always(sweep(PRODUCT, out, x, 0, 0, 0, terms, termCount, bytes));
}

/** out = b − A x */
export function stencilResidual(out: usize, x: usize, b: usize, terms: usize, termCount: usize, bytes: usize): void {
  inline.always(sweep(RESIDUAL, out, x, b, 0, 0, terms, termCount, bytes));
}

/** out = x + omega · scale · (b − A x) */
export function stencilRelax(
  out: usize,
  x: usize,
  b: usize,
  scale: usize,
  omega: f64,
  terms: usize,
  termCount: usize,
  bytes: usize,
): void {
  inline.always(sweep(RELAX, out, x, b, scale, omega, terms, termCount, bytes));
}
