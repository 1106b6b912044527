import { ZoomIn, ZoomOut } from "lucide-react";
import { type KeyboardEvent, type ReactElement, useCallback, useRef, useState } from "react";
import { clamp } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import { IconButton } from "../controls/buttons.tsx";
import { figure } from "../format.ts";
import { useRuns } from "../state/run-store.ts";
import { Readout } from "../viewport/Fittings.tsx";
import { ink, type Pen, spotOf, useCanvas, valueOf } from "./chart.ts";
import { useShownFrame } from "./clock.ts";
import { spanOf, valueAt } from "./curves.ts";
import { drawCurves, plotArea, type Scene, type Stroke } from "./draw-curves.ts";
import { setPlayer, usePlayer } from "./player-store.ts";
import { useSceneInMedium } from "./use-scene.ts";

/** A shorter drag, in pixels, is a click. */
const LEAST_DRAG = 8;
/** The least share of the line that can be shown. */
const DEEPEST_ZOOM = 1e-4;

/** Shows `length` of the line round `centre`, as far as the line allows. */
function look({ film }: Scene, centre: number, length: number): void {
  const [from, to] = spanOf(film.curves);
  const half = Math.max(length, DEEPEST_ZOOM * (to - from)) / 2;
  const middle = clamp(centre, from + half, to - half);
  setPlayer({ zoom: 2 * half < 0.999 * (to - from) ? [middle - half, middle + half] : undefined });
}

function LegendEntry({ curve: { name }, colour, width, opacity, dashes }: Stroke): ReactElement {
  const hidden = usePlayer((player) => player.hidden);
  const shown = !hidden.includes(name);
  const toggle = (): void => setPlayer({ hidden: shown ? [...hidden, name] : hidden.filter((own) => own !== name) });
  return (
    <button type="button" className="curve-name" aria-pressed={shown} title="Show or hide" onClick={toggle}>
      <svg width={24} height={8} aria-hidden>
        <path d="M0 4H24" stroke={colour} strokeWidth={width} opacity={opacity} strokeDasharray={dashes.join(" ")} />
      </svg>
      {name}
    </button>
  );
}

function Plot({ scene }: { scene: Scene }): ReactElement {
  const { film, strokes, span } = scene;
  const fresh = useRuns((runs) => runs.study.fresh);
  const zoomed = usePlayer((player) => player.zoom !== undefined);
  const frame = useShownFrame();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [hover, setHover] = useState<[number, number]>();
  const [dragFrom, setDragFrom] = useState<number>();

  const draw = useCallback(
    (pen: Pen, ...size: [number, number]) => {
      const within = plotArea(...size);
      drawCurves(pen, scene, frame, within);
      if (!hover) return;
      const [from, to] = [hover[0], dragFrom ?? hover[0] + 1].map((x) =>
        clamp(x, within.left, within.left + within.width),
      );
      Object.assign(pen, { fillStyle: ink("accent"), globalAlpha: dragFrom === undefined ? 0.5 : 0.15 });
      pen.fillRect(from, within.top, to - from, within.height);
      pen.globalAlpha = 1;
    },
    [scene, frame, hover, dragFrom],
  );
  const [width, height] = useCanvas(canvas, draw);
  const area = plotArea(width, height);
  const placeOf = (left: number): number => valueOf(clamp((left - area.left) / area.width, 0, 1), span);
  const [centre, length] = [valueOf(0.5, span), span[1] - span[0]];

  function endDrag(left: number): void {
    setDragFrom(undefined);
    if (dragFrom === undefined || Math.abs(left - dragFrom) < LEAST_DRAG) return;
    const [from, to] = [placeOf(dragFrom), placeOf(left)];
    if (from !== to) look(scene, (from + to) / 2, Math.abs(to - from));
  }

  function pan(event: KeyboardEvent): void {
    if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
    event.preventDefault();
    look(scene, centre + (event.key === "ArrowLeft" ? -length : length) / 4, length);
  }

  function readout(x: number): string {
    const lines = strokes.map(({ curve }) => `${curve.name} = ${figure(valueAt(curve, frame, x))}`);
    return [...lines, `at ${brief(x)}`].join("\n");
  }

  return (
    <div className={fresh ? "plot film-plot" : "plot film-plot stale"} role="figure" aria-label={film.title}>
      <header>
        {scene.legend.map((own, index) => (
          <LegendEntry key={index} {...own} />
        ))}
        {scene.backdrop && <small>Grey: greater modulus</small>}
        <span className="line-zoom">
          <IconButton icon={ZoomIn} label="Show less of the line" onClick={() => look(scene, centre, length / 2)} />
          <IconButton
            icon={ZoomOut}
            label="Show more of the line"
            disabled={!zoomed}
            onClick={() => look(scene, centre, 2 * length)}
          />
        </span>
      </header>
      <section>
        <canvas
          ref={canvas}
          role="application"
          aria-label="Moving curves. Drag to zoom in, double-click to zoom out; the arrow keys pan."
          tabIndex={0}
          data-axes={JSON.stringify([span, scene.heights])}
          onPointerDown={(event) => {
            if (event.button !== 0) return;
            event.currentTarget.setPointerCapture(event.pointerId);
            setDragFrom(spotOf(event)[0]);
            setHover(spotOf(event));
          }}
          onPointerMove={(event) => setHover(spotOf(event))}
          onPointerUp={(event) => endDrag(spotOf(event)[0])}
          onPointerCancel={() => setDragFrom(undefined)}
          onPointerLeave={() => setHover(undefined)}
          onDoubleClick={() => setPlayer({ zoom: undefined })}
          onKeyDown={pan}
        />
        {hover && dragFrom === undefined && (
          <Readout text={readout(placeOf(hover[0]))} left={hover[0]} top={-6} width={width} />
        )}
      </section>
    </div>
  );
}

/** All curves along the line at the frame that is shown, on axes that stand still. */
export function CurvesPlot(): ReactElement | null {
  const scene = useSceneInMedium();
  return scene ? <Plot scene={scene} /> : null;
}
