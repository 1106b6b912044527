// A case in words: its set-up for a report, and what differs between two. Both walk the case, so new keys show at once.
import type { Path } from "../../base/errors.ts";
import { valueAt } from "../../base/paths.ts";
import { counted } from "../../base/text.ts";
import { isFlow, longestCountOf } from "../../micro/pores/kinds.ts";
import { shownResolution } from "../edits/material.ts";
import { settingsOf, spelledOut } from "../../studies/concrete/completed.ts";
import { EXPERIMENT_NAMES } from "../../studies/concrete/labels.ts";
import type { Case } from "../../studies/registry.ts";
import { labelOf } from "../../studies/vary/labels.ts";
import { type CaseNumber, numbersOf } from "../../studies/vary/numbers.ts";

export const STUDY_TITLES: Record<string, string> = {
  cell: "Cell",
  hmm: "Structure",
  resonance: "Sampling error",
  concrete: "Concrete",
};

const NOT_OF_THE_PROBLEM = new Set(["version", "$schema", "title", "notes", "drafts", "checks", "demo"]);
const WITHOUT_CELL = { micro: undefined, resolution: undefined, sampling: undefined, epsilon: undefined };
/** Longer lists are counted, or cut short. */
const LISTED = 12;

/** For paths whose own words would say too little. */
const NAMES: Record<string, string> = {
  micro: "Microstructure",
  "micro.kind": "Kind of microstructure",
  "micro.data": "Phases of the pixels or elements",
  macro: "Structure",
  "macro.mesh.kind": "Kind of part",
  "macro.boundary": "Conditions",
  "sampling.method.kind": "Sampling method",
  resolution: "Elements per period",
  vary: "Sweep",
  rve: "RVE",
};

const isThing = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isListOfThings = (value: unknown): value is object[] => Array.isArray(value) && value.some(isThing);

function inWords(value: unknown): string {
  if (value === undefined || value === null) return "—";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "number") return String(Number(value.toPrecision(12)));
  if (Array.isArray(value)) {
    if (value.length > 4 * LISTED || (value.length > LISTED && typeof value[0] === "object"))
      return counted(value.length, "entry", "entries");
    return `(${value.map(inWords).join(isListOfThings(value) ? "; " : ", ")})`;
  }
  if (!isThing(value)) return String(value);
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined && entry !== false);
  const phrase = ([key, entry]: [string, unknown]): string =>
    ["kind", "type", "name"].includes(key) ? inWords(entry) : entry === true ? key : `${key} = ${inWords(entry)}`;
  return entries.map(phrase).join(", ");
}

/** Such as "Radius of circle 2", for any entry of a case. `title` is the schema's name for it, if known. */
export function nameOf(document: Case, path: Path, title = numbersOf(document, path)[0]?.title): string {
  const dotted = path.join(".");
  return Object.hasOwn(NAMES, dotted) ? NAMES[dotted] : labelOf(document, { path, title } as CaseNumber);
}

/** Without what has no bearing on this run, and with the resolution that the solver chose. */
function problemOf(document: Case): Record<string, unknown> {
  if (document.study === "concrete")
    return { study: STUDY_TITLES.concrete, ...settingsOf(document), experiment: EXPERIMENT_NAMES[document.experiment] };
  const { physics, dimension, phases, micro } = document;
  const unused = {
    ...(physics !== "elasticity" && { E: undefined, nu: undefined, stiffness: undefined }),
    ...(physics !== "conduction" && { a: undefined }),
  };
  return {
    ...Object.fromEntries(Object.entries(document).filter(([key]) => !NOT_OF_THE_PROBLEM.has(key))),
    study: STUDY_TITLES[document.study] ?? document.study,
    plane: physics === "elasticity" && dimension === 2 ? document.plane : undefined,
    micro: { ...micro, ...unused },
    phases:
      micro.kind === "formula" || micro.kind === "random"
        ? []
        : phases.map((phase) => (phase.void ? { name: phase.name, void: true } : { ...phase, ...unused })),
    resolution:
      document.resolution ??
      (micro.kind === "mesh" ? undefined : isFlow(document) ? longestCountOf(document) : shownResolution(document)),
    ...(document.study === "hmm" &&
      document.macro.solver === "fracture" && { ...WITHOUT_CELL, phases: [{ ...phases[0], ...unused }] }),
  };
}

export interface SetUpRow {
  name: string;
  lines: string[];
}

export function setUpOf(document: Case): SetUpRow[] {
  function rowsOf(value: unknown, path: Path): SetUpRow[] {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return [];
    const name = nameOf(spelledOut(document), path);
    if (isListOfThings(value)) {
      const lines = value
        .slice(0, LISTED)
        .map((thing, index) => (path.at(-1) === "phases" ? `${index}: ` : "") + inWords(thing));
      return [{ name, lines: value.length > LISTED ? [...lines, `and ${value.length - LISTED} more`] : lines }];
    }
    if (path[0] === "sizes" && Array.isArray(value) && value.length > LISTED)
      return [
        { name, lines: [`${value.length} from ${inWords(Math.min(...value))} to ${inWords(Math.max(...value))}`] },
      ];
    if (!isThing(value)) return [{ name, lines: [inWords(value)] }];
    const nested = Object.entries(value).filter(([, entry]) => isThing(entry) || isListOfThings(entry));
    const own = inWords({ ...value, ...Object.fromEntries(nested.map(([key]) => [key, undefined])) });
    return [
      ...(own ? [{ name, lines: [own] }] : []),
      ...nested.flatMap(([key, entry]) => rowsOf(entry, [...path, key])),
    ];
  }
  return Object.entries(problemOf(document)).flatMap(([key, value]) => rowsOf(value, [key]));
}

export interface Change {
  name: string;
  text: string;
}

/** The paths at which two problems differ. Things of different kinds, and lists of plain values, differ as a whole. */
function differences(before: unknown, after: unknown, path: Path): Path[] {
  if (before === after) return [];
  const within = (keys: Path): Path[] =>
    keys.flatMap((key) => differences(valueAt(before, [key]), valueAt(after, [key]), [...path, key]));
  if (isThing(before) && isThing(after)) {
    const kind = within(["study", "experiment", "kind", "type", "pattern"]);
    return kind.length > 0 ? kind : within(Object.keys({ ...before, ...after }));
  }
  if (isListOfThings(before) && isListOfThings(after) && before.length === after.length)
    return within([...before.keys()]);
  return JSON.stringify(before) === JSON.stringify(after) ? [] : [path];
}

function changeInWords(before: unknown, after: unknown): string {
  if (Array.isArray(before) && Array.isArray(after)) {
    if (before.length !== after.length && [before, after].some(isListOfThings))
      return `${before.length} → ${after.length}`;
    if (before.length === after.length && before.length > LISTED) {
      const changed = before.filter((entry, index) => String(entry) !== String(after[index])).length;
      return `${changed} of ${before.length} changed`;
    }
  }
  return `${inWords(before)} → ${inWords(after)}`;
}

export function changesBetween(before: Case, after: Case): Change[] {
  const [former, present] = [before, after].map(problemOf);
  // The moduli of one physics are no change from those of the other.
  const moduli = (path: Path): boolean => /^(?:a|E|nu|stiffness|plane)$/.test(String(path.at(-1)));
  const paths = differences(former, present, []).filter((path) => before.physics === after.physics || !moduli(path));
  return paths.map((path) => ({
    name: nameOf(spelledOut(after), path),
    text: changeInWords(valueAt(former, path), valueAt(present, path)),
  }));
}
