import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import { spansOf } from "../../geometry/drawing/figures.ts";
import {
  circleSpan,
  DEGREE,
  directionOf,
  headingOn,
  pointOn,
  polar,
  polylineOf,
  type Span,
  spanOf,
} from "../../geometry/drawing/spans.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import { notchBetween, rectangleBetween } from "../edits/figure.ts";
import type { Camera } from "../viewport/camera.ts";
import { type Sketch, type StructureTool, useEditor } from "./editor-store.ts";
import { arcTo } from "./placing.ts";
import { gridStep, type Snapped } from "./snapping.ts";

/** Every so many lines of the grid are stronger. */
const MAJOR = 5;
/** An edge that is shorter on screen has no room for its length. */
const LABELLED_PIXELS = 34;

export function pathOf(camera: Camera, spans: readonly Span[], closed = false): string {
  return camera.path(spans.flatMap(polylineOf), closed);
}

/** The grid that points snap to, and the axes. */
export function Graticule({ camera }: { camera: Camera }): ReactElement {
  const step = gridStep(camera.pixel);
  const { min, max } = camera.visible;
  const lines = { minor: "", major: "", axis: "" };
  for (const axis of [0, 1]) {
    const first = Math.ceil(min[axis] / step);
    for (const count of range(Math.min(1000, Math.ceil((max[axis] - min[axis]) / step)))) {
      const number = first + count;
      const rank = number === 0 ? "axis" : number % MAJOR === 0 ? "major" : "minor";
      lines[rank] += camera.path([min, max].map((end) => end.with(axis, number * step)));
    }
  }
  return (
    <g className="snap-grid">
      {Object.entries(lines).map(([rank, d]) => (
        <path key={rank} className={rank} d={d} />
      ))}
    </g>
  );
}

/** The length of each line and the radius of each arc, beside it. */
export function Dimensions({ camera, spans }: { camera: Camera; spans: readonly Span[] }): ReactElement {
  return (
    <g>
      {spans.map((span, index) => {
        const length = span.arc?.radius ?? distance(span.from, span.to);
        if (length < (span.arc ? 0.3 : 1) * LABELLED_PIXELS * camera.pixel) return null;
        const heading = headingOn(span, 0.5);
        const aside = (11 + 14 * Math.abs(Math.sin(heading))) * camera.pixel;
        const [x, y] = camera.toScreen(polar(pointOn(span, 0.5), aside, heading + Math.PI / 2));
        return (
          <text key={index} className="tag dimension" x={x} y={y}>
            {span.arc ? `R ${brief(length)}` : brief(length)}
          </text>
        );
      })}
    </g>
  );
}

/** What the tool would make of the sketch, were the next point placed here. */
function previewOf(tool: StructureTool, sketch: Sketch, aim: Point | undefined): Span[] {
  const { points, arcs } = sketch;
  const drawn = arcs.map((arc, edge) => spanOf(points[edge], points[edge + 1], arc * DEGREE));
  if (!aim || points.length === 0) return drawn;
  if (tool === "circle" || tool === "refine") return [circleSpan(points[0], distance(points[0], aim))];
  if (tool === "notch" && distance(points[0], aim) > 0) return spansOf(notchBetween(points[0], aim));
  if (tool !== "rectangle") return [...drawn, spanOf(points.at(-1)!, aim, arcTo(sketch, aim) * DEGREE)];
  const rectangle = rectangleBetween(points[0], aim);
  return rectangle ? spansOf(rectangle) : [];
}

/** The text beside the pointer while drawing. */
export function describeAim({ point, kind }: Snapped, last: Point | undefined): string {
  const place = `(${point.map((value) => Number(value.toPrecision(6))).join(", ")})${kind ? `  ${kind}` : ""}`;
  if (!last || distance(last, point) === 0) return place;
  return `${place}\n${brief(distance(last, point))} at ${brief(directionOf(last, point) / DEGREE)}°`;
}

/** The shape that is being drawn, and where its next point would snap. */
export function SketchOverlay({ camera, aim }: { camera: Camera; aim: Snapped | undefined }): ReactElement {
  const { tool, sketch, cursor } = useEditor();
  const spans = previewOf(tool, sketch, aim?.point);
  const dots = [...sketch.points, ...(sketch.through ? [sketch.through] : [])].map((point) => camera.toScreen(point));
  return (
    <g>
      {aim?.guides?.map((from, index) => (
        <path key={index} className="guide" d={camera.path([from, aim.point])} />
      ))}
      <g className="sketch">
        <path d={pathOf(camera, spans)} />
      </g>
      <Dimensions camera={camera} spans={tool === "notch" ? [] : tool === "rectangle" ? spans.slice(0, 2) : spans} />
      {dots.map(([x, y], index) => (
        <circle key={index} className="handle" cx={x} cy={y} r={index === 0 ? 5.5 : 3.5} />
      ))}
      {aim && (
        <g className="aim" transform={`translate(${camera.toScreen(aim.point)})`}>
          {aim.kind ? (
            <rect x={-6} y={-6} width={12} height={12} />
          ) : (
            <path d={cursor ? "M-12,0H12M0,-12V12" : "M-5,0H5M0,-5V5"} />
          )}
        </g>
      )}
    </g>
  );
}
