import type { KeyboardEvent, ReactElement } from "react";
import type { Point } from "../../geometry/polygon.ts";
import type { Shape } from "../../geometry/shapes.ts";
import { moved, nearestImage, NEIGHBOURS, outlineOf } from "../edits/shapes.ts";
import { deferred } from "../shell/deferred.tsx";
import { type Camera, cornersOf } from "../viewport/camera.ts";
import { useLacksWebGl } from "../viewport/Fittings.tsx";
import { drawnSelection, frameOf, gripsOf } from "./selection-handles.ts";
import { select, useSelection } from "./selection.ts";

interface Props {
  camera: Camera;
  shapes: readonly Shape[];
  period: Point;
  /** Each shape is drawn at its image nearest to this point. */
  focus: Point;
}

/** Beyond this many shapes, only one image of each is outlined. */
const FEW = 60;
/** Beyond this many, Tab stops at one of them only, or there would be no getting past. */
const TABBED = 12;
const STEPS: Record<string, number> = { PageDown: 1, PageUp: -1 };

const PlainMedium = deferred(async () => (await import("./PlainMedium.tsx")).PlainMedium, { standIn: () => null });

function stepFocus(event: KeyboardEvent<SVGGElement>): void {
  if (!Object.hasOwn(STEPS, event.key)) return;
  event.preventDefault();
  const outlines = [...event.currentTarget.querySelectorAll<SVGElement>("[role=button]")];
  outlines.at((outlines.indexOf(event.target as SVGElement) + STEPS[event.key]) % outlines.length)?.focus();
}

function Handles({ camera, shapes }: Pick<Props, "camera" | "shapes">): ReactElement {
  const chosenCorner = useSelection((selection) => selection.corner);
  const frame = frameOf(shapes, camera.pixel);
  return (
    <>
      {frame && <path className="selection-frame" d={camera.path(cornersOf(frame), true)} />}
      {gripsOf(shapes, camera.pixel, Infinity).map(({ at, kind, corner }, index) => {
        const [x, y] = camera.toScreen(at);
        if (kind === "size") return <rect key={index} className="handle" x={x - 4} y={y - 4} width={8} height={8} />;
        const className = kind === "vertex" && corner === chosenCorner ? "chosen" : kind === "edge" ? "halfway" : kind;
        return <circle key={index} className={`handle ${className}`} cx={x} cy={y} r={kind === "edge" ? 3.5 : 5} />;
      })}
    </>
  );
}

export function ShapeOverlay({ camera, shapes, period, focus }: Props): ReactElement {
  const chosen = useSelection((selection) => selection.chosen).filter((index) => index < shapes.length);
  const selected = drawnSelection(
    chosen.map((index) => shapes[index]),
    focus,
    period,
  );
  const drawn = shapes.map(
    (shape, index) => selected[chosen.indexOf(index)] ?? moved(shape, nearestImage(shape, focus, period)),
  );
  const plain = useLacksWebGl();
  return (
    <g onKeyDown={stepFocus}>
      {plain && <PlainMedium camera={camera} />}
      {drawn.map((shape, index) => {
        const stroke = shape.type === "stroke";
        const points = outlineOf(shape);
        const outline = camera.path(stroke ? [points[0], ...points] : points, !stroke);
        const offsets = shapes.length > FEW || stroke ? [] : NEIGHBOURS.slice(1);
        return (
          <g key={index} className={chosen.includes(index) ? "shape selected" : stroke ? "shape stroke" : "shape"}>
            <path
              d={outline}
              tabIndex={shapes.length <= TABBED || index === (chosen[0] ?? 0) ? 0 : -1}
              role="button"
              aria-label={`Shape ${index + 1}, ${shape.type}`}
              aria-pressed={chosen.includes(index)}
              onFocus={() => chosen.includes(index) || useSelection.getState().adding || select([index])}
              onKeyDown={(event) => event.key === "Enter" && select([...chosen, index])}
            />
            {offsets.map(([i, j]) => (
              <path
                key={`${i} ${j}`}
                className="image"
                d={outline}
                transform={`translate(${(i * period[0]) / camera.pixel} ${(j * period[1]) / camera.pixel})`}
              />
            ))}
          </g>
        );
      })}
      {selected.length > 0 && <Handles camera={camera} shapes={selected} />}
    </g>
  );
}
