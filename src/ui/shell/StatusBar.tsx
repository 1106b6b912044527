import { CircleAlert, CircleCheck, Lightbulb, Play, TriangleAlert } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { useLasting } from "../controls/use-lasting.ts";
import { duration } from "../format.ts";
import { isFracture } from "../fracture/entries.tsx";
import { isTested } from "../solid/shape.ts";
import { useCaseStore } from "../state/case-store.ts";
import { isWaiting, type LaneState, useFailure, useRuns } from "../state/run-store.ts";
import { cancelRuns, runAnyway } from "../state/lanes.ts";
import { useView } from "../state/view-store.ts";

/** What runs the case again and again, and what makes that cheaper. */
const REPEATS = {
  vary: ["The sweep", "points or elements"],
  convergence: ["The convergence study", "or coarser meshes"],
};

function Running({ lane: { progress, forecast, startedAt } }: { lane: LaneState }): ReactElement {
  const [now, setNow] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), 250);
    return () => clearInterval(timer);
  }, []);
  const elapsed = Math.max(0, now - startedAt) / 1000;
  const left =
    progress && progress.share > 0.03 && elapsed > 0.5 ? elapsed * (1 / progress.share - 1) : (forecast ?? 0) - elapsed;
  return (
    <div className="status-line">
      <progress value={progress?.share ?? 0} aria-label="Progress" />
      <span>
        {progress?.label ?? "Solving"}
        {left >= 1 && `, about ${duration(Math.round(left))} left`}
      </span>
      <button type="button" onClick={cancelRuns}>
        Cancel
      </button>
    </div>
  );
}

function Waiting({ lane, name }: { lane: LaneState; name?: keyof typeof REPEATS }): ReactElement {
  const concrete = useCaseStore((state) => state.document!.study === "concrete");
  const breaks = useCaseStore((state) => isFracture(state.document!));
  const [subject, fewer] = name
    ? REPEATS[name]
    : ["This", concrete ? "particles" : breaks ? "grains" : "elements per period"];
  return (
    <div className="status-line">
      <button type="button" className="primary" onClick={runAnyway}>
        <Play size={14} /> Run
      </button>
      <span>
        {lane.status === "costly"
          ? `${subject} will take about ${duration(lane.forecast!)}, so it waits for you. Fewer ${fewer} make it live again.`
          : lane.status === "held"
            ? "This tab stopped while solving this case, perhaps for lack of memory. Make it smaller, or run it again."
            : "Cancelled. What was finished is kept."}
      </span>
    </div>
  );
}

/** One line on what the solvers are doing, and under it whatever they want the user to know. */
export function StatusBar(): ReactElement {
  const { cell, study, probe, vary, convergence, trust } = useRuns();
  const failure = useFailure();
  const hint = useView((view) => view.hint);
  const kind = useCaseStore((state) => state.document!.study);
  const lanes = [study, cell, probe, vary, convergence, trust];
  const tested = useCaseStore((state) => isTested(state.document!));
  const main = kind === "cell" && !tested ? cell : study;
  const running = lanes.find(({ status }) => status === "running");
  const waiting = lanes.find(isWaiting);
  const result = failure ? undefined : main.shown?.result;
  // A run that is over in a moment does not replace the word of the one before.
  const lasting = useLasting(running !== undefined);
  const [wasSolved, setWasSolved] = useState(false);
  const solved = running ? wasSolved && result !== undefined : result !== undefined && !waiting;
  if (solved !== wasSolved) setWasSolved(solved);
  const notes = kind === "resonance" ? (result?.notes[0] ?? "") : "";
  const { seconds = 0, file } = main.shown ?? {};
  const curveFile = vary.shown?.file ?? convergence.shown?.file;
  const origin = file
    ? `Loaded from ${file}, whose shards took ${duration(seconds)}.`
    : curveFile
      ? `The curves were loaded from ${curveFile}; the case itself was solved in ${duration(seconds)}.`
      : `Solved in ${duration(seconds)}.`;
  return (
    <div className="status">
      {failure ? (
        <div className="status-line error" role="alert" title={failure.message}>
          <CircleAlert size={17} />
          <span>
            {failure.input
              ? failure.reason
              : `Something went wrong in the lab, and your case is safe. ${failure.message}`}
          </span>
        </div>
      ) : running && (lasting || !solved) ? (
        <Running lane={running} />
      ) : waiting ? (
        <Waiting
          lane={waiting}
          name={waiting === vary ? "vary" : waiting === convergence ? "convergence" : undefined}
        />
      ) : hint ? (
        <div className="status-line hint">
          <Lightbulb size={17} />
          <span>Drag a fibre and watch the part respond. Then click a point of the part to look inside its cell.</span>
        </div>
      ) : (
        <div className={result?.converged === false ? "status-line error" : "status-line solved"}>
          {result?.converged === false ? <CircleAlert size={17} /> : <CircleCheck size={17} />}
          <span>
            {result?.converged === false ? "Not converged: do not rely on these numbers." : `${origin} ${notes}`}
          </span>
        </div>
      )}
      {!failure && vary.failure && (
        <div className="status-line warning" role="status">
          <TriangleAlert size={17} />
          <span>The case is solved, but its sweep is not; the sweep's card says why.</span>
        </div>
      )}
      {!failure && convergence.failure && (
        <div className="status-line warning" role="status">
          <TriangleAlert size={17} />
          <span>The case is solved, but its convergence study is not; the study's card says why.</span>
        </div>
      )}
      {main.shown?.quality !== "preview" &&
        result?.warnings.map((warning) => (
          <div key={warning} className={main.fresh ? "status-line warning" : "status-line warning stale"} role="status">
            <TriangleAlert size={17} />
            <span>{warning}</span>
          </div>
        ))}
    </div>
  );
}
