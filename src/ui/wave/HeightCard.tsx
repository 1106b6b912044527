import { type ReactElement, useMemo } from "react";
import { grouped } from "../../base/text.ts";
import { type Mesh, nodeCountOf } from "../../geometry/mesh.ts";
import type { Field } from "../../studies/result.ts";
import { useShownFrame } from "../player/clock.ts";
import { Card } from "../results/Card.tsx";
import { SpaceViewport, useOrbit } from "../space/SpaceViewport.tsx";
import { useRuns } from "../state/run-store.ts";
import { scaleOf } from "../viewport/layers.ts";
import { waveScaleOf } from "../viewport/wave-scale.ts";
import { HeightGraph } from "./height-graph.ts";

const MOST_NODES = 60_000;

function Heights({ mesh, field }: { mesh: Mesh; field: Field }): ReactElement {
  const shown = useShownFrame();
  const frame = field.frames?.[shown] ?? field.values;
  const graph = useMemo(() => new HeightGraph(mesh), [mesh]);
  const [colours, heights] = useMemo(() => [waveScaleOf([field.frames ?? [field.values]]), scaleOf(field)], [field]);
  const bodies = useMemo(() => [graph.solid(frame, colours, heights.range)], [graph, frame, colours, heights]);
  const orbit = useOrbit("");
  return (
    <SpaceViewport label="The wave as a surface" bodies={bodies} bounds={graph.bounds} fill={1.45} orbit={orbit} />
  );
}

/** The wave as a surface that can be turned, at the time that the structure shows. */
export function HeightCard(): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { mesh, fields } = lane.shown?.result.structure ?? {};
  const field = mesh?.dimension === 2 ? fields!.find(({ id, on }) => id === "solution" && on === "nodes") : undefined;
  return (
    <Card title="The wave as a surface" lane={lane} wide>
      <div className="wave-surface">
        {field &&
          (nodeCountOf(mesh!) <= MOST_NODES ? (
            <Heights mesh={mesh!} field={field} />
          ) : (
            <p className="help">The surface is drawn for up to {grouped(MOST_NODES)} nodes.</p>
          ))}
      </div>
    </Card>
  );
}
