import type { ReactNode } from "react";
import { distance, type Point } from "../../geometry/polygon.ts";
import type { Shape } from "../../geometry/shapes.ts";
import type { Case } from "../../studies/registry.ts";
import { withShape } from "../edits/material.ts";
import { homed as homedTogether } from "../edits/arrange.ts";
import { draggedShape } from "../edits/shapes.ts";
import { snap } from "../format.ts";
import { currentCase, edit } from "../state/case-store.ts";
import { useView } from "../state/view-store.ts";
import type { Camera } from "../viewport/camera.ts";
import type { Drag, Pointer, Tool } from "../viewport/use-gestures.ts";
import { usePolygonSketch } from "../viewport/use-polygon-sketch.tsx";
import { planePeriod } from "./pictures.ts";
import { select, storedShapes } from "./selection.ts";
import { minus, stepOf, useSelectTool } from "./use-select-tool.tsx";

export type CellTool = "select" | "pan" | "circle" | "ellipse" | "rectangle" | "polygon" | "brush";

export function isDrawable({ micro, dimension }: Case): boolean {
  return (micro.kind === "shapes" || micro.kind === "pixels") && dimension < 3;
}

interface Options {
  name: CellTool;
  setName(name: CellTool): void;
  /** As a share of the period. */
  brushRadius: number;
  /** The middle of what is shown: handles sit on the image of a shape nearest to it. */
  focus: Point;
  shapes: readonly Shape[];
}

/** What the pointer does in the cell editor. */
export function useCellTools(
  document: Case,
  { name, setName, brushRadius, focus, shapes }: Options,
): { tool: Tool; sketch(camera: Camera, hover: Pointer | undefined): ReactNode } {
  const phase = Math.min(
    useView((view) => view.paint),
    document.phases.length - 1,
  );
  const period = planePeriod(document);
  const side = Math.min(...period);
  const placed = (pointer: Pointer): number[] => pointer.at.map((value) => snap(value, stepOf(pointer)));
  const homed = (shape: Shape): Shape => homedTogether([shape], period)[0];
  const selecting = useSelectTool(document, shapes, focus);

  function selectNewest(): void {
    const count = storedShapes(currentCase()).length;
    if (count === 0) return;
    select([count - 1]);
    setName("select");
  }

  function add(shape: Shape): void {
    edit((now) => withShape(now, homed(shape)));
    selectNewest();
  }

  const polygon = usePolygonSketch(name, placed, (points) =>
    points ? add({ type: "polygon", points, phase }) : setName("select"),
  );

  /** A drag that keeps redrawing one new shape on the case as it was. */
  function drawing(shapeFor: (pointer: Pointer) => Shape, end?: () => void): Drag {
    const gesture = {};
    return { move: (pointer) => edit(() => withShape(document, homed(shapeFor(pointer))), gesture), end };
  }

  const radius = Number((brushRadius * side).toPrecision(2));
  const backToSelect = (key: string): boolean => key === "Escape" && (setName("select"), true);
  const brush: Tool = {
    cursor: () => "crosshair",
    key: backToSelect,
    click: (pointer) =>
      edit((now) => withShape(now, homed({ type: "stroke", points: [placed(pointer)], radius, phase }))),
    press(start) {
      const points = [placed(start)];
      return drawing((pointer) => {
        if (distance(points.at(-1)!, pointer.at) > Math.max(radius / 2, 4 * pointer.pixel))
          points.push(placed(pointer));
        return { type: "stroke", points: [...points], radius, phase };
      });
    },
  };

  if (!isDrawable(document)) return { tool: {}, sketch: () => null };
  if (name === "pan") return { tool: { cursor: () => "grab" }, sketch: () => null };
  if (name === "select") return document.micro.kind === "shapes" ? selecting : { tool: {}, sketch: () => null };
  if (name === "polygon") return { tool: polygon.tool, sketch: polygon.overlay };
  if (name === "brush") {
    const sketch = (camera: Camera, hover: Pointer | undefined): ReactNode => {
      const [x, y] = hover ? camera.toScreen(hover.at) : [];
      return hover && <circle className="brush" cx={x} cy={y} r={radius / camera.pixel} />;
    };
    return { tool: brush, sketch };
  }
  const placeDefault = (at: Point, pixel: number): void => {
    const half = name === "circle" ? [0.12 * side, 0] : [0.18 * side, 0.09 * side];
    const start = name === "circle" ? at : minus(at, half);
    add(draggedShape(name, start, [at[0] + half[0], at[1] + half[1]], stepOf({ pixel }), phase));
  };
  const tool: Tool = {
    cursor: () => "crosshair",
    keys: `Enter places the ${name} in the middle.`,
    key: (key, pixel) => (key === "Enter" ? (placeDefault(focus, pixel), true) : backToSelect(key)),
    click: ({ at, pixel }) => placeDefault(at, pixel),
    press: (start) =>
      drawing((pointer) => draggedShape(name, start.at, pointer.at, stepOf(pointer), phase), selectNewest),
  };
  return { tool, sketch: () => null };
}
