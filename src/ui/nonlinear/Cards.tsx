import type { ReactElement } from "react";
import { counted } from "../../base/text.ts";
import { settingsOf } from "../../studies/hmm/nonlinear/settings.ts";
import { NONLINEAR_PLOTS, type NonlinearValues, type Run } from "../../studies/hmm/nonlinear/values.ts";
import type { HmmValues } from "../../studies/hmm/run.ts";
import { firstFactors } from "../convergence/choices.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { Figures } from "../results/StudyCards.tsx";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { setValue } from "../state/case-store.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import { useHeldU } from "../state/standpoint.ts";
import "../styles/nonlinear.css";
import { changeSettings } from "./change.ts";
import { SideBySide } from "./SideBySide.tsx";

type Values = Partial<HmmValues> & { nonlinear?: NonlinearValues };

const NAMES = { newton: "Newton", "fixed-point": "Fixed point" };
const PURPOSES = { coarse: ", coarse cells", main: "", fallback: ", half steps", comparison: "" };
const ENDINGS = {
  converged: "",
  limit: ", not converged",
  diverged: ", diverged",
  undefined: ", diverged",
  stalled: ", stalled",
  singular: ", broke down",
};

function runRow({ method, purpose, status, updates, fractions }: Run): [string, string] {
  const halved = purpose === "fallback" ? 0 : fractions.filter((fraction) => fraction < 1).length;
  const ending = `${halved > 0 ? `, ${halved} shortened` : ""}${status ? ENDINGS[status] : " so far"}`;
  return [NAMES[method] + PURPOSES[purpose], counted(updates.length, "step") + ending];
}

function rowsOf({
  runs,
  order,
  other,
  mean,
  inflow,
  outflow,
  tableError,
  unresolved,
}: NonlinearValues): [string, string][] {
  const optional = (name: string, value: number | undefined, digits?: number): [string, string][] =>
    value === undefined ? [] : [[name, figure(value, digits)]];
  return [
    ...runs.map(runRow),
    ...optional("Order of convergence", order, 3),
    ...optional("The two solutions differ by", other?.gap, 2),
    ...optional("Mean of u", mean, 6),
    ...optional("Inflow at fixed values", inflow || undefined, 6),
    ...optional("Outflow at fixed values", outflow || undefined, 6),
    ...optional("Error of the table, measured", tableError, 2),
    ...optional("Distance from ordinary elements", unresolved?.L2),
  ];
}

function Failure({
  document,
  failure,
  rescued,
}: {
  document: HmmDocument;
  failure: string;
  rescued: boolean;
}): ReactElement {
  const { halving, fallback, method } = settingsOf(document);
  return (
    <div className={rescued ? "nonlinear-failure rescued" : "nonlinear-failure"}>
      <p>
        {failure} <strong>{rescued ? "The fixed-point iteration took over." : "What is shown is no solution."}</strong>
      </p>
      {!halving && (
        <button type="button" onClick={() => changeSettings({ halving: undefined })}>
          Halve such steps
        </button>
      )}
      {!fallback && method === "newton" && (
        <button type="button" onClick={() => changeSettings({ fallback: undefined })}>
          Allow the fallback
        </button>
      )}
    </div>
  );
}

function PlotCard({
  lane,
  id,
  help,
  u,
}: {
  lane: LaneState;
  id: string;
  help: string;
  u?: number;
}): ReactElement | undefined {
  const { plots = [], series = [] } = lane.shown?.result ?? {};
  const plot = plots.find((own) => own.id === id);
  if (!plot) return undefined;
  const marks = series.flatMap(({ plot: own, x, y }) => {
    const next = x.findIndex((value) => value > u!);
    if (own !== id || next < 1) return [];
    const share = (u! - x[next - 1]) / (x[next] - x[next - 1]);
    return [
      {
        name: "The cell shown",
        x: u!,
        y: y[next - 1] + share * (y[next] - y[next - 1]),
        symbol: "circle-open" as const,
      },
    ];
  });
  return (
    <Card title={plot.title} lane={lane} wide action={<ExportButtons plot={plot} series={series} />}>
      <div className="nonlinear-plot">
        <PlotView plot={plot} series={series} marks={marks} stale={!lane.fresh} />
      </div>
      <p className="help">{help}</p>
    </Card>
  );
}

function plotPlateaus(document: HmmDocument): void {
  const reference = document.exact && !document.exact.oscillating ? "exact" : undefined;
  setValue(["convergence"], {
    macro: firstFactors(document, "macro"),
    micro: firstFactors(document, "micro"),
    reference,
  });
}

export function Cards({ document }: { document: HmmDocument }): ReactElement {
  const study = useRuns((runs) => runs.study);
  const probe = useRuns((runs) => runs.probe);
  const u = useHeldU(document);
  const { structure, values = {}, converged } = study.shown?.result ?? {};
  const { nonlinear, comparison } = values as Values;
  const rescued =
    nonlinear?.runs.some(({ purpose, status }) => purpose === "fallback" && status === "converged") ?? false;
  return (
    <>
      {nonlinear?.unresolved && converged && structure?.mesh.dimension === 2 && (
        <Card title="With and without windows" lane={study} wide>
          <SideBySide structure={structure} errors={[comparison?.resolved?.L2, nonlinear.unresolved.resolvedL2]} />
        </Card>
      )}
      <PlotCard
        lane={study}
        id={NONLINEAR_PLOTS.history}
        help="A straight line is linear convergence. Under Newton's method the correct digits double with each step."
      />
      <Card title="The iteration" lane={study}>
        {nonlinear?.failure && <Failure document={document} failure={nonlinear.failure} rescued={rescued} />}
        {nonlinear && <Figures rows={rowsOf(nonlinear)} />}
        {!("convergence" in document && document.convergence) && (
          <button type="button" className="quiet" onClick={() => plotPlateaus(document)}>
            Error against H, by cell mesh
          </button>
        )}
      </Card>
      <PlotCard
        lane={probe.shown ? probe : study}
        id={NONLINEAR_PLOTS.tensor}
        u={u}
        help="Over the range of the solution. Click the part for another point, and its cell at the u there."
      />
    </>
  );
}
