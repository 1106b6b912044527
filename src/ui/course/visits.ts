// Takes the lab to a lesson's cases, and back to the student's own.
import { encodeFragment } from "../../case/link.ts";
import { isCopy } from "../../lessons/compare.ts";
import { LESSONS } from "../../lessons/course.ts";
import { CASE_TITLE, casesOf, type Lesson } from "../../lessons/parse.ts";
import type { Case } from "../../studies/registry.ts";
import { removeWork, savedWork, saveWork } from "../state/autosave.ts";
import { currentCase, openCase } from "../state/case-store.ts";
import { embedded } from "../state/embedding.ts";
import { caseOfFragment } from "../state/opening.ts";
import { inThisEntry, openFragment } from "../state/persistence.ts";
import { showProblem } from "../state/view-store.ts";
import { attemptAt, keep, useProgress } from "./progress.ts";
import { useCourse } from "./store.ts";

/** Whether the case is one that a lesson can bring back as it is. */
function isStep(document: Case): boolean {
  return LESSONS.flatMap(casesOf).some((step) => isCopy(step, document));
}

/** Only a few autosaves are kept, and tasks that were done by hand must not push the student's work out of them. */
function dropSavedSteps(): void {
  for (const { id, title, fragment } of savedWork()) {
    try {
      if (title.startsWith(CASE_TITLE) && isStep(caseOfFragment(fragment))) removeWork(id);
    } catch {
      // A damaged entry is not ours to remove.
    }
  }
}

export function openStep(step: Case): void {
  const left = currentCase();
  // To open a case also saves the edits of the one before.
  openCase(step);
  dropSavedSteps();
  if (embedded || left.title?.startsWith(CASE_TITLE) || (left.demo && useProgress.getState().ownWork)) return;
  const ownWork = { title: left.title || "Untitled", fragment: encodeFragment(left) };
  keep({ ownWork });
  if (!left.demo && !savedWork().some(({ fragment }) => fragment === ownWork.fragment))
    saveWork({ id: `course${Date.now().toString(36)}`, time: Date.now(), ...ownWork });
}

/** The case that the first open task starts from. */
export function resumingCase(lesson: Lesson): Case {
  return lesson.tasks.find((task) => !attemptAt(lesson, task).readings)?.before ?? lesson.start;
}

export function openLesson(lesson: Lesson): void {
  const open = (): void => openStep(resumingCase(lesson));
  // A lesson's address is one entry of the history, though another case was open for a moment.
  if (useCourse.getState().awaitsCase && useCourse.getState().lesson === lesson.name) inThisEntry(open);
  else open();
  useCourse.setState({ lesson: lesson.name, awaitsCase: false });
}

export function returnToOwnWork(): void {
  try {
    openFragment(useProgress.getState().ownWork!.fragment);
    dropSavedSteps();
    useCourse.setState({ open: false });
  } catch (error) {
    showProblem("Your work cannot be opened", error);
  }
  keep({ ownWork: undefined });
}
