// Ageing creep of the mortar in a lattice's struts, in series with their damage (Cusatis 2011, Eqs. 11 to 20).
import { doublesAt } from "../../kernels/heap.ts";
import { KelvinChain, type Mortar } from "../../materials/strut/creep.ts";
import type { ParticleBody } from "./body.ts";
import { entryOf } from "./lattice.ts";
import type { StrutLaw } from "./strut-law.ts";

/** A step of creep spans many steps of the body: `begin` it, `follow` the stresses as often as wanted, and `commit` it. */
export class StrutCreep {
  /** Days since loading, at the end of the step that was begun last. */
  days = 0;
  private readonly body: ParticleBody;
  private readonly law: StrutLaw;
  private readonly chain: KelvinChain;
  // All by entry of the body's strain.
  /** l_c/l, and over α for shear. */
  private readonly weights: Float64Array;
  private readonly moduli: Float64Array;
  private readonly volumes: Float64Array;
  /** The creep strain at the end of the step, less the part that is proportional to the stress then. */
  private readonly known: Float64Array;
  private readonly stresses: Float64Array;

  /** Durations from `shortest` to `longest` days are of interest. */
  constructor(body: ParticleBody, law: StrutLaw, mortar: Mortar, shortest: number, longest: number) {
    const { slotOf, slotCount, contacts } = law.lattice;
    const { modulus, alpha } = law.elasticity;
    this.body = body;
    this.law = law;
    this.chain = new KelvinChain(mortar, shortest, longest, 3 * slotCount);
    [this.weights, this.moduli, this.volumes, this.known, this.stresses] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(3 * slotCount),
    );
    slotOf.forEach((slot, strut) => {
      [1, alpha, alpha].forEach((share, component) => {
        const entry = entryOf(slot, component);
        this.weights[entry] = law.mortarShare[strut] / share;
        this.moduli[entry] = share * modulus(strut);
        this.volumes[entry] = contacts.area[strut] * contacts.length[strut];
      });
    });
  }

  begin(until: number): void {
    const { chain, weights, known } = this;
    const creep = doublesAt(this.law.creep, known.length);
    chain.begin(this.days, until);
    this.days = until;
    for (let entry = 0; entry < known.length; entry++) {
      known[entry] = creep[entry] + weights[entry] * (chain.drift(entry) - chain.compliance * chain.stress[entry]);
    }
  }

  /** Gives each strut the creep that agrees with the stress which it leaves, at the present strain. */
  follow(): void {
    const { weights, moduli, volumes, known, stresses } = this;
    const { compliance } = this.chain;
    const creep = doublesAt(this.law.creep, known.length);
    const traction = doublesAt(this.body.traction, known.length);
    let work = 0;
    for (let entry = 0; entry < known.length; entry++) {
      const own = weights[entry] * compliance;
      const change = (known[entry] + own * traction[entry] - creep[entry]) / (1 + own * moduli[entry]);
      creep[entry] += change;
      stresses[entry] = traction[entry] - moduli[entry] * change;
      work += volumes[entry] * change * (traction[entry] + stresses[entry]);
    }
    this.law.dissipated += work / 2;
  }

  commit(): void {
    for (let entry = 0; entry < this.stresses.length; entry++) this.chain.commit(entry, this.stresses[entry]);
  }
}
