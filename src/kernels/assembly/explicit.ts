// One step of central differences, with the sums from which `linalg/explicit.ts` keeps its energy account.
import { add, both, mul, mulAdd, sub, total } from "./pairs";

/** Addresses of vectors, but for `bytes`. */
// @unmanaged
class Motion {
  bytes: u32;
  position: u32;
  forces: u32;
  /** w: the velocity beyond the prescribed one. */
  velocity: u32;
  mass: u32;
  /** Zero where an unknown is held or tied. */
  inverseMass: u32;
  /** The acceleration of tied unknowns. */
  tied: u32;
  pattern: u32;
  loads: u32;
  /** Receives f·pattern, f·w̄, loads·w̄ and m w⁻·w̄, where w̄ is the mean of w before and after. */
  sums: u32;
}

/** w ← (1 − damping) w + dt (λ loads − f)/m, and q ← q + dt (w + rate · pattern). */
export function leap(motion: Motion, dt: f64, damping: f64, rate: f64, loadFactor: f64): void {
  const position: usize = motion.position;
  const velocity: usize = motion.velocity;
  let driving = both(0);
  let internal = driving;
  let loading = driving;
  let damped = driving;
  for (let at: usize = 0, bytes: usize = motion.bytes; at < bytes; at += 16) {
    const force = v128.load(motion.forces + at);
    const applied = v128.load(motion.loads + at);
    const pattern = v128.load(motion.pattern + at);
    const before = v128.load(velocity + at);
    const unbalanced = sub(mul(applied, both(loadFactor)), force);
    const acceleration = mulAdd(unbalanced, v128.load(motion.inverseMass + at), v128.load(motion.tied + at));
    const after = mulAdd(acceleration, both(dt), mul(before, both(1 - damping)));
    v128.store(velocity + at, after);
    v128.store(position + at, mulAdd(mulAdd(pattern, both(rate), after), both(dt), v128.load(position + at)));
    const twiceMean = add(before, after);
    driving = mulAdd(force, pattern, driving);
    internal = mulAdd(force, twiceMean, internal);
    loading = mulAdd(applied, twiceMean, loading);
    damped = mulAdd(mul(v128.load(motion.mass + at), before), twiceMean, damped);
  }
  store<f64>(motion.sums, total(driving));
  store<f64>(motion.sums, total(internal) / 2, 8);
  store<f64>(motion.sums, total(loading) / 2, 16);
  store<f64>(motion.sums, total(damped) / 2, 24);
}
