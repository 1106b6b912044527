import { type ReactElement, useState } from "react";
import { grouped, percent, signedPercent } from "../../base/text.ts";
import type { McaValues, Reuse } from "../../studies/solid/mca/values.ts";
import { seriesColour, VIRIDIS } from "../colours.ts";
import { Menu } from "../controls/buttons.tsx";
import { duration, figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { runsOf } from "../solid/shown.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/mca.css";
import { type Colouring, ScalePanels } from "./ScalePanels.tsx";

const COLOURINGS: { value: Colouring; label: string }[] = [
  { value: "cluster", label: "Clusters" },
  { value: "strain", label: "Strain |ε|" },
  { value: "plastic", label: "Plastic strain" },
];
/** The map of D spans so many powers of ten. */
const DECADES = 3;

interface Props {
  lane: LaneState;
  values: McaValues;
}

function reuseWords(reuse: Reuse | undefined): string {
  return [reuse?.part && "part", reuse?.cells && "cells"].filter(Boolean).join(", ") || "–";
}

function ScalesCard({ lane, values }: Props): ReactElement | null {
  const [colouring, setColouring] = useState<Colouring>("cluster");
  const { structure } = lane.shown!.result;
  if (!values.nodes || !structure) return null;
  return (
    <Card
      title="Clusters of each scale"
      lane={lane}
      wide
      action={<Menu label="Colour the clusters by" choices={COLOURINGS} value={colouring} onChange={setColouring} />}
    >
      <ScalePanels {...{ structure, values, colouring }} />
      <p className="help">At the end of the path. Click a cluster to open the cell beneath the hatched one.</p>
    </Card>
  );
}

function SizeCard({ lane, values }: Props): ReactElement {
  const { result } = lane.shown!;
  const runs = runsOf(result);
  const reused = (result.measured?.mca as { reused: Reuse[] } | undefined)?.reused ?? [];
  return (
    <Card title="Unknowns and errors" lane={lane} wide>
      <div className="mca-table" tabIndex={0} role="group" aria-label="Runs">
        <table>
          <thead>
            <tr>
              {["Run", "Unknowns", "Offline", "Reused", "Online", "End of the curve", "Peak strain"].map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {values.runs.map(({ run, unknowns, endError, peakError }, k) => (
              <tr key={run}>
                <th scope="row" style={{ borderColor: seriesColour(run) }}>
                  {runs[run]?.label}
                </th>
                <td>{grouped(unknowns)}</td>
                <td>{duration(runs[run]?.offline ?? 0)}</td>
                <td>{reuseWords(reused[k])}</td>
                <td>{duration(runs[run]?.seconds ?? 0)}</td>
                <td>{endError === undefined ? "–" : signedPercent(endError)}</td>
                <td>{peakError === undefined ? "–" : signedPercent(peakError)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="help">
        Errors need a run with finite elements in the part and as many scales. A cluster has one mean strain, so it
        misses the peaks even where the curve is right.
        {values.resolved !== undefined && ` The clusters hold ${percent(values.resolved, 3)} of the elastic energy.`}
      </p>
    </Card>
  );
}

function InteractionCard({ lane, values: { interaction } }: Props): ReactElement | null {
  if (!interaction || interaction.length < 2) return null;
  const greatest = Math.max(...interaction.map((row) => Math.max(...row)));
  const colourOf = (norm: number): string => {
    const at = 4 * Math.round(255 * Math.max(0, 1 + Math.log10(norm / greatest) / DECADES) || 0);
    return `rgb(${VIRIDIS.subarray(at, at + 3).join(" ")})`;
  };
  const { length } = interaction;
  return (
    <Card title="Interaction |D[I,J]|" lane={lane}>
      <svg
        className="mca-interaction"
        viewBox={`0 0 ${length} ${length}`}
        role="img"
        aria-label="Map of the interaction"
      >
        {interaction.flatMap((row, I) =>
          row.map((norm, J) => (
            <rect key={`${I} ${J}`} x={J} y={I} width={1} height={1} fill={colourOf(norm)}>
              <title>{`I = ${I + 1}, J = ${J + 1}: ${figure(norm, 3)}`}</title>
            </rect>
          )),
        )}
      </svg>
      <p className="help">
        How much a stress in cluster J (across) strains cluster I (down). Yellow is {figure(greatest, 2)}, and the
        darkest a thousandth of that.
      </p>
    </Card>
  );
}

export function McaCards(): ReactElement | null {
  const lane = useRuns((runs) => runs.study);
  const result = lane.shown?.result;
  const values = (result?.values as { mca?: McaValues } | undefined)?.mca;
  if (!result || !values) return null;
  const line = result.plots.find(({ id }) => id === "mca-line");
  return (
    <>
      <ScalesCard {...{ lane, values }} />
      <SizeCard {...{ lane, values }} />
      {line && (
        <Card title={line.title} lane={lane} action={<ExportButtons plot={line} series={result.series} />}>
          <div className="solid-plot mca-line">
            <PlotView plot={line} series={result.series} stale={!lane.fresh} />
          </div>
        </Card>
      )}
      <InteractionCard {...{ lane, values }} />
    </>
  );
}
