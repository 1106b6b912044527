// One periodic cell under a macro load that grows in proportion, by damped explicit steps.
import type { Arena } from "../../kernels/heap.ts";
import { Drive } from "../../linalg/drive.ts";
import { Stepper } from "../../linalg/explicit.ts";
import type { ParticleBody } from "./body.ts";
import type { FacetModel } from "./facet-model.ts";
import { type CellLoad, type ElasticResponse, elasticResponses, heldEntries, macroStresses } from "./rve-elastic.ts";

const DAMPING = 0.03;

/**
 * The particles are carried along the elastic solution, and only their motion beyond it has inertia and damping. So
 * the elastic range is exact at any rate.
 */
export class CellLoading {
  readonly model: FacetModel;
  readonly body: ParticleBody;
  readonly stepper: Stepper;
  /** Under the whole load. */
  readonly elastic: ElasticResponse;
  /** How much of the load has been applied; it may pass 1. */
  share = 0;
  private readonly held: [entry: number, value: number][];

  constructor(arena: Arena, model: FacetModel, load: CellLoad, onIteration?: () => void) {
    this.model = model;
    this.held = heldEntries(load);
    [this.elastic] = elasticResponses(model, [load], onIteration);
    this.body = model.law.newBody(arena);
    const drive = new Drive(this.body.size);
    for (const [entry, value] of this.held) drive.hold(model.lattice.macroAt + entry, value);
    this.elastic.unknowns.forEach((value, unknown) => drive.drift(unknown, value));
    this.stepper = new Stepper(arena, this.body, model.inertia, { step: 1, damping: DAMPING, drive });
  }

  /** σ in Voigt order, then μ by rows. */
  get stresses(): number[] {
    return macroStresses(this.model, this.body);
  }

  /** The work per volume that the stresses would do along the whole load. */
  resistance(stresses: readonly number[] = this.stresses): number {
    return this.held.reduce((total, [entry, value]) => total + value * stresses[entry], 0);
  }

  /** Goes on to a share of the load in equal steps. */
  advanceTo(share: number, steps: number): void {
    this.stepper.rate = (share - this.share) / steps;
    this.stepper.advance(steps);
    this.share = share;
  }
}
