// The wave in the medium itself: from its Bloch modes where it has them, and otherwise stepped on a fine grid.
import { clamp, extent, isWhole } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { brief, grouped } from "../../../base/text.ts";
import { COURANT_LIMIT } from "../../../linalg/staggered.ts";
import { nodesOfLine } from "../../../macro/differences/line-problem.ts";
import { BlochWave } from "../../../micro/bloch/wave.ts";
import { resolvedPlan, resolvedWave } from "../wave/resolved.ts";
import { readerOf, RunningWave } from "../wave/running.ts";
import { UPDATE_SECONDS } from "./micro-jobs.ts";
import { PATH } from "./settings.ts";
import { checkStepCount } from "./steps.ts";
import { WAVE_NAMES } from "./values.ts";
import { type Line, steppedWave, type Wave } from "./waves.ts";

/** The share of the stability limit. On so fine a grid the step adds no dispersion to speak of. */
const STEP_SHARE = 0.9;
/** The Bloch modes serve if they miss no more of the data than this. */
const MOST_LOST = 1e-4;
/** Samples in a fine cell of a medium with jumps, which the cells need not follow. */
const SUBSAMPLES = 16;
const BLOCH_SECONDS = 1;
const ELEMENT_UPDATE_SECONDS = 1.5e-8;

export interface Resolver {
  seconds: number;
  note: string;
  /** Its steps are a multiple of `unit`. */
  start(unit: number): Wave;
}

/** How many periods of its first material fill the line. */
export function periodsOf({ problem, problems, numbers, run }: Line): number {
  const { epsilon } = problems.materials.document;
  const first = { material: numbers[0], x: run.points.coordinates[0] };
  return problem.length / problems.using(first, (medium) => medium.periodOf(epsilon));
}

function byBlochModes(line: Line): Resolver | string {
  const { problem, problems, numbers, run } = line;
  const first = { material: numbers[0], x: run.points.coordinates[0] };
  const periods = periodsOf(line);
  if (problem.ends[0] !== "periodic" || !isWhole(periods) || periods < 0.5) return "a ring of whole periods";
  if (new Set(numbers).size > 1 || problems.using(first, ({ varies }) => varies)) return "one medium that repeats";
  if (problem.changes || problem.source(nodesOfLine(problem, 4096), 0).some(Boolean)) return "a run without a source";
  const cell = problems.using(first, (medium) => medium.cellAt(first.x));
  const wave = new BlochWave(cell, { ...problem, periods: Math.round(periods) });
  if (wave.lost > MOST_LOST) return "smooth initial data";
  return {
    seconds: BLOCH_SECONDS,
    note: "The resolved wave is a sum of Bloch modes, so it takes no steps.",
    start() {
      let now = 0;
      return {
        name: "resolved",
        updates: 0,
        advanceTo: (t) => void (now = t),
        along(points) {
          const at = wave.along(points);
          return () => at(now);
        },
      };
    },
  };
}

function byElements({ arena, problems: { materials }, numbers, run, end }: Line, speed: number): Resolver {
  const used = Array.from(new Set(numbers), (number) => materials.get(number));
  const plan = resolvedPlan(materials.document, used, run.space.mesh);
  return {
    seconds: (ELEMENT_UPDATE_SECONDS * plan.unknowns * end * speed) / plan.step,
    note: `The resolved wave has cubic elements, with ${grouped(plan.unknowns)} unknowns.`,
    start(unit) {
      const { problem, system } = resolvedWave(materials, plan, arena);
      const limit = STEP_SHARE * system.stepLimit(problem.scheme.order);
      const steps = checkStepCount(unit * Math.ceil(end / unit / limit), " of the resolved wave");
      const read = readerOf(problem.space.mesh, []);
      const wave = new RunningWave({ name: WAVE_NAMES.resolved, group: 0, problem, system, steps, read });
      return {
        name: "resolved",
        updates: steps * problem.space.size,
        advanceTo: (t, tick) => void wave.advanceTo(t, tick),
        along(points) {
          const reader = readerOf(
            problem.space.mesh,
            Array.from(points, (x) => [x]),
          );
          return () => Float64Array.from(reader(wave.march.u));
        },
      };
    },
  };
}

/** The scheme of the micro problems, on the finest of their grids. */
function byDifferences(line: Line, speed: number): Resolver {
  const { problem, problems, numbers, run, end } = line;
  const { epsilon } = problems.materials.document;
  const used = Array.from(new Set(numbers), (material) => ({
    material,
    x: run.points.coordinates[numbers.indexOf(material)],
  }));
  const widths = used.map((own) =>
    problems.using(own, (medium) => (medium.plain ? Infinity : medium.periodOf(epsilon) / medium.points)),
  );
  const cells = Math.max(numbers.length, Math.round(problem.length / Math.min(...widths)));
  const h = problem.length / cells;
  if (cells > LIMITS.macroCells) {
    const trouble = `Resolving ε = ${brief(epsilon)} takes ${grouped(cells)} cells, past the limit of ${grouped(LIMITS.macroCells)}.`;
    throw new InputError(`${trouble} Raise ε, or leave the resolved wave out.`, { path: ["compare", "resolved"] });
  }
  const materialOf = (cell: number): number =>
    numbers[clamp(Math.floor(((cell + 0.5) * numbers.length) / cells), 0, numbers.length - 1)];
  return {
    seconds: (UPDATE_SECONDS * cells * end * speed) / (STEP_SHARE * COURANT_LIMIT * h),
    note: `The resolved wave has the staggered scheme, on ${grouped(cells)} cells.`,
    start(unit) {
      const a = new Float64Array(cells);
      for (let from = 0, to = 0; from < cells; from = to) {
        while (to < cells && materialOf(to) === materialOf(from)) to++;
        const placing = { material: materialOf(from), x: problem.origin + from * h, epsilon, frozen: false };
        const piece = problems.using(placing, (medium) => {
          const period = medium.periodOf(epsilon);
          const each = medium.rough || medium.medium.pixelated ? SUBSAMPLES : 1;
          return medium.sample(placing, placing.x / period, h / period, to - from, each);
        });
        a.set(piece, from);
      }
      const limit = (STEP_SHARE * COURANT_LIMIT * h) / Math.sqrt(extent(a)[1]);
      const steps = checkStepCount(unit * Math.ceil(end / unit / limit), " of the resolved wave");
      return steppedWave("resolved", line, [a], steps);
    },
  };
}

/** `speed` is about the greatest in the medium. */
export function resolverOf(line: Line, speed: number): Resolver {
  const { resolvedBy } = line.settings;
  if (resolvedBy === "differences") return byDifferences(line, speed);
  const modes = resolvedBy === "elements" ? "" : byBlochModes(line);
  if (typeof modes !== "string") return modes;
  if (resolvedBy !== "bloch") return byElements(line, speed);
  throw new InputError(`Bloch modes need ${modes}. Choose another way to the resolved wave.`, {
    path: [...PATH, "resolvedBy"],
  });
}
