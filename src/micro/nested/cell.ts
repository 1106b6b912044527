// One finer level: the recursion of Abdulle and Bai, section 3, depth first.
import { isWhole, range } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { grouped } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import { matrixOf } from "../../linalg/dense.ts";
import { BLOCKED, zeroBlocked } from "../classical/blocked.ts";
import { CellSystem, solveSeconds } from "./cell-system.ts";
import { type Context, type Filling, type Points, type Site, unionOf, type Variable } from "./filling.ts";
import { LevelGrid } from "./grid.ts";
import type { Settings } from "./levels.ts";

/** By dimension. */
const MAX_UNKNOWNS = [300_000, 300_000, 30_000];
const MAX_ENTRIES = 3e7;
const MAX_REMEMBERED = 300_000;
/** Past this ratio of the stiffest point to the result, the factor cannot tell a stiff inclusion from a loose one. */
const MAX_CONTRAST = 1e9;

export interface CellPlan {
  name: string;
  /** Where its settings are, in the material that holds it. */
  path: Path;
  settings: Settings;
  period: readonly number[];
  /** Elements per period. */
  counts: readonly number[];
  /** Present if it has a material of its own: runs work on that, and adds the cell's place to its refusals. */
  blaming?<T>(work: () => T): T;
}

/** That of the cells which lie in a level of this context. */
export function within({ physics, depth, slopes, reuse }: Context, { ratio }: Settings): Context {
  return { physics, depth: depth + 1, slopes: [...slopes, 1].map((slope) => slope * ratio), reuse };
}

/** Refuses one that is too large. */
export function gridOf({ settings, period, counts, path }: Omit<CellPlan, "name">, context: Context): LevelGrid {
  const { dimension, components } = context.physics;
  const { size, element, resolution } = settings;
  const cells = counts.map((count) => Math.max(1, Math.round(count * size)));
  const sides = period.map((length) => length * size);
  const grid = new LevelGrid(cells, sides, element);
  const excess = Math.max(
    (grid.nodeCount * components) / MAX_UNKNOWNS[dimension - 1],
    grid.entryCount(components) / MAX_ENTRIES,
  );
  if (excess <= 1) return grid;
  const most = Math.floor(resolution / excess ** (1 / dimension));
  const advice = most > 0 ? `About ${grouped(most)} per period would fit.` : "Lower its size δ/ε.";
  throw new InputError(`${cells.join(" × ")} elements are too many for a cell on level ${context.depth}. ${advice}`, {
    path: [...path, "resolution"],
  });
}

export class Cell {
  readonly plan: CellPlan;
  readonly context: Context;
  readonly filling: Filling;
  readonly grid: LevelGrid;
  /** Whether it starts at 0 wherever it is asked for, or might as well. */
  readonly anchored: boolean;
  /** Whether cells with the same `needs` are solved once. */
  readonly shared: boolean;
  /** The slower variables on which its tensor depends. */
  readonly needs: readonly Variable[];
  readonly seconds: number;
  /** How many have been solved. */
  solves = 0;
  private readonly remembered = new Map<string, Float64Array>();
  private work: { system: CellSystem; tensors: Float64Array } | undefined;

  constructor(plan: CellPlan, context: Context, filling: Filling) {
    const { settings, period } = plan;
    const { size, coupling, collocated, reuse } = settings;
    const { physics, depth } = context;
    this.plan = plan;
    this.context = context;
    this.filling = filling;
    this.grid = gridOf(plan, context);
    const slower = filling.needs.filter(([own]) => own < depth);
    // A shift by whole pixels only renumbers the unknowns of a periodic cell.
    const cyclic = filling.pixelated && coupling === "periodic" && isWhole(size) && !filling.repeats.includes(false);
    this.anchored = collocated || (cyclic && slower.length === 0);
    this.shared = this.anchored && reuse && context.reuse;
    this.needs = this.anchored ? slower : unionOf([...slower, ...period.map((_, axis): Variable => [depth - 1, axis])]);
    this.seconds = solveSeconds(this.grid, physics);
  }

