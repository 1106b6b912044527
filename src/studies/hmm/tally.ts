// What became of the windows of a run, over all its steps: how many were solved, shared or interpolated.
import { sum } from "../../base/arrays.ts";
import { counted, grouped } from "../../base/text.ts";
import type { WindowTable } from "./window-table.ts";

const MAX_WARNINGS = 8;

export interface WindowValues {
  total: number;
  /** Over all steps, if the material changes in time. */
  solved: number;
  /** Those of the first material that has windows. */
  elements: readonly number[];
  /** At how many times the windows were solved, if at more than one. */
  times?: number;
  /** How many of the different windows were interpolated, and the greatest relative error that the checks found. */
  interpolated?: number;
  interpolationError?: number;
}

function solvesOf({ counts, interpolations }: WindowTable): number {
  return counts.distinct + sum(interpolations.map(({ solved, estimates = [] }) => solved - estimates.length));
}

function reuseNote({ counts: { total, distinct }, interpolations }: WindowTable): string {
  if (total === 0) return "Every material is plain, so there were no windows to solve.";
  if (interpolations.some(({ estimates }) => estimates))
    return `The ${grouped(total)} windows pose ${distinct < total ? grouped(distinct) : "as many"} different problems.`;
  if (distinct === total) return `Each of the ${counted(total, "window")} was solved on its own.`;
  if (distinct === 1) return `All ${grouped(total)} windows pose the same problem, so it was solved once.`;
  return `The ${grouped(total)} windows pose ${grouped(distinct)} different problems, and each was solved once.`;
}

export class Tally {
  converged = true;
  private readonly main: WindowTable;
  private solved = 0;
  private times = 0;
  private error = 0;
  private readonly found = new Set<string>();

  /** `main` is filled, and holds the windows at the end of the run. */
  constructor(main: WindowTable) {
    this.main = main;
    this.add(main);
  }

  /** The windows at one more time. */
  add(table: WindowTable): void {
    this.converged &&= table.converged;
    this.solved += solvesOf(table);
    this.times++;
    this.error = Math.max(this.error, ...table.interpolations.map(({ error }) => error));
    for (const warning of table.warnings()) if (this.found.size < MAX_WARNINGS) this.found.add(warning);
  }

  get values(): WindowValues {
    const { main, solved, times, error } = this;
    const interpolated = sum(main.interpolations.map(({ estimates = [] }) => estimates.length));
    return {
      total: main.counts.total,
      solved,
      elements: main.forecasts()[0]?.elements ?? [],
      ...(times > 1 && { times }),
      ...(interpolated > 0 && { interpolated, interpolationError: error }),
    };
  }

  get warnings(): string[] {
    return [...this.found];
  }

  get notes(): string[] {
    const { main, times, solved } = this;
    const reduced = main.forecasts().some(({ material }) => main.materials.get(material).model?.inFull);
    const notes = [...(reduced ? [] : [reuseNote(main)]), ...main.interpolations.map(({ note }) => note)];
    if (times === 1) return notes;
    const again = `The material changes with t, so its tensors were found anew at each of ${grouped(times)} times`;
    return [`${again}, by ${counted(solved, "solve")} in all. The unit cell is shown at t = 0. At the end:`, ...notes];
  }
}
