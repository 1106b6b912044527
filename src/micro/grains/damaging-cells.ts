// The cells of a part's coarse triangles. Most of them unload or barely damage in any one step, and these answer with
// their secant stiffness. A cell that leaves that range is solved in full until the step ends.
import { filled } from "../../base/arrays.ts";
import { CONTACT, openingOf } from "../../materials/cohesive.ts";
import type { NonlinearMicroModel, Response, Trial, Variable } from "../solid/model.ts";
import type { CellAnswer, CellState, GrainCell } from "./grain-cell.ts";

/**
 * A closed contact may pull by `skip` times this share of the cell's greatest opening, or this share of κ_f. An open one
 * may not overlap at all. So a skipped cell is only ever too stiff, and solving it cannot make the dissipation fall.
 */
const CONTACT_SLACK = { relative: 5, absolute: 0.1 };
const TIGHTEST = 1e-12;

export class DamagingCells implements NonlinearMicroModel {
  readonly count: number;
  readonly size = 3;
  readonly variables: readonly Variable[] = [{ id: "damage", label: "Greatest damage" }];
  readonly definite = false;
  readonly bytesPerPoint: number;
  readonly cell: GrainCell;
  /** Committed. Since a state never changes, the children of a triangle may share their parent's. */
  readonly states: CellState[];
  /** By point: whether the last trial that solved it found it unstable, or no equilibrium. */
  readonly unstable: Uint8Array;
  private readonly skip: number;
  /** By point: a strain, and the square of a distance from it within which the cell is known to be linear. */
  private readonly balls: Float64Array;
  private readonly answers = new Map<number, CellAnswer | undefined>();

  /** `states` may be a number of new cells. With `skip` at 0 every answer is exact. */
  constructor(cell: GrainCell, states: CellState[] | number, skip = 0) {
    this.cell = cell;
    this.states = typeof states === "number" ? filled(states, cell.virgin) : states;
    this.count = this.states.length;
    this.skip = skip;
    this.balls = new Float64Array(4 * this.count);
    this.unstable = new Uint8Array(this.count);
    this.bytesPerPoint = 8 * (3 * cell.system.size + 8 * cell.system.joints.count);
  }

  /** The greatest opening in any cell, if all answered linearly. */
  greatestOpening(strain: Float64Array): number {
    let greatest = 0;
    this.states.forEach(({ jumps: [a, b, c] }, point) => {
      const [e0, e1, e2] = strain.subarray(3 * point, 3 * point + 3);
      for (let at = 0; at < a.length; at += 2) {
        const normal = a[at] * e0 + b[at] * e1 + c[at] * e2;
        greatest = Math.max(greatest, openingOf(normal, a[at + 1] * e0 + b[at + 1] * e1 + c[at + 1] * e2));
      }
    });
    return greatest;
  }

  /** How far an opening may move before the cell leaves its linear range; negative if it has left it. */
  private roomOf({ kappa, closed, jumps }: CellState, e0: number, e1: number, e2: number): number {
    const { finalOpening, peakOpening } = this.cell.system.joints.law;
    const [a, b, c] = jumps;
    const slack = this.skip * finalOpening;
    let room = Infinity;
    let greatest = 0;
    let pull = -Infinity;
    for (let q = 0, at = 0; q < kappa.length; q++, at += 2) {
      const normal = a[at] * e0 + b[at] * e1 + c[at] * e2;
      const opening = openingOf(normal, a[at + 1] * e0 + b[at + 1] * e1 + c[at + 1] * e2);
      const left = kappa[q] + (kappa[q] + slack < peakOpening ? slack : 0) - opening;

      if (left < room) room = left;
      if (opening > greatest) greatest = opening;
      if (closed[q]) pull = Math.max(pull, CONTACT * normal);
      else if (normal < room) room = normal;
    }
    const relative = CONTACT_SLACK.relative * this.skip;
    const allowed = Math.max(relative * greatest, CONTACT_SLACK.absolute * slack);
    return Math.min(room, (allowed - pull) / (1 + relative));
  }

  private isLinear(point: number, strain: Float64Array): boolean {
    const { balls } = this;
    const e0 = strain[3 * point];
    const e1 = strain[3 * point + 1];
    const e2 = strain[3 * point + 2];
    const at = 4 * point;
    if ((e0 - balls[at]) ** 2 + (e1 - balls[at + 1]) ** 2 + (e2 - balls[at + 2]) ** 2 < balls[at + 3]) return true;
    const room = this.roomOf(this.states[point], e0, e1, e2);
    if (!(room >= 0)) return false;
    balls[at] = e0;
    balls[at + 1] = e1;
    balls[at + 2] = e2;
    balls[at + 3] = (room / this.states[point].sensitivity) ** 2;
    return true;
  }

  trial({ strain, tolerance }: Pick<Trial, "strain" | "tolerance">, response: Response): void {
    const { cell, answers } = this;
    const { stress, tangent, imbalance, variables, cost } = response;
    for (let point = 0; point < this.count; point++) {
      const state = this.states[point];
      const at = 3 * point;
      imbalance[point] = 0;
      if (!answers.has(point) && this.isLinear(point, strain)) {
        const C = state.tensor;
        for (let i = 0; i < 3; i++)
          stress[at + i] = C[3 * i] * strain[at] + C[3 * i + 1] * strain[at + 1] + C[3 * i + 2] * strain[at + 2];
        tangent.set(C, 9 * point);
        variables[point] = state.damage;
        cost.shortcuts++;
        continue;
      }
      const answer = cell.solve(state, strain.subarray(at, at + 3), Math.max(tolerance, TIGHTEST), answers.get(point));
      answers.set(point, answer);
      this.unstable[point] = Number(!answer?.stable);
      response.unstable += this.unstable[point];
      if (!answer) {
        imbalance[point] = NaN;
        continue;
      }
      stress.set(answer.stress, at);
      tangent.set(answer.tangent, 9 * point);
      variables[point] = cell.system.joints.law.damage(answer.kappa.reduce((most, own) => Math.max(most, own), 0));
      cost.assemblies += answer.iterations + 1;
      cost.factorisations += answer.iterations;
    }
  }

  commit(): void {
    for (const [point, answer] of this.answers) {
      if (answer) this.states[point] = this.cell.stateAt(answer.u, answer.kappa);
      this.balls[4 * point + 3] = 0;
    }
    this.answers.clear();
  }

  rollBack(): void {
    for (const point of this.answers.keys()) this.unstable[point] = 0;
    this.answers.clear();
  }
}
