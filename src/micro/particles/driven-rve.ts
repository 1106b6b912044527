// A cell of particles that follows a macro strain by damped explicit steps (Rezakhani, Zhou and Cusatis 2017, §4).
import { range } from "../../base/arrays.ts";
import { type Arena, doublesAt, heapDoubles } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { Drive } from "../../linalg/drive.ts";
import { Stepper } from "../../linalg/explicit.ts";
import type { ParticleBody } from "./body.ts";
import type { FacetModel } from "./facet-model.ts";
import { type ElasticCell, homogenize, STRAIN_SIZE } from "./rve-elastic.ts";

const DAMPING = 0.06;

/** One realization. All elements that have it share its geometry and its elastic fluctuations. */
export class RveKind {
  readonly model: FacetModel;
  readonly elastic: ElasticCell;
  /** The unknowns under each unit strain. */
  readonly modes: Address[];
  readonly drive: Drive;
  /** At which a facet in pure tension cracks. */
  readonly crackingStrain: number;

  constructor(arena: Arena, model: FacetModel) {
    const { size, macroAt } = model.lattice;
    this.model = model;
    this.elastic = homogenize(model);
    this.modes = this.elastic.modes.map((mode) => {
      const address = arena.doubles(size);
      doublesAt(address, size).set(mode);
      return address;
    });
    this.drive = range(size - macroAt).reduce((drive, entry) => drive.hold(macroAt + entry), new Drive(size));
    this.crackingStrain = model.material.sigmaT / model.material.E0;
  }
}

export class DrivenRve {
  readonly kind: RveKind;
  readonly body: ParticleBody;
  private readonly stepper: Stepper;

  constructor(arena: Arena, kind: RveKind) {
    const { law, inertia } = kind.model;
    this.kind = kind;
    this.body = law.newBody(arena);
    this.stepper = new Stepper(arena, this.body, inertia, { step: 1, damping: DAMPING, drive: kind.drive });
  }

  get kineticEnergy(): number {
    return this.stepper.energy().kinetic;
  }

  /** Views of all that its next steps depend on. */
  get state(): Float64Array[] {
    return [...this.body.state, this.stepper.velocity];
  }

  /** The strain that the particles' unbalanced forces amount to, by their energy f·M⁻¹f. */
  get unbalancedStrain(): number {
    const { lattice, inertia, mesh, material } = this.kind.model;
    const heap = heapDoubles();
    const forces = this.body.forces / 8;
    let energy = 0;
    for (let unknown = 0; unknown < lattice.macroAt; unknown++) {
      if (inertia.masses[unknown] > 0) energy += heap[forces + unknown] ** 2 / inertia.masses[unknown];
    }
    return Math.sqrt(energy / (material.E0 * mesh.volume));
  }

  /**
   * Goes to the strain at `at` in some damped steps. The particles are carried along by the elastic fluctuations, so
   * that an elastic cell is always in equilibrium.
   */
  follow(strains: Float64Array, at: number, steps: number): void {
    const { body, stepper } = this;
    const { modes, model } = this.kind;
    const heap = heapDoubles();
    const { macroAt } = model.lattice;
    for (let left = steps; left > 0; left--) {
      for (let row = 0; row < STRAIN_SIZE; row++) {
        const increment = (strains[at + row] - heap[body.position / 8 + macroAt + row]) / left;
        kernels.addScaled(body.position, increment, modes[row], 8 * body.size);
      }
      stepper.advance();
    }
  }

  writeStress(stresses: Float64Array, at: number): void {
    const { lattice, mesh } = this.kind.model;
    const heap = heapDoubles();
    for (let row = 0; row < STRAIN_SIZE; row++) {
      stresses[at + row] = heap[this.body.forces / 8 + lattice.macroAt + row] / mesh.volume;
    }
  }
}
