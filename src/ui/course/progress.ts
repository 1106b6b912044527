// What the student has predicted and found, and the work that they left for the course, kept in local storage.
import * as z from "zod";
import { create } from "zustand";
import { encodeFragment } from "../../case/link.ts";
import type { Lesson, Task } from "../../lessons/parse.ts";
import { pathsOf } from "../../lessons/readings.ts";

const KEY = "homlab:course";

const attemptSchema = z.object({
  /** Of the task as it was then. What was found for another version of it does not count. */
  stamp: z.string(),
  choice: z.number().optional(),
  readings: z.record(z.string(), z.number()).optional(),
});

const progressSchema = z.object({
  attempts: z.record(z.string(), attemptSchema),
  ownWork: z.object({ title: z.string(), fragment: z.string() }).optional(),
});

type Progress = z.output<typeof progressSchema>;
export type Attempt = Omit<z.output<typeof attemptSchema>, "stamp">;

function stored(): Progress {
  try {
    return { ownWork: undefined, ...progressSchema.parse(JSON.parse(localStorage.getItem(KEY)!)) };
  } catch {
    return { attempts: {} };
  }
}

export const useProgress = create<Progress>(stored);

addEventListener("storage", ({ key }) => key === KEY && useProgress.setState(stored()));

export function keep(change: Partial<Progress>): void {
  useProgress.setState(change);
  try {
    localStorage.setItem(KEY, JSON.stringify(useProgress.getState()));
  } catch {
    // Progress then lasts for this visit only.
  }
}

const stamps = new Map<Task, string>();

/** A fragment ends in the checksum of its case. */
function stampOf(task: Task): string {
  if (!stamps.has(task)) {
    const checksums = [task.before, task.after].map((document) => encodeFragment(document).slice(-8));
    stamps.set(task, [...checksums, task.choices.length, ...pathsOf(task)].join(" "));
  }
  return stamps.get(task)!;
}

function keyOf(lesson: Lesson, task: Task): string {
  return `${lesson.name}/${lesson.tasks.indexOf(task)}`;
}

export function attemptAt(lesson: Lesson, task: Task, { attempts } = useProgress.getState()): Attempt {
  const attempt = attempts[keyOf(lesson, task)];
  return attempt?.stamp === stampOf(task) ? attempt : {};
}

export function note(lesson: Lesson, task: Task, change: Attempt): void {
  const attempt = { ...attemptAt(lesson, task), ...change, stamp: stampOf(task) };
  keep({ attempts: { ...useProgress.getState().attempts, [keyOf(lesson, task)]: attempt } });
}

export function forget(lesson: Lesson): void {
  const others = Object.entries(useProgress.getState().attempts).filter(([key]) => !key.startsWith(`${lesson.name}/`));
  keep({ attempts: Object.fromEntries(others) });
}

export function doneCount(lesson: Lesson, progress: Progress): number {
  return lesson.tasks.filter((task) => attemptAt(lesson, task, progress).readings).length;
}
