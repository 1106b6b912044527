import { Box } from "lucide-react";
import { type ReactElement, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { range } from "../../base/arrays.ts";
import type { Bounds, Point } from "../../geometry/polygon.ts";
import { IconButton } from "../controls/buttons.tsx";
import { useView } from "../state/view-store.ts";
import "../styles/space.css";
import { NoWebGl, Readout, ViewButtons } from "../viewport/Fittings.tsx";
import { useSize, useStage } from "../viewport/use-stage.ts";
import { type Body, type BodyHit, hitBodies } from "./bodies.ts";
import { AXIS_VIEWS, HOME, type Orbit, SpaceCamera } from "./orbit.ts";
import { SpaceScene } from "./scene.ts";
import { useOrbiting } from "./use-orbiting.ts";

export type OrbitState = readonly [Orbit, (change: (before: Orbit) => Orbit) => void];

/** An orbit that goes home when `fitKey` changes. */
export function useOrbit(fitKey: string): OrbitState {
  const [state, setState] = useState({ fitKey, orbit: HOME });
  if (state.fitKey !== fitKey) setState({ fitKey, orbit: HOME });
  return [state.orbit, (change) => setState((before) => ({ ...before, orbit: change(before.orbit) }))];
}

const KEYS = "Arrows turn, Shift and arrows pan, + and − zoom, X, Y and Z look along an axis, Enter reads the middle.";
const TRIAD_LENGTH = 22;

function Triad({ camera: { frame, height } }: { camera: SpaceCamera }): ReactElement {
  const [right, up, back] = frame;
  return (
    <g className="triad" transform={`translate(40 ${height - (height > 260 ? 92 : 36)})`}>
      {range(3)
        .sort((a, b) => back[a] - back[b])
        .map((axis) => {
          const [x, y] = [TRIAD_LENGTH * right[axis], -TRIAD_LENGTH * up[axis]];
          return (
            <g key={axis} className={`along-${"xyz"[axis]}`}>
              <path d={`M0,0L${x},${y}`} />
              <circle cx={1.15 * x} cy={1.15 * y} r={7.5} />
              <text x={1.15 * x} y={1.15 * y - 1}>
                {"xyz"[axis]}
              </text>
            </g>
          );
        })}
    </g>
  );
}

interface Props {
  label: string;
  bodies: readonly Body[];
  /** What fitting shows; its bounding sphere takes `fill` of the room. */
  bounds: Bounds;
  fill?: number;
  orbit: OrbitState;
  /** SVG drawn over the picture, in screen pixels. */
  overlay?: (camera: SpaceCamera) => ReactNode;
  stale?: boolean;
  onPick?(hit: BodyHit): void;
  /** A click beside everything. */
  onMiss?(): void;
  /** More buttons for the column of standard views. */
  tools?: ReactNode;
  children?: ReactNode;
}

/** A picture of bodies in space that can be turned, panned and zoomed. */
export function SpaceViewport(props: Props): ReactElement {
  const { label, bodies, bounds, fill, overlay, stale, onPick, onMiss, tools, children } = props;
  const [orbit, setOrbit] = props.orbit;
  const surface = useRef<HTMLDivElement>(null);
  const { stage, unavailable, mountCanvas } = useStage(SpaceScene);
  const [width, height] = useSize(surface);
  const [hover, setHover] = useState<Point>();
  const theme = useView((view) => view.theme);
  const camera = useMemo(
    () => new SpaceCamera(orbit, bounds, width, height, fill),
    [orbit, bounds, width, height, fill],
  );

  useEffect(() => {
    if (camera.width > 0) stage?.show(bodies, camera);
  }, [stage, bodies, camera, theme]);

  const text = useMemo(() => {
    const hit = hover && hitBodies(bodies, camera.ray(hover));
    return hit?.solid.describe!(hit);
  }, [hover, bodies, camera]);
  const move = (change: (from: SpaceCamera) => Orbit): void =>
    setOrbit((before) => change(new SpaceCamera(before, bounds, width, height, fill)));
  const gestures = useOrbiting(surface, {
    onMove: move,
    onHover: setHover,
    onClick(pixel = camera.middle) {
      const hit = hitBodies(bodies, camera.ray(pixel));
      setHover(pixel);
      if (hit) onPick?.(hit);
      else onMiss?.();
    },
  });

  return (
    <div className="viewport space">
      <div
        ref={surface}
        className="surface"
        role="application"
        aria-label={label}
        aria-description={KEYS}
        tabIndex={0}
        data-orbit={JSON.stringify({ ...orbit, middle: camera.middle, pixel: camera.radius / camera.scale })}
        {...gestures}
      >
        <div ref={mountCanvas} className={stale ? "picture stale" : "picture"} />
        <svg width={width} height={height}>
          {width > 0 && !unavailable && overlay?.(camera)}
          {width > 0 && !unavailable && <Triad camera={camera} />}
        </svg>
      </div>
      {text && <Readout text={text} left={hover![0]} top={hover![1]} width={width} />}
      <div className="zoom standard-views">
        {tools}
        {AXIS_VIEWS.map((view, axis) => (
          <button
            key={axis}
            type="button"
            className="icon-button"
            aria-label={`Look along ${"xyz"[axis]}`}
            title={`Look along ${"xyz"[axis]}`}
            onClick={() => setOrbit((before) => ({ ...before, ...view }))}
          >
            {"xyz"[axis]}
          </button>
        ))}
        <IconButton icon={Box} label="Look from a corner" onClick={() => setOrbit(() => HOME)} />
      </div>
      <ViewButtons
        name={label}
        stage={stage}
        surface={surface}
        onZoom={(factor) => move((from) => from.pinned(from.middle, from.middle, factor))}
        onFit={() => setOrbit((before) => ({ ...before, zoom: HOME.zoom, target: HOME.target }))}
      />
      {children}
      {unavailable && <NoWebGl />}
    </div>
  );
}
