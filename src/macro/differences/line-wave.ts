// A wave on a line under any flux, stepped on demand so that several can keep time with each other.
import { extent } from "../../base/arrays.ts";
import { patternOfSpace } from "../../fem/assembly.ts";
import { ConstrainedSystem } from "../../fem/constrained-system.ts";
import type { Space } from "../../fem/space.ts";
import type { Arena } from "../../kernels/heap.ts";
import { kernels } from "../../kernels/kernels.ts";
import { leapfrogStep, type Oscillator } from "../../linalg/leapfrog.ts";
import { entryIndex } from "../../linalg/sparse/pattern.ts";
import { StaggeredLine } from "../../linalg/staggered.ts";
import { assembleStiffness } from "../continuous/steady.ts";
import { type LineProblem, nodesOfLine } from "./line-problem.ts";

/** A wave has blown up once it is this many times what its data could make of it. */
const BLOWN = 10;

/** Turns an acceleration into the one that a heavier line would have. */
export type Inertia = (acceleration: Float64Array) => void;

/** Solves (1 − ∂ₓ m ∂ₓ) u_tt = F_x + f, with m by midpoint. Second order serves, since m is as small as ε². */
export function addedInertia(arena: Arena, space: Space, fixed: Uint8Array, m: Float64Array): Inertia {
  const { coordinates } = space.mesh;
  const pattern = patternOfSpace(space);
  const matrix = assembleStiffness(space, pattern, m);
  const [mass, load, zero] = [0, 1, 2].map(() => new Float64Array(space.size));
  for (let cell = 0; cell < m.length; cell++)
    for (const node of [cell, cell + 1]) mass[space.masters[node]] += (coordinates[cell + 1] - coordinates[cell]) / 2;
  mass.forEach((own, node) => (matrix[entryIndex(pattern, node, node)] += own));
  const system = new ConstrainedSystem(arena, space, pattern, fixed);
  system.factor(matrix);
  return (acceleration) => {
    for (let node = 0; node < load.length; node++) load[node] = mass[node] * acceleration[node];
    system.solveOnce(acceleration, load, zero);
    space.completed(acceleration);
  };
}

export class LineWave {
  /** The steps taken so far. */
  n = 0;
  blown = false;
  readonly x: Float64Array;
  private readonly problem: LineProblem;
  private readonly line: StaggeredLine;
  private readonly oscillator: Oscillator;
  private readonly dt: number;
  /** By how much the medium alone may raise a wave, and how often in unit time one may cross the line. */
  private readonly gain: number;
  private readonly crossings: number;
  /** The greatest magnitudes so far. */
  private readonly data = { initial: 0, velocity: 0, source: 0, held: 0 };

  /** `flux` is that of `LineSpec`. */
  constructor(arena: Arena, problem: LineProblem, flux: readonly Float64Array[], dt: number, inertia?: Inertia) {
    const cells = flux[0].length;
    const line = new StaggeredLine(arena, { h: problem.length / cells, flux, ends: problem.ends });
    const [least, greatest] = extent(flux[0]);
    this.x = nodesOfLine(problem, cells);
    this.problem = problem;
    this.line = line;
    this.dt = dt;
    this.gain = (greatest / least) ** 0.25;
    this.crossings = Math.sqrt(greatest) / problem.length;
    const accelerate = (): void => {
      line.accelerate();
      inertia?.(line.nodes(line.acceleration));
    };
    const { bytes, position, velocity, acceleration } = line;
    this.oscillator = { bytes, position, velocity, acceleration, accelerate };

    for (const [key, vector] of [
      ["initial", position],
      ["velocity", velocity],
    ] as const) {
      const values = problem[key](this.x);
      if (problem.ends[0] === "periodic") values[cells] = values[0];
      problem.ends.forEach((end, side) => end === "fixed" && (values[side * cells] = 0));
      line.nodes(vector).set(values);
      this.data[key] = kernels.greatestMagnitude(vector, bytes);
    }
    this.takeData();
  }

  get u(): Float64Array {
    return this.line.nodes(this.line.position).slice();
  }

  /** Goes on to step `last`, unless it blows up on the way. */
  advanceTo(last: number): void {
    const { line, data } = this;
    while (this.n < last && !this.blown) {
      leapfrogStep(this.oscillator, this.dt, this.n++);
      if (this.problem.changes) this.takeData();
      const t = this.n * this.dt;
      const bound = data.initial + t * data.velocity + (t * t * data.source) / 2 + (1 + t * this.crossings) * data.held;
      this.blown = kernels.greatestMagnitude(line.position, line.bytes) > BLOWN * this.gain * bound;
    }
  }

  private takeData(): void {
    const { line, problem, data } = this;
    const t = this.n * this.dt;
    line.nodes(line.load).set(problem.source(this.x, t));
    data.source = Math.max(data.source, kernels.greatestMagnitude(line.load, line.bytes));
    problem.held(t).forEach((value, side) => {
      if (value === undefined) return;
      line.nodes(line.position)[side * line.cells] = value;
      data.held = Math.max(data.held, Math.abs(value));
    });
  }
}
