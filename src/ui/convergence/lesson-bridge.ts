import { useEffect } from "react";
import { isRefined } from "../../studies/converge/refined-case.ts";
import { useCourse } from "../course/store.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";

const isFinal = ({ status, fresh, shown }: LaneState): boolean =>
  status === "done" && fresh && shown?.quality === "final";

/** A lesson reads the result of the case's own lane. While one is open, the convergence study's values join it there. */
export function useLessonBridge(): void {
  const inLesson = useCourse(({ open, lesson }) => open && lesson !== undefined);
  const runs = useRuns();
  useEffect(() => {
    const { document, result } = runs.convergence.shown ?? {};
    if (!inLesson || !document || !isRefined(document) || !result) return;
    const name = document.study === "cell" ? "cell" : "study";
    if (!isFinal(runs.convergence) || !isFinal(runs[name]) || !result.converged) return;
    const own = runs[name].shown!;
    if (isRefined(own.document) && own.document.convergence === document.convergence) return;
    const shown = {
      ...own,
      document: { ...own.document, convergence: document.convergence },
      result: { ...own.result, values: { ...own.result.values, ...result.values } },
    };
    useRuns.setState({ [name]: { ...runs[name], shown } });
  }, [inLesson, runs]);
}
