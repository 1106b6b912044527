// Hexahedra that switch from Hooke's law to their own RVE (Rezakhani, Zhou and Cusatis 2017, §4).
import { range, sum } from "../../../base/arrays.ts";
import { type Arena, doublesAt } from "../../../kernels/heap.ts";
import { bringToRest, equilibriumOf } from "../../../linalg/equilibrium.ts";
import { Stepper } from "../../../linalg/explicit.ts";
import { Bricks, type Isotropic } from "../../../macro/hexahedra/bricks.ts";
import { fitOttosen, type OttosenSurface, reachOf } from "../../../materials/solid/ottosen.ts";
import { facetElasticity, type FacetMaterial } from "../../../micro/particles/facet-law.ts";
import { NODE_SIZE } from "../../../micro/particles/lattice.ts";
import { STRAIN_SIZE } from "../../../micro/particles/rve-elastic.ts";
import type { ParticleFrame } from "./full-model.ts";
import { brickSurface, driveOf } from "./grips.ts";
import type { HexahedraName, StepOrder } from "./hand.ts";
import { frozenModuli, type Schedule } from "./plan.ts";
import { crackOf, Recorder, type Standing } from "./record.ts";
import type { Setup } from "./setup.ts";
import type { Team } from "./team.ts";
import type { Insertion, StructureValues } from "./values.ts";

export interface HexahedraReport extends Standing {
  /** By node and axis. */
  displacement: Float32Array;
  /** By hexahedron: the widest opening in its RVE, and its strain and stress. */
  openings: Float32Array;
  strains: Float64Array;
  stresses: Float64Array;
  /** By hexahedron that has one. */
  rves: Map<number, ParticleFrame | undefined>;
}

export interface HexahedraOrder {
  name: HexahedraName;
  setup: Setup;
  cell: StructureValues["cell"];
  schedule: Schedule;
  team: Team;
  /** How many of the team's threads may hold its RVEs. */
  threads: number;
}

/** A helper is called in once each thread has this many facet updates to a step; fewer are not worth the message. */
const UPDATES_PER_MESSAGE = 60_000;
/** Allows for the anisotropy of a small cell. */
const ANISOTROPY = 1.15;

/** How many times stiffer than its elastic element an RVE can answer, before its particles have moved. */
function stiffeningOf(material: FacetMaterial, { E, nu }: Isotropic): number {
  const frozen = frozenModuli(material);
  const ratios = [(1 + nu) / (1 + frozen.nu), (1 - 2 * nu) / (1 - 2 * frozen.nu)];
  return (ANISOTROPY * facetElasticity(material).stiffening! * Math.max(...ratios) * frozen.E) / E;
}

export class HexahedraModel {
  readonly insertions: Insertion[] = [];
  private readonly order: HexahedraOrder;
  private readonly bricks: Bricks;
  private readonly stepper: Stepper;
  private readonly recorder: Recorder;
  /** None if every element is to have its RVE from the start. */
  private readonly surface?: OttosenSurface;
  private readonly threshold: number;
  private readonly enriched: Uint8Array;
  /** By hexahedron, the greatest γ:C:γ so far, or that of the elastic limit. */
  private readonly furthest: Float64Array;
  /** By thread, the hexahedra whose RVEs it holds. */
  private readonly hands: number[][] = [[]];
  private readonly stress = new Float64Array(STRAIN_SIZE);
  private seconds = 0;

  constructor(arena: Arena, order: HexahedraOrder) {
    const { name, setup, cell, schedule } = order;
    const bricks = new Bricks(arena, setup.bricks, cell);
    const inertia = bricks.scaledInertia(stiffeningOf(setup.material, cell));
    const drive = driveOf(bricks.size, brickSurface(setup.slab, setup.bricks), setup.gripping);
    drive.pattern.set(equilibriumOf(bricks, inertia.masses, drive).position);
    bringToRest(bricks);
    this.order = order;
    this.bricks = bricks;
    this.stepper = new Stepper(arena, bricks, inertia, { step: 1, damping: schedule.damping, drive });
    this.recorder = new Recorder(this.stepper, schedule, drive);
    this.enriched = new Uint8Array(setup.bricks.count);
    this.furthest = new Float64Array(setup.bricks.count).fill(cell.tension ** 2 / cell.E);
    this.threshold = name === "adaptive" ? setup.settings.threshold : 0;
    if (this.threshold > 0) this.surface = fitOttosen(cell);
  }

