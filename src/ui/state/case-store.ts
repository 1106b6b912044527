import { create } from "zustand";
import type { Path } from "../../base/errors.ts";
import { valueAt, withValue } from "../../base/paths.ts";
import type { Case } from "../../studies/registry.ts";
import { macroEquationOf } from "../edits/time.ts";

export { valueAt, withValue };

const HISTORY_LENGTH = 200;
/** Edits of one control merge into one undo step if they follow each other within this time. */
const MERGE_MS = 1000;

interface CaseState {
  /** Undefined only until the first case has arrived. */
  document: Case | undefined;
  past: Case[];
  future: Case[];
  /** Counts the times that the case was replaced as a whole. */
  opening: number;
  /** False while the case is just as it was opened. */
  edited: boolean;
}

export const useCaseStore = create<CaseState>(() => ({
  document: undefined,
  past: [],
  future: [],
  opening: 0,
  edited: false,
}));

export function useCase(): Case {
  return useCaseStore((state) => state.document!);
}

export function currentCase(): Case {
  return useCaseStore.getState().document!;
}

let lastEdit: { gesture?: string | object; time: number } = { time: 0 };

/** The demo that was opened last. */
let published: Case | undefined;
let opened: Case | undefined;

const isWave = (document: Case): boolean => document.study === "hmm" && macroEquationOf(document) === "wave";

/** A demo's notes describe its physics, dimension and kind of cell, and heat or a wave. They would mislead beside any other. */
function hasOutdatedNotes(document: Case): boolean {
  const { notes, physics, dimension, micro, study } = document;
  if (!published || notes !== published.notes) return false;
  if (published.study === "concrete") return study === "concrete" && document.experiment !== published.experiment;
  if (study === published.study && isWave(document) !== isWave(published)) return true;
  return physics !== published.physics || dimension !== published.dimension || micro.kind !== published.micro.kind;
}

/** Concrete shares nothing with the other studies, so a demo's words on one are left behind for the other, until the return. */
function settleDemoWords(before: Case, after: Case): void {
  const isConcrete = after.study === "concrete";
  if (!published || isConcrete === (before.study === "concrete")) return;
  const returns = isConcrete === (published.study === "concrete");
  for (const key of ["title", "notes"] as const) {
    if (!returns && after[key] === published[key]) delete after[key];
    if (returns && opened === published && key in published) after[key] ??= published[key];
  }
}

/** Replaces the case; undo brings the former one back. */
export function openCase(document: Case): void {
  lastEdit = { time: 0 };
  if (document.demo) published = document;
  opened = document;
  useCaseStore.setState((state) => ({
    document,
    past: state.document ? [...state.past, state.document].slice(-HISTORY_LENGTH) : [],
    future: [],
    opening: state.opening + 1,
    edited: false,
  }));
}

/** Whether the two differ in no more than their title and notes. */
function isRetold(before: Case, after: Case): boolean {
  const keys = Object.keys({ ...before, ...after }) as (keyof Case)[];
  return keys.every((key) => key === "title" || key === "notes" || before[key] === after[key]);
}

let allowsEdit = (): boolean => true;

/** An embed with few controls refuses the edits that come from anywhere else. */
export function guardEdits(allows: () => boolean): void {
  allowsEdit = allows;
}

/**
 * Changes the case. Edits with the same `gesture` make one undo step: for as long as it lasts if it is an object, such
 * as a drag, and while they come in quick succession if it is a control's name.
 */
export function edit(change: (document: Case) => Case, gesture?: string | object): void {
  const { document, past } = useCaseStore.getState();
  const changed = change(document!);
  if (changed === document || !allowsEdit()) return;
  const time = performance.now();
  const merges =
    gesture !== undefined &&
    gesture === lastEdit.gesture &&
    (typeof gesture === "object" || time - lastEdit.time < MERGE_MS);
  lastEdit = { gesture, time };
  // A demo's checks hold for the problem as published, whatever is written about it, and for nothing else.
  const { demo: _demo, ...kept } = changed;
  if (!isRetold(document!, changed)) delete kept.checks;
  settleDemoWords(document!, kept as Case);
  if (hasOutdatedNotes(kept as Case)) delete kept.notes;
  useCaseStore.setState({
    document: kept as Case,
    past: merges ? past : [...past, document!].slice(-HISTORY_LENGTH),
    future: [],
    edited: true,
  });
}

export function setValue(path: Path, value: unknown, gesture?: string | object): void {
  edit((document) => withValue(document, path, value), gesture);
}

export function undo(): void {
  const { document, past, future } = useCaseStore.getState();
  lastEdit = { time: 0 };
  if (past.length === 0) return;
  useCaseStore.setState({ document: past.at(-1), past: past.slice(0, -1), future: [document!, ...future] });
}

export function redo(): void {
  const { document, past, future } = useCaseStore.getState();
  lastEdit = { time: 0 };
  if (future.length === 0) return;
  useCaseStore.setState({ document: future[0], past: [...past, document!], future: future.slice(1) });
}
