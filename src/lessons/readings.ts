import { InputError } from "../base/errors.ts";
import type { Task } from "./parse.ts";
import { quantitiesOf } from "./prose.ts";
import { readingAt, type Readings } from "./quantity.ts";

/** A path with this start reads the run of the case as it was before the task's change. */
const BEFORE = "before.";

export function pathsOf({ choices, answer, claims }: Task): string[] {
  const quantities = [...choices.map(({ condition }) => condition), ...answer.flatMap(quantitiesOf), ...claims];
  return [...new Set(quantities.flatMap(({ paths }) => paths))];
}

export function looksBack(task: Task): boolean {
  return pathsOf(task).some((path) => path.startsWith(BEFORE));
}

/** All that a task needs from the values of the runs after and before its change. */
export function readingsOf(task: Task, after: object, before?: object): Readings {
  const entries = pathsOf(task).map((path) => {
    const reading = readingAt({ ...after, before }, path);
    if (reading === undefined) throw new InputError(`The run has no number at "${path}".`);
    return [path, reading];
  });
  return Object.fromEntries(entries);
}
