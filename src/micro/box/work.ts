import { Arena } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { LanczosBasis } from "../../linalg/lanczos.ts";
import { FilteredAverage } from "../filtered/average.ts";
import type { Filter } from "../filtered/kernel.ts";
import type { Medium, SlowField } from "../medium/medium.ts";
import { LumpedSystem, ShiftedSolver } from "./lumped-system.ts";
import { BoxOperator } from "./operator.ts";

export interface Solved {
  fields: Address[];
  converged: boolean;
  iterations: number;
}

type Faces = LumpedSystem["faces"];

/**
 * One box and all that the methods compute on it. Solves and Lanczos bases are kept until the box is moved, so that
 * methods share them and a new q, L or T costs little. Solvers are kept until `releaseTools`, also across moves.
 */
export class BoxWork {
  readonly operator: BoxOperator;
  /** The milliseconds that kept results have spared so far, by which a method's true cost can be told. */
  sparedMs = 0;
  assemblyMs = 0;
  private readonly arenas = { own: new Arena(), kept: new Arena(), tools: new Arena(), passing: new Arena() };
  private readonly systems = new Map<Faces, LumpedSystem>();
  private readonly tools = new Map<string, { made: unknown; ms: number }>();
  private readonly usedTools = new Set<string>();
  private readonly solved = new Map<string, Solved & { ms: number }>();
  private readonly bases = new Map<Faces, { byLoad: LanczosBasis[]; ms: number }>();

  constructor(medium: Medium, size: readonly number[], cells: readonly number[]) {
    try {
      this.operator = new BoxOperator(this.arenas.own, medium, size, cells);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  get bytes(): number {
    return Object.values(this.arenas).reduce((total, arena) => total + arena.bytes, 0);
  }

  assemble(origin: readonly number[], slow: SlowField): this {
    this.arenas.kept.release();
    this.solved.clear();
    this.bases.clear();
    const start = performance.now();
    this.operator.assemble(origin, slow);
    this.assemblyMs = performance.now() - start;
    return this;
  }

  /** Frees the vectors of the previous estimate. */
  begin(): void {
    this.usedTools.clear();
    this.arenas.passing.release();
  }

  /** Memory that lasts until the next estimate. */
  get passing(): Arena {
    return this.arenas.passing;
  }

  vector(): Address {
    return this.operator.layout.newVector(this.arenas.passing);
  }

  tool<T>(name: string, make: (arena: Arena) => T): T {
    const start = performance.now();
    const known = this.tools.get(name);
    const tool = known ?? { made: make(this.arenas.tools), ms: performance.now() - start };
    if (known && !this.usedTools.has(name)) this.sparedMs += known.ms;
    this.tools.set(name, tool);
    this.usedTools.add(name);
    return tool.made as T;
  }

  system(faces: Faces): LumpedSystem {
    if (!this.systems.has(faces)) this.systems.set(faces, new LumpedSystem(this.arenas.own, this.operator, faces));
    return this.systems.get(faces)!;
  }

  average(filter: Filter): FilteredAverage {
    return this.tool("average", (arena) => new FilteredAverage(arena, this.operator)).update(filter);
  }

  solver(faces: Faces, shift: number): ShiftedSolver {
    return this.tool(`solver ${faces}`, (arena) => new ShiftedSolver(arena, this.system(faces))).update(shift);
  }

  /** The solutions of (K + shift · M) χʲ = bʲ. */
  correctors(faces: Faces, shift: number, tolerance: number, onIteration?: () => void): Solved {
    const key = `${faces} ${shift} ${tolerance}`;
    const known = this.solved.get(key);
    this.sparedMs += known?.ms ?? 0;
    if (known) return known;
    const start = performance.now();
    const { loads, layout } = this.operator;
    const solver = this.solver(faces, shift);
    const fields = loads.map(() => layout.newVector(this.arenas.kept));
    const reports = loads.map((load, j) => solver.solve(fields[j], load, tolerance, onIteration));
    const solved = { fields, ...combined(reports), ms: performance.now() - start };
    this.solved.set(key, solved);
    return solved;
  }

  /** One basis per load, started from gʲ, with `steps` steps unless it is exhausted sooner. */
  lanczos(faces: Faces, steps: number, onStep?: () => void): LanczosBasis[] {
    const start = performance.now();
    const system = this.system(faces);
    const newVector = (): Address => this.operator.layout.newVector(this.arenas.kept);
    const begin = (load: Address): LanczosBasis =>
      new LanczosBasis(system, system.fieldOf(newVector(), load), newVector);
    const kept = this.bases.get(faces) ?? { byLoad: this.operator.loads.map(begin), ms: 0 };
    this.bases.set(faces, kept);
    this.sparedMs += kept.ms * Math.min(1, steps / Math.max(1, ...kept.byLoad.map((basis) => basis.steps)));
    for (const basis of kept.byLoad) basis.growTo(steps, onStep);
    kept.ms += performance.now() - start;
    return kept.byLoad;
  }

  releaseTools(): void {
    this.tools.clear();
    this.arenas.tools.release();
    this.arenas.passing.release();
  }

  release(): void {
    for (const arena of Object.values(this.arenas)) arena.release();
  }
}

export function combined(reports: readonly Omit<Solved, "fields">[]): Omit<Solved, "fields"> {
  return {
    converged: reports.every(({ converged }) => converged),
    iterations: reports.reduce((total, { iterations }) => total + iterations, 0),
  };
}
