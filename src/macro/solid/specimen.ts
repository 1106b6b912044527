// The body of the test machine: one point, each row of which is driven by its strain or by its stress.
import { range } from "../../base/arrays.ts";
import { inner } from "../../linalg/dense.ts";
import type { Response } from "../../micro/solid/model.ts";
import type { Body, Equilibrium, Loads } from "./load-path.ts";

/** A straight piece of the path, from wherever the one before has ended. */
export interface Leg {
  /** The time at its end. */
  end: number;
  /** By row: whether `target` is a strain, and not a stress. */
  byStrain: readonly boolean[];
  target: readonly number[];
}

/** A pivot below this share of the stiffest modulus belongs to a direction in which the cell does not hold together. */
const PIVOT_FLOOR = 1e-12;

/** Gauss-Jordan elimination of rows that end in their right-hand side. An unknown without a pivot is held at zero. */
function solveRows(rows: number[][], floor: number): number[] {
  const unused = new Set(range(rows.length));
  const pivots = range(rows.length).map((column) => {
    const best = [...unused].reduce((a, b) => (Math.abs(rows[b][column]) > Math.abs(rows[a][column]) ? b : a));
    if (!(Math.abs(rows[best][column]) > floor)) return undefined;
    unused.delete(best);
    rows.forEach((row, i) => {
      const factor = row[column] / rows[best][column];
      if (i !== best) rows[best].forEach((entry, j) => (row[j] -= factor * entry));
    });
    return rows[best];
  });
  return pivots.map((row, column) => (row ? row.at(-1)! / row[column] : 0));
}

export class Specimen implements Body {
  readonly unknowns: number;
  readonly corners: readonly number[];
  private readonly legs: readonly Leg[];
  private readonly tangent: Float64Array;
  /** The state at the start of the present leg. */
  private start: { time: number; strain: Float64Array; stress: Float64Array };

  constructor(legs: readonly Leg[], corners = legs.map(({ end }) => end)) {
    const size = legs[0].target.length;
    this.unknowns = size;
    this.legs = legs;
    this.corners = corners;
    this.tangent = new Float64Array(size * size);
    this.start = { time: 0, strain: new Float64Array(size), stress: new Float64Array(size) };
  }

  loadsAt(time: number): Loads {
    const { start } = this;
    const { end, byStrain, target } = this.legs.find((leg) => leg.end >= time)!;
    const share = (time - start.time) / (end - start.time);
    const ramp = (from: Float64Array, driven: boolean): Float64Array =>
      from.map((first, row) => (byStrain[row] === driven ? (1 - share) * first + share * target[row] : 0));
    return {
      fixed: Uint8Array.from(byStrain, Number),
      prescribed: ramp(start.strain, true),
      load: ramp(start.stress, false),
    };
  }

  reach({ time, u, forces }: Equilibrium): void {
    if (this.legs.some(({ end }) => end === time)) this.start = { time, strain: u.slice(), stress: forces.slice() };
  }

  strainsOf(u: Float64Array): Float64Array {
    return u.slice();
  }

  assemble({ stress, tangent }: Response, forces: Float64Array): number {
    forces.set(stress);
    this.tangent.set(tangent);
    return Math.hypot(...stress);
  }

  multiply(out: Float64Array, x: Float64Array): void {
    for (let row = 0; row < x.length; row++) out[row] = inner(x, this.tangent.subarray(row * x.length));
  }

  solve(residual: Float64Array, fixed: Uint8Array, gap: Float64Array): boolean {
    const { unknowns: size, tangent } = this;
    const free = range(size).filter((row) => !fixed[row]);
    const rows = free.map((i) => [...free.map((j) => tangent[i * size + j]), residual[i]]);
    residual.set(gap);
    solveRows(rows, PIVOT_FLOOR * Math.max(...tangent)).forEach((change, k) => (residual[free[k]] = change));
    return residual.every(Number.isFinite);
  }
}
