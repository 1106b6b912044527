// A result holds fields for the screen. This hands the solution itself to whoever started the run.
import type { MacroSolution } from "./macro-run.ts";
import type { HmmCase } from "./schema.ts";

const watchers = new WeakMap<HmmCase, (solution: MacroSolution) => void>();

export function watchSolution(document: HmmCase, watcher: (solution: MacroSolution) => void): void {
  watchers.set(document, watcher);
}

export function announceSolution(document: HmmCase, solution: MacroSolution): void {
  watchers.get(document)?.(solution);
}
