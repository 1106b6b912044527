// The state of one lattice: its unknowns, strains, tractions and forces.
import { type Arena, doublesAt, heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { latticeKernels } from "../../kernels/lattice.ts";
import { type Matrix, matrixOf } from "../../linalg/dense.ts";
import type { Body } from "../../linalg/explicit.ts";
import { entryOf, type Lattice } from "./lattice.ts";

/** t_N = E ε_N and t_T = α E ε_T. */
export interface Elasticity {
  modulus(contact: number): number;
  alpha: number;
  /** How many times stiffer than that a contact can become. */
  stiffening?: number;
}

/** It holds the history of one body. */
export interface ContactLaw {
  elasticity: Elasticity;
  /** A view of that history, if the body is ever to go back to an earlier state. */
  history?(): Float64Array;
  /** Takes one step: reads the body's `strain` and `before`, and overwrites its `traction`. */
  respond(body: ParticleBody): void;
}

export function elasticLaw(arena: Arena, lattice: Lattice, elasticity: Elasticity): ContactLaw {
  const moduli = lattice.bySlot(arena, elasticity.modulus);
  return {
    elasticity,
    respond: ({ strain, traction }) =>
      latticeKernels.elasticTractions(strain, traction, moduli, elasticity.alpha, lattice.tripleBytes),
  };
}

export class ParticleBody implements Body {
  readonly lattice: Lattice;
  readonly law: ContactLaw;
  readonly size: number;
  readonly position: Address;
  /** The internal forces: V σ for a cell's macro strain, and V μ for its curvature. */
  readonly forces: Address;
  /** By slot (see `entryOf`), in the contact's own frame. The first two change places at every step. */
  strain: Address;
  before: Address;
  readonly traction: Address;
  /** Contacts updated so far. */
  updates = 0;
  private readonly sums: Address;

  constructor(arena: Arena, lattice: Lattice, law: ContactLaw) {
    this.lattice = lattice;
    this.law = law;
    this.size = lattice.size;
    [this.position, this.forces] = [0, 1].map(() => arena.doubles(lattice.size));
    [this.strain, this.before, this.traction] = [0, 1, 2].map(() => arena.doubles(3 * lattice.slotCount));
    this.sums = arena.doubles(36);
  }

  /** The unknowns. Like every view, it is valid only until the next allocation. */
  get q(): Float64Array {
    return doublesAt(this.position, this.size);
  }

  get f(): Float64Array {
    return doublesAt(this.forces, this.size);
  }

  /** Views of all that its next step depends on. */
  get state(): Float64Array[] {
    const contacts = [this.strain, this.traction].map((address) => doublesAt(address, 3 * this.lattice.slotCount));
    return [this.q, this.f, ...contacts, this.law.history!()];
  }

  /** Takes the contacts one step, to the present unknowns, and finds the forces. */
  respond(): void {
    const spare = this.before;
    this.before = this.strain;
    this.strain = spare;
    latticeKernels.contactStrains(this.lattice.record, this.position, this.strain);
    this.law.respond(this);
    latticeKernels.contactForces(this.lattice.record, this.traction, this.forces, this.sums);
    this.updates += this.lattice.count;
  }

  /** A cell's σ_ij = Σ A r n_i t_j / V, which is symmetric only once the moments balance. */
  stress(volume: number): Matrix {
    return this.summed(0, volume);
  }

  /** μ_ij = Σ A r n_i (y × t)_j / V, if the lattice has `places`. */
  coupleStress(volume: number): Matrix {
    return this.summed(18, volume);
  }

  /** What elastic unloading would give back. */
  storedEnergy(): number {
    const { slotOf, contacts } = this.lattice;
    const { modulus, alpha } = this.law.elasticity;
    const t = doublesAt(this.traction, 3 * this.lattice.slotCount);
    let energy = 0;
    for (let contact = 0; contact < slotOf.length; contact++) {
      const at = entryOf(slotOf[contact], 0);
      const square = t[at] ** 2 + (t[at + 2] ** 2 + t[at + 4] ** 2) / alpha;
      energy += (contacts.area[contact] * contacts.length[contact] * square) / (2 * modulus(contact));
    }
    return energy;
  }

  /** By contact, w = r |ε − the elastic strain|. */
  openings(): Float32Array {
    const { slotOf, slotCount, contacts } = this.lattice;
    const { modulus, alpha } = this.law.elasticity;
    const [strain, t] = [this.strain, this.traction].map((address) => doublesAt(address, 3 * slotCount));
    const openings = new Float32Array(slotOf.length);
    for (let contact = 0; contact < slotOf.length; contact++) {
      const at = entryOf(slotOf[contact], 0);
      const E = modulus(contact);
      const normal = strain[at] - t[at] / E;
      const slip2 = (strain[at + 2] - t[at + 2] / (alpha * E)) ** 2 + (strain[at + 4] - t[at + 4] / (alpha * E)) ** 2;
      openings[contact] = contacts.length[contact] * Math.sqrt(normal ** 2 + slip2);
    }
    return openings;
  }

  private summed(offset: number, volume: number): Matrix {
    const [heap, start] = [heapDoubles(), this.sums / 8 + offset];
    return matrixOf(3, 3, (i, j) => (heap[start + 6 * i + 2 * j] + heap[start + 6 * i + 2 * j + 1]) / volume);
  }
}
