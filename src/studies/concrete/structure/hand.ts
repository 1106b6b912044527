// What one thread keeps of a structure: its RVEs, and perhaps the full particle model.
import { extent, sum } from "../../../base/arrays.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { AttachedPoints } from "../../../macro/hexahedra/attached-points.ts";
import { type DrivenRve, RveKind } from "../../../micro/particles/driven-rve.ts";
import { elasticLimits } from "../../../micro/particles/elastic-limits.ts";
import { FacetModel } from "../../../micro/particles/facet-model.ts";
import { ParticleCells } from "../../../micro/particles/particle-cells.ts";
import { pointDisplacements } from "../facet-picture.ts";
import type { ParticleGeometry } from "../picture.ts";
import { FullModel, type FullReport, type ParticleFrame } from "./full-model.ts";
import type { Schedule } from "./plan.ts";
import type { Setup } from "./setup.ts";
import type { StructureValues } from "./values.ts";

export type HexahedraName = "adaptive" | "everywhere";

/** One macro step. RVEs are numbered on their thread, in the order of their attachment. */
export interface StepOrder {
  model: HexahedraName;
  /** The realization of each new RVE. */
  attach: number[];
  strains: Float64Array;
  /** The share of the load that is reached. */
  time: number;
  audit: boolean;
}

export interface StepAnswer {
  stresses: Float64Array;
  /** Only if an audit was ordered. */
  kinetic: number;
  seconds: number;
}

export interface RveReport {
  widest: number;
  facets: number;
  updates: number;
  /** Only in the adaptive model. */
  frame?: ParticleFrame;
}

export type Calibration = StructureValues["cell"] & { seconds: number };

/** A method of `Hand` with its argument; null for a thread that has nothing to do. */
export type Job = { [Name in Errand]: [Name, Parameters<Hand[Name]>[0]] }[Errand] | null;
export type Errand = "calibrate" | "step" | "look" | "openFull" | "advanceFull" | "lookAtFull";

export class Hand {
  private readonly setup: Setup;
  private readonly arena: Arena;
  private readonly kinds: RveKind[] = [];
  private readonly points: Record<HexahedraName, AttachedPoints<ParticleCells>> = {
    adaptive: new AttachedPoints(),
    everywhere: new AttachedPoints(),
  };
  private full?: FullModel;

  constructor(setup: Setup, arena: Arena) {
    this.setup = setup;
    this.arena = arena;
  }

  readonly perform = (job: Job): unknown => job && this[job[0]](job[1] as never);

  kind(realization: number): RveKind {
    const { arena, setup } = this;
    return (this.kinds[realization] ??= new RveKind(
      arena,
      new FacetModel(arena, setup.cell(realization), setup.material),
    ));
  }

  calibrate(realization: number): Calibration {
    const start = performance.now();
    const { model, elastic } = this.kind(realization);
    const { tension, compression } = elasticLimits(model);
    return { E: elastic.E, nu: elastic.nu, tension, compression, seconds: (performance.now() - start) / 1000 };
  }

  step({ model, attach, strains, time, audit }: StepOrder): StepAnswer {
    const kinds = attach.map((realization) => this.kind(realization));
    const start = performance.now();
    const points = this.points[model];
    const stresses = new Float64Array(strains.length);
    for (const kind of kinds) points.attach(new ParticleCells(this.arena, kind, 1, this.setup.settings.substeps));
    points.advance(strains, stresses, time);
    const kinetic = audit ? sum(this.rves(model).map((rve) => rve.kineticEnergy)) : 0;
    return { stresses, kinetic, seconds: (performance.now() - start) / 1000 };
  }

  look(model: HexahedraName): RveReport[] {
    return this.rves(model).map(({ body, kind }) => {
      const openings = body.openings();
      return {
        widest: extent(openings)[1],
        facets: body.lattice.count,
        updates: body.updates,
        frame:
          model === "adaptive" ? { openings, displacement: pointDisplacements(kind.model.mesh, body.q) } : undefined,
      };
    });
  }

  openFull(schedule: Schedule): ParticleGeometry {
    return (this.full = new FullModel(this.arena, this.setup, schedule)).geometry;
  }

  advanceFull(steps: number): void {
    this.full!.advance(steps);
  }

  lookAtFull(steps: number): FullReport {
    this.full!.advance(steps);
    return this.full!.report();
  }

  private rves(model: HexahedraName): DrivenRve[] {
    return this.points[model].models.flatMap(({ cells }) => cells);
  }
}
