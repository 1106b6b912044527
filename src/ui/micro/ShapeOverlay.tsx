import type { ReactElement } from "react";
import type { Point } from "../../geometry/polygon.ts";
import type { Shape } from "../../geometry/shapes.ts";
import { handlesOf, moved, nearestImage, NEIGHBOURS, outlineOf } from "../edits/shapes.ts";
import { setView, useView } from "../state/view-store.ts";
import type { Camera } from "../viewport/camera.ts";

interface Props {
  camera: Camera;
  shapes: readonly Shape[];
  period: Point;
  /** Each shape is drawn at its image nearest to this point. */
  focus: Point;
}

/** Beyond this many shapes, only one image of each is outlined. */
const FEW = 60;

export function ShapeOverlay({ camera, shapes, period, focus }: Props): ReactElement {
  const selected = useView((view) => view.shape);
  const nearest = shapes.map((shape) => moved(shape, nearestImage(shape, focus, period)));
  const chosen = nearest[selected ?? -1];
  return (
    <g>
      {nearest.map((shape, index) => {
        const stroke = shape.type === "stroke";
        const points = outlineOf(shape);
        const offsets = shapes.length > FEW || stroke ? [] : NEIGHBOURS.slice(1);
        return (
          <g key={index} className={index === selected ? "shape selected" : stroke ? "shape stroke" : "shape"}>
            <path
              d={camera.path(stroke ? [points[0], ...points] : points, !stroke)}
              tabIndex={0}
              role="button"
              aria-label={`Shape ${index + 1}, ${shape.type}`}
              onFocus={() => setView({ shape: index })}
            />
            {offsets.map(([i, j]) => (
              <path
                key={`${i} ${j}`}
                className="image"
                d={camera.path(points, true)}
                transform={`translate(${(i * period[0]) / camera.pixel} ${(j * period[1]) / camera.pixel})`}
              />
            ))}
          </g>
        );
      })}
      {chosen &&
        handlesOf(chosen, camera.pixel, Infinity).map(({ at, kind }, index) => {
          const [x, y] = camera.toScreen(at);
          return kind === "size" ? (
            <rect key={index} className="handle" x={x - 4} y={y - 4} width={8} height={8} />
          ) : (
            <circle key={index} className={`handle ${kind}`} cx={x} cy={y} r={5} />
          );
        })}
    </g>
  );
}
