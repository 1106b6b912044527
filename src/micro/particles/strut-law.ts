// The law of the confinement-shear lattice, with the history of one body's struts.
import { clamp } from "../../base/arrays.ts";
import { type Arena, doublesAt, heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { latticeKernels } from "../../kernels/lattice.ts";
import { type Domain, domainOf, maxwellStep, safeStress, strength } from "../../materials/strut/law.ts";
import type { Strut, StrutMaterial } from "../../materials/strut/law.ts";
import type { ContactLaw, Elasticity, ParticleBody } from "./body.ts";
import { entryOf, type Lattice } from "./lattice.ts";

// The records of `kernels/assembly/struts.ts`, in doubles.
const PAIR = {
  strain: 0,
  stress: 2,
  maxStrain: 4,
  modulus: 6,
  compliance: 8,
  decay: 10,
  gain: 12,
  volume: 14,
  size: 16,
};

export interface LatticeStruts {
  /** By contact. */
  struts: readonly Strut[];
  mortarShare: ArrayLike<number>;
}

export class StrutLaw implements ContactLaw {
  readonly elasticity: Elasticity;
  readonly lattice: Lattice;
  readonly mortarShare: ArrayLike<number>;
  /** The creep strain, laid out like a body's strain; 0 if the struts have none. */
  readonly creep: Address;
  /** The energy that cracks, crushing and creep have taken. */
  dissipated = 0;
  private readonly c0: number;
  private readonly domain: Domain;
  private readonly pairs: Address;
  private readonly record: Address;
  private seconds = 1;
  private fluidity = 0;

  constructor(arena: Arena, lattice: Lattice, own: LatticeStruts, material: StrutMaterial, creeps = false) {
    const { struts } = own;
    const { alpha, c0, c1 } = material;
    this.elasticity = { modulus: (contact) => struts[contact].modulus, alpha };
    this.lattice = lattice;
    this.mortarShare = own.mortarShare;
    this.c0 = c0;
    this.creep = creeps ? arena.doubles(3 * lattice.slotCount) : 0;
    this.pairs = arena.doubles((PAIR.size * lattice.slotCount) / 2);
    const slopes = arena.doubles(3 * lattice.slotCount);
    const domain = (this.domain = domainOf(material));
    const { tilt, normal, shear, capNormal, capShear } = domain;
    const hardening = struts[0].slopes.compression;
    const constants = [alpha, tilt, normal, shear, capNormal, capShear, safeStress(domain), hardening, c1];
    const addresses = [this.pairs, slopes, this.creep, lattice.tripleBytes];
    this.record = arena.doubles(constants.length + addresses.length);
    doublesAt(this.record, constants.length).set(constants);

    const heap = heapDoubles();
    new Int32Array(heap.buffer, this.record + 8 * constants.length).set(addresses);
    lattice.contactOf.forEach((contact, slot) => {
      const { length, modulus, slopes: K } = struts[contact];
      const at = this.recordOf(slot);
      heap[at + PAIR.modulus] = heap[at + PAIR.gain] = modulus;
      heap[at + PAIR.compliance] = 1 / modulus;
      heap[at + PAIR.decay] = 1;
      heap[at + PAIR.volume] = lattice.slotOf[contact] === slot ? lattice.contacts.area[contact] * length : 0;
      [K.shear, K.tension, modulus / length].forEach(
        (value, entry) => (heap[slopes / 8 + entryOf(slot, entry)] = value),
      );
    });
  }

  /** How many seconds the material takes each step to last, whatever the stepper's own clock; and η_c*. */
  setClock(seconds: number, viscosity = Infinity): void {
    const fluidity = seconds / viscosity;
    this.seconds = seconds;
    if (fluidity === this.fluidity) return;
    this.fluidity = fluidity;
    const heap = heapDoubles();
    this.lattice.contactOf.forEach((contact, slot) => {
      const at = this.recordOf(slot);
      const modulus = heap[at + PAIR.modulus];
      const { decay, gain } = maxwellStep(fluidity * modulus * this.mortarShare[contact]);
      heap[at + PAIR.decay] = decay;
      heap[at + PAIR.gain] = gain * modulus;
    });
  }

  respond({ strain, traction }: ParticleBody): void {
    this.dissipated += latticeKernels.strutTractions(this.record, strain, traction, this.c0 * this.seconds);
  }

  /**
   * By strut, w = l (ε − σ/E0) without the creep; the shear part counts in full. It is 0 within the strength domain,
   * where that difference is only rounding and the flow of a Maxwell unit.
   */
  openings({ strain }: ParticleBody): Float32Array {
    const { slotOf, contacts } = this.lattice;
    const heap = heapDoubles();
    const openings = new Float32Array(slotOf.length);
    const strainAt = (slot: number, component: number): number => {
      const entry = entryOf(slot, component);
      return heap[strain / 8 + entry] - (this.creep && heap[this.creep / 8 + entry]);
    };
    for (let strut = 0; strut < slotOf.length; strut++) {
      const at = this.recordOf(slotOf[strut]);
      const effective = heap[at + PAIR.strain];
      if (effective === 0) continue;
      const slot = slotOf[strut];
      const normal = strainAt(slot, 0);
      if (
        heap[at + PAIR.maxStrain] * heap[at + PAIR.modulus] <=
        strength(clamp(normal / effective, -1, 1), this.domain)
      )
        continue;
      const square = normal ** 2 + strainAt(slot, 1) ** 2 + strainAt(slot, 2) ** 2;
      const inelastic = 1 - (heap[at + PAIR.stress] * heap[at + PAIR.compliance]) / effective;
      openings[strut] = contacts.length[strut] * Math.sqrt(square) * Math.max(0, inelastic);
    }
    return openings;
  }

  private recordOf(slot: number): number {
    return this.pairs / 8 + PAIR.size * (slot >> 1) + (slot & 1);
  }
}
