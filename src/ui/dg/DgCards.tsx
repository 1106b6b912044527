import { type ReactElement, useMemo } from "react";
import { range } from "../../base/arrays.ts";
import { grouped } from "../../base/text.ts";
import { isBroken } from "../../geometry/broken.ts";
import { mostDgDegree } from "../../studies/hmm/dg/refusal.ts";
import { DG_PLOTS, type DgValues } from "../../studies/hmm/dg/values.ts";
import type { Plot, Series } from "../../studies/result.ts";
import { firstFactors } from "../convergence/choices.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { Figures } from "../results/StudyCards.tsx";
import type { Mark } from "../results/traces.ts";
import { deferred } from "../shell/deferred.tsx";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { setValue } from "../state/case-store.ts";
import { useChoice } from "../state/choices.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import { focusPicture } from "../structure/editor-store.ts";
import "../styles/dg.css";
import { changeDg, dgValuesOf } from "./settings.ts";

const FacetView = deferred(async () => (await import("../facets/FacetView.tsx")).FacetView);

function rowsOf(values: DgValues): [string, string][] {
  const { rule, penalty, threshold, interfaces, hanging, jump, imbalance, imbalanceOfMean, errors } = values;
  const named = (alpha: number): string => (rule === "fixed" ? `α = ${figure(alpha)}` : `${figure(alpha)} × safe`);
  const optional = (
    name: string,
    value: number | undefined,
    shown: (own: number) => string = figure,
  ): [string, string][] => (value === undefined ? [] : [[name, shown(value)]]);
  return [
    ["Penalty", named(penalty)],
    ...optional("Stable from", threshold, named),
    ["Interfaces", grouped(interfaces) + (hanging > 0 ? `, ${grouped(hanging)} at hanging nodes` : "")],
    ["Jump norm", figure(jump)],
    ...optional("Absolute error, L²", errors?.L2),
    ...optional("Absolute error, broken H¹", errors?.H1),
    ["Worst element's imbalance", figure(imbalance)],
    ["With the mean flux alone", figure(imbalanceOfMean)],
  ];
}

function Instability({ values: { unstableModes } }: { values: DgValues }): ReactElement {
  return (
    <div className="dg-unstable">
      <p>
        <strong>The penalty is too small.</strong> In {grouped(Math.max(1, unstableModes))} independent{" "}
        {unstableModes > 1 ? "ways" : "way"} a jump gains more energy than it costs, so the solution is polluted.
      </p>
      <button type="button" onClick={() => changeDg({ penalty: undefined, safety: undefined })}>
        Use the safe penalty
      </button>
    </div>
  );
}

function Actions({ document }: { document: HmmDocument }): ReactElement {
  const [field, setField] = useChoice<"field", string | undefined>("part", "field", undefined);
  function toggleBalance(): void {
    setField(field === "balance" ? undefined : "balance");
    focusPicture({ preventScroll: false });
  }
  function compareDegrees(): void {
    const macroDegrees = range(mostDgDegree(document.dimension)).map((index) => index + 1);
    const reference = document.exact && !document.exact.oscillating ? "exact" : undefined;
    // One α does not suit all degrees, and no level needs a sweep of its own.
    changeDg({ penalty: undefined, sweep: undefined }, "degrees");
    setValue(["convergence"], { macro: firstFactors(document, "macro"), macroDegrees, reference }, "degrees");
  }
  return (
    <div className="dg-buttons">
      <button type="button" className="quiet" onClick={toggleBalance}>
        {field === "balance" ? "Back to the solution" : "Map the balance"}
      </button>
      {!document.macro.dg?.sweep && (
        <button type="button" className="quiet" onClick={() => changeDg({ sweep: true })}>
          Sweep the penalty
        </button>
      )}
      {!("convergence" in document && document.convergence) && (
        <button type="button" className="quiet" title="With the safe penalty" onClick={compareDegrees}>
          Error against H, by degree
        </button>
      )}
    </div>
  );
}

/** A ring on the first curve at the case's own penalty, if that is within the plot. */
function marksOf(plot: Plot, series: readonly Series[], penalty: number): Mark[] {
  const { x = [], y = [] } = series.find((own) => own.plot === plot.id) ?? {};
  const next = x.findIndex((alpha) => alpha >= penalty);
  if (next < 1) return [];
  const share = Math.log(penalty / x[next - 1]) / Math.log(x[next] / x[next - 1]);
  const height = plot.logY
    ? y[next - 1] ** (1 - share) * y[next] ** share
    : (1 - share) * y[next - 1] + share * y[next];
  return [{ name: "This case", x: penalty, y: Math.max(height, plot.floor ?? -Infinity), symbol: "circle-open" }];
}

function PenaltyPlot({ plot, lane, values }: { plot: Plot; lane: LaneState; values: DgValues }): ReactElement {
  const { series } = lane.shown!.result;
  const marks = useMemo(() => marksOf(plot, series, values.penalty), [plot, series, values]);
  const pick = (_group: number, x: number): void =>
    changeDg({ [values.rule === "fixed" ? "penalty" : "safety"]: Number(x.toPrecision(3)) });
  return (
    <Card title={plot.title} lane={lane} wide action={<ExportButtons plot={plot} series={series} marks={marks} />}>
      <div className="dg-plot">
        <PlotView plot={plot} series={series} marks={marks} stale={!lane.fresh} onPick={pick} />
      </div>
      <p className="help">
        {plot.id === DG_PLOTS.error
          ? "Click a point to take its penalty. The limit is the continuous solution. At each peak an eigenvalue passes through zero."
          : "Against the energy within the elements and of the jumps. Below zero the method is unstable."}
      </p>
    </Card>
  );
}

export function DgCards({ document }: { document: HmmDocument }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const values = dgValuesOf(lane);
  const { structure, plots = [] } = lane.shown?.result ?? {};
  const solution = structure?.fields.find(({ id }) => id === "solution");
  const drawable = solution && structure!.mesh.dimension === 2 && (values || isBroken(structure!.mesh));
  return (
    <>
      {document.dimension === 2 && (
        <Card title={values?.stable === false ? "The facets, polluted" : "The solution's facets"} lane={lane} wide>
          {drawable && <FacetView mesh={structure!.mesh} values={solution.values} />}
        </Card>
      )}
      <Card title="Jumps and conservation" lane={lane}>
        {values && !values.stable && <Instability values={values} />}
        {values && <Figures rows={rowsOf(values)} />}
        <Actions document={document} />
      </Card>
      {values &&
        plots
          .filter(({ id }) => Object.values(DG_PLOTS).includes(id))
          .map((plot) => <PenaltyPlot key={plot.id} plot={plot} lane={lane} values={values} />)}
    </>
  );
}
