// What a run says about its levels of cells: their sizes, the checks of their reduced bases, and any doubts.
import { range, sum } from "../../base/arrays.ts";
import { brief, counted } from "../../base/text.ts";
import { solveFlow } from "../../micro/pores/stokes-solver.ts";
import type { Addition } from "../additions.ts";
import type { Plot, Series } from "../result.ts";
import type { Level } from "./level.ts";
import { bendingError, greedyCurves, tensorError } from "./spot-check.ts";

/** A reduced tensor that is further than this from the full one is warned of. */
const DOUBTFUL_ERROR = 0.01;
/** Likewise, a cell on a bent mesh from the same on its own; the worst of so many sites is tried. */
const BENDING = { error: 0.03, sites: 24 };

const percent = (share: number): string => `${brief(Number((100 * share).toPrecision(2)))}%`;

export interface BasisValues {
  /** By direction. */
  sizes: number[];
  /** Of the affine expansion: those of the map, and those of the drag. */
  terms: number[];
  /** The inf-sup constant of the mean cell, and how many anchors bound it elsewhere, if any do. */
  stability: number;
  anchors?: number;
  /** Relative, of the tensor at sites that were not trained on. */
  error: number;
  /** Where in the reference cell the drag is asked. */
  magicPoints: number[][];
}

export interface LevelValues {
  finer: boolean;
  unknowns: number;
  /** How many cells were solved in full. */
  solved: number;
  basis?: BasisValues;
}

/** Seconds per tensor. `nested` is put together from single solves of each level. */
export interface FlowTimings {
  nested: number;
  reduced: number;
}

function timed<T>(work: () => T): [T, number] {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

function spotCheck({ family, direct, reduced, spare }: Level): { error: number; full: number; online: number } {
  const runs = spare.map((site) => {
    const posed = family.pose(site);
    const drag = family.dragOf(posed, direct.finer);
    const [{ tensor: truth }, full] = timed(() => solveFlow(posed.space, { metric: posed.metric, drag }));
    const [tensor, online] = timed(() => reduced!.tensorAt(site));
    return { error: tensorError(tensor, truth), full, online };
  });
  const [full, online] = (["full", "online"] as const).map((key) => Math.min(...runs.map((run) => run[key])));
  return { error: Math.max(...runs.map(({ error }) => error)), full, online };
}

function basisValuesOf({ reduced, family: { space } }: Level, error: number): BasisValues {
  const { expansion, constant, bound } = reduced!.offline;
  return {
    sizes: reduced!.solver.sizes,
    terms: [expansion.metric.basis.length, expansion.drag.basis.length],
    stability: constant,
    ...(bound && { anchors: bound.anchors }),
    error,
    magicPoints: expansion.magicPoints.map((point) => [...space.places.subarray(2 * point, 2 * point + 2)]),
  };
}

const GREEDY: Plot = {
  id: "greedy",
  title: "Along the greedy search",
  xLabel: "Functions per direction",
  yLabel: "Error in H¹ × L²",
  logY: true,
};
const INTERPOLATION: Plot = {
  id: "interpolation",
  title: "Empirical interpolation of the drag",
  xLabel: "Magic points",
  yLabel: "Relative error",
  logY: true,
};

function seriesOf({ reduced, direct, spare }: Level, name: string, group: number): Series[] {
  const { offline, solver } = reduced!;
  const { estimates, errors } = greedyCurves(offline, direct.finer, spare, Math.max(...solver.sizes));
  const x = range(errors.length).map((size) => size + 1);
  const drag = offline.expansion.drag.errors;
  return [
    {
      plot: GREEDY.id,
      name: `${name}: ${offline.bound ? "bound" : "estimate"} Δ`,
      x,
      y: estimates,
      role: "curve",
      group,
    },
    { plot: GREEDY.id, name: `${name}: true error`, x, y: errors, group },
    ...(drag.length > 2 ? [{ plot: INTERPOLATION.id, name, x: range(drag.length), y: drag, group }] : []),
  ];
}

function remarksOn(level: Level, name: string, error: number | undefined): { warnings: string[]; notes: string[] } {
  const { unreached = 0, indefinite = 0 } = level.reduced?.counts ?? {};
  const own = name.toLowerCase();
  const remarks = { warnings: [...level.family.space.cell.warnings], notes: [] as string[] };
  if (level.wantsBasis && !level.family.morph) {
    const cause = "its shapes cross, change too much, or are moving polygons or strokes";
    remarks.notes.push(`No map carries one mesh onto every ${own}: ${cause}. Each is meshed and solved in full.`);
  }
  const bent = level.family.morph?.bends ? bendingError(level.direct, level.training.slice(0, BENDING.sites)) : 0;
  if (bent > BENDING.error) {
    const problem = `On the mapped mesh a ${own} differs by ${percent(bent)} from the same on a mesh of its own.`;
    remarks.warnings.push(`${problem} Raise the resolution, or let the shapes vary less.`);
  }
  if (unreached > 0) remarks.notes.push(`${counted(unreached, own)} lay beyond the training, and had a full solve.`);
  if (indefinite > 0) {
    const problem = `The reduced tensor of ${counted(indefinite, own)} was not positive definite, so a full solve took its place.`;
    remarks.warnings.push(`${problem} Take a larger basis, or more magic points.`);
  }
  if (error !== undefined && error > DOUBTFUL_ERROR) {
    const problem = `The reduced basis of the ${own} misses a full solve by ${percent(error)}.`;
    remarks.warnings.push(`${problem} Take a larger basis, more magic points or more training sites.`);
  }
  return remarks;
}

/** For the top level of each material. */
export function reportOn(tops: readonly Level[]): Addition & { values: { levels: LevelValues[] } } {
  const levels = tops.flatMap((top) => top.levels);
  const names = levels.map((level) => (tops.includes(level) ? "Cell" : "Finer cell"));
  const checks = new Map(levels.filter(({ reduced }) => reduced).map((level) => [level, spotCheck(level)]));
  const remarks = levels.map((level, at) => remarksOn(level, names[at], checks.get(level)?.error));
  const series = levels.flatMap((level, at) => (level.reduced ? seriesOf(level, names[at], at) : []));
  const converged = levels.every(({ direct, reduced }) => direct.converged && reduced?.offline.converged !== false);
  const top = tops.find((level) => checks.has(level));
  const finer = top?.levels.slice(1).map((level) => checks.get(level)?.full ?? 0) ?? [];
  const timings: FlowTimings | undefined = top && {
    nested: checks.get(top)!.full + (top.family.space.porous.length * sum(finer)) / (finer.length || 1),
    reduced: checks.get(top)!.online,
  };
  const values = levels.map((level): LevelValues => ({
    finer: !tops.includes(level),
    unknowns: level.family.space.size,
    solved: level.direct.solved,
    ...(level.reduced && { basis: basisValuesOf(level, checks.get(level)!.error) }),
  }));
  return {
    values: { levels: values },
    series,
    plots: [GREEDY, INTERPOLATION].filter(({ id }) => series.some(({ plot }) => plot === id)),
    warnings: [...remarks.flatMap(({ warnings }) => warnings), ...(converged ? [] : [UNSOLVED])],
    notes: remarks.flatMap(({ notes }) => notes),
    converged,
    ...(timings && { measured: { flow: timings } }),
  };
}

export const UNSOLVED =
  "The equations of a cell could not be solved accurately. Try a finer mesh, or widen its narrowest pores.";
