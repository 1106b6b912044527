// One strut, strained in a fixed direction at a rate that is prescribed.
import { type KelvinChain, SECONDS_PER_DAY } from "./creep.ts";
import { advanceStrut, type Domain, domainOf, rateFactor, type Strut, type StrutMaterial, VIRGIN } from "./law.ts";

export interface Viscous {
  /** l_c / l */
  mortarShare: number;
  /** Of a Maxwell mortar. */
  viscosity?: number;
  /** Of one component: in effective measures, shear creeps as the normal strain does. */
  chain?: KelvinChain;
}

const BISECTIONS = 50;

export class SingleStrut {
  /** The whole effective strain, and the seconds since loading. */
  strain = 0;
  time = 0;
  private state = VIRGIN;
  private creep = 0;
  private readonly strut: Strut;
  private readonly material: StrutMaterial;
  private readonly domain: Domain;
  private readonly omega: number;
  private readonly viscous: Viscous;

  constructor(strut: Strut, material: StrutMaterial, omega: number, viscous: Viscous = { mortarShare: 1 }) {
    this.strut = strut;
    this.material = material;
    this.domain = domainOf(material);
    this.omega = omega;
    this.viscous = viscous;
  }

  get stress(): number {
    return this.state.stress;
  }

  /** Goes to `strain` in the given seconds. */
  strainTo(strain: number, seconds: number): void {
    const { strut, domain, omega } = this;
    const { mortarShare, viscosity = Infinity, chain } = this.viscous;
    const F = rateFactor((strut.length * (strain - this.strain)) / seconds, this.material);
    const stepOverTau = viscosity < Infinity ? (seconds * strut.modulus * mortarShare) / viscosity : 0;
    const after = (creep: number): typeof VIRGIN =>
      advanceStrut(strut, domain, this.state, { omega, strain: strain - creep, rateFactor: F, stepOverTau });
    if (chain) this.creep = this.creepAfter(chain, seconds, (creep) => after(creep).stress);
    this.state = after(this.creep);
    chain?.commit(0, this.state.stress);
    this.strain = strain;
    this.time += seconds;
  }

  /** Creep and damage are in series, so the creep is that of the stress which it leaves. */
  private creepAfter(chain: KelvinChain, seconds: number, stressAfter: (creep: number) => number): number {
    chain.begin(this.time / SECONDS_PER_DAY, (this.time + seconds) / SECONDS_PER_DAY);
    const drift = chain.drift(0);
    const creepAt = (stress: number): number =>
      this.creep + this.viscous.mortarShare * (drift + chain.compliance * (stress - this.stress));
    let [low, high] = [0, Math.max(stressAfter(creepAt(0)), this.stress)];
    for (let halving = 0; halving < BISECTIONS; halving++) {
      const middle = (low + high) / 2;
      if (stressAfter(creepAt(middle)) > middle) low = middle;
      else high = middle;
    }
    return creepAt((low + high) / 2);
  }
}
