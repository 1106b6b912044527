import { type ReactElement, useMemo } from "react";
import { range } from "../../../base/arrays.ts";
import { subscript } from "../../../base/text.ts";
import type { SurfaceValues } from "../../../studies/concrete/cell/values.ts";
import type { Body } from "../../space/bodies.ts";
import { HOME, type Orbit } from "../../space/orbit.ts";
import { SpaceViewport } from "../../space/SpaceViewport.tsx";
import { useChoice } from "../../state/choices.ts";
import { useRuns } from "../../state/run-store.ts";
import { Pane } from "../../viewport/Pane.tsx";
import { NoPicture } from "../ModelPane.tsx";
import { useResult } from "../state.ts";
import { surfaceBodies } from "./surface-bodies.ts";

/** From a corner one would look straight at the apex. */
const FROM_THE_SIDE: Orbit = { ...HOME, azimuth: -30, elevation: 20 };
/** In compressive limits: how far the axes reach either way. */
const AXES = [-1.5, 0.55];

function SurfaceView({ surface }: { surface: SurfaceValues }): ReactElement {
  const orbit = useChoice<"orbit", Orbit>("window", "orbit", FROM_THE_SIDE);
  const fresh = useRuns((runs) => runs.study.fresh);
  const { bodies, bounds, tips } = useMemo(() => {
    const [low, high] = AXES.map((reach) => reach * surface.compression);
    const along = (stress: number): number[][] => range(3).map((axis) => [0, 0, 0].with(axis, stress));
    const ends = along(low).flatMap((start, axis) => [...start, ...along(high)[axis]]);
    const axes: Body = { kind: "wires", points: Float32Array.from(ends), ink: "--text", opacity: 0.8 };
    return {
      bodies: [axes, ...surfaceBodies(surface, surface)],
      bounds: { min: [1.3 * low, 1.3 * low, 1.3 * low], max: [high, high, high] },
      tips: along(1.12 * high),
    };
  }, [surface]);
  return (
    <SpaceViewport
      label="Ottosen surface"
      bodies={bodies}
      bounds={bounds}
      fill={1.35}
      orbit={orbit}
      stale={!fresh}
      overlay={(camera) =>
        tips.map((tip, axis) => (
          <text key={axis} className="tag companion" transform={`translate(${camera.toScreen(tip)})`}>
            σ{subscript(String(axis + 1))}
          </text>
        ))
      }
    >
      <p className="caption">Elastic inside. The surface is fitted through the dots; the ring is plane stress.</p>
    </SpaceViewport>
  );
}

/** The elastic limit in the space of principal stresses. */
export function SurfacePane(): ReactElement {
  const surface = useResult<{ surface?: SurfaceValues }>()?.values.surface;
  return <Pane title="Elastic limit">{surface ? <SurfaceView surface={surface} /> : <NoPicture />}</Pane>;
}
