// One component of a variable-coefficient stencil: (A x)[i] = Σ coefficient[i] · x[i + shift].
// A term takes 8 bytes: the address of its coefficients, then its byte shift in x. Dimension and
// physics only change the list of terms.
import { multiplyAdd } from "./vector";
import { finish, PRODUCT, RELAX, RESIDUAL } from "./lanes";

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
    finish<f64>(mode, s0, out + i, here, b + i, scale + i, omegas);
    finish<f64>(mode, s1, out + i + 16, here + 16, b + i + 16, scale + i + 16, omegas);
    finish<f64>(mode, s2, out + i + 32, here + 32, b + i + 32, scale + i + 32, omegas);
    finish<f64>(mode, s3, out + i + 48, here + 48, b + i + 48, scale + i + 48, omegas);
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
