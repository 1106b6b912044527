// The limits of the macro scheme, each from the flux of one point as if it held everywhere.
import { COURANT_LIMIT, squaredFrequency } from "../../linalg/staggered.ts";

/**
 * The effective equation is ill-posed: waves with ε²βk² > Ā grow, so the grid must be too coarse to carry them. The
 * sawtooth goes first, at H² = 4f₃/(7f₁), which is H = ε √(24β/(7Ā)).
 */
export function leastSpacing([f1, , f3]: readonly Float64Array[]): number {
  if (!f3) return 0;
  return Math.sqrt(f3.reduce((most, own, cell) => Math.max(most, (4 * own) / (7 * f1[cell])), 0));
}

/** (6/7) H/√f₁. A positive f₃ only slows the sawtooth, and is not counted on; a negative one quickens it. */
export function greatestStep([f1, , f3]: readonly Float64Array[], H: number): number {
  return f1.reduce((least, own, cell) => {
    const quickened = f3?.[cell] < 0 ? 2 / Math.sqrt(squaredFrequency(Math.PI, H, own, f3[cell])) : Infinity;
    return Math.min(least, quickened, (COURANT_LIMIT * H) / Math.sqrt(own));
  }, Infinity);
}

/** The frequency that the scheme, with its leapfrog steps, gives the wave number k; NaN if that wave grows. */
export function schemeFrequency(k: number, H: number, dt: number, f1: number, f3: number): number {
  return (2 / dt) * Math.asin((dt / 2) * Math.sqrt(squaredFrequency(k * H, H, f1, f3)));
}
