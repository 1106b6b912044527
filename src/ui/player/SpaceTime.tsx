import { type PointerEvent, type ReactElement, useCallback, useMemo, useRef, useState } from "react";
import { clamp } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import { DIVERGING, HEAT } from "../colours.ts";
import { macroEquationOf } from "../edits/time.ts";
import { Card } from "../results/Card.tsx";
import { useRuns } from "../state/run-store.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import type { ColourScale } from "../viewport/layers.ts";
import { waveScaleOf } from "../viewport/wave-scale.ts";
import { type Area, drawAxes, type Pen, penOf, roundTicks, spotOf, useCanvas } from "./chart.ts";
import { lastArrived, useShownFrame } from "./clock.ts";
import { type Curve, extentOf, type Span } from "./curves.ts";
import type { Scene } from "./draw-curves.ts";
import { goTo } from "./player-store.ts";
import { frameAt, heightOf, isCrowded, isJumpy, pixelsOf, stretchOf, timeMarks } from "./space-time.ts";
import { useScene } from "./use-scene.ts";

const COLUMNS = 480;
/** With more frames than this, there are fewer pixels than rows. */
const LONG_FILM = 150;

function pictureArea(width: number, height: number): Area {
  return { left: 48, top: 5, width: Math.max(1, width - 60), height: Math.max(1, height - 38) };
}

interface PictureProps {
  scene: Scene;
  curve: Curve;
  scale: ColourScale;
  first: number;
  last: number;
  frame: number;
}

function Picture({ scene: { film, span }, curve, scale, first, last, frame }: PictureProps): ReactElement {
  const { times, axis, xLabel } = film;
  const canvas = useRef<HTMLCanvasElement>(null);
  const rows = useMemo((): Span => [first, last], [first, last]);
  const image = useMemo(() => {
    const pixels = new ImageData(pixelsOf(curve, span, rows, COLUMNS, scale), COLUMNS);
    const made = Object.assign(document.createElement("canvas"), { width: COLUMNS, height: pixels.height });
    penOf(made).putImageData(pixels, 0, 0);
    return made;
  }, [curve, span, rows, scale]);

  const draw = useCallback(
    (pen: Pen, ...size: [number, number]) => {
      const area = pictureArea(...size);
      const up = timeMarks(times, rows, area.height / 35).map(([at, time]) => ({
        share: heightOf(at, rows),
        text: brief(time),
      }));
      // A few rows are not blended into states that were never computed, and many are not skipped.
      Object.assign(pen, { imageSmoothingEnabled: image.height > area.height / 6, imageSmoothingQuality: "medium" });
      pen.drawImage(image, area.left, area.top, area.width, area.height);
      drawAxes(pen, area, [roundTicks(span, area.width / 70), up], [xLabel, axis.symbol], false);
      pen.strokeRect(area.left, area.top, area.width, area.height);
    },
    [image, span, rows, times, xLabel, axis],
  );
  const [width, height] = useCanvas(canvas, draw);
  const { top, ...within } = pictureArea(width, height);

  function seek(event: PointerEvent<HTMLElement>): void {
    const wanted = frameAt(1 - (spotOf(event)[1] - top) / within.height, rows);
    goTo("study", clamp(wanted, 0, curve.frames.length - 1), times.length - 1);
  }

  return (
    <figure>
      <figcaption>{curve.name}</figcaption>
      <div>
        <canvas
          ref={canvas}
          role="img"
          aria-label={`${curve.name} along the line, for ${axis.symbol} from ${brief(times[first])} to ${brief(times[last])}`}
          title="Click to go there"
          onPointerDown={(event) => {
            // A finger may be about to scroll.
            if (event.pointerType === "touch" || event.button !== 0) return;
            event.currentTarget.setPointerCapture(event.pointerId);
            seek(event);
          }}
          onPointerMove={(event) => event.pointerType !== "touch" && event.buttons === 1 && seek(event)}
          onPointerUp={(event) => event.pointerType === "touch" && seek(event)}
        />
        <span
          className="now"
          style={{ left: within.left, width: within.width, top: top + within.height * (1 - heightOf(frame, rows)) }}
        />
      </div>
    </figure>
  );
}

function scaleOf(curves: readonly Curve[], signed: boolean, waving: boolean): ColourScale {
  if (signed && waving) return waveScaleOf(curves.map(({ frames }) => frames));
  const [least, greatest] = extentOf(curves);
  const reach = Math.max(-least, greatest);
  return signed ? { map: DIVERGING, range: [-reach, reach] } : { map: HEAT, range: [least, greatest] };
}

/** One picture of place against time for each curve that is shown, all on one colour scale. */
export function SpaceTime(): ReactElement | null {
  const lane = useRuns((runs) => runs.study);
  const scene = useScene();
  const frame = useShownFrame();
  const [chosen, setWhole] = useState<boolean>();
  const curves = useMemo(() => scene?.strokes.map(({ curve }) => curve).filter(({ moves }) => moves) ?? [], [scene]);
  const waving = lane.shown?.document.study === "hmm" && macroEquationOf(lane.shown.document) === "wave";
  const scale = useMemo(() => scaleOf(curves, scene?.film.signed ?? false, waving), [curves, scene, waving]);
  const crowded = useMemo(() => curves.some(isCrowded), [curves]);
  const jumpy = useMemo(() => curves.some(isJumpy), [curves]);
  if (!scene || curves.length === 0) return null;

  const whole = chosen ?? !crowded;
  const { times, axis, yLabel } = scene.film;
  const end = times.length - 1;
  const [first, last] = whole ? [0, end] : stretchOf(frame, end, lastArrived(lane.shown!.result));
  const action = (crowded || chosen !== undefined || end > LONG_FILM) && stretchOf(0, end)[1] < end && (
    <label className="check whole-run">
      <input type="checkbox" checked={whole} onChange={(event) => setWhole(event.target.checked)} /> Whole run
    </label>
  );
  return (
    <Card title={`Space and ${axis.name.toLowerCase()}`} lane={lane} wide action={action}>
      <div className="space-time" data-count={Math.min(3, curves.length)}>
        {curves.map((curve, index) => (
          <Picture key={index} scene={scene} curve={curve} scale={scale} first={first} last={last} frame={frame} />
        ))}
      </div>
      <ColourBar label={yLabel} scale={scale} />
      {jumpy && (
        <p className="help">
          The frames are too far apart to follow this motion, and may suggest a false speed or direction. A shorter run
          has closer frames.
        </p>
      )}
    </Card>
  );
}
