import { type ReactElement, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import type { Bounds } from "../../geometry/polygon.ts";
import { Camera } from "./camera.ts";
import { NoWebGl, Readout, ViewButtons } from "./Fittings.tsx";
import type { Layer } from "./layers.ts";
import { FieldScene } from "./scene.ts";
import { type Pointer, type Tool, useGestures } from "./use-gestures.ts";
import { useSize, useStage } from "./use-stage.ts";

interface Props {
  label: string;
  layers: readonly Layer[];
  /** What fitting shows. The view is fitted anew when `fitKey` changes, and never in the middle of an edit. */
  bounds: Bounds;
  fitKey: string;
  tool?: Tool;
  /** SVG drawn over the picture, in screen pixels. */
  overlay?: (camera: Camera, hover: Pointer | undefined) => ReactNode;
  /** The text beside the pointer. */
  readout?: (pointer: Pointer) => string | undefined;
  /** The picture answers an earlier case, or is to stay in the background. */
  stale?: boolean;
  children?: ReactNode;
}

const NO_TOOL: Tool = {};

/** A pannable picture of fields under an SVG overlay. */
export function Viewport({
  label,
  layers,
  bounds,
  fitKey,
  tool = NO_TOOL,
  overlay,
  readout,
  stale,
  children,
}: Props): ReactElement {
  const surface = useRef<HTMLDivElement>(null);
  const { stage, unavailable, mountCanvas } = useStage(FieldScene);
  const [width, height] = useSize(surface);
  const [hover, setHover] = useState<Pointer>();
  const [view, setView] = useState<{ fitKey: string; bounds: Bounds; moved?: Camera }>({ fitKey, bounds });
  if (view.fitKey !== fitKey) setView({ fitKey, bounds });

  const camera = useMemo(
    () =>
      view.moved
        ? new Camera(view.moved.centre, view.moved.pixel, width, height)
        : Camera.fitting(view.bounds, width, height),
    [view, width, height],
  );
  const setCamera = (moved: Camera): void => setView({ ...view, moved });
  const gestures = useGestures(surface, camera, setCamera, tool, setHover);

  useEffect(() => {
    if (width > 0) stage?.show(layers, camera.visible, width, height);
  }, [stage, layers, camera, width, height]);

  const zoom = (factor: number): void => setCamera(camera.pinned(camera.centre, [width / 2, height / 2], factor));
  const text = hover && readout?.(hover);
  const [left, top] = hover ? camera.toScreen(hover.at) : [0, 0];
  return (
    <div className="viewport">
      <div
        ref={surface}
        className="surface"
        role="application"
        aria-label={label}
        tabIndex={0}
        data-camera={JSON.stringify([...camera.centre, camera.pixel])}
        style={{ cursor: (hover && tool.cursor?.(hover)) ?? "grab" }}
        {...gestures}
      >
        <div ref={mountCanvas} className={stale ? "picture stale" : "picture"} />
        <svg width={width} height={height}>
          {width > 0 && overlay?.(camera, hover)}
        </svg>
      </div>
      {unavailable && <NoWebGl />}
      {text && <Readout text={text} left={left} top={top} width={width} />}
      <ViewButtons
        name={label}
        stage={stage}
        surface={surface}
        vectors
        onZoom={zoom}
        onFit={() => setView({ fitKey, bounds })}
      />
      {children}
    </div>
  );
}
