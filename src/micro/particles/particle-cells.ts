// Cells of particles as a nonlinear micro model. An explicit caller gets them in motion, a few steps further each time.
// For any other they are relaxed to rest, and the tangent comes from replaying those steps at six nearby strains.
import { extent, range } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { NonlinearMicroModel, Response, Trial, Variable } from "../solid/model.ts";
import { DrivenRve, type RveKind } from "./driven-rve.ts";
import { STRAIN_SIZE } from "./rve-elastic.ts";

/** A virgin cell is taken to an explicit caller's strain at once, and then gets this many steps to settle. */
const SETTLING_STEPS = 40;
/** The same for every strain, or the stress would jump where the number does. */
const LOADING_STEPS = 100;
const STEPS_PER_LOOK = 20;
const MAX_LOOKS = 500;
/** The replays' distance, as a share of the strain. */
const NUDGE = 1e-7;

const OPENING: Variable = { id: "opening", label: "Widest crack opening" };

function copyState(to: readonly Float64Array[], from: readonly Float64Array[]): void {
  to.forEach((array, at) => array.set(from[at]));
}

export class ParticleCells implements NonlinearMicroModel {
  readonly count: number;
  readonly size = STRAIN_SIZE;
  readonly variables = [OPENING];
  /** Friction and softening leave the tangent neither symmetric nor positive. */
  readonly definite = false;
  readonly bytesPerPoint: number;
  readonly cells: readonly DrivenRve[];
  private readonly substeps: number;
  /** By point, the committed state while a trial stands in its place. An explicit caller never needs it. */
  private committed?: Float64Array[][];
  private tried?: "explicitly" | "to rest";
  private virgin = true;

  /** A cell takes `substeps` steps in each of an explicit caller's. */
  constructor(arena: Arena, kind: RveKind, count: number, substeps: number) {
    const before = arena.bytes;
    this.count = count;
    this.substeps = substeps;
    this.cells = range(count).map(() => new DrivenRve(arena, kind));
    this.bytesPerPoint = (arena.bytes - before) / count;
  }

  trial(trial: Trial, response: Response): void {
    this.rollBack();
    if (trial.explicit) {
      this.tried = "explicitly";
      for (let point = 0; point < this.count; point++) this.keepPace(point, trial, response);
      return;
    }
    this.committed = this.cells.map(({ state }) => state.map((array) => array.slice()));
    this.tried = "to rest";
    for (let point = 0; point < this.count; point++) this.settle(point, trial, response);
  }

  commit(): void {
    if (this.tried) this.virgin = false;
    this.tried = undefined;
  }

  rollBack(): void {
    if (this.tried === "explicitly") throw new Error("An explicit trial must be committed.");
    if (this.tried) this.cells.forEach(({ state }, point) => copyState(state, this.committed![point]));
    this.tried = undefined;
  }

  /** The particles' inertia takes up their unbalanced forces. */
  private keepPace(point: number, { strain }: Trial, response: Response): void {
    const cell = this.cells[point];
    const at = STRAIN_SIZE * point;
    if (this.virgin) cell.follow(strain, at, 1);
    cell.follow(strain, at, this.virgin ? SETTLING_STEPS : this.substeps);
    cell.writeStress(response.stress, at);
    response.imbalance[point] = 0;
  }

  private settle(point: number, trial: Trial, response: Response): void {
    const cell = this.cells[point];
    const at = STRAIN_SIZE * point;
    const strain = trial.strain.slice(at, at + STRAIN_SIZE);
    const scale = Math.max(cell.kind.crackingStrain, Math.hypot(...strain));
    response.imbalance[point] = NaN;
    if (!Number.isFinite(scale)) return;
    cell.follow(strain, 0, LOADING_STEPS);
    let looks = 0;
    for (; looks < MAX_LOOKS && cell.unbalancedStrain > trial.tolerance * scale; looks++) {
      cell.follow(strain, 0, STEPS_PER_LOOK);
    }
    response.imbalance[point] = cell.unbalancedStrain / scale;
    response.variables[point] = extent(cell.body.openings())[1];
    cell.writeStress(response.stress, at);

    const settled = cell.state.map((array) => array.slice());
    const nearby = new Float64Array(STRAIN_SIZE);
    for (let column = 0; column < STRAIN_SIZE; column++) {
      const nudged = strain.with(column, strain[column] + NUDGE * scale);
      copyState(cell.state, this.committed![point]);
      cell.follow(nudged, 0, LOADING_STEPS);
      cell.follow(nudged, 0, looks * STEPS_PER_LOOK);
      cell.writeStress(nearby, 0);
      for (let row = 0; row < STRAIN_SIZE; row++) {
        response.tangent[STRAIN_SIZE * (at + row) + column] =
          (nearby[row] - response.stress[at + row]) / (NUDGE * scale);
      }
    }
    copyState(cell.state, settled);
  }
}
