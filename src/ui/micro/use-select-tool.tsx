import { type ReactNode, useState } from "react";
import { boundsOf, distance, type Point } from "../../geometry/polygon.ts";
import type { Shape } from "../../geometry/shapes.ts";
import type { Case } from "../../studies/registry.ts";
import { shapesWithin } from "../edits/arrange.ts";
import { shapeAt } from "../edits/shapes.ts";
import { roundStep, snap } from "../format.ts";
import { currentCase } from "../state/case-store.ts";
import { type Camera, cornersOf } from "../viewport/camera.ts";
import type { Drag, Pointer, Tool } from "../viewport/use-gestures.ts";
import { planePeriod } from "./pictures.ts";
import { type Grip, gripsOf, shiftTowards } from "./selection-handles.ts";
import { onKey } from "./selection-keys.ts";
import { addCorner, changeSelected, moveSelected, select, toggle, useSelection } from "./selection.ts";

export const stepOf = ({ pixel }: Pick<Pointer, "pixel">): number => roundStep(1.5 * pixel);
export const minus = (a: Point, b: Point): number[] => a.map((value, axis) => value - b[axis]);

/** A drag that does something once, as it first moves. Until then the press may still be a click. */
function startingWith(begin: () => Drag["move"]): Drag {
  let move: Drag["move"] | undefined;
  return { move: (pointer) => (move ??= begin())(pointer) };
}

/** Selecting, moving, and dragging handles. These sit on the image of the selection that is nearest to `focus`. */
export function useSelectTool(
  document: Case,
  shapes: readonly Shape[],
  focus: Point,
): { tool: Tool; sketch(camera: Camera): ReactNode } {
  const { chosen, adding } = useSelection();
  const [band, setBand] = useState<Point[]>();
  const period = planePeriod(document);
  const selected = chosen.map((index) => shapes[index]).filter((shape) => shape !== undefined);
  const shift = selected.length > 0 ? shiftTowards(selected, focus, period) : [0, 0];

  function gripAt({ at, pixel, reach }: Pointer): Grip | undefined {
    const away = (grip: Grip): number => distance(grip.at, minus(at, shift));
    const near = gripsOf(selected, pixel, 4 * Math.min(...period)).filter((grip) => away(grip) < reach);
    return near.toSorted((a, b) => away(a) - away(b))[0];
  }

  function dragGrip({ kind, corner, drag }: Grip): Drag["move"] {
    const gesture = {};
    if (kind === "edge") addCorner(corner!, gesture);
    else select(chosen, corner);
    const start = currentCase();
    return (pointer) =>
      changeSelected(() => drag(minus(pointer.at, shift), stepOf(pointer), pointer.shift), gesture, start);
  }

  function dragShapes(start: Pointer, index: number): Drag["move"] {
    const gesture = {};
    select(chosen.includes(index) ? chosen : [index]);
    return (pointer) => {
      const by = minus(pointer.at, start.at).map((value) => snap(value, stepOf(pointer)));
      if (pointer.shift) by[Math.abs(by[0]) < Math.abs(by[1]) ? 0 : 1] = 0;
      moveSelected(by, gesture, document);
    };
  }

  const tool: Tool = {
    cursor: (pointer) => (gripAt(pointer) ? "pointer" : shapeAt(shapes, pointer.at, period) ? "move" : "default"),
    keys: "Tab goes on to a shape, Page Down to the next. Arrows move it, R turns it, + and − size it, Delete removes it.",
    key: (key, _pixel, far) => onKey(key, far),
    click(pointer) {
      const grip = gripAt(pointer);
      const hit = shapeAt(shapes, pointer.at, period);
      setBand(undefined);
      if (grip?.kind === "edge") addCorner(grip.corner!);
      else if (grip) select(chosen, grip.corner);
      else if (!pointer.shift && !adding) select(hit ? [hit.index] : []);
      else if (hit) toggle(hit.index);
    },
    press(start) {
      const grip = gripAt(start);
      if (grip) return startingWith(() => dragGrip(grip));
      const hit = shapeAt(shapes, start.at, period);
      const extending = start.shift || adding;
      if (hit && (!extending || chosen.includes(hit.index))) return startingWith(() => dragShapes(start, hit.index));
      return {
        move({ at }) {
          setBand([start.at, at]);
          select([...(extending ? chosen : []), ...shapesWithin(shapes, [start.at, at], period)]);
        },
        end: () => setBand(undefined),
      };
    },
  };
  return {
    tool,
    sketch: (camera) => band && <path className="band" d={camera.path(cornersOf(boundsOf(band)), true)} />,
  };
}
