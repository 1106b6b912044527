// Pushes equal rods with round ends apart in a periodic box. A ball is a rod of no length.
import { clamp, wrap } from "../../base/arrays.ts";

export interface Rods {
  /** Three coordinates per rod, whatever the dimension. */
  centres: Float64Array;
  /** From the centre to one end of the centre line. */
  arms: Float64Array;
  armLength: number;
}

const MAX_STEPS = 3000;
/** The rods have jammed if this many steps take less than 2 % off their overlaps' energy. */
const PATIENCE = 60;
/** Rods are pushed a little further than need be, so that they come clear in a finite number of steps. */
const OVERSHOOT = 1.002;

/** Five numbers for each pair whose centres are within `reach`: the rods' offsets, and the shift of the second. */
function nearPairs(centres: Float64Array, period: readonly number[], reach: number): number[] {
  const pairs: number[] = [];
  // A missing axis gets a period so long that it has no images.
  const [px, py = 4 * reach, pz = 4 * reach] = period;
  const first = (gap: number, length: number): number => length * Math.ceil((-reach - gap) / length);
  for (let i = 0; i < centres.length; i += 3) {
    for (let j = i + 3; j < centres.length; j += 3) {
      const dx = centres[j] - centres[i];
      const dy = centres[j + 1] - centres[i + 1];
      const dz = centres[j + 2] - centres[i + 2];
      for (let x = first(dx, px); dx + x < reach; x += px) {
        for (let y = first(dy, py); dy + y < reach; y += py) {
          for (let z = first(dz, pz); dz + z < reach; z += pz) {
            if ((dx + x) * (dx + x) + (dy + y) * (dy + y) + (dz + z) * (dz + z) < reach * reach)
              pairs.push(i, j, x, y, z);
          }
        }
      }
    }
  }
  return pairs;
}

/** Turns `gap` from the vector between two rods' centres into the shortest one between their centre lines. */
function shorten(gap: Float64Array, { arms, armLength }: Rods, i: number, j: number): void {
  const squared = armLength * armLength;
  const cosine = (arms[i] * arms[j] + arms[i + 1] * arms[j + 1] + arms[i + 2] * arms[j + 2]) / squared;
  const onFirst = (gap[0] * arms[i] + gap[1] * arms[i + 1] + gap[2] * arms[i + 2]) / squared;
  const onSecond = (gap[0] * arms[j] + gap[1] * arms[j + 1] + gap[2] * arms[j + 2]) / squared;
  const skew = 1 - cosine * cosine;
  const guess = skew > 1e-9 ? clamp((onFirst - cosine * onSecond) / skew, -1, 1) : 0;
  const t = clamp(guess * cosine - onSecond, -1, 1);
  const s = clamp(t * cosine + onFirst, -1, 1);
  for (let axis = 0; axis < 3; axis++) gap[axis] += t * arms[j + axis] - s * arms[i + axis];
}

const lengthOf = (v: Float64Array): number => Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);

function touchesOwnImage(rods: Rods, period: readonly number[], distance: number): boolean {
  if (Math.min(...period) < distance) return true;
  const shifts = nearPairs(new Float64Array(6), period, distance + 2 * rods.armLength);
  const gap = new Float64Array(3);
  for (let i = 0; rods.armLength > 0 && i < rods.centres.length; i += 3) {
    for (let at = 0; at < shifts.length; at += 5) {
      gap.set(shifts.slice(at + 2, at + 5));
      if (lengthOf(gap) < distance / 2) continue;
      shorten(gap, rods, i, i);
      if (lengthOf(gap) < distance) return true;
    }
  }
  return false;
}

/** Whether the centre line of one rod is `distance` from those of all others. */
export function isClear(rods: Rods, period: readonly number[], distance: number, rod: number): boolean {
  const { centres, armLength } = rods;
  const [pair, gap] = [new Float64Array(6), new Float64Array(3)];
  pair.set(centres.subarray(3 * rod, 3 * rod + 3));
  for (let j = 0; j < centres.length; j += 3) {
    pair.set(centres.subarray(j, j + 3), 3);
    const shifts = j === 3 * rod ? [] : nearPairs(pair, period, distance + 2 * armLength);
    for (let at = 0; at < shifts.length; at += 5) {
      for (let axis = 0; axis < 3; axis++) gap[axis] = pair[3 + axis] + shifts[at + 2 + axis] - pair[axis];
      if (armLength > 0) shorten(gap, rods, 3 * rod, j);
      if (lengthOf(gap) < distance) return false;
    }
  }
  return true;
}

/**
 * Moves the rods, without turning them, until no centre lines are nearer than `distance`, by descent with momentum on
 * the squared overlaps. False if they jam first, or use up `work`, which counts visits to pairs of balls.
 */
export function relax(rods: Rods, period: readonly number[], distance: number, work: number): boolean {
  if (touchesOwnImage(rods, period, distance)) return false;
  const { centres, armLength } = rods;
  const target = OVERSHOOT * distance;
  const skin = 0.6 * distance;
  const [force, velocity, listedAt] = [0, 1, 2].map(() => new Float64Array(centres.length));
  const gap = new Float64Array(3);
  let pairs: number[] = [];
  let [drift, visits, least, leastBefore] = [Infinity, 0, Infinity, Infinity];

  for (let step = 1; step <= MAX_STEPS && visits < work; step++) {
    if (2 * drift * Math.sqrt(period.length) > skin) {
      pairs = nearPairs(centres, period, target + 2 * armLength + skin);
      listedAt.set(centres);
      visits += (centres.length * centres.length) / 18 + pairs.length;
    }
    let [energy, clear] = [0, true];
    force.fill(0);
    for (let at = 0; at < pairs.length; at += 5) {
      const i = pairs[at];
      const j = pairs[at + 1];
      for (let axis = 0; axis < 3; axis++) gap[axis] = centres[j + axis] + pairs[at + 2 + axis] - centres[i + axis];
      if (armLength > 0) shorten(gap, rods, i, j);
      const apart = lengthOf(gap);
      if (apart >= target) continue;
      clear &&= apart >= distance;
      energy += (target - apart) * (target - apart);
      // Centre lines that cross have no shortest vector; they slide apart along the line of their centres.
      if (apart < 1e-9 * distance)
        for (let axis = 0; axis < 3; axis++) gap[axis] = centres[j + axis] + pairs[at + 2 + axis] - centres[i + axis];
      const push = (target - apart) / (lengthOf(gap) || 1);
      for (let axis = 0; axis < 3; axis++) {
        force[i + axis] -= push * gap[axis];
        force[j + axis] += push * gap[axis];
      }
    }
    if (clear) {
      for (let at = 0; at < centres.length; at++) centres[at] = wrap(centres[at], period[at % 3] ?? 1);
      return true;
    }
    visits += (pairs.length / 5) * (armLength > 0 ? 4 : 1);
    least = Math.min(least, energy);
    if (step % PATIENCE === 0) {
      if (least > 0.98 * leastBefore) return false;
      leastBefore = least;
    }

    let power = 0;
    for (let at = 0; at < force.length; at++) power += force[at] * velocity[at];
    const momentum = power > 0 ? Math.min(0.95, step / 40) : 0;
    drift = 0;
    for (let at = 0; at < force.length; at++) {
      velocity[at] = clamp(momentum * velocity[at] + 0.2 * force[at], -skin, skin);
      centres[at] += velocity[at];
      drift = Math.max(drift, Math.abs(centres[at] - listedAt[at]));
    }
  }
  return false;
}