  async step(): Promise<void> {
    const { bricks, stepper, recorder, hands } = this;
    const start = performance.now();
    stepper.move();
    bricks.findStrains();
    const orders = this.ordersAfterInsertion();
    const asked = performance.now();
    const answers = await this.order.team.askEach("step", orders);
    const answered = performance.now();
    answers.forEach(({ stresses }, thread) =>
      hands[thread].forEach((brick, own) => this.receive(brick, stresses, own)),
    );
    bricks.findForces();
    recorder.note(sum(answers.map(({ kinetic }) => kinetic)));
    this.seconds += sum(answers.map(({ seconds }) => seconds)) + (asked - start + performance.now() - answered) / 1000;
  }

  async report(): Promise<HexahedraReport> {
    const { bricks, recorder, hands } = this;
    const { name, team } = this.order;
    const { nodes, count, centres } = bricks.mesh;
    const reports = (
      await team.askEach(
        "look",
        hands.map(() => name),
      )
    ).flat();
    const holders = hands.flat();
    const openings = new Float32Array(count);
    reports.forEach(({ widest }, at) => (openings[holders[at]] = widest));
    const q = doublesAt(bricks.position, bricks.size);
    return {
      values: {
        ...recorder.readings(),
        crack: crackOf(openings, (brick) => centres[brick]),
        enriched: holders.length,
        facets: sum(reports.map(({ facets }) => facets)),
        updates: sum(reports.map(({ updates }) => updates)),
      },
      curve: { x: [...recorder.curve.x], y: [...recorder.curve.y] },
      seconds: this.seconds,
      displacement: Float32Array.from(nodes, (_, at) => q[NODE_SIZE * Math.floor(at / 3) + (at % 3)]),
      openings,
      strains: bricks.strains,
      stresses: bricks.stresses,
      rves: new Map(reports.map(({ frame }, at) => [holders[at], frame])),
    };
  }

  private leavesElasticRange(brick: number): boolean {
    const { surface, stress } = this;
    for (let row = 0; row < STRAIN_SIZE; row++) stress[row] = this.bricks.stresses[STRAIN_SIZE * brick + row];
    return !surface || this.threshold * reachOf(surface, stress) <= 1;
  }

  /** The least busy thread, or a new one if all have enough to do. */
  private threadForNewRve(): number {
    const { hands } = this;
    const { setup, threads } = this.order;
    const fewest = Math.min(...hands.map(({ length }) => length));
    const updates = fewest * 3 * setup.cell(0).tetrahedra.length * setup.settings.substeps;
    if (updates >= UPDATES_PER_MESSAGE && hands.length < threads) return hands.push([]) - 1;
    return hands.findIndex(({ length }) => length === fewest);
  }

  private ordersAfterInsertion(): StepOrder[] {
    const { bricks, enriched, hands, recorder } = this;
    const { name, setup, schedule } = this.order;
    const time = this.stepper.steps / schedule.steps;
    const attached: number[][] = [];
    for (let element = 0; element < enriched.length; element++) {
      if (enriched[element] || !this.leavesElasticRange(element)) continue;
      const thread = this.threadForNewRve();
      const { displacement, load } = recorder;
      enriched[element] = 1;
      hands[thread].push(element);
      (attached[thread] ??= []).push(setup.realizationOf(element));
      this.insertions.push({
        element,
        centre: bricks.mesh.centres[element],
        step: this.stepper.steps,
        displacement,
        load,
      });
    }
    return range(hands.length).map((thread) => {
      const strains = new Float64Array(STRAIN_SIZE * hands[thread].length);
      hands[thread].forEach((brick, own) => {
        for (let row = 0; row < STRAIN_SIZE; row++) {
          strains[STRAIN_SIZE * own + row] = bricks.strains[STRAIN_SIZE * brick + row];
        }
      });
      return { model: name, attach: attached[thread] ?? [], strains, time, audit: recorder.samples };
    });
  }

  /** Puts an RVE's stress in the place of Hooke's. The hourglass control follows its secant stiffness. */
  private receive(brick: number, answer: Float64Array, own: number): void {
    const { strains, stresses } = this.bricks;
    let [elastic, actual] = [0, 0];
    for (let row = 0, at = STRAIN_SIZE * brick; row < STRAIN_SIZE; row++, at++) {
      elastic += stresses[at] * strains[at];
      stresses[at] = answer[STRAIN_SIZE * own + row];
      actual += stresses[at] * strains[at];
    }
    // The ratio measures damage only under growing strain: an RVE that unloads keeps some strain without stress.
    if (elastic <= this.furthest[brick]) return;
    this.furthest[brick] = elastic;
    this.bricks.soften(brick, actual / elastic);
  }
}
