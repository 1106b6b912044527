// A trained network in the place of the cell (Eivazi et al. 2023, Algorithm 2).
import type { Arena } from "../../kernels/heap.ts";
import type { NonlinearMicroModel, PointView, Response, Trial, Variable } from "../solid/model.ts";
import { Evaluator } from "./evaluator.ts";
import type { Surrogate } from "./shape.ts";

/** The greatest strain component that a point has had, over the training range. Past 1 the network only guesses. */
export const REACH: Variable = { id: "reach", label: "Share of the training range used", minor: true };

export interface NetworkOptions {
  odd: boolean;
  /** The true cell under a strain, since a network has no inside. */
  open?(strain: Float64Array): PointView;
}

export function bytesPerNetworkPoint(size: number): number {
  return 8 * (3 * size + 2);
}

export class NetworkModel implements NonlinearMicroModel {
  readonly count: number;
  readonly size: number;
  readonly variables = [REACH];
  /** Nothing makes a learned tangent symmetric. */
  readonly definite = false;
  readonly bytesPerPoint: number;
  readonly view: ((point: number) => PointView) | undefined;
  private readonly range: number;
  private readonly evaluator: Evaluator;
  private readonly tried: { strain: Float64Array; reach: Float64Array };
  private readonly committed: NetworkModel["tried"];

  constructor(arena: Arena, surrogate: Surrogate, count: number, { odd, open }: NetworkOptions) {
    const size = (this.size = surrogate.stress.widths[0]);
    this.count = count;
    this.range = surrogate.range;
    this.bytesPerPoint = bytesPerNetworkPoint(size);
    this.evaluator = new Evaluator(arena, surrogate, count, odd);
    this.tried = { strain: new Float64Array(count * size), reach: new Float64Array(count) };
    this.committed = structuredClone(this.tried);
    this.view = open && ((point) => open(this.committed.strain.slice(point * size, (point + 1) * size)));
  }

  trial({ strain }: Trial, { stress, tangent, imbalance, variables, cost }: Response): void {
    const { size, range, tried, committed } = this;
    this.evaluator.evaluate(strain, stress, tangent);
    tried.strain.set(strain);
    for (let point = 0; point < this.count; point++) {
      let reach = committed.reach[point];
      for (let i = 0; i < size; i++) reach = Math.max(reach, Math.abs(strain[point * size + i]) / range);
      variables[point] = tried.reach[point] = reach;
      imbalance[point] = Number.isFinite(stress[point * size]) ? 0 : NaN;
    }
    cost.shortcuts += this.count;
  }

  commit(): void {
    this.committed.strain.set(this.tried.strain);
    this.committed.reach.set(this.tried.reach);
  }

  rollBack(): void {
    this.tried.strain.set(this.committed.strain);
    this.tried.reach.set(this.committed.reach);
  }
}
