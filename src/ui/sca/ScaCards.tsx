import { type ReactElement, useMemo, useState } from "react";
import { extent } from "../../base/arrays.ts";
import { brief, counted } from "../../base/text.ts";
import type { Plot, Series } from "../../studies/result.ts";
import type { ScaValues } from "../../studies/solid/sca/report.ts";
import { HEAT, VIRIDIS } from "../colours.ts";
import { duration, figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { PlotView } from "../shell/later.tsx";
import type { SolidProps } from "../solid/models.ts";
import { runsOf } from "../solid/shown.ts";
import { PlotCard } from "../solid/SolidCards.tsx";
import { type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/sca.css";
import { CLEAR, colourIn, Picture } from "./Picture.tsx";
import { ScaField } from "./ScaFields.tsx";

interface CardProps {
  lane: LaneState;
  sca: ScaValues;
}

function ClustersCard({ lane, sca, props }: CardProps & { props: SolidProps }): ReactElement {
  const { size, map, phases, fractions, interaction, field } = sca;
  const { document, result } = lane.shown!;
  const [pointed, setPointed] = useState<number>();
  const count = phases.length;
  const cluster = pointed === undefined ? undefined : map[pointed];
  const colours = phases.map((phase, I) => {
    const rank = (I - phases.indexOf(phase) + 0.5) / (phases.lastIndexOf(phase) - phases.indexOf(phase) + 1);
    const isMatrix = document.phases[phase]?.plasticity ?? phase === 0;
    const grey = (document.phases[phase]?.void ? 200 : 110) + 55 * rank;
    const [r, g, b] = isMatrix ? colourIn(HEAT, 0.08 + 0.88 * rank) : [grey - 10, grey - 4, grey];
    return [r, g, b, cluster === undefined || cluster === I ? 255 : 50];
  });
  const top = field ? Math.max(extent(field.clustered)[1], extent(field.full ?? [0])[1]) : 0;
  const shaded = (values: number[]) => (pixel: number) =>
    values[pixel] < 0 ? CLEAR : colourIn(VIRIDIS, values[pixel] / top);
  const strongest = extent(interaction)[1];
  const reused = (result.measured?.sca as { reused?: boolean } | undefined)?.reused;
  const offline = runsOf(result).find(({ model }) => model === "sca")?.offline ?? NaN;
  const words =
    cluster === undefined
      ? [
          `${counted(count, "cluster")}${document.dimension === 3 ? ", cut through the middle" : ""}.`,
          reused ? "The database was reused." : offline > 0 && `Offline: ${duration(offline)}.`,
          field && `${field.label} at the end, from 0 to ${brief(top)}.`,
        ]
      : [`Cluster ${cluster + 1} fills ${brief(100 * fractions[cluster])} % of the cell.`];
  return (
    <Card title="Clusters" lane={lane} wide controls={<ScaField {...props} name="clusters" />}>
      <div className="cluster-pictures">
        <Picture caption="Cluster map" size={size} colourOf={(pixel) => colours[map[pixel]]} onPoint={setPointed} />
        {field && <Picture caption="By clusters" size={size} colourOf={shaded(field.clustered)} />}
        {field?.full && <Picture caption="Full cell" size={size} colourOf={shaded(field.full)} />}
        <Picture
          caption="Interactions ‖D‖"
          size={[count, count]}
          colourOf={(at) =>
            colourIn(
              VIRIDIS,
              Math.sqrt(interaction[(count - 1 - Math.floor(at / count)) * count + (at % count)] / strongest),
            )
          }
        />
      </div>
      <p className="help">{words.filter(Boolean).join(" ")}</p>
    </Card>
  );
}

const LADDER: Plot = {
  id: "ladder",
  title: "Error and time against clusters",
  xLabel: "Clusters in the matrix",
  yLabel: "Relative to the full cell",
  logX: true,
  logY: true,
  floor: 1e-6,
};

function LadderCard({ lane, sca: { ladder } }: CardProps): ReactElement | null {
  const { result } = lane.shown!;
  const series = useMemo((): Series[] => {
    const runs = runsOf(result).map((run, k) => ({ ...run, clusters: ladder[k] }));
    const full = runs.find(({ model, error }) => model === "cell" && error === undefined);
    const rungs = runs.filter(({ clusters, error }) => clusters && error).toSorted((a, b) => a.clusters - b.clusters);
    if (!full || rungs.length < 2) return [];
    const common = { plot: LADDER.id, x: rungs.map(({ clusters }) => clusters) };
    return [
      { ...common, name: "Error", group: 0, y: rungs.map(({ error }) => error!) },
      { ...common, name: "Time", group: 1, y: rungs.map(({ seconds }) => seconds / full.seconds) },
    ];
  }, [result, ladder]);
  if (series.length === 0) return null;
  return (
    <Card title={LADDER.title} lane={lane}>
      <div className="solid-plot">
        <PlotView plot={LADDER} series={series} stale={!lane.fresh} />
      </div>
    </Card>
  );
}

function CalibrationCard({ lane, sca: { calibration } }: CardProps): ReactElement | null {
  if (!calibration) return null;
  const { full, before, after, alpha, critical } = calibration;
  const rows = Object.entries({ "Full cell": full, "Clusters, as given": before, "Clusters, calibrated": after });
  return (
    <Card title="Calibration" lane={lane}>
      <table className="run-costs">
        <thead>
          <tr>
            <td />
            <th scope="col">Peak stress</th>
            <th scope="col">Toughness</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, { peak, toughness }]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{figure(peak)}</td>
              <td>{figure(toughness)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="help">
        Under uniaxial strain. The clusters take α = {brief(alpha)} and the critical strain {brief(critical)}.
      </p>
    </Card>
  );
}

export function ScaCards(props: SolidProps): ReactElement | null {
  const lane = useRuns((runs) => runs.study);
  const [last, setLast] = useState<LaneState["shown"]>();
  const isWhole = lane.shown !== undefined && "sca" in lane.shown.result.values;
  if (isWhole && last !== lane.shown) setLast(lane.shown);
  // While the next run streams, the last clusters stay, so that the slider is not taken from under the pointer.
  const kept = isWhole ? lane : { ...lane, shown: last, fresh: false };
  const sca = (kept.shown?.result.values as { sca?: ScaValues } | undefined)?.sca;
  if (!sca) return null;
  return (
    <>
      <ClustersCard lane={kept} sca={sca} props={props} />
      <LadderCard lane={kept} sca={sca} />
      <CalibrationCard lane={kept} sca={sca} />
      <PlotCard lane={kept} id="sca-directions" />
      <PlotCard lane={kept} id="sca-sizes" />
      <PlotCard lane={kept} id="sca-random" />
    </>
  );
}
