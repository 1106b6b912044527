import type { ReactElement } from "react";
import { brief, grouped } from "../../base/text.ts";
import type { MixValues } from "../../studies/concrete/mix.ts";
import type { Result } from "../../studies/result.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../results/PlotView.tsx";
import { Figures } from "../results/StudyCards.tsx";
import { useRuns } from "../state/run-store.ts";
import { useView } from "../state/view-store.ts";
import { viewsOf } from "./experiments.ts";
import { useStagedPlot } from "./shown.ts";
import { useConcrete } from "./state.ts";

function MixCard(): ReactElement | null {
  const lane = useRuns((runs) => runs.cell);
  if (!lane.shown) return null;
  const { edge, particles, fraction, aggregateFraction, smallest, largest } = lane.shown.result.values as MixValues;
  const rows: [string, string][] = [
    [`Particles in a cube of ${brief(edge)} mm`, grouped(particles)],
    ["Their diameters", `${figure(smallest)} to ${figure(largest)} mm`],
    ["The volume that they fill", `${figure(100 * fraction)} %`],
    ["All aggregate, with the fine", `${figure(100 * aggregateFraction)} %`],
  ];
  return (
    <Card title="Particles of the mix" lane={lane}>
      <Figures rows={rows} />
    </Card>
  );
}

/** The experiment's own cards, the plots that the stage does not hold, and the figures of the mix. */
export function Cards(): ReactElement {
  const { Cards: Own, secondPlot, mixless } = viewsOf(useConcrete().experiment);
  const lane = useRuns((runs) => runs.study);
  const [staged] = useStagedPlot();
  const reporting = useView((view) => view.dialog?.kind === "report");
  const result = lane.shown?.result;
  return (
    <>
      {result && Own && <Own result={result as Result<never>} />}
      {result?.plots
        .filter((plot) => reporting || (plot !== staged && plot.id !== secondPlot))
        .map((plot) => (
          <Card
            key={plot.id}
            title={plot.title}
            lane={lane}
            wide
            action={<ExportButtons plot={plot} series={result.series} />}
          >
            <PlotView plot={plot} series={result.series} stale={false} />
          </Card>
        ))}
      {!mixless && <MixCard />}
    </>
  );
}
