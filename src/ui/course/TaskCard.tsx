import { Check, Play, X } from "lucide-react";
import { type ReactElement, useEffect, useId, useRef } from "react";
import { formatPath } from "../../base/errors.ts";
import { differences, samePosing } from "../../lessons/compare.ts";
import type { Lesson, Task } from "../../lessons/parse.ts";
import { holds, type Readings } from "../../lessons/quantity.ts";
import type { Case } from "../../studies/registry.ts";
import { useCase } from "../state/case-store.ts";
import { isWaiting, useRuns } from "../state/run-store.ts";
import { attemptAt, note, useProgress } from "./progress.ts";
import { Prose } from "./Prose.tsx";
import { openStep } from "./visits.ts";
import { laneOf } from "./watch.ts";

/** Where the lab's case has left the task, besides the entries that the task itself changes. */
function strayEntries(document: Case, { before, after }: Task): string[] {
  const changing = differences(before, after).map(formatPath);
  return differences(document, after)
    .map(formatPath)
    .filter((path) => !changing.some((own) => path.startsWith(own)));
}

/** Why there is no answer yet, unless the change is simply still to be made. */
function Pending({ task, isNext }: { task: Task; isNext: boolean }): ReactElement | null {
  const document = useCase();
  const lane = useRuns((runs) => runs[laneOf(task.after)]);
  if (samePosing(document, task.after)) {
    if (isWaiting(lane)) return <p className="help">Press Run in the lab to get the answer.</p>;
    const failed = lane.status === "error" || (lane.status === "done" && !lane.shown?.result.converged);
    return <p className="help">{failed ? "The run failed, so there is no answer." : "Solving…"}</p>;
  }
  const stray = isNext ? strayEntries(document, task) : [];
  if (stray.length === 0) return null;
  return (
    <p className="help">
      {stray.length > 2 ? "The lab holds another case." : `The lab's case also differs in ${stray.join(" and ")}.`}{" "}
      <button type="button" className="quiet" onClick={() => openStep(task.before)}>
        Go to the start of this task
      </button>
    </p>
  );
}

function Answer({ task, choice, readings }: { task: Task; choice?: number; readings: Readings }): ReactElement {
  const predicted = choice === undefined ? undefined : task.choices[choice];
  const right = predicted && holds(predicted.condition, readings);
  return (
    <>
      <strong className={right ? "verdict right" : "verdict"}>
        {right ? "As you predicted" : predicted ? "Not what you predicted" : "What the run says"}
      </strong>
      {task.answer.map((text, index) => (
        <p key={index}>
          <Prose text={text} readings={readings} />
        </p>
      ))}
      {!task.claims.every((claim) => holds(claim, readings)) && (
        <p className="status-line warning">This run does not bear out the lesson's words. Trust the numbers.</p>
      )}
    </>
  );
}

export function TaskCard({ lesson, task, isNext }: { lesson: Lesson; task: Task; isNext: boolean }): ReactElement {
  const { choice, readings } = attemptAt(lesson, task, useProgress());
  const id = useId();
  const outcome = useRef<HTMLDivElement>(null);
  const answered = useRef(Boolean(readings));
  useEffect(() => {
    if (readings && !answered.current) outcome.current!.scrollIntoView({ block: "nearest" });
    answered.current = Boolean(readings);
  }, [readings]);
  return (
    <section className={isNext ? "task next" : "task"} aria-labelledby={id}>
      <h3 id={id}>
        <span className={readings ? "badge done" : "badge"} aria-hidden>
          {readings ? <Check size={13} /> : lesson.tasks.indexOf(task) + 1}
        </span>
        {task.title}
      </h3>
      <fieldset disabled={Boolean(readings)}>
        <legend>
          <em>Predict</em> <Prose text={task.question} />
        </legend>
        {task.choices.map(({ text, condition }, index) => {
          const right = readings && holds(condition, readings);
          return (
            <label key={index} className={right ? "right" : undefined}>
              <input
                type="radio"
                name={id}
                checked={choice === index}
                onChange={() => note(lesson, task, { choice: index })}
              />
              <span>
                <Prose text={text} />
              </span>
              {right && <Check size={16} role="img" aria-label="(right)" />}
              {right === false && choice === index && <X size={16} role="img" aria-label="(wrong)" />}
            </label>
          );
        })}
      </fieldset>
      <p>
        <em>Try</em> <Prose text={task.instruction} />
      </p>
      <button type="button" onClick={() => openStep(task.after)}>
        <Play size={13} /> {readings ? "Show this run" : "Do it for me"}
      </button>
      <div ref={outcome} className={readings ? "outcome answer" : "outcome"} aria-live="polite">
        {readings ? (
          <Answer task={task} choice={choice} readings={readings} />
        ) : (
          <Pending task={task} isNext={isNext} />
        )}
      </div>
    </section>
  );
}
