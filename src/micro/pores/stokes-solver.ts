// The two cell problems of a Taylor-Hood space, from one factor.
import { decoupled } from "../../fem/constrained-system.ts";
import { type Arena, withArena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { SparseLdl } from "../../linalg/sparse/general.ts";
import type { Symmetric } from "./description.ts";
import { type Coefficients, LOCAL, type TaylorHood } from "./taylor-hood.ts";

/** One pressure of each channel is pinned, and then shifted to zero mean. A multiplier for that would fill a row. */
export class StokesSolver {
  /** False once any solve has failed. */
  converged = true;
  private readonly space: TaylorHood;
  private readonly pinned: Uint8Array;
  private readonly factorisation: SparseLdl;

  constructor(arena: Arena, space: TaylorHood, matrix: Float64Array) {
    const { channelOf, channelCount } = space.topology;
    this.space = space;
    this.pinned = new Uint8Array(space.size);
    // In the largest triangle, since a pin in a tiny one hardly holds the rest.
    const largest = new Int32Array(channelCount).fill(-1);
    const areaOf = (triangle: number): number => (triangle < 0 ? 0 : space.weights[6 * triangle]);
    channelOf.forEach((channel, triangle) => {
      if (channel >= 0 && areaOf(triangle) > areaOf(largest[channel])) largest[channel] = triangle;
    });
    for (const triangle of largest) this.pinned[space.unknowns[LOCAL * triangle + 12]] = 1;
    this.factorisation = new SparseLdl(arena, space.symbolic);
    this.factorisation.factor(decoupled(space.pattern, matrix, this.pinned));
  }

  solve(load: Float64Array): Float64Array {
    const solution = load.map((value, unknown) => (this.pinned[unknown] ? 0 : value));
    if (!this.factorisation.solve(solution).converged) this.converged = false;
    this.space.centrePressure(solution);
    return solution;
  }
}

export interface CellFlow {
  space: TaylorHood;
  tensor: Symmetric;
  /** Under a unit force along each axis. */
  solutions: Float64Array[];
  converged: boolean;
}

/** The mean of Gⁱ(Uʲ) over the cell, with exact zeros in the directions that the solid blocks. */
export function permeabilityOf({ area, topology: { open } }: TaylorHood, [c11, c12, c22]: Symmetric): Symmetric {
  if (open.length === 2) return [c11 / area, c12 / area, c22 / area];
  const [x, y] = open[0] ?? [0, 0];
  const along = (c11 * x * x + 2 * c12 * x * y + c22 * y * y) / area;
  return [along * x * x, along * x * y + 0, along * y * y];
}

export function solveFlow(space: TaylorHood, coefficients: Coefficients): CellFlow {
  const loads = space.loads(coefficients);
  if (space.size === 0) return { space, tensor: [0, 0, 0], solutions: loads, converged: true };
  return withArena((arena) => {
    const solver = new StokesSolver(arena, space, space.assemble(coefficients));
    const [first, second] = loads.map((load) => solver.solve(load));
    const mixed = (inner(loads[0], second) + inner(loads[1], first)) / 2;
    const tensor = permeabilityOf(space, [inner(loads[0], first), mixed, inner(loads[1], second)]);
    return { space, tensor, solutions: [first, second], converged: solver.converged };
  });
}
