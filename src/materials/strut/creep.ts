// Ageing creep of sealed mortar by the microprestress-solidification theory (Cusatis 2011, §4 and §5). Times are in days.
import { range } from "../../base/arrays.ts";
import { gaussLegendre } from "../../fem/quadrature.ts";

export const SECONDS_PER_DAY = 86400;

/** The constants of the compliance, in 1/MPa, and the age at loading. */
export interface Mortar {
  q1: number;
  q2: number;
  q3: number;
  q4: number;
  age: number;
}

const EXPONENT = 0.1;
const PANELS = 24;

/** Φ / q2 of Eq. 18 */
function logPower(duration: number): number {
  return Math.log1p(duration ** EXPONENT);
}

/** q2 / v(t) of Eq. 16 */
function ageing({ q2, q3 }: Mortar, time: number): number {
  return q3 + q2 / Math.sqrt(time);
}

/** J(t′ + duration, t′). With y = (t − t′)ⁿ as the variable, the integrand is smooth. */
export function compliance(mortar: Mortar, duration: number): number {
  const { q1, q4, age } = mortar;
  const width = duration ** EXPONENT / PANELS;
  const rule = gaussLegendre(6);
  let viscoelastic = 0;
  for (let panel = 0; panel < PANELS; panel++) {
    for (const { point, weight } of rule) {
      const y = (panel + point) * width;
      viscoelastic += (weight * width * ageing(mortar, age + y ** (1 / EXPONENT))) / (1 + y);
    }
  }
  return q1 + viscoelastic + q4 * Math.log1p(duration / age);
}

/** ∂J/∂t, per day. */
export function complianceRate(mortar: Mortar, duration: number): number {
  const [time, z] = [mortar.age + duration, duration ** EXPONENT];
  return (ageing(mortar, time) * EXPONENT * z) / (duration * (1 + z)) + mortar.q4 / time;
}

/** E_c* in MPa and η_c* in MPa·s: the Maxwell unit whose compliance touches J halfway through the event. */
export function tangentMaxwell(mortar: Mortar, seconds: number): { modulus: number; viscosity: number } {
  const half = seconds / 2 / SECONDS_PER_DAY;
  const rate = complianceRate(mortar, half);
  return { modulus: 1 / (compliance(mortar, half) - half * rate), viscosity: SECONDS_PER_DAY / rate };
}

/** e^(−Euler's constant): a Kelvin unit acts like a step at this share of its retardation time. */
const KAPPA = 0.5615;
const SPARE_DECADES = 2;

/**
 * The creep of many stress components, each with a Kelvin chain of one unit a decade in place of Φ, and with the viscous
 * flow q4 σ/t. Over a step the creep strain grows by `drift(component) + compliance · Δσ`.
 */
export class KelvinChain {
  /** Of the step that was begun last. */
  compliance = 0;
  /** By component, as it was last committed. */
  readonly stress: Float64Array;
  private readonly mortar: Mortar;
  private readonly retardations: number[];
  private readonly amplitudes: Float64Array;
  private readonly spring: number;
  /** γ_k, by component and then unit. */
  private readonly strains: Float64Array;
  /** By unit: 1 − b, and A_k (1 − λ). */
  private readonly approach: Float64Array;
  private readonly prompt: Float64Array;
  private ageing = 0;
  private flow = 0;

  /** It is accurate for durations from `shortest` to `longest`. */
  constructor(mortar: Mortar, shortest: number, longest: number, components: number) {
    const first = Math.floor(Math.log10(shortest)) - SPARE_DECADES;
    const units = Math.ceil(Math.log10(longest)) + SPARE_DECADES - first + 1;
    const below = (tau: number): number => logPower((KAPPA * tau) / Math.sqrt(10));
    this.mortar = mortar;
    this.retardations = range(units).map((unit) => 10 ** (first + unit));
    this.amplitudes = Float64Array.from(this.retardations, (tau) => below(10 * tau) - below(tau));
    this.spring = below(this.retardations[0]);
    this.stress = new Float64Array(components);
    this.strains = new Float64Array(components * units);
    this.approach = new Float64Array(units);
    this.prompt = new Float64Array(units);
  }

  /** Begins the step between two times after loading. The stress is taken to vary linearly over it. */
  begin(from: number, to: number): void {
    const { mortar, amplitudes, approach, prompt } = this;
    let immediate = this.spring;
    for (const [unit, tau] of this.retardations.entries()) {
      const steps = (to - from) / tau;
      approach[unit] = -Math.expm1(-steps);
      prompt[unit] = steps > 0 ? amplitudes[unit] * (1 - approach[unit] / steps) : 0;
      immediate += prompt[unit];
    }
    this.ageing = ageing(mortar, mortar.age + (from + to) / 2);
    this.flow = mortar.q4 * Math.log1p((to - from) / (mortar.age + from));
    this.compliance = this.ageing * immediate + this.flow / 2;
  }

  /** The creep over the step, if the stress were to stay. */
  drift(component: number): number {
    const { amplitudes, approach, strains } = this;
    const stress = this.stress[component];
    let total = 0;
    for (let unit = 0, at = component * approach.length; unit < approach.length; unit++, at++) {
      total += (amplitudes[unit] * stress - strains[at]) * approach[unit];
    }
    return this.ageing * total + this.flow * stress;
  }

  /** Ends the step of one component at this stress. */
  commit(component: number, stress: number): void {
    const { amplitudes, approach, prompt, strains } = this;
    const before = this.stress[component];
    for (let unit = 0, at = component * approach.length; unit < approach.length; unit++, at++) {
      strains[at] += (amplitudes[unit] * before - strains[at]) * approach[unit] + prompt[unit] * (stress - before);
    }
    this.stress[component] = stress;
  }
}
