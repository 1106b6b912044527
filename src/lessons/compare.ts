import type { Path } from "../base/errors.ts";
import { valueAt } from "../base/paths.ts";
import { settingsOf } from "../studies/concrete/completed.ts";
import { isRefined } from "../studies/converge/refined-case.ts";
import type { Case } from "../studies/registry.ts";
import { without } from "../studies/vary/swept-case.ts";

/** Keys of a case that do not change the values that a task reads. */
const INCIDENTAL = new Set(["title", "notes", "drafts", "checks", "demo", "units", "vary", "target", "cut"]);

/** A box that was ticked and unticked, or a formula that was typed with other spaces, is the same setting. */
function spelling(value: unknown): string {
  return String(value ?? false).replace(/\s/g, "");
}

function isGroup(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function differencesAt(a: unknown, b: unknown, path: Path): Path[] {
  if (a === b || (path.length === 1 && INCIDENTAL.has(String(path[0])))) return [];
  if (path[0] === "phases" && path[2] === "name") return [];
  if (!isGroup(a) || !isGroup(b)) return !isGroup(a) && !isGroup(b) && spelling(a) === spelling(b) ? [] : [path];
  if (Array.isArray(a) && a.length !== b.length) return [path];
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  return keys.flatMap((key) => differencesAt(a[key], b[key], [...path, Array.isArray(a) ? Number(key) : key]));
}

/** The entries in which two cases pose different problems. A convergence study counts only if `b` has one. */
export function differences(a: Case, b: Case): Path[] {
  if (a.study === "concrete" && b.study === "concrete") return differencesAt(settingsOf(a), settingsOf(b), []);
  return differencesAt(isRefined(b) ? a : without(a, "convergence"), b, []);
}

export function samePosing(a: Case, b: Case): boolean {
  return differences(a, b).length === 0;
}

/** The same problem, with nothing of the student's added, such as notes or a sweep. */
export function isCopy(a: Case, b: Case): boolean {
  const extrasOf = (document: Case): string =>
    JSON.stringify([...INCIDENTAL, "convergence"].map((key) => valueAt(document, [key])));
  return extrasOf(a) === extrasOf(b) && samePosing(a, b);
}

/** Whether a run of `solved` answers `wanted`. It may have been solved more accurately than was asked. */
export function answers(solved: Case, wanted: Case): boolean {
  return solved.tolerance <= wanted.tolerance && samePosing({ ...solved, tolerance: wanted.tolerance }, wanted);
}
