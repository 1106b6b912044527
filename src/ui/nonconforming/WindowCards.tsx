import { type ReactElement, useMemo, useState } from "react";
import { counted } from "../../base/text.ts";
import {
  CELL_SOLVERS,
  MESHES_PLOT,
  type NonconformingMeasured,
  SIZES_PLOT,
} from "../../studies/hmm/nonconforming/values.ts";
import type { Result } from "../../studies/result.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { FacetView } from "../facets/FacetView.tsx";
import { duration, figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import type { Mark } from "../results/traces.ts";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { edit } from "../state/case-store.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/nonconforming.css";
import "../styles/routes.css";
import { MOST_DRAWN, windowFacets } from "./facets.ts";
import { FiguresCard, valuesOf } from "./FiguresCard.tsx";

const COUPLINGS = ["dirichlet", "periodic"] as const;

function pickWindow(group: number, size: number): void {
  if (group >= COUPLINGS.length) return;
  edit((document) => {
    const { sampling } = document as HmmDocument;
    return { ...document, sampling: { ...sampling, size, method: { ...sampling.method, kind: COUPLINGS[group] } } };
  });
}

/** A partial result has no plots, so the last whole one stands in for it, and the plot does not flicker. */
function useFinalResult({ shown }: LaneState): Result<object> | undefined {
  const [kept, keep] = useState<Result<object>>();
  const whole = shown?.quality === "partial" ? kept : shown?.result;
  if (whole !== kept) keep(whole);
  return whole;
}

function PlotCard({ id, title }: { id: string; title: string }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const result = useFinalResult(lane);
  const plot = result?.plots.find((own) => own.id === id);
  const series = result?.series ?? [];
  // The window of the case itself is a series of one point, which is drawn as a ring.
  const [curves, marks] = useMemo(() => {
    const own = (result?.series ?? []).filter((one) => one.plot === id);
    const rings = own.filter(({ x, role }) => role === "points" && x.length === 1);
    const asMarks = rings.map(({ name, x, y }): Mark => ({
      name,
      x: x[0],
      y: Math.max(y[0], plot?.floor ?? 0),
      symbol: "circle-open",
    }));
    return [own.filter((one) => !rings.includes(one)), asMarks];
  }, [result, id, plot]);
  return (
    <Card title={title} lane={lane} wide action={plot && <ExportButtons plot={plot} series={series} />}>
      {plot ? (
        <div className="nonconforming-plot">
          <PlotView
            plot={plot}
            series={curves}
            marks={marks}
            stale={false}
            onPick={id === SIZES_PLOT ? pickWindow : undefined}
          />
        </div>
      ) : (
        <p className="help">
          {lane.status === "done"
            ? "There is nothing to measure against; see the notes under “Two-scale solution”."
            : "It is drawn when the run ends."}
        </p>
      )}
      {plot && id === SIZES_PLOT && <p className="help">Click a point to take that window.</p>}
    </Card>
  );
}

function TimingsCard(): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const solvers = valuesOf(lane)?.solvers ?? [];
  const { seconds = [] } = (lane.shown?.result.measured?.nonconforming ?? {}) as Partial<NonconformingMeasured>;
  return (
    <Card title="Three periodic solvers" lane={lane}>
      <table className="side-table">
        <thead>
          <tr>
            <td />
            <th scope="col">k₁₁</th>
            <th scope="col">Time</th>
          </tr>
        </thead>
        <tbody>
          {solvers.map(({ solver, tensor }, at) => (
            <tr key={solver}>
              <th scope="row">{CELL_SOLVERS[solver]}</th>
              <td>{figure(tensor[0][0], 6)}</td>
              <td>{at < seconds.length ? duration(seconds[at]) : "—"}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {solvers.length > 0 && (
        <p className="help">
          One window with periodic coupling, timed on this machine. CG took{" "}
          {counted(solvers[0].iterations, "iteration")} for both gradients. The direct solvers impose the coupling by
          multipliers.
        </p>
      )}
    </Card>
  );
}

function CorrectorCard(): ReactElement | null {
  const lane = useRuns((runs) => runs.probe);
  const micro = lane.shown?.result.micro;
  const facets = useMemo(() => micro?.coefficients && windowFacets(micro), [micro]);
  if (!facets) return null;
  return (
    <Card title="Facets of the open window" lane={lane} wide>
      <FacetView {...facets} symbol="χ" />
      {Math.max(...micro!.box.cells) > MOST_DRAWN && (
        <p className="help">Only the lower left {MOST_DRAWN} elements a side are drawn.</p>
      )}
    </Card>
  );
}

export function WindowCards({ document: { macro, sampling } }: { document: HmmDocument }): ReactElement {
  const { sizes, meshes = [], timings } = sampling.nonconforming?.studies ?? {};
  return (
    <>
      {macro.solver !== "nonconforming" && <FiguresCard />}
      {sizes && <PlotCard id={SIZES_PLOT} title="Tensor error against δ/ε" />}
      {meshes.length > 0 && <PlotCard id={MESHES_PLOT} title="L² error against the macro mesh" />}
      {timings && <TimingsCard />}
      <CorrectorCard />
    </>
  );
}
