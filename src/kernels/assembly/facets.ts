// The facet law of the Lattice Discrete Particle Model (Rezakhani, Zhou and Cusatis 2017, Eqs. 2 to 5), two facets
// at a time. `micro/particles/facet-law.ts` writes the records.
import { add, both, div, exp, max, min, mul, mulAdd, sub } from "./pairs";

const TRIPLE = 48;
// A pair's history: the greatest ε_N² in tension, the greatest α ε_T², and the least ε_N.
const MAX_NORMAL = 0;
const MAX_SHEAR = 16;
const MIN_NORMAL = 32;
/** Keeps 0/0 out of an unstrained facet. */
const TINY = 1e-150;
/** Softening stops at e to this power, well above the slow subnormal numbers. */
const SPENT = -60.0;

// @unmanaged
class Law {
  E0: f64;
  alpha: f64;
  sigmaT: f64;
  /** r_st σ_t */
  sigmaS: f64;
  kt: f64;
  sigmaC0: f64;
  Hc0: f64;
  Hc1: f64;
  kappaC0: f64;
  kappaC1: f64;
  kappaC2: f64;
  kappaC3: f64;
  Ed: f64;
  mu0: f64;
  muInf: f64;
  sigmaN0: f64;
  /** The square of the effective strain below which no direction fails. */
  safeSquare: f64;
  /** How many pieces `couplings` has. */
  pieces: f64;
  /** (2ω/π)^n_t as parabolas in the fourth root of ε_N / (ε_N + √α ε_T). */
  couplings: u32;
  /** H_t by slot. */
  softenings: u32;
  /** By slot, the address of its tetrahedron: the offsets of four nodes, then their shape functions' gradients. */
  tetrahedra: u32;
  macro: u32;
  bytes: u32;
}

