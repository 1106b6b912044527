import type { ReactNode } from "react";
import { distance, type Point } from "../../geometry/polygon.ts";
import type { Shape } from "../../geometry/shapes.ts";
import type { Case } from "../../studies/registry.ts";
import { withShape } from "../edits/material.ts";
import { centreOfShape, draggedShape, handlesOf, inPlane, moved, nearestImage, shapeAt } from "../edits/shapes.ts";
import { roundStep, snap } from "../format.ts";
import { currentCase, edit, setValue } from "../state/case-store.ts";
import { setView, useView } from "../state/view-store.ts";
import type { Camera } from "../viewport/camera.ts";
import type { Drag, Pointer, Tool } from "../viewport/use-gestures.ts";
import { usePolygonSketch } from "../viewport/use-polygon-sketch.tsx";
import { planePeriod } from "./pictures.ts";

export type CellTool = "select" | "circle" | "ellipse" | "rectangle" | "polygon" | "brush";

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

export function shapesOf({ micro, dimension }: Case): Shape[] {
  return micro.kind === "shapes" && dimension < 3 ? micro.shapes.map(inPlane) : [];
}

export function isDrawable({ micro, dimension }: Case): boolean {
  return (micro.kind === "shapes" || micro.kind === "pixels") && dimension < 3;
}

export function deleteShape(index: number): void {
  setValue(["micro", "shapes", index], undefined);
  setView({ shape: undefined });
}

const minus = (a: Point, b: Point): number[] => a.map((value, axis) => value - b[axis]);

interface Options {
  name: CellTool;
  setName(name: CellTool): void;
  /** As a share of the period. */
  brushRadius: number;
  /** The middle of what is shown: handles sit on the image of a shape nearest to it. */
  focus: Point;
}

/** What the pointer does in the cell editor. */
export function useCellTools(
  document: Case,
  { name, setName, brushRadius, focus }: Options,
): { tool: Tool; sketch(camera: Camera, hover: Pointer | undefined): ReactNode } {
  const selected = useView((view) => view.shape);
  const phase = Math.min(
    useView((view) => view.paint),
    document.phases.length - 1,
  );
  const shapes = shapesOf(document);
  const period = planePeriod(document);
  const side = Math.min(...period);
  const stepOf = ({ pixel }: Pick<Pointer, "pixel">): number => roundStep(1.5 * pixel);
  const placed = (pointer: Pointer): number[] => pointer.at.map((value) => snap(value, stepOf(pointer)));
  /** The image of a shape whose centre lies in the unit cell. */
  const homed = (shape: Shape): Shape =>
    moved(
      shape,
      centreOfShape(shape).map((centre, axis) => -period[axis] * Math.floor(centre / period[axis])),
    );

  function selectNewest(): void {
    const count = shapesOf(currentCase()).length;
    if (count === 0) return;
    setView({ shape: count - 1 });
    setName("select");
  }

  function add(shape: Shape): void {
    edit((now) => withShape(now, homed(shape)));
    selectNewest();
  }

  const polygon = usePolygonSketch(name, placed, (points) =>
    points ? add({ type: "polygon", points, phase }) : setName("select"),
  );

  function handleAt(pointer: Pointer): { drag: (point: Point, step: number) => Shape } | undefined {
    const shape = shapes[selected ?? -1];
    if (!shape) return undefined;
    const shift = nearestImage(shape, focus, period);
    const handle = handlesOf(shape, pointer.pixel, 4 * side).find(
      ({ at }) => distance(at, minus(pointer.at, shift)) < pointer.reach,
    );
    return handle && { drag: (point, step) => handle.drag(minus(point, shift), step) };
  }

  const select: Tool = {
    cursor: (pointer) => (handleAt(pointer) ? "pointer" : shapeAt(shapes, pointer.at, period) ? "move" : undefined),
    click: (pointer) => handleAt(pointer) || setView({ shape: shapeAt(shapes, pointer.at, period)?.index }),
    press(start) {
      const gesture = {};
      const handle = handleAt(start);
      if (handle)
        return {
          move: (pointer) =>
            setValue(["micro", "shapes", selected!], handle.drag(pointer.at, stepOf(pointer)), gesture),
        };
      const hit = shapeAt(shapes, start.at, period);
      if (!hit) return undefined;
      setView({ shape: hit.index });
      return {
        move(pointer) {
          const by = minus(pointer.at, start.at).map((value) => snap(value, stepOf(pointer)));
          setValue(["micro", "shapes", hit.index], homed(moved(shapes[hit.index], by)), gesture);
        },
      };
    },
    key(key) {
      if (selected === undefined || !shapes[selected]) return false;
      if (key === "Delete" || key === "Backspace") deleteShape(selected);
      else if (key === "Escape") setView({ shape: undefined });
      else if (key in ARROWS) {
        const by = ARROWS[key].map((direction) => direction * roundStep(side / 100));
        setValue(["micro", "shapes", selected], homed(moved(shapes[selected], by)), "nudge");
      } else return false;
      return true;
    },
  };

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
  if (name === "select") return { tool: select, sketch: () => null };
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
    key: (key, pixel) => (key === "Enter" ? (placeDefault(focus, pixel), true) : backToSelect(key)),
    click: ({ at, pixel }) => placeDefault(at, pixel),
    press: (start) =>
      drawing((pointer) => draggedShape(name, start.at, pointer.at, stepOf(pointer), phase), selectNewest),
  };
  return { tool, sketch: () => null };
}
