// The three stages of a surrogate: sample, train, solve.
import { type ReactElement, type ReactNode, useState } from "react";
import { counted, grouped, percent } from "../../base/text.ts";
import { writeJson } from "../../io/case-file.ts";
import { fileStem } from "../../io/export/catalogue.ts";
import type { Result } from "../../studies/result.ts";
import { type NetworkMeasured, type NetworkRunValues, type NetworkValues } from "../../studies/solid/network/values.ts";
import { PLOTS } from "../../studies/solid/network/values.ts";
import { download } from "../download.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import type { SolidProps } from "../solid/models.ts";
import { runsOf } from "../solid/shown.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/neural.css";
import { Maps } from "./Maps.tsx";
import { Payoff } from "./Payoff.tsx";
import { StrainCube } from "./StrainCube.tsx";

/** The steps of a load path stream without the pictures of the training, so the last of those stay. */
function useLatestOfNetwork({ shown }: LaneState): Result<object> | undefined {
  const [kept, keep] = useState<Result<object>>();
  const latest = shown?.quality === "partial" && !shown.result.measured?.network ? kept : shown?.result;
  if (latest !== kept) keep(latest);
  return latest;
}

interface PlotProps {
  lane: LaneState;
  result: Result<object>;
  id: string;
  title?: string;
  children?: ReactNode;
}

function PlotCard({ lane, result: { plots, series }, id, title, children }: PlotProps): ReactElement | null {
  const plot = plots.find((own) => own.id === id);
  if (!plot) return null;
  return (
    <Card title={title ?? plot.title} lane={lane} action={<ExportButtons plot={plot} series={series} />}>
      <div className="solid-plot">
        <PlotView plot={plot} series={series} stale={!lane.fresh} />
      </div>
      {children}
    </Card>
  );
}

/** The network's errors are kept in per cent. */
const inPercent = (value: number | undefined): string | undefined =>
  value === undefined ? undefined : percent(value / 100, value < 100 ? 2 : 3);

const ROWS: Record<string, (run: NetworkRunValues) => string | undefined> = {
  "Mean error ε": ({ error }) => inPercent(error?.mean),
  "Its deviation": ({ error }) => inPercent(error?.deviation),
  "Spot check": ({ spotError }) => inPercent(spotError),
  "Stress loss": ({ losses }) => figure(losses.stress, 2),
  "Tangent loss": ({ losses }) => figure(losses.tangent, 2),
  "Range used": ({ reach }) => inPercent(100 * reach),
};

function Accuracy({ runs, labels }: { runs: NetworkRunValues[]; labels: string[] }): ReactElement {
  return (
    <table className="run-costs">
      <thead>
        <tr>
          <td />
          {runs.map(({ run }) => (
            <th key={run} scope="col">
              {labels[run]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {Object.entries(ROWS)
          .filter(([, text]) => runs.some(text))
          .map(([name, text]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {runs.map((run) => (
                <td key={run.run}>{text(run) ?? "—"}</td>
              ))}
            </tr>
          ))}
      </tbody>
    </table>
  );
}

export function Cards({ document }: SolidProps): ReactElement | null {
  const lane = useRuns((runs) => runs.study);
  const result = useLatestOfNetwork(lane);
  const measured = result?.measured?.network as NetworkMeasured | undefined;
  if (!result || !measured) return null;
  const { cloud, file, maps, seconds } = measured;
  const { runs = [] } = (result.values as { network?: NetworkValues }).network ?? {};
  const [first] = runs as (NetworkRunValues | undefined)[];
  const all = runsOf(result);
  const [own, full] = [first && all[first.run], all.find(({ model }) => model === "cell")];
  const { structure } = result;
  const shared = { lane, result };
  const save = (): void => download(`${fileStem(document)}.network.json`, `${writeJson(file)}\n`, "application/json");
  return (
    <>
      {cloud && (
        <Card title="1. Sample the cell" lane={lane}>
          <StrainCube cloud={cloud} />
          <p className="help">
            {first
              ? `${counted(first.solves, "solve")} of the cell (blue) give ${grouped(first.samples)} samples by symmetry.`
              : "Each blue point is one solve of the cell. Symmetry gives the grey ones."}
          </p>
        </Card>
      )}
      <PlotCard {...shared} id={PLOTS.losses} title="2. Train on them" />
      <PlotCard {...shared} id={PLOTS.fit} title="The network in simple shear" />
      {first && (
        <Card
          title="3. Solve with it"
          lane={lane}
          wide
          action={
            <button type="button" className="quiet save-network" disabled={!file} onClick={save}>
              Save the network
            </button>
          }
        >
          <div className="network-solution">
            {maps && structure?.windows && structure.mesh.dimension === 2 && <Maps structure={structure} maps={maps} />}
            <Accuracy runs={runs} labels={all.map(({ label }) => label)} />
          </div>
          <p className={first.outside > 0 ? "help left-range" : "help"}>
            {first.outside > 0 && `${counted(first.outside, "point has", "points have")} left the training range. `}
            The spot check solves true cells at the strains of a few points.
            {!full && " Compare with the full cell to see the error at all of them."}
          </p>
        </Card>
      )}
      <PlotCard {...shared} id={PLOTS.study} />
      <PlotCard {...shared} id={PLOTS.histogram} />
      <PlotCard {...shared} id={PLOTS.steps} />
      {own && full && (
        <Card title="When it pays" lane={lane}>
          <Payoff offline={seconds} online={own.seconds} full={full.seconds} />
        </Card>
      )}
    </>
  );
}
