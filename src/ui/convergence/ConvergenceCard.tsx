import { X } from "lucide-react";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { csvOf } from "../../io/csv.ts";
import { cellsPlotId, costPlotOf, ENTRIES, plotId } from "../../studies/converge/plots.ts";
import type { RefinedCase } from "../../studies/converge/refined-case.ts";
import type { ConvergenceResult } from "../../studies/converge/report.ts";
import { sheetOf } from "../../studies/converge/sheet.ts";
import type { Measure } from "../../studies/converge/table.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { download } from "../download.ts";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../results/PlotView.tsx";
import { setValue, useCaseStore } from "../state/case-store.ts";
import { isWaiting, useRuns } from "../state/run-store.ts";
import "../styles/convergence.css";
import { ConvergenceControls } from "./ConvergenceControls.tsx";
import { LevelTable } from "./LevelTable.tsx";
import { OrderPicture } from "./OrderPicture.tsx";

const MEASURES = [
  { value: "L2", label: "L²", help: "The error in the values" },
  { value: "H1", label: "H¹", help: "The error in the gradient" },
  { value: "energy", label: "Energy", help: "The error in the gradient or strain, weighted by the material" },
  { value: "tensor", label: "Tensor", help: "The error in the effective tensor; for a part, in its mean" },
  { value: ENTRIES, label: "Entries", help: "The error in each entry of the tensor, in Voigt order" },
];

function Remarks({ result, shown }: { result: ConvergenceResult; shown: Measure }): ReactElement {
  const verdicts = result.values.convergence.verdicts[shown === ENTRIES ? "tensor" : shown] ?? [];
  return (
    <div className="convergence-remarks">
      {result.warnings.map((warning) => (
        <p key={warning} className="help caution">
          {warning}
        </p>
      ))}
      {verdicts.map((verdict) => (
        <p key={verdict}>{verdict}</p>
      ))}
      <p className="help">{result.notes[0]}</p>
    </div>
  );
}

export function ConvergenceCard({ document }: { document: RefinedCase }): ReactElement {
  const lane = useRuns((runs) => runs.convergence);
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (useCaseStore.getState().edited) holder.current!.scrollIntoView({ block: "nearest" });
  }, []);

  const [wanted, setWanted] = useState<Measure>(document.study === "cell" ? "tensor" : "L2");
  const [byTime, setByTime] = useState(false);
  const problem = lane.failure?.reason;
  const result = problem ? undefined : (lane.shown?.result as ConvergenceResult | undefined);
  const offered = MEASURES.filter(({ value }) => result?.plots.some(({ id }) => id === plotId(value)));
  const shown = (offered.find(({ value }) => value === wanted) ?? offered[0])?.value;
  const timed = byTime && shown !== ENTRIES;
  const drawing = useMemo(() => {
    const plot = result?.plots.find(({ id }) => id === plotId(shown));
    if (!result || !plot) return undefined;
    return timed
      ? costPlotOf(result.values.convergence, result.measured.convergence.seconds, plot, shown)
      : { plot, series: result.series };
  }, [result, shown, timed]);
  const byCells = result?.plots.find(({ id }) => id === cellsPlotId(shown));
  const localOrder = result?.values.convergence.localOrder;

  const actions = (
    <>
      {drawing && <ExportButtons {...drawing} />}
      <IconButton icon={X} label="Close the convergence study" onClick={() => setValue(["convergence"], undefined)} />
    </>
  );
  return (
    <div className="convergence" ref={holder}>
      <Card
        title="Convergence"
        lane={problem ? { ...lane, shown: undefined } : lane}
        controls={<ConvergenceControls document={document} />}
        action={actions}
      >
        {problem && (
          <p className="invitation convergence-problem" role="status">
            {problem}
          </p>
        )}
        {!problem && !result && (
          <p className="invitation">
            {isWaiting(lane) ? "Press Run, above, to start the study." : "Solving the reference…"}
          </p>
        )}
        {result && drawing && (
          <div className="convergence-views">
            <div className="convergence-plot">
              <div className="convergence-bar">
                <Segmented label="Error to show" choices={offered} value={shown} onChange={setWanted} />
                {shown !== ENTRIES && (
                  <label className="check" title="Plot the error against the seconds that each level took">
                    <input type="checkbox" checked={byTime} onChange={(event) => setByTime(event.target.checked)} />
                    Against time
                  </label>
                )}
              </div>
              <PlotView {...drawing} stale={false} />
            </div>
            {byCells && (
              <div className="convergence-plot">
                <div className="convergence-bar">
                  <span className="help">The same errors against the cost</span>
                  <ExportButtons plot={byCells} series={result.series} />
                </div>
                <PlotView plot={byCells} series={result.series} stale={false} />
              </div>
            )}
            <div className="convergence-numbers">
              {result.orderMap && localOrder && (
                <OrderPicture
                  map={result.orderMap}
                  figures={localOrder}
                  quantity={lane.shown!.document.physics === "elasticity" ? "stress" : "flux"}
                  dimension={lane.shown!.document.dimension}
                />
              )}
              <LevelTable result={result} shown={shown} />
              <button
                type="button"
                className="quiet"
                onClick={() => download("convergence.csv", csvOf(sheetOf(result)), "text/csv")}
              >
                Download the whole table (CSV)
              </button>
            </div>
          </div>
        )}
        {result && <Remarks result={result} shown={shown} />}
      </Card>
    </div>
  );
}
