import { ArrowLeft, ArrowRight, Link, RotateCcw } from "lucide-react";
import { type ReactElement, useEffect } from "react";
import { LESSONS } from "../../lessons/course.ts";
import type { Lesson } from "../../lessons/parse.ts";
import { useCaseStore } from "../state/case-store.ts";
import { toast } from "../state/view-store.ts";
import { attemptAt, forget, useProgress } from "./progress.ts";
import { Prose } from "./Prose.tsx";
import { PARAMETER, useCourse } from "./store.ts";
import { TaskCard } from "./TaskCard.tsx";
import { openLesson, openStep, resumingCase } from "./visits.ts";
import { watchRuns } from "./watch.ts";

async function copyAddress({ name }: Lesson): Promise<void> {
  const address = new URL(`?${PARAMETER}=${encodeURIComponent(name)}`, location.href).href;
  try {
    await navigator.clipboard.writeText(address);
    toast("The lesson's address is copied.");
  } catch {
    toast(`The lesson's address is ${address}`);
  }
}

function restart(lesson: Lesson): void {
  openStep(lesson.start);
  forget(lesson);
}

export function LessonPage({ lesson }: { lesson: Lesson }): ReactElement {
  const progress = useProgress();
  const inLab = useCaseStore((state) => state.document!.title === lesson.start.title);
  useEffect(() => {
    if (useCourse.getState().awaitsCase) openLesson(lesson);
    return watchRuns(lesson);
  }, [lesson]);
  const place = LESSONS.indexOf(lesson);
  const [previous, next]: (Lesson | undefined)[] = [LESSONS[place - 1], LESSONS[place + 1]];
  const open = lesson.tasks.find((task) => !attemptAt(lesson, task, progress).readings);
  return (
    <>
      {!inLab && (
        <button type="button" className="primary" onClick={() => openStep(resumingCase(lesson))}>
          Open this lesson's case
        </button>
      )}
      {lesson.text.map((text, index) => (
        <p key={index}>
          <Prose text={text} />
        </p>
      ))}
      {lesson.tasks.map((task, index) => (
        <TaskCard key={index} lesson={lesson} task={task} isNext={task === open} />
      ))}
      <nav className="lesson-turns" aria-label="Other lessons">
        {previous && (
          <button type="button" onClick={() => openLesson(previous)}>
            <ArrowLeft size={15} /> Previous
          </button>
        )}
        {next && (
          <button type="button" className={open ? undefined : "primary"} onClick={() => openLesson(next)}>
            Next: {next.title} <ArrowRight size={15} />
          </button>
        )}
      </nav>
      <div className="lesson-turns">
        <button type="button" className="quiet" onClick={() => restart(lesson)}>
          <RotateCcw size={13} /> Start this lesson again
        </button>
        <button type="button" className="quiet" onClick={() => void copyAddress(lesson)}>
          <Link size={13} /> Copy its address
        </button>
      </div>
    </>
  );
}