// @inline
function pairAt(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** (2ω/π)^n_t. The fourth root spreads out the infinite slope in pure shear. */
// @inline
function coupling(law: Law, normal: v128, shear: v128): v128 {
  const root = f64x2.sqrt(f64x2.sqrt(div(normal, add(add(normal, shear), both(TINY)))));
  const place = mul(root, both(law.pieces));
  const whole = f64x2.floor(place);
  // The clamp keeps a strain that is not a number inside the table.
  const index = i32x4.min_u(i32x4.trunc_sat_f64x2_s_zero(whole), i32x4.splat(<i32>law.pieces));
  const first = law.couplings + 24 * i32x4.extract_lane(index, 0);
  const second = law.couplings + 24 * i32x4.extract_lane(index, 1);
  const rest = sub(place, whole);
  const slope = mulAdd(pairAt(first + 16, second + 16), rest, pairAt(first + 8, second + 8));
  return mulAdd(slope, rest, pairAt(first, second));
}

/** ε_V = (tr γ + div U)/3 */
function volumetricStrain(law: Law, q: usize, tetrahedron: usize): f64 {
  const macro = q + law.macro;
  let trace = load<f64>(macro) + load<f64>(macro, 8) + load<f64>(macro, 16);
  for (let corner: usize = 0; corner < 4; corner++) {
    const node = q + load<u32>(tetrahedron + 4 * corner);
    const gradient = tetrahedron + 16 + 24 * corner;
    trace += load<f64>(gradient) * load<f64>(node) + load<f64>(gradient, 8) * load<f64>(node, 8);
    trace += load<f64>(gradient, 16) * load<f64>(node, 16);
  }
  return trace / 3;
}

/** σ_bc of Eq. 4, for the pair whose tetrahedra are listed at `listed`. */
function compactionBound(law: Law, q: usize, listed: usize, normal: v128): v128 {
  const zero = both(0);
  const volumetric = f64x2(volumetricStrain(law, q, load<u32>(listed)), volumetricStrain(law, q, load<u32>(listed, 4)));
  const squeeze = max(f64x2.neg(volumetric), zero);
  const onset = law.sigmaC0 / law.E0;
  const rehardening = both(law.kappaC0 * onset);
  const ratio = div(f64x2.abs(sub(normal, volumetric)), add(both(law.kappaC3 * onset), squeeze));
  const relief = mulAdd(both(law.kappaC2), max(sub(ratio, both(law.kappaC1)), zero), both(1));
  const Hc = add(both(law.Hc1), div(both(law.Hc0 - law.Hc1), relief));
  const linear = mulAdd(max(sub(min(squeeze, rehardening), both(onset)), zero), Hc, both(law.sigmaC0));
  return mul(linear, exp(min(div(mul(max(sub(squeeze, rehardening), zero), Hc), linear), both(-SPENT))));
}

/** Overwrites the last step's tractions. `before` holds that step's strains. */
export function facetTractions(
  law: Law,
  q: usize,
  strain: usize,
  before: usize,
  traction: usize,
  history: usize,
): void {
  const zero = both(0);
  const tiny = both(TINY);
  const E0 = both(law.E0);
  const alpha = both(law.alpha);
  const shearModulus = both(law.alpha * law.E0);
  const safeSquare = both(law.safeSquare);
  const collapse = both(-law.sigmaC0 / law.E0);
  const compliance = both(1 / law.E0);
  const inverseAlpha = both(1 / law.alpha);
  const shearWeight = both((4 * law.alpha * law.sigmaT * law.sigmaT) / (law.sigmaS * law.sigmaS));
  const halfInverseStrength = both(0.5 / law.sigmaT);
  const inverseSigmaN0 = both(1 / law.sigmaN0);
  for (let at: usize = 0, pair: usize = 0, bytes: usize = law.bytes; at < bytes; at += TRIPLE, pair++) {
    const eN = v128.load(strain + at);
    const eM = v128.load(strain + at, 16);
    const eL = v128.load(strain + at, 32);
    const opening = max(eN, zero);
    const shear2 = mul(mulAdd(eM, eM, mul(eL, eL)), alpha);
    const maxNormal2 = max(mul(opening, opening), v128.load(history + at, MAX_NORMAL));
    const maxShear2 = max(shear2, v128.load(history + at, MAX_SHEAR));
    const minNormal = min(eN, v128.load(history + at, MIN_NORMAL));
    v128.store(history + at, maxNormal2, MAX_NORMAL);
    v128.store(history + at, maxShear2, MAX_SHEAR);
    v128.store(history + at, minNormal, MIN_NORMAL);
    const max2 = add(maxNormal2, maxShear2);
    if (!v128.any_true(v128.or(f64x2.gt(max2, safeSquare), f64x2.lt(minNormal, collapse)))) {
      v128.store(traction + at, mul(eN, E0));
      v128.store(traction + at, mul(eM, shearModulus), 16);
      v128.store(traction + at, mul(eL, shearModulus), 32);
      continue;
    }

    const oldEN = v128.load(before + at);
    const oldEM = v128.load(before + at, 16);
    const oldEL = v128.load(before + at, 32);
    const oldTN = v128.load(traction + at);
    const oldTM = v128.load(traction + at, 16);
    const oldTL = v128.load(traction + at, 32);
    const open = f64x2.gt(eN, zero);
    let tN = zero;
    let tM = zero;
    let tL = zero;

    if (!i64x2.all_true(open)) {
      // Pore collapse (Eq. 4) and friction (Eq. 5).
      const yielded = both(-law.sigmaC0);
      const modulus = v128.bitselect(E0, both(law.Ed), f64x2.gt(oldTN, yielded));
      tN = min(mulAdd(modulus, sub(eN, oldEN), oldTN), zero);
      if (v128.any_true(f64x2.lt(tN, yielded))) {
        tN = max(tN, f64x2.neg(compactionBound(law, q, law.tetrahedra + 8 * pair, eN)));
      }
      tM = mulAdd(shearModulus, sub(eM, oldEM), oldTM);
      tL = mulAdd(shearModulus, sub(eL, oldEL), oldTL);
      const trial2 = mulAdd(tM, tM, mul(tL, tL));
      if (v128.any_true(v128.andnot(f64x2.gt(trial2, both(law.sigmaS * law.sigmaS)), open))) {
        const saturation = sub(both(1), exp(max(mul(tN, inverseSigmaN0), both(SPENT))));
        const curved = mulAdd(both((law.mu0 - law.muInf) * law.sigmaN0), saturation, both(law.sigmaS));
        const bound = sub(curved, mul(both(law.muInf), tN));
        const kept = min(div(bound, add(f64x2.sqrt(trial2), tiny)), both(1));
        tM = mul(tM, kept);
        tL = mul(tL, kept);
      }
    }

    if (v128.any_true(open)) {
      // Fracture (Eqs. 2 and 3).
      const normal2 = mul(opening, opening);
      const effective = add(f64x2.sqrt(add(normal2, shear2)), tiny);
      const inverse = div(both(1), effective);
      const reach = add(opening, f64x2.sqrt(mulAdd(shearWeight, shear2, normal2)));
      const inverseSigma0 = mul(mul(add(reach, tiny), inverse), halfInverseStrength);
      const greatest = f64x2.sqrt(max2);
      const beyond = max(sub(mul(greatest, inverseSigma0), compliance), zero);
      const H0 = mul(v128.load(law.softenings + 16 * pair), coupling(law, opening, f64x2.sqrt(shear2)));
      const bound = div(exp(max(f64x2.neg(mul(H0, beyond)), both(SPENT))), inverseSigma0);
      const oldStress = f64x2.sqrt(mulAdd(mulAdd(oldTM, oldTM, mul(oldTL, oldTL)), inverseAlpha, mul(oldTN, oldTN)));
      let from = f64x2.sqrt(mulAdd(mulAdd(oldEM, oldEM, mul(oldEL, oldEL)), alpha, mul(oldEN, oldEN)));
      if (law.kt > 0) {
        const reloading = mul(both(law.kt), sub(greatest, mul(bound, compliance)));
        from = v128.bitselect(max(from, reloading), from, f64x2.eq(oldStress, zero));
      }
      const secant = mul(min(max(mulAdd(E0, sub(effective, from), oldStress), zero), bound), inverse);
      const shearSecant = mul(secant, alpha);
      tN = v128.bitselect(mul(secant, eN), tN, open);
      tM = v128.bitselect(mul(shearSecant, eM), tM, open);
      tL = v128.bitselect(mul(shearSecant, eL), tL, open);
    }
    v128.store(traction + at, tN);
    v128.store(traction + at, tM, 16);
    v128.store(traction + at, tL, 32);
  }
}
