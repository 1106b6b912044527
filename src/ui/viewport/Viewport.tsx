import { type ReactElement, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import type { Chosen, PaneName } from "../../case/view-schema.ts";
import type { Bounds } from "../../geometry/polygon.ts";
import { useChoice } from "../state/choices.ts";
import { Camera } from "./camera.ts";
import { NoWebGl, Readout, ViewButtons } from "./Fittings.tsx";
import type { Layer } from "./layers.ts";
import { FieldScene } from "./scene.ts";
import { type Pointer, type Tool, useGestures } from "./use-gestures.ts";
import { useSize, useStage } from "./use-stage.ts";

interface Props {
  label: string;
  /** Under which a link carries its zoom. */
  pane: PaneName;
  layers: readonly Layer[];
  /** What fitting shows. The view is fitted anew when `fitKey` changes, and never in the middle of an edit. */
  bounds: Bounds;
  /** Pixels to keep free above the bounds, beyond the usual. */
  headroom?: number;
  fitKey: string;
  tool?: Tool;
  /** SVG drawn over the picture, in screen pixels. */
  overlay?: (camera: Camera, hover: Pointer | undefined) => ReactNode;
  /** The text beside the pointer. */
  readout?: (pointer: Pointer) => string | undefined;
  /** The picture answers an earlier case, or is to stay in the background. */
  stale?: boolean;
  /** Hears its width and height in pixels. */
  onResize?: (size: number[]) => void;
  children?: ReactNode;
}

const NO_TOOL: Tool = {};

/** A pannable picture of fields under an SVG overlay. */
export function Viewport({
  label,
  pane,
  layers,
  bounds,
  headroom,
  fitKey,
  tool = NO_TOOL,
  overlay,
  readout,
  stale,
  onResize,
  children,
}: Props): ReactElement {
  const surface = useRef<HTMLDivElement>(null);
  const { stage, unavailable, mountCanvas } = useStage(FieldScene);
  const [width, height] = useSize(surface);
  const [hover, setHover] = useState<Pointer>();
  const [fit, setFit] = useState({ fitKey, bounds });
  if (fit.fitKey !== fitKey) setFit({ fitKey, bounds });
  const [moved, setMoved] = useChoice<"zoom", Chosen<"zoom"> | undefined>(pane, "zoom", undefined, fitKey);
  const side = Math.min(width, height) || 1;

  const camera = useMemo(
    () =>
      moved
        ? new Camera(moved.centre, moved.span / side, width, height)
        : Camera.fitting(fit.bounds, width, height, headroom),
    [moved, fit, side, width, height, headroom],
  );
  const setCamera = ({ centre, pixel }: Camera): void => setMoved({ centre: [...centre], span: pixel * side });
  function fitAnew(): void {
    setFit({ fitKey, bounds });
    setMoved(undefined);
  }
  const gestures = useGestures(surface, camera, setCamera, tool, setHover);

  useEffect(() => {
    if (width > 0) stage?.show(layers, camera.visible, width, height);
  }, [stage, layers, camera, width, height]);

  useEffect(() => onResize?.([width, height]), [onResize, width, height]);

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
      <ViewButtons name={label} stage={stage} surface={surface} vectors onZoom={zoom} onFit={fitAnew} />
      {children}
    </div>
  );
}
