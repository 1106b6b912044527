// The baseline without homogenization: particles throughout the specimen.
import { particleSpecimen } from "../../../geometry/particles/specimen.ts";
import { type Arena, withArena } from "../../../kernels/heap.ts";
import { equilibriumOf } from "../../../linalg/equilibrium.ts";
import { Stepper } from "../../../linalg/explicit.ts";
import { elasticLaw, ParticleBody } from "../../../micro/particles/body.ts";
import { FacetModel } from "../../../micro/particles/facet-model.ts";
import { facetGeometry, pointDisplacements } from "../facet-picture.ts";
import { type ParticleGeometry, prismOutline } from "../picture.ts";
import { driveOf, particleSurface } from "./grips.ts";
import type { Schedule } from "./plan.ts";
import { crackOf, Recorder, type Standing } from "./record.ts";
import { type Setup, SPECIMEN_PATH } from "./setup.ts";

export interface ParticleFrame {
  openings: Float32Array;
  displacement: Float32Array;
}

export interface FullReport extends Standing {
  frame: ParticleFrame;
}

export class FullModel {
  readonly geometry: ParticleGeometry;
  private readonly model: FacetModel;
  private readonly body: ParticleBody;
  private readonly stepper: Stepper;
  private readonly recorder: Recorder;
  private seconds: number;

  constructor(arena: Arena, setup: Setup, schedule: Schedule) {
    const start = performance.now();
    const { recipe, specimen, slab, gripping, material, document } = setup;
    const marks = gripping.grips.flatMap(({ at }) => (at ? [at] : []));
    const mesh = particleSpecimen(recipe, { ...specimen, marks }, document.seed, SPECIMEN_PATH);
    const { lattice, law, inertia, facets } = (this.model = new FacetModel(arena, mesh, material));
    const drive = driveOf(lattice.size, particleSurface(slab, mesh), gripping);
    withArena((own) => {
      const linear = new ParticleBody(own, lattice, elasticLaw(own, lattice, law.elasticity));
      drive.pattern.set(equilibriumOf(linear, inertia.masses, drive).position);
    });
    this.body = law.newBody(arena);
    this.stepper = new Stepper(arena, this.body, inertia, { step: 1, damping: schedule.damping, drive });
    this.recorder = new Recorder(this.stepper, schedule, drive);
    const ends = slab.walls.map(({ from, to }) => [from, to]);
    this.geometry = facetGeometry(mesh, facets, prismOutline(ends, slab.thickness));
    this.seconds = (performance.now() - start) / 1000;
  }

  advance(steps: number): void {
    const start = performance.now();
    for (let step = 0; step < steps; step++) {
      this.stepper.advance();
      this.recorder.note();
    }
    this.seconds += (performance.now() - start) / 1000;
  }

  report(): FullReport {
    const { body, recorder, seconds } = this;
    const { mesh, facets } = this.model;
    const openings = body.openings();
    const crack = crackOf(openings, (facet) => facets.centroids.subarray(3 * facet, 3 * facet + 2));
    return {
      values: { ...recorder.readings(), crack, enriched: 0, facets: facets.count, updates: body.updates },
      curve: { x: [...recorder.curve.x], y: [...recorder.curve.y] },
      seconds,
      frame: { openings, displacement: pointDisplacements(mesh, body.q) },
    };
  }
}
