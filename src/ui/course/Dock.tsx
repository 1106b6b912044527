import { Check, ChevronDown, ChevronLeft, ChevronRight, ChevronUp, List, Undo2, X } from "lucide-react";
import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { LESSONS } from "../../lessons/course.ts";
import { CASE_TITLE } from "../../lessons/parse.ts";
import { IconButton } from "../controls/buttons.tsx";
import { useCaseStore } from "../state/case-store.ts";
import "../styles/course.css";
import { COURSE_BUTTON_ID } from "./CourseEntry.tsx";
import { LessonPage } from "./LessonPage.tsx";
import { doneCount, useProgress } from "./progress.ts";
import { useCourse } from "./store.ts";
import { openLesson, returnToOwnWork } from "./visits.ts";

function close(): void {
  useCourse.setState({ open: false });
  document.getElementById(COURSE_BUTTON_ID)?.focus();
}

/** Keys that are pressed in the dock are not meant for the editors, except for undo and its like. */
function onKeyDown(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey) return;
  event.stopPropagation();
  if (event.key === "Escape") close();
}

function Contents({ missing }: { missing: string | undefined }): ReactElement {
  const progress = useProgress();
  return (
    <>
      {missing && <p className="status-line warning">There is no lesson "{missing}". These are the ones we have.</p>}
      <p>Read a little, predict what a change will do, and try it in the lab. Your own work is kept meanwhile.</p>
      <ol className="lessons">
        {LESSONS.map((lesson, index) => {
          const done = doneCount(lesson, progress);
          const finished = done === lesson.tasks.length;
          return (
            <li key={lesson.name}>
              <button type="button" onClick={() => openLesson(lesson)}>
                <span className={finished ? "badge done" : "badge"} aria-hidden>
                  {finished ? <Check size={13} /> : index + 1}
                </span>
                <span>
                  <strong>{lesson.title}</strong>
                  <small>{lesson.summary}</small>
                </span>
                {done > 0 && <small>{`${done} of ${lesson.tasks.length}`}</small>}
              </button>
            </li>
          );
        })}
      </ol>
    </>
  );
}

function OwnWork(): ReactElement | null {
  const title = useProgress((progress) => progress.ownWork?.title);
  const inLesson = useCaseStore((state) => state.document!.title?.startsWith(CASE_TITLE));
  if (title === undefined || !inLesson) return null;
  return (
    <footer>
      <button type="button" className="quiet" onClick={returnToOwnWork}>
        <Undo2 size={13} /> <span>Back to my work: {title}</span>
      </button>
    </footer>
  );
}

export function Dock(): ReactElement {
  const name = useCourse((course) => course.lesson);
  const [folded, setFolded] = useState(false);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current!.focus({ preventScroll: true }), [name]);
  const place = LESSONS.findIndex((lesson) => lesson.name === name);
  const lesson = place < 0 ? undefined : LESSONS[place];
  return (
    <aside className={folded ? "course folded" : "course"} aria-label="Course" onKeyDown={onKeyDown}>
      <header>
        <h2 ref={heading} tabIndex={-1}>
          {lesson && <small>{`Lesson ${place + 1} of ${LESSONS.length} `}</small>}
          {lesson?.title ?? "A course in homogenization"}
        </h2>
        {lesson && (
          <>
            <IconButton
              icon={ChevronLeft}
              label="Previous lesson"
              disabled={place === 0}
              onClick={() => openLesson(LESSONS[place - 1])}
            />
            <IconButton icon={List} label="All lessons" onClick={() => useCourse.setState({ lesson: undefined })} />
            <IconButton
              icon={ChevronRight}
              label="Next lesson"
              disabled={place === LESSONS.length - 1}
              onClick={() => openLesson(LESSONS[place + 1])}
            />
          </>
        )}
        <span className="fold">
          <IconButton
            icon={folded ? ChevronUp : ChevronDown}
            label={folded ? "Unfold the course" : "Fold the course away"}
            onClick={() => setFolded(!folded)}
          />
        </span>
        <IconButton icon={X} label="Close the course" keys="Esc" onClick={close} />
      </header>
      <article key={name} tabIndex={0} aria-label={lesson ? "Lesson" : "Lessons"}>
        {lesson ? <LessonPage lesson={lesson} /> : <Contents missing={name} />}
      </article>
      <OwnWork />
    </aside>
  );
}
