import { Maximize, ZoomIn, ZoomOut } from "lucide-react";
import {
  type ReactElement,
  type ReactNode,
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import type { Bounds } from "../../geometry/polygon.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Camera } from "./camera.ts";
import type { Layer } from "./layers.ts";
import { FieldScene } from "./scene.ts";
import { type Pointer, type Tool, useGestures } from "./use-gestures.ts";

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
  const [scene, setScene] = useState<FieldScene | "unavailable">();
  const [[width, height], setSize] = useState([0, 0]);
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

  useLayoutEffect(() => {
    const element = surface.current!;
    const observer = new ResizeObserver(() => setSize([element.clientWidth, element.clientHeight]));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const mountCanvas = useCallback((holder: HTMLDivElement) => {
    const canvas = holder.appendChild(document.createElement("canvas"));
    let created: FieldScene | undefined;
    try {
      created = new FieldScene(canvas);
    } catch {
      // Numbers and plots do not need it.
    }
    setScene(created ?? "unavailable");
    return () => {
      canvas.remove();
      created?.dispose();
    };
  }, []);

  useEffect(() => {
    if (scene instanceof FieldScene && width > 0) scene.show(layers, camera.visible, width, height);
  }, [scene, layers, camera, width, height]);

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
      {scene === "unavailable" && (
        <p className="caption">This browser has no WebGL 2, so fields cannot be drawn. Numbers and plots still work.</p>
      )}
      {text && (
        <output
          className="readout"
          style={left < width / 2 ? { left: left + 14, top: top + 16 } : { right: width - left + 10, top: top + 16 }}
        >
          {text}
        </output>
      )}
      <div className="zoom">
        <IconButton icon={ZoomIn} label="Zoom in" onClick={() => zoom(1.4)} />
        <IconButton icon={ZoomOut} label="Zoom out" onClick={() => zoom(1 / 1.4)} />
        <IconButton icon={Maximize} label="Fit to view" onClick={() => setView({ fitKey, bounds })} />
      </div>
      {children}
    </div>
  );
}
