import { type ReactElement, type ReactNode, useMemo } from "react";
import { counted, grouped, percent, signedPercent } from "../../base/text.ts";
import { GROUPS, jumpAt, METHOD_LABELS, stepsWith } from "../../studies/hmm/fracture/plots.ts";
import type { FractureRunValues, FractureValues } from "../../studies/hmm/fracture/values.ts";
import { seriesColour } from "../colours.ts";
import { duration, figure } from "../format.ts";
import { useShownFrame } from "../player/clock.ts";
import { goTo } from "../player/player-store.ts";
import { Card } from "../results/Card.tsx";
import type { Mark } from "../results/traces.ts";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/fracture.css";
import "../styles/solid.css";
import { fractureValuesOf, frameNearStep, momentOf, whereCompared } from "./film.ts";

const OUTCOMES = { running: "running", failed: "broken", limit: "load reached", stopped: "stopped early" };

interface PlotProps {
  lane: LaneState;
  id: string;
  /** By step of the case's own run. The step that is shown is ringed, and a click on another goes there. */
  x: readonly number[];
  y: readonly number[];
  step: number;
  wide?: boolean;
  children: ReactNode;
}

function StepPlot({ lane, id, x, y, step, wide, children }: PlotProps): ReactElement | null {
  const { plots, series, fracture } = lane.shown!.result;
  const plot = plots.find((own) => own.id === id);
  const [across, up] = [x[step], y[step]];
  const marks = useMemo((): Mark[] => [{ name: "", x: across, y: up, symbol: "circle-open" }], [across, up]);
  if (!plot) return null;

  function show(_group: number, picked: number): void {
    const [film] = fracture?.films ?? [];
    if (film && x.includes(picked)) goTo("study", frameNearStep(film, x.indexOf(picked)), film.frames.length - 1);
  }

  return (
    <Card title={plot.title} lane={lane} wide={wide} action={<ExportButtons plot={plot} series={series} />}>
      <div className="fracture-plot">
        <PlotView plot={plot} series={series} stale={!lane.fresh} marks={marks} onPick={show} />
      </div>
      <p className="reading">{children}</p>
    </Card>
  );
}

function Summary({ lane, values }: { lane: LaneState; values: FractureValues }): ReactElement {
  const { runs, gap, grains, settings } = values;
  const { measured, notes } = lane.shown!.result;
  const seconds = (measured?.fracture as { seconds: number[] } | undefined)?.seconds ?? [];
  const rows: [string, (run: FractureRunValues, index: number) => string][] = [
    [
      "Outcome",
      ({ outcome }) => (outcome === "running" && lane.status !== "running" ? "cancelled" : OUTCOMES[outcome]),
    ],
    ["Peak force", ({ peak }) => figure(peak.force, 5)],
    ["Load factor γ at the peak", ({ peak }) => figure(peak.factor, 5)],
    ["Dissipated", ({ dissipated }) => figure(dissipated)],
    ["Crack length", ({ crackLength }) => figure(crackLength)],
    ["Resolved at the peak", ({ peak }) => percent(peak.resolved)],
    ["Unknowns at the peak", ({ peak }) => grouped(peak.unknowns)],
    ["Unknowns at the end", ({ unknowns }) => grouped(unknowns)],
    ["Times the region grew", ({ method, growths }) => (method === "adaptive" ? `${growths}` : "—")],
    ["Steps, and cut-backs", ({ steps, cutBacks }) => `${steps}, ${cutBacks}`],
    ["Time", (_, index) => (seconds[index] === undefined ? "—" : duration(seconds[index]))],
  ];
  return (
    <Card title="Strength and cost" lane={lane}>
      <table className="run-costs">
        <thead>
          <tr>
            <td />
            {runs.map(({ method }, index) => (
              <th key={index} scope="col" style={{ borderColor: seriesColour(index ? GROUPS.compared : GROUPS.own) }}>
                {METHOD_LABELS[method]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, text]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {runs.map((run, index) => (
                <td key={index}>{text(run, index)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {gap && (
        <p className="fracture-gap">
          Against the direct run, the peak is off by <b>{signedPercent(gap.peak)}</b>, and D by{" "}
          <b>{signedPercent(gap.dissipated)}</b> {whereCompared(gap.crackLength)}.
        </p>
      )}
      <p className="help">
        About {counted(grains, "grain")} of size {figure(settings.grainSize)}. {notes.join(" ")}
      </p>
    </Card>
  );
}

/** The load curve, the energies, and what the run took. */
export function FractureCards(): ReactElement | null {
  const lane = useRuns((runs) => runs.study);
  const index = useShownFrame();
  const values = fractureValuesOf(lane.shown?.result);
  const [own, direct] = values?.runs ?? [];
  if (!values || !own) return null;
  const { displacement, force, work, stored, dissipated, crackLength, unknowns, resolved, meshError } = own.path;
  const step = momentOf(lane.shown!.result.fracture?.films[0], index)?.frame.step ?? force.length - 1;
  const steps = [...force.keys()];
  const shared = { lane, step };
  return (
    <>
      <StepPlot {...shared} id="fracture-load" x={displacement} y={force} wide>
        Step {step}: <b>{figure(force[step], 5)}</b> at <b>{figure(displacement[step], 5)}</b>. Click the curve to go
        there.
      </StepPlot>
      <StepPlot {...shared} id="fracture-energy" x={steps} y={dissipated}>
        Work <b>{figure(work[step])}</b> = stored <b>{figure(stored[step])}</b> + D <b>{figure(dissipated[step])}</b>
        {stepsWith(own, "zoom").includes(step) && `, after a jump of ${figure(jumpAt(own, step))}`}
      </StepPlot>
      <Summary lane={lane} values={values} />
      <StepPlot {...shared} id="fracture-unknowns" x={steps} y={unknowns}>
        <b>{grouped(unknowns[step])}</b> unknowns
        {direct && ` against ${grouped(direct.unknowns)}`}; <b>{percent(resolved[step])}</b> resolved; η ={" "}
        <b>{percent(meshError[step])}</b>
      </StepPlot>
      <StepPlot {...shared} id="fracture-crack" x={crackLength} y={dissipated}>
        A crack of <b>{figure(crackLength[step])}</b> has taken <b>{figure(dissipated[step])}</b>
      </StepPlot>
    </>
  );
}
