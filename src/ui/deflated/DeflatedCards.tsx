import type { ReactElement } from "react";
import { extent } from "../../base/arrays.ts";
import { counted, grouped } from "../../base/text.ts";
import { type DeflatedValues, PLOT_IDS, REFERENCE_FIELD } from "../../studies/solid/deflated/values.ts";
import { figure } from "../format.ts";
import { useShownFrame } from "../player/clock.ts";
import { Card } from "../results/Card.tsx";
import type { SolidProps } from "../solid/models.ts";
import { PlotCard } from "../solid/SolidCards.tsx";
import { type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/deflated.css";
import { ClusterMap } from "./ClusterMap.tsx";

function MapCard({ lane }: { lane: LaneState }): ReactElement | null {
  const frame = useShownFrame();
  const { mesh, fields = [] } = lane.shown?.result.structure ?? {};
  const [plastic, clusters, reference] = ["plastic", "cluster", REFERENCE_FIELD].map((id) =>
    fields.find((field) => field.id === id),
  );
  if (mesh?.dimension !== 2 || !plastic || !clusters || !fields.some(({ id }) => id === "size")) return null;
  const top = extent((reference ?? plastic).values)[1] || 1;
  // The frame at rest is blank, and its clusters are those of the first step.
  const labels = clusters.frames?.[Math.max(1, frame)] ?? clusters.values;
  return (
    <Card title="Clusters and plastic strain" lane={lane}>
      <div className="deflated-maps">
        <ClusterMap
          {...{ mesh, top }}
          values={plastic.frames?.[frame] ?? plastic.values}
          clusters={labels}
          caption={`${counted(new Set(labels).size, "cluster")} at step ${frame}`}
        />
        {reference && <ClusterMap {...{ mesh, top }} values={reference.values} caption="All elements, at the end" />}
      </div>
      <p className="help">Yellow is a plastic strain of {figure(top, 2)}. Drag the slider to go through the steps.</p>
    </Card>
  );
}

function workOf(lane: LaneState): string | undefined {
  const values = lane.shown?.result.values as { deflated?: DeflatedValues } | undefined;
  const work = values?.deflated?.runs.find(({ part }) => part)?.part;
  if (!work) return undefined;
  const iterations = work.cgIterations > 0 ? `, with ${grouped(work.cgIterations)} CG iterations` : "";
  return (
    `The part took ${counted(work.solves, "solve")}${iterations}, and ${counted(work.factorisations, "factorisation")}. ` +
    `Its stiffness was assembled once, and then had ${counted(work.updatedElements, "update")} of an element.`
  );
}

export function DeflatedCards({ document }: SolidProps): ReactElement {
  const lane = useRuns((runs) => runs.study);
  return (
    <>
      {document.study === "cell" && <MapCard lane={lane} />}
      <PlotCard lane={lane} id={PLOT_IDS.steps} help={workOf(lane)} />
      <PlotCard lane={lane} id={PLOT_IDS.clusters} />
    </>
  );
}