  /** The row-major tensor of the cell round a site. It must not be changed. */
  tensorAt(arena: Arena, site: Site): Float64Array {
    if (!this.shared) return this.solve(arena, site).tensor;
    let key = String(Number.isFinite(site.scale) && Math.sign(site.scale));
    for (const [depth, axis] of this.needs) key += ` ${site.variables[depth][axis]}`;
    let tensor = this.remembered.get(key);
    if (tensor) return tensor;
    if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
    this.remembered.set(key, (tensor = this.solve(arena, site).tensor));
    return tensor;
  }

  /** The system and the tensors at the points last until the next solve. */
  solve(arena: Arena, site: Site): { tensor: Float64Array; points: Points; system: CellSystem; tensors: Float64Array } {
    const { grid, filling, plan } = this;
    const { physics } = this.context;
    const { system, tensors } = (this.work ??= {
      system: new CellSystem(grid, physics, plan.settings.coupling),
      tensors: new Float64Array(grid.pointCount * physics.size ** 2),
    });
    const points = this.pointsRound(site);
    if (plan.blaming) plan.blaming(() => filling.write(arena, points, tensors));
    else filling.write(arena, points, tensors);
    const tensor = system.solve(arena, tensors);
    this.checkTensor(tensor, tensors);
    this.solves++;
    return { tensor, points, system, tensors };
  }

  private pointsRound({ variables, shift, scale }: Site): Points {
    const { places, sides, cells, pointCount: count } = this.grid;
    if (this.anchored) {
      const frozen = variables.map((axes) => axes.map((value) => Float64Array.of(value)));
      return { count, variables: [...frozen, places], scale };
    }
    const { pixelated, repeats } = this.filling;
    const { period, settings } = this.plan;
    const starts = sides.map((side, axis) => {
      const start = (variables.at(-1)![axis] + (shift?.[axis] ?? 0)) / settings.ratio - side / 2;
      const h = side / cells[axis];
      return pixelated ? h * Math.round(start / h) : start;
    });
    const periods = starts.map((start, axis) => (repeats[axis] ? period[axis] * Math.floor(start / period[axis]) : 0));
    const drifting = variables.map((axes, depth) =>
      axes.map((value, axis) =>
        places[axis].map((place) => value + this.context.slopes[depth] * (place - sides[axis] / 2)),
      ),
    );
    const own = places.map((along, axis) => along.map((place) => starts[axis] - periods[axis] + place));
    return { count, variables: [...drifting, own], shift: periods, scale };
  }

  private refuse(problem: string): never {
    const { name, path } = this.plan;
    throw new InputError(`${name}, on level ${this.context.depth}, ${problem}`, { path });
  }

  /** The level above needs a positive definite tensor that can be trusted. */
  private checkTensor(tensor: Float64Array, tensors: Float64Array): void {
    const { physics } = this.context;
    const { size } = physics;
    let [softest, stiffest] = [Infinity, 0];
    for (let at = 0; at < tensors.length; at += size * size) {
      if (tensors[at] > stiffest) stiffest = tensors[at];
      if (tensors[at] > 0 && tensors[at] < softest) softest = tensors[at];
    }
    if (!Number.isFinite(tensor[0])) this.refuse("overflowed. Use units that bring the moduli nearer to 1.");
    if (this.filling.hasVoid) {
      const blocked: string[] = [];
      const rows = matrixOf(size, size, (i, j) => tensor[i * size + j]);
      zeroBlocked(physics, rows, BLOCKED * softest, blocked);
      if (blocked.length > 0)
        this.refuse(`falls apart. ${blocked[0]} Join its solid, or make its voids a weak material.`);
    }
    if (stiffest > MAX_CONTRAST * softest && range(size).some((i) => stiffest > MAX_CONTRAST * tensor[i * size + i]))
      this.refuse("has so high a contrast that rounding would spoil its tensor. Keep it below 1e9.");
  }
}
