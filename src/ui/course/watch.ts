// Answers a lesson's tasks from the runs that the lab makes of their cases.
import { toFailure } from "../../base/errors.ts";
import { answers, samePosing } from "../../lessons/compare.ts";
import { casesOf, type Lesson, type Task } from "../../lessons/parse.ts";
import { looksBack, readingsOf } from "../../lessons/readings.ts";
import { isRefined } from "../../studies/converge/refined-case.ts";
import type { Case } from "../../studies/registry.ts";
import { without } from "../../studies/vary/swept-case.ts";
import { currentCase } from "../state/case-store.ts";
import { type LaneName, type Shown, useRuns } from "../state/run-store.ts";
import { startSolverWorker } from "../state/solver-worker.ts";
import { toast } from "../state/view-store.ts";
import { attemptAt, note } from "./progress.ts";

/** The values of the lessons' cases that were solved on this visit. */
const solved = new Map<Case, object>();

export function laneOf(document: Case): LaneName {
  return document.study === "cell" && !document.test ? "cell" : "study";
}

/** The result in a lane, if it is final and converged. */
function finalIn(lane: LaneName): Shown | undefined {
  const { status, fresh, shown } = useRuns.getState()[lane];
  return status === "done" && fresh && shown?.quality === "final" && shown.result.converged ? shown : undefined;
}

/** The results on screen that together answer this case: its own, and that of its convergence study. */
function resultsOnScreen(step: Case): Shown[] | undefined {
  const own = finalIn(laneOf(step));
  if (!own || !samePosing(currentCase(), step) || !answers(own.document, without(step, "convergence")))
    return undefined;
  if (!isRefined(step)) return [own];
  const levels = finalIn("convergence");
  return levels && answers(levels.document, step) ? [own, levels] : undefined;
}

/** For the case before a task, if the student skipped it. */
async function solveAside(document: Case): Promise<object> {
  const worker = startSolverWorker();
  try {
    const outcome = await Promise.race([worker.runner.run({ document, budget: Infinity }), worker.death]);
    if (outcome.kind !== "done" || !outcome.result.converged) throw new Error("The case before it has no solution.");
    solved.set(document, outcome.result.values);
    return outcome.result.values;
  } finally {
    worker.terminate();
  }
}

/** Follows the lab's runs until the function that it returns is called. */
export function watchRuns(lesson: Lesson): () => void {
  const used = new WeakSet<object>();

  async function answer(task: Task, after: object): Promise<void> {
    try {
      const before = looksBack(task) ? (solved.get(task.before) ?? (await solveAside(task.before))) : undefined;
      note(lesson, task, { readings: readingsOf(task, after, before) });
    } catch (error) {
      toast(`"${task.title}" cannot be answered. ${toFailure(error).message}`);
    }
  }

  function look(): void {
    for (const step of casesOf(lesson)) {
      const parts = resultsOnScreen(step)?.map(({ result }) => result.values);
      if (!parts || parts.every((part) => used.has(part))) continue;
      for (const part of parts) used.add(part);
      const values: object = Object.assign({}, ...parts);
      solved.set(step, values);
      const task = lesson.tasks.find(({ after }) => after === step);
      if (task && !attemptAt(lesson, task).readings) void answer(task, values);
    }
  }

  look();
  return useRuns.subscribe(look);
}
