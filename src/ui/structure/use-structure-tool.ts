import { useMemo, useState } from "react";
import { between, type Bounds, type Point } from "../../geometry/polygon.ts";
import { canBeDrawnOn, withLocalSize } from "../edits/drawing.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { snap } from "../format.ts";
import { setView } from "../state/view-store.ts";
import type { Pointer, Tool } from "../viewport/use-gestures.ts";
import {
  BLANK,
  chooseTool,
  editPart,
  isDrawing,
  NOTHING,
  select,
  setEditor,
  type StructureTool,
  useEditor,
} from "./editor-store.ts";
import { edgeAt, type Parts } from "./picking.ts";
import { closePath, finerSize, place, takeBackPoint } from "./placing.ts";
import { deleteSelected, nudgeSelected, selectTool } from "./select-tool.ts";
import { gridStep, NO_TARGETS, type Snapped, snapped, targetsOf } from "./snapping.ts";

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
export const SHORTCUTS: Record<string, StructureTool> = {
  v: "select",
  l: "lines",
  a: "arc",
  r: "rectangle",
  c: "circle",
  m: "refine",
  p: "cut",
  n: "notch",
};
/** Grid steps per arrow key with Shift. */
const STRIDE = 5;
/** In pixels: what the keyboard's cursor picks, and the radius of a refinement that is only clicked. */
const CURSOR_REACH = 9;
const CLICKED_RADIUS = 25;

interface Options {
  parts: Parts;
  bounds: Bounds;
  /** The tools that this part allows. */
  allowed: readonly StructureTool[];
  openWindow(at: Point): boolean;
  /** Puts the focus in the box for typed points. */
  startTyping(): void;
}

export interface StructureToolState {
  tool: Tool;
  /** Where the next point would go, or where a drag has snapped. */
  aim(hover: Pointer | undefined): Snapped | undefined;
}

/** What the pointer and the keys do in the structure editor. */
export function useStructureTool(
  document: HmmDocument,
  { parts, bounds, allowed, openWindow, startTyping }: Options,
): StructureToolState {
  const { tool: name, role, selection, sketch, cursor, snapToGrid, snapToShapes } = useEditor();
  const [dragSnap, showSnap] = useState<Snapped>();
  const afresh = isDrawing(name) && (role === "new" || !canBeDrawnOn(document));
  const idle = name === "select" || name === "split" || afresh;
  const drawn = useMemo(() => (idle ? NO_TARGETS : targetsOf(parts.figures)), [idle, parts]);
  const isPath = name === "lines" || name === "arc";

  function snapOf(pointer: Pointer): Snapped {
    if (name === "split") return { point: pointer.at };
    // The far corner of a rectangle must not line up with its first.
    const placed = name === "rectangle" ? [] : sketch.points.map((point): Snapped => ({ kind: "corner", point }));
    return snapped(pointer, snapToShapes ? { ...drawn, points: [...placed, ...drawn.points] } : NO_TARGETS, snapToGrid);
  }

  function refineAt(pointer: Pointer): void {
    const { point, kind } = snapOf(pointer);
    const edge = kind === "corner" || kind === "crossing" ? undefined : edgeAt(parts, pointer);
    if (edge?.shape === undefined) {
      place(point, 0);
      return place([point[0] + CLICKED_RADIUS * pointer.pixel, point[1]], 0);
    }
    const whole = edge.edges.length !== 1;
    const names = whole ? [parts.figures[edge.shape].name] : edge.edges;
    editPart((now) => withLocalSize(now, "on", names, finerSize(now)));
    chooseTool("select");
    select(edge);
  }

  const drawing: Tool = {
    cursor: () => "crosshair",
    click(pointer) {
      setEditor({ cursor: undefined });
      if (name === "refine" && sketch.points.length === 0) refineAt(pointer);
      else place(snapOf(pointer).point, pointer.reach / 2);
    },
    press(start) {
      if (isPath || name === "split" || sketch.points.length > 0) return undefined;
      const points = [snapOf(start).point];
      return {
        move: (pointer) => setEditor({ sketch: { ...BLANK, points }, cursor: snapOf(pointer).point }),
        end(pointer) {
          place(snapOf(pointer).point, 0);
          setEditor({ sketch: BLANK, cursor: undefined });
        },
      };
    },
  };
  const own = name === "select" ? selectTool({ document, parts, selection, openWindow, showSnap }) : drawing;

  function moveBy(direction: Point, pixel: number, far: boolean): void {
    const grid = gridStep(pixel);
    const step = direction.map((sign) => sign * grid * (far ? STRIDE : 1));
    if (name === "select" && nudgeSelected(parts, step)) return;
    const from =
      cursor ?? sketch.points.at(-1) ?? between(bounds.min, bounds.max, 0.5).map((value) => snap(value, grid));
    setEditor({ cursor: from.map((value, axis) => (step[axis] ? snap(value + step[axis], grid) : value)) });
  }

  function enter(pixel: number, shift: boolean): void {
    if (!cursor) return isPath ? closePath() : undefined;
    if (name === "select") own.click!({ at: [...cursor], pixel, reach: CURSOR_REACH * pixel, shift });
    else place(cursor, gridStep(pixel) / 2);
  }

  function escape(): void {
    if (name !== "select") chooseTool("select");
    else if (selection.shape !== undefined || selection.edges.length > 0 || selection.refinement !== undefined)
      select(NOTHING);
    else {
      setEditor({ cursor: undefined });
      setView({ picked: undefined });
    }
  }

  const tool: Tool = {
    ...own,
    keys:
      name === "select"
        ? "Tab goes on to an edge, and Enter holds or loads it. Or arrows move a cursor, and Enter looks inside."
        : "Arrows move a cursor and Enter places a point, or type its coordinates. Escape stops.",
    hover: () => cursor && setEditor({ cursor: undefined }),
    key(key, pixel, shift) {
      if (key in ARROWS) moveBy(ARROWS[key], pixel, shift);
      else if (key === "Enter" || key === " ") enter(pixel, shift);
      else if (key === "Escape") escape();
      else if (key === "Delete" || key === "Backspace") (name === "select" ? deleteSelected : takeBackPoint)();
      else if (allowed.includes(SHORTCUTS[key])) chooseTool(SHORTCUTS[key]);
      else {
        // The key itself then lands in the box.
        if (name !== "select" && /^[\d@.(+-]$/.test(key)) startTyping();
        return false;
      }
      return true;
    },
  };
  return {
    tool,
    aim: (hover) => dragSnap ?? (cursor ? { point: cursor } : hover && name !== "select" ? snapOf(hover) : undefined),
  };
}
