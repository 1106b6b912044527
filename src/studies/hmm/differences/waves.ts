// The waves of a run that live on the macro grid: the multiscale one, and those of equations with known coefficients.
import { sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { cubicReader, type LineProblem } from "../../../macro/differences/line-problem.ts";
import { addedInertia, type Inertia, LineWave } from "../../../macro/differences/line-wave.ts";
import { MacroFormula } from "../../../macro/macro-formula.ts";
import type { MacroRun } from "../macro-run.ts";
import type { LineMedium } from "./line-medium.ts";
import type { MicroProblems } from "./micro-jobs.ts";
import { PATH, type Settings } from "./settings.ts";
import { checkGrid, checkStepCount, stabilityOf } from "./steps.ts";
import type { WaveName } from "./values.ts";

/** Node updates between two calls of `tick`. */
const UPDATES_PER_TICK = 4e6;
/** Pieces of a period for the coefficients of each flux point. */
const CELL_PIECES = 256;

export interface Line {
  arena: Arena;
  run: MacroRun;
  problem: LineProblem;
  problems: MicroProblems;
  settings: Settings;
  /** The material of each midpoint. */
  numbers: Int32Array;
  end: number;
}

export interface Wave {
  name: WaveName;
  /** Nodes times steps, to the end. */
  updates: number;
  /** Goes on to the time t, and gives the time at which it blew up instead, if it did. `tick` may throw to cancel. */
  advanceTo(t: number, tick: () => void): number | undefined;
  /** Makes a reader of its present values at these points. */
  along(points: ArrayLike<number>): () => Float64Array;
}

/** By the staggered scheme, on the grid that `flux` has. */
export function steppedWave(
  name: WaveName,
  { arena, problem, end }: Line,
  flux: readonly Float64Array[],
  steps: number,
  inertia?: Inertia,
): Wave {
  const dt = end / steps;
  const wave = new LineWave(arena, problem, flux, dt, inertia);
  const burst = Math.ceil(UPDATES_PER_TICK / (wave.x.length * (problem.changes || inertia ? 20 : 1)));
  return {
    name,
    updates: steps * wave.x.length,
    advanceTo(t, tick) {
      for (const last = Math.round(t / dt); wave.n < last && !wave.blown; tick())
        wave.advanceTo(Math.min(last, wave.n + burst));
      return wave.blown ? wave.n * dt : undefined;
    },
    along(points) {
      const read = cubicReader(problem, points);
      return () => read(wave.u);
    },
  };
}

export function wantedOnMacroGrid({ problems, settings }: Line): WaveName[] {
  const { compare } = problems.materials.document;
  const { arithmetic, harmonic, homogenized } = compare ?? {};
  const wanted = { arithmetic, harmonic, homogenized, effective: settings.effective, wellPosed: settings.wellPosed };
  return (Object.keys(wanted) as (keyof typeof wanted)[]).filter((name) => wanted[name]);
}

/** Refuses those that need a unit cell which is not there. */
export function checkWanted(line: Line): void {
  const { problems, numbers, run } = line;
  const { tensor } = problems.materials.document.compare ?? {};
  const used = [...new Set(numbers)];
  const x = (material: number): number => run.points.coordinates[numbers.indexOf(material)];
  if (tensor !== undefined && used.length > 1)
    throw new InputError("One homogenized tensor cannot stand for several materials.", { path: ["compare", "tensor"] });
  if (used.every((material) => problems.using({ material, x: x(material) }, ({ hasCell }) => hasCell))) return;
  for (const name of wantedOnMacroGrid(line)) {
    if (name === "homogenized" && tensor !== undefined) continue;
    const [advice, path] =
      name === "homogenized"
        ? ["give its homogenized tensor", ["compare", "tensor"]]
        : ["leave this wave out", name === "effective" || name === "wellPosed" ? [...PATH, name] : ["compare", name]];
    throw new InputError(`An aperiodic medium has no unit cell, so ${advice}.`, { path });
  }
}

/** A number for each midpoint, from the cell with x frozen there. */
function byMidpoint<T>({ problems, numbers, run }: Line, of: (medium: LineMedium, x: number) => T): T[] {
  const shared: T[] = [];
  return Array.from(run.points.coordinates, (x, cell) => {
    const material = numbers[cell];
    return problems.using({ material, x }, (own) => (own.varies ? of(own, x) : (shared[material] ??= of(own, x))));
  });
}

function givenMeans({ problems, run }: Line): Float64Array | undefined {
  const { tensor } = problems.materials.document.compare ?? {};
  if (tensor === undefined) return undefined;
  const path = ["compare", "tensor"];
  const entries = [tensor].flat(2);
  if (entries.length !== 1) throw new InputError("In 1D the tensor is one formula.", { path });
  const means = new MacroFormula(entries[0], 1, path).at(run.points.coordinates);
  if (means.some((mean) => mean <= 0)) throw new InputError("The homogenized tensor must be positive.", { path });
  return means;
}

/** They take the steps of the multiscale wave, or a multiple of them where those would be unstable. */
export function wavesOnMacroGrid(line: Line, steps: number): Wave[] {
  const { arena, problem, problems, run, settings, end } = line;
  const { epsilon } = problems.materials.document;
  let cells: { mean: number; m: number }[] | undefined;
  const ofCells = (take: (cell: { mean: number; m: number }) => number): Float64Array => {
    cells ??= byMidpoint(line, (medium, x) => {
      const { mean, gamma } = medium.cellAt(x, CELL_PIECES);
      return { mean, m: gamma * medium.periodOf(epsilon) ** 2 };
    });
    return Float64Array.from(cells, take);
  };
  const fluxOf = (name: WaveName): Float64Array[] => {
    if (name === "arithmetic") {
      const periods = byMidpoint(line, (medium, x) => medium.frozenAt(x, CELL_PIECES));
      return [Float64Array.from(periods, (a) => sum(a) / a.length)];
    }
    const means = (name === "homogenized" && givenMeans(line)) || ofCells(({ mean }) => mean);
    return name === "effective" ? [means, ofCells(() => 0), ofCells(({ mean, m }) => 6 * mean * m)] : [means];
  };
  return wantedOnMacroGrid(line).map((name) => {
    const flux = fluxOf(name);
    const stability = stabilityOf(flux, problem.length);
    if (!settings.unguarded)
      checkGrid(stability, "the effective equation with β", " Its well-posed form has no such limit.");
    const own = checkStepCount(steps * Math.ceil(end / steps / stability.greatestStep));
    const m = name === "wellPosed" && ofCells((cell) => cell.m);
    return steppedWave(name, line, flux, own, m ? addedInertia(arena, run.space, run.loading.fixed, m) : undefined);
  });
}
