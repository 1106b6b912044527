// The strut of the confinement-shear lattice (Cusatis 2011, Eqs. 1 to 8 and 21), two struts at a time.
// `micro/particles/strut-law.ts` writes the records, and `materials/strut/law.ts` names their constants.
import { add, both, div, exp, max, min, mul, mulAdd, sub, total } from "./pairs";

/** A pair of strains or tractions. */
const TRIPLE = 48;
// What every step needs of a pair: its effective strain and stress, the greatest strain so far, and constants.
const STRAIN = 0;
const STRESS = 16;
const MAX_STRAIN = 32;
const MODULUS = 48;
const COMPLIANCE = 64;
const DECAY = 80;
const GAIN = 96;
const VOLUME = 112;
const PAIR = 128;
// What only a pair at its boundary needs: K(0), K(π/2) and E0/l.
const SHEAR_SLOPE = 0;
const TENSION_SLOPE = 16;
const STIFFNESS = 32;

/** Keeps 0/0 out of an unstrained strut. */
const TINY = 1e-150;
/** Softening and hardening stop at e to this power, far from the slow subnormal numbers. */
const REACH = 60.0;
/** Newton's method leaves half the square of its last step. */
const LAST_STEP = 1e-3;
const MAX_ITERATIONS = 40;

// @unmanaged
class Law {
  alpha: f64;
  tilt: f64;
  normal: f64;
  shear: f64;
  capNormal: f64;
  capShear: f64;
  safeStress: f64;
  compressionSlope: f64;
  c1: f64;
  pairs: u32;
  slopes: u32;
  /** The creep strain, laid out like the strain; 0 if there is none. */
  creep: u32;
  bytes: u32;
}

/** |ω| over a right angle, to 2e-8 (Abramowitz and Stegun, 4.4.46). */
// @inline
function angleShare(sine: v128): v128 {
  const x = min(f64x2.abs(sine), both(1));
  const x2 = mul(x, x);
  const low = mulAdd(
    mulAdd(x, both(-0.0501743046), both(0.0889789874)),
    x2,
    mulAdd(x, both(-0.2145988016), both(1.570796305)),
  );
  const high = mulAdd(
    mulAdd(x, both(-0.0012624911), both(0.0066700901)),
    x2,
    mulAdd(x, both(-0.0170881256), both(0.030891881)),
  );
  return mulAdd(mul(f64x2.sqrt(sub(both(1), x)), both(-2 / Math.PI)), mulAdd(high, mul(x2, x2), low), both(1));
}

/** At least ln x, and at most 0.06 more: the bits of a double, read as a number, are close to its logarithm. */
// @inline
function roughLog(x: v128): v128 {
  const bits = v128.or(i64x2.shr_u(x, 12), both(4096));
  return mul(sub(bits, both(4096 + 1023 - 0.0861)), both(Math.LN2));
}

/** The root y = asinh(ẇ/c0) of a sinh y + k y = excess. The start lies above it, so the iterates fall steadily. */
// @inline
function logRate(a: v128, k: v128, excess: v128): v128 {
  const half = mul(a, both(0.5));
  let y = min(roughLog(add(div(excess, half), both(1))), div(excess, add(a, k)));
  y = min(y, both(5 * REACH));
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    // Residual and slope are both multiplied by eʸ, which spares a division.
    const growth = exp(y);
    const rising = mul(half, mul(growth, growth));
    const residual = mulAdd(sub(mul(k, y), excess), growth, sub(rising, half));
    const step = div(residual, mulAdd(k, growth, add(rising, half)));
    y = sub(y, step);
    if (!v128.any_true(f64x2.gt(step, both(LAST_STEP)))) break;
  }
  return y;
}

/** Takes the struts one step, in which a crack that opens at the rate c0 would open by `c0Step`. Gives the energy lost. */
export function strutTractions(law: Law, strain: usize, traction: usize, c0Step: f64): f64 {
  const zero = both(0);
  const one = both(1);
  const alpha = both(law.alpha);
  const safeStress = both(law.safeStress);
  const creep: usize = law.creep;
  let lost = zero;
  for (let at: usize = 0, pair: usize = law.pairs, bytes: usize = law.bytes; at < bytes; at += TRIPLE, pair += PAIR) {
    let eN = v128.load(strain + at);
    let eM = v128.load(strain + at, 16);
    let eL = v128.load(strain + at, 32);
    if (creep) {
      eN = sub(eN, v128.load(creep + at));
      eM = sub(eM, v128.load(creep + at, 16));
      eL = sub(eL, v128.load(creep + at, 32));
    }
    const normal2 = mul(eN, eN);
    const shear2 = mul(mulAdd(eM, eM, mul(eL, eL)), alpha);
    const effective = f64x2.sqrt(add(normal2, shear2));
    const inverse = div(one, add(effective, both(TINY)));
    const change = sub(effective, v128.load(pair, STRAIN));
    const before = v128.load(pair, STRESS);
    const greatest = max(effective, v128.load(pair, MAX_STRAIN));
    const compliance = v128.load(pair, COMPLIANCE);
    const reached = mul(greatest, v128.load(pair, MODULUS));
    let stress = max(mulAdd(v128.load(pair, GAIN), change, mul(v128.load(pair, DECAY), before)), zero);

    if (v128.any_true(f64x2.gt(reached, safeStress))) {
      const root = f64x2.sqrt(mulAdd(both(law.normal), normal2, mul(both(law.shear), shear2)));
      const cap = f64x2.sqrt(mulAdd(both(law.capNormal), normal2, mul(both(law.capShear), shear2)));
      const inverseSigma0 = mulAdd(max(mulAdd(both(law.tilt), eN, root), cap), inverse, both(TINY));
      if (v128.any_true(f64x2.gt(mul(reached, inverseSigma0), one))) {
        const slopes = law.slopes + at;
        const inShear = v128.load(slopes, SHEAR_SLOPE);
        const atPole = v128.bitselect(v128.load(slopes, TENSION_SLOPE), both(law.compressionSlope), f64x2.gt(eN, zero));
        const slope = mulAdd(angleShare(mul(eN, inverse)), sub(atPole, inShear), inShear);
        const governing = v128.bitselect(greatest, effective, f64x2.lt(slope, zero));
        const power = mul(slope, max(sub(mul(governing, inverseSigma0), compliance), zero));
        let bound = div(exp(min(max(power, both(-REACH)), both(REACH))), inverseSigma0);
        if (law.c1 > 0 && v128.any_true(f64x2.gt(stress, bound))) {
          const k = mul(both(law.c1), bound);
          const a = mul(v128.load(slopes, STIFFNESS), both(c0Step));
          bound = mulAdd(k, logRate(a, k, max(sub(stress, bound), zero)), bound);
        }
        stress = min(stress, bound);
      }
    }

    const inelastic = sub(change, mul(sub(stress, before), compliance));
    lost = mulAdd(mul(add(stress, before), inelastic), v128.load(pair, VOLUME), lost);
    v128.store(pair, effective, STRAIN);
    v128.store(pair, stress, STRESS);
    v128.store(pair, greatest, MAX_STRAIN);
    const secant = mul(stress, inverse);
    const shearSecant = mul(secant, alpha);
    v128.store(traction + at, mul(secant, eN));
    v128.store(traction + at, mul(shearSecant, eM), 16);
    v128.store(traction + at, mul(shearSecant, eL), 32);
  }
  return total(lost) / 2;
}
