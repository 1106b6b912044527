import { X } from "lucide-react";
import { type ReactElement, useEffect, useMemo, useRef, useState, useSyncExternalStore } from "react";
import { InputError } from "../../base/errors.ts";
import { type CaseNumber, sweptNumbers, withNumbers } from "../../studies/vary/numbers.ts";
import { outputOf } from "../../studies/vary/outputs.ts";
import { doubtAbout, notesOfSolutions } from "../../studies/vary/remarks.ts";
import type { VaryResult } from "../../studies/vary/run.ts";
import type { SweptCase } from "../../studies/vary/swept-case.ts";
import { abscissae, type VaryValues } from "../../studies/vary/table.ts";
import { inclusionFraction } from "../../studies/vary/theory.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../results/PlotView.tsx";
import type { Mark } from "../results/traces.ts";
import { edit, setValue, useCaseStore } from "../state/case-store.ts";
import { isWaiting, type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/vary.css";
import { Solutions, TargetForm } from "./SolveFor.tsx";
import { VaryControls } from "./VaryControls.tsx";

/** From this width of the window, the legend stands beside the plot. */
const WIDE_PIXELS = 900;

function watchWidth(onChange: () => void): () => void {
  addEventListener("resize", onChange);
  return () => removeEventListener("resize", onChange);
}

/** The swept numbers, or why there are none. */
function lookUp(document: SweptCase): { numbers: CaseNumber[]; lost?: string } {
  try {
    return { numbers: sweptNumbers(document, document.vary) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { numbers: [], lost: error.reason };
  }
}

/** Why there is no curve, and which control mends that. */
function problemOf(lost: string | undefined, { failure }: LaneState): string | undefined {
  if (lost) return `${lost} Choose a number under Vary.`;
  return failure?.place.path?.[1] === "outputs" ? `${failure.reason} Choose an output under Plot.` : failure?.reason;
}

/** The points without an answer, the solutions, and the case as it is now, whose own run gives its height. */
function marksOf(document: SweptCase, table: VaryValues, present: number | undefined, main: LaneState): Mark[] {
  const byNumber = abscissae(table, document) === table.values;
  const values = main.fresh && main.shown?.quality === "final" ? main.shown.result.values : undefined;
  const x = byNumber ? present : values && document.study === "cell" ? inclusionFraction(document, values) : undefined;
  const y = outputOf(values, table.curves[0].output);
  const own: Mark[] = x === undefined || y === null ? [] : [{ name: "This case", x, y, symbol: "circle-open" }];
  if (!byNumber) return own;
  const solutions = table.solve?.solutions ?? [];
  return [
    ...own,
    ...solutions.map(({ value, achieved }): Mark => ({ name: "Solution", x: value, y: achieved, symbol: "diamond" })),
    ...table.problems.map(({ value, message }) => ({ name: message, x: value })),
  ];
}

function Remarks({ result: { values, warnings, notes } }: { result: VaryResult }): ReactElement {
  const { solve, curves } = values.vary;
  const shownAbove = new Set([solve && doubtAbout(solve, curves[0].label), ...notesOfSolutions(values.vary)]);
  const rest = (sentences: string[]): string[] => sentences.filter((sentence) => !shownAbove.has(sentence));
  return (
    <>
      {rest(warnings).map((warning) => (
        <p key={warning} className="help caution">
          {warning}
        </p>
      ))}
      <p className="help">Click a point to put its value in the case. {rest(notes).join(" ")}</p>
    </>
  );
}

export function VaryCard({ document }: { document: SweptCase }): ReactElement {
  const lane = useRuns((runs) => runs.vary);
  const main = useRuns((runs) => (document.study === "cell" ? runs.cell : runs.study));
  const wide = useSyncExternalStore(watchWidth, () => innerWidth >= WIDE_PIXELS);
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (useCaseStore.getState().edited) holder.current!.scrollIntoView({ block: "nearest" });
  }, []);

  const { numbers, lost } = useMemo(() => lookUp(document), [document]);
  const present = numbers.every(({ value }) => value === numbers[0].value) ? numbers[0]?.value : undefined;
  const adopt = (value: number): void => edit((before) => withNumbers(before, numbers, value));
  const problem = problemOf(lost, lane);
  const result = problem ? undefined : (lane.shown?.result as VaryResult | undefined);
  const table = result?.values.vary;
  const swept = lane.shown?.document as SweptCase;
  const marks = useMemo(() => table && marksOf(swept, table, present, main), [swept, table, present, main]);
  const [withTheory, setWithTheory] = useState(true);
  const series = useMemo(
    () => result?.series.filter(({ role }) => withTheory || role !== "curve"),
    [result, withTheory],
  );
  const drawing = result && { plot: result.plots[0], series: series!, marks };
  const pick = (_group: number, x: number): void => {
    const value = table!.values[abscissae(table!, swept).indexOf(x)];
    if (value !== undefined) adopt(value);
  };

  const actions = (
    <>
      {result?.series.some(({ role }) => role === "curve") && (
        <label className="check" title="Hide the bounds and the estimate to see the computed curve closely">
          <input type="checkbox" checked={withTheory} onChange={(event) => setWithTheory(event.target.checked)} />
          Theory
        </label>
      )}
      {drawing && <ExportButtons {...drawing} />}
      <IconButton icon={X} label="Close the sweep" onClick={() => setValue(["vary"], undefined)} />
    </>
  );
  const controls = (
    <div className="vary-controls">
      <VaryControls document={document} />
      <TargetForm target={document.vary.target} />
      {table && lane.fresh && <Solutions table={table} present={present} onAdopt={adopt} />}
    </div>
  );
  return (
    <div className="vary" ref={holder}>
      <Card title="Sweep" lane={problem ? { ...lane, shown: undefined } : lane} controls={controls} action={actions}>
        {problem && (
          <p className="invitation vary-problem" role="status">
            {problem}
          </p>
        )}
        {!problem && !result && (
          <p className="invitation">
            {isWaiting(lane) ? "Press Run, above, to start the sweep." : "Solving the first points…"}
          </p>
        )}
        {drawing && <PlotView {...drawing} stale={false} compact={wide} onPick={pick} />}
        {result && <Remarks result={result} />}
      </Card>
    </div>
  );
}
