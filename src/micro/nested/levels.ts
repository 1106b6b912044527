// The finer levels of a material as a list, and changes to all of them.
import { range } from "../../base/arrays.ts";
import type { Path } from "../../base/errors.ts";
import { withValue } from "../../base/paths.ts";
import { type CellElement, elementOf, type MicroSpec, type Phase } from "../medium/medium.ts";
import type { LevelSpec, Made } from "./spec.ts";

/** Part of the case format. */
const DEFAULT_RESOLUTION = 16;
const DEFAULT_RATIO = 0.01;

/** A level with its defaults filled in. */
export interface Settings {
  resolution: number;
  element: CellElement;
  size: number;
  coupling: "periodic" | "dirichlet";
  collocated: boolean;
  ratio: number;
  reuse: boolean;
}

export interface FinerLevel extends Settings {
  /** Where its keys are in the material. */
  path: Path;
  /** The case's own cell has depth 1. */
  depth: number;
  name: string;
  /** Present for the cell of a phase; a further fast variable has none of its own. */
  made?: Made;
}

/** "y" for a formula's own cell, then "z", "zz" and so on. */
export function fastLetters(step: number): string {
  return "z".repeat(step) || "y";
}

/** The variables of a formula with so many further fast variables. */
export function nestedVariables(dimension: number, further: number): string[] {
  const letters = [...range(further + 1).map(fastLetters), "x"];
  return [...letters.flatMap((own) => range(dimension).map((axis) => `${own}${axis + 1}`)), "t"];
}

export function degreeOfElement(element: CellElement): number {
  return Number(element[1]) || 1;
}

export function settingsOf(level: LevelSpec, micro?: MicroSpec): Settings {
  const element = level.element ?? (micro ? elementOf(micro) : "pixels");
  return {
    resolution: level.resolution ?? (micro?.kind === "pixels" ? Math.max(...micro.size) : DEFAULT_RESOLUTION),
    element: element === "pixels" ? "Q1" : element,
    size: level.size ?? 1,
    coupling: level.method?.kind ?? "periodic",
    collocated: level.collocated ?? true,
    ratio: level.ratio ?? DEFAULT_RATIO,
    reuse: level.reuse ?? true,
  };
}

export function phaseCellName(name: string | undefined, index: number): string {
  return `The cell of ${name || `phase ${index}`}`;
}

export function variableCellName(step: number): string {
  return `The cell of ${fastLetters(step)}`;
}

/** Each comes before those within it. */
export function finerLevelsOf({ micro, phases }: Made, path: Path = [], depth = 2): FinerLevel[] {
  if (micro.kind === "random") return [];
  if (micro.kind === "formula") {
    return (micro.nested ?? []).map((level, index) => ({
      ...settingsOf(level),
      path: [...path, "micro", "nested", index],
      depth: depth + index,
      name: variableCellName(index + 1),
    }));
  }
  return phases.flatMap(({ cell, name, void: isVoid }, index) => {
    if (!cell || isVoid) return [];
    const own = [...path, "phases", index, "cell"];
    const level = { ...settingsOf(cell, cell.micro), path: own, depth, name: phaseCellName(name, index), made: cell };
    return [level, ...finerLevelsOf(cell, own, depth + 1)];
  });
}

/** The phases of all levels that are not themselves made of a finer cell, each with its path and its cell's depth. */
export function phasesWithin(made: Made): { phase: Phase; at: Path; depth: number }[] {
  return [{ made, path: [], depth: 1 }, ...finerLevelsOf(made)].flatMap(({ made: own, path, depth }) =>
    !own || own.micro.kind === "formula" || own.micro.kind === "random"
      ? []
      : own.phases.flatMap((phase, k) =>
          phase.cell && !phase.void ? [] : [{ phase, at: [...path, "phases", k], depth }],
        ),
  );
}

/** The number of levels of cells, one less than that of the scales. */
export function depthOf(made: Made): number {
  return Math.max(1, ...finerLevelsOf(made).map(({ depth }) => depth));
}

/** Sets some keys of each finer level, and removes those given as undefined. */
export function withFinerLevels<Own extends Made>(made: Own, change: (level: FinerLevel) => LevelSpec): Own {
  return finerLevelsOf(made)
    .flatMap((level) => Object.entries(change(level)).map(([key, value]) => ({ path: [...level.path, key], value })))
    .reduce((changed, { path, value }) => withValue(changed, path, value), made);
}

export function scaledResolution({ resolution }: Pick<Settings, "resolution">, factor: number): number {
  return Math.max(1, Math.round(resolution * factor));
}

/** With so many times the elements per period on each finer level. */
export function withFinerScaled<Own extends Made>(made: Own, factorOf: (level: FinerLevel) => number): Own {
  return withFinerLevels(made, (level) => ({ resolution: scaledResolution(level, factorOf(level)) }));
}

/** Whether a finer cell is a drawing, whose interfaces its grid turns into stairs. */
export function isSteppedWithin(made: Made): boolean {
  return finerLevelsOf(made).some((level) => level.made && level.made.micro.kind !== "formula");
}
