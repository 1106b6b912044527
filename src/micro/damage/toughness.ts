// One cell strained along a ray until it fails: its strength and toughness (Liu, Fleming and Liu 2018, Eqs. 62-66), and
// the damage law with which one model matches those of another (Eqs. 67-71).
import { range } from "../../base/arrays.ts";
import { inner } from "../../linalg/dense.ts";
import { newton } from "../../linalg/newton.ts";
import type { DamageLaw } from "../../materials/solid/damage.ts";
import { blankResponse, resetResponse } from "../solid/model.ts";
import { type DamageHost, effectiveDamage, FAILED, multiplyInto, Weakening } from "./three-cells.ts";

export interface Fracture {
  /** The greatest stress in the row that is strained most. */
  peak: number;
  /** ∫ σ : dε, up to failure or to the end of the path. */
  toughness: number;
  failed: boolean;
}

interface Reached {
  strain: ArrayLike<number>;
  stress: ArrayLike<number>;
}

/** `curve` starts after rest. */
export function strengthOf(curve: readonly Reached[]): Omit<Fracture, "failed"> {
  const last = Array.from(curve.at(-1)?.strain ?? [0], Math.abs);
  const row = last.indexOf(Math.max(...last));
  let [peak, toughness] = [0, 0];
  curve.forEach(({ strain, stress }, k) => {
    const before: Reached | undefined = curve[k - 1];
    peak = Math.max(peak, Math.abs(stress[row]));
    for (let i = 0; i < strain.length; i++)
      toughness += ((stress[i] + (before?.stress[i] ?? 0)) * (strain[i] - (before?.strain[i] ?? 0))) / 2;
  });
  return { peak, toughness };
}

const TOLERANCE = 1e-6;
const MAX_TRIALS = 12;
const MAX_HALVINGS = 5;
/** After so many equal steps they grow, so that a cell that fails late is still seen to. */
const EQUAL_STEPS = 80;
const GROWTH = 1.06;
const MAX_STEPS = 140;

type Undamaged = Record<"strain" | "stress" | "plastic", Float64Array>;

/** The first cell knows nothing of damage, so its path is found once, as far as it is needed, and serves any law. */
export class Ray {
  private readonly host: DamageHost;
  private readonly step: readonly number[];
  private readonly copies: Weakening;
  private readonly path: Undamaged[] = [];
  private readonly onStep: (() => void) | undefined;
  private reached = 0;
  private length = 0;
  private isStuck = false;

  /** `host` is one point at rest, and `step` the strain of one step. `onStep` may throw to cancel. */
  constructor(host: DamageHost, step: readonly number[], onStep?: () => void) {
    this.host = host;
    this.step = step;
    this.copies = new Weakening(host);
    this.onStep = onStep;
  }

  /** `laws` runs by phase. */
  fracture(laws: readonly (DamageLaw | undefined)[]): Fracture {
    const { size, phaseOfPart } = this.host;
    const [weakening, memory] = [size * size, 2].map((length) => new Float64Array(length));
    const curve: Reached[] = [];
    for (let k = 0; k < this.path.length || this.advance(); k++) {
      const { strain, stress: undamaged, plastic } = this.path[k];
      const damage = plastic.map((p, part) => laws[phaseOfPart[part]]?.(p) ?? 0);
      const stress = undamaged.slice();
      if (damage.some(Boolean)) {
        if (!this.copies.find(damage, weakening, memory)) break;
        multiplyInto(stress, weakening, undamaged, 0, size, 1);
      }
      curve.push({ strain, stress });
      this.onStep?.();
      if (effectiveDamage(stress, undamaged, 0, size) >= FAILED) return { ...strengthOf(curve), failed: true };
    }
    return { ...strengthOf(curve), failed: false };
  }

  private advance(): boolean {
    const { host, path } = this;
    if (this.isStuck || path.length >= MAX_STEPS) return false;
    const response = blankResponse(host);
    const wanted = GROWTH ** Math.max(0, path.length - EQUAL_STEPS);
    for (const length of range(MAX_HALVINGS).map((halvings) => wanted / 2 ** halvings)) {
      const time = this.reached + length;
      const strain = Float64Array.from(this.step, (entry) => entry * time);
      const trial = { strain, tolerance: TOLERANCE, time, step: length };
      host.trial({ ...trial, extrapolation: this.length && length / this.length }, resetResponse(response));
      for (let trials = 1; trials < MAX_TRIALS && response.imbalance[0] > TOLERANCE; trials++)
        host.trial(trial, response);
      if (response.imbalance[0] <= TOLERANCE) {
        const plastic = new Float64Array(host.phaseOfPart.length);
        host.plasticStrains(0, plastic);
        host.commit();
        [this.reached, this.length] = [time, length];
        path.push({ strain, stress: response.stress, plastic });
        return true;
      }
      host.rollBack();
    }
    this.isStuck = true;
    return false;
  }
}

/** By which every phase's α and critical strain are multiplied. */
export interface DamageFactors {
  alpha: number;
  critical: number;
}

const FIT = { maxIterations: 25, residualTolerance: 1e-3, maxHalvings: 5 };
/** In the logarithms: the difference for slopes, the longest move, and the farthest from the given law. */
const [NUDGE, LONGEST, FARTHEST] = [0.03, 0.7, 5];
const DAMPING = 1e-5;

/** Damped Gauss-Newton steps in the logarithms of the factors, on those of peak and toughness. Gives the best found. */
export function calibrated(target: Fracture, fractureOf: (factors: DamageFactors) => Fracture): DamageFactors {
  const factorsOf = ([alpha, critical]: number[]): DamageFactors => ({
    alpha: Math.exp(alpha),
    critical: Math.exp(critical),
  });
  const missAt = (place: number[]): number[] => {
    const { peak, toughness } = fractureOf(factorsOf(place));
    return [Math.log(peak / target.peak), Math.log(toughness / target.toughness)];
  };
  let [x, start, move, miss] = range(4).map(() => [0, 0]);
  let best = { x, distance: Infinity };
  const residual = (): number => {
    miss = missAt(x);
    const distance = Math.hypot(...miss);
    if (distance < best.distance) best = { x, distance };
    return distance;
  };
  const solve = (): number => {
    const [u, v] = [0, 1].map((k) => missAt(x.with(k, x[k] + NUDGE)).map((own, i) => (own - miss[i]) / NUDGE));
    const [a, b, c] = [inner(u, u) + DAMPING, inner(u, v), inner(v, v) + DAMPING];
    const [f, g] = [inner(u, miss), inner(v, miss)];
    const full = [(b * g - c * f) / (a * c - b * b), (b * f - a * g) / (a * c - b * b)];
    start = x;
    move = full.map((entry) => entry * Math.min(1, LONGEST / Math.hypot(...full)));
    return Math.hypot(...move);
  };
  const update = (fraction: number): void => {
    x = start.map((entry, k) => Math.max(-FARTHEST, Math.min(FARTHEST, entry + fraction * move[k])));
  };
  newton({ residual, solve, update }, FIT);
  return factorsOf(best.x);
}
