import { type ReactNode, useState } from "react";
import { distance, distanceToSegment, type Point, ringContains } from "../../geometry/polygon.ts";
import {
  type Edge,
  type HmmDocument,
  ringsOf,
  roundHole,
  withHole,
  withOutline,
  withoutHole,
} from "../edits/structure.ts";
import { withoutVertex, withRingMoved, withVertexAdded, withVertexAt } from "../edits/structure.ts";
import { roundStep, snap } from "../format.ts";
import { edit, setValue } from "../state/case-store.ts";
import { setView } from "../state/view-store.ts";
import type { Camera } from "../viewport/camera.ts";
import type { Pointer, Tool } from "../viewport/use-gestures.ts";
import { usePolygonSketch } from "../viewport/use-polygon-sketch.tsx";

export type StructureTool = "select" | "outline" | "hole" | "round" | "cut";

export interface Selection {
  edges: string[];
  /** A corner, or without `vertex` a whole hole. */
  part?: { ring: number; vertex?: number };
}

export const NOTHING: Selection = { edges: [] };

/** A hole with more corners than this stands for a curve: it is picked as a whole, and has no handles. */
export const CURVED = 12;

export function gridStep(pixel: number): number {
  return roundStep(8 * pixel);
}

export function edgeAt(edges: readonly Edge[], { at: [x, y], reach }: Pointer): Edge | undefined {
  let best: Edge | undefined;
  let least = reach;
  for (const edge of edges) {
    for (const [a, b] of edge.segments) {
      const gap = distanceToSegment(x, y, a, b);
      if (gap < least) [best, least] = [edge, gap];
    }
  }
  return best;
}

/** The names that picking an edge selects. */
export function groupOf(edge: Edge, edges: readonly Edge[]): string[] {
  const ring = edges.filter(({ start }) => start && start.ring > 0 && start.ring === edge.start?.ring);
  return ring.length > CURVED ? ring.map(({ name }) => name) : [edge.name];
}

export function deleteSelected({ part }: Selection): void {
  if (!part) return;
  edit((now) =>
    part.vertex === undefined
      ? withoutHole(now as HmmDocument, part.ring)
      : withoutVertex(now as HmmDocument, part.ring, part.vertex),
  );
}

interface Options {
  name: StructureTool;
  setName(name: StructureTool): void;
  edges: readonly Edge[];
  selection: Selection;
  setSelection(selection: Selection): void;
  /** The undeformed point of the solution under the pointer. */
  pointUnder(at: Point): number[] | undefined;
}

/** What the pointer does in the structure editor. */
export function useStructureTools(
  document: HmmDocument,
  options: Options,
): { tool: Tool; sketch(camera: Camera, hover: Pointer | undefined): ReactNode } {
  const { name, setName, edges, selection, setSelection, pointUnder } = options;
  const rings = ringsOf(document);
  const [line, setLine] = useState<Point[]>();
  const placed = ({ at, pixel }: Pointer): number[] => at.map((value) => snap(value, gridStep(pixel)));

  function finish(change: (now: HmmDocument) => HmmDocument): void {
    edit((now) => change(now as HmmDocument));
    setSelection(NOTHING);
    setLine(undefined);
    setName("select");
  }

  const polygon = usePolygonSketch(name, placed, (corners) => {
    if (corners && name === "outline") setView({ picked: undefined });
    finish((now) => (!corners ? now : name === "outline" ? withOutline(now, corners) : withHole(now, corners)));
  });

  function cornerAt({ at, reach }: Pointer): { ring: number; vertex: number } | undefined {
    return rings
      .flatMap((corners, ring) =>
        ring > 0 && corners.length > CURVED ? [] : corners.map((corner, vertex) => ({ ring, vertex, corner })),
      )
      .find(({ corner }) => distance(corner, at) < reach);
  }
  const holeAt = ({ at }: Pointer): number =>
    rings.findIndex((corners, ring) => ring > 0 && ringContains(corners, at[0], at[1]));

  const select: Tool = {
    cursor(pointer) {
      if (cornerAt(pointer)) return "move";
      return edgeAt(edges, pointer)
        ? "pointer"
        : holeAt(pointer) > 0
          ? "move"
          : pointUnder(pointer.at)
            ? "zoom-in"
            : undefined;
    },
    press(start) {
      const gesture = {};
      const corner = cornerAt(start);
      if (corner)
        return {
          move: (pointer) => edit(() => withVertexAt(document, corner.ring, corner.vertex, placed(pointer)), gesture),
        };
      const ring = holeAt(start);
      if (ring < 0) return undefined;
      const shift = (pointer: Pointer): number[] =>
        placed({ ...pointer, at: pointer.at.map((value, axis) => value - start.at[axis]) });
      return { move: (pointer) => edit(() => withRingMoved(document, ring, shift(pointer)), gesture) };
    },
    click(pointer) {
      const corner = cornerAt(pointer);
      const edge = edgeAt(edges, pointer);
      const hole = holeAt(pointer);
      if (corner) {
        setSelection({ edges: [], part: corner });
      } else if (edge) {
        setSelection({ edges: [...new Set([...(pointer.shift ? selection.edges : []), ...groupOf(edge, edges)])] });
      } else {
        setSelection(hole > 0 ? { edges: [], part: { ring: hole } } : NOTHING);
        const picked = hole > 0 ? undefined : pointUnder(pointer.at);
        if (picked || (hole < 0 && selection === NOTHING)) setView({ picked, hint: false });
      }
    },
    doubleClick(pointer) {
      const start = cornerAt(pointer) ? undefined : edgeAt(edges, pointer)?.start;
      if (start) finish((now) => withVertexAdded(now, start.ring, start.vertex, placed(pointer)));
    },
    key(key) {
      if (key === "Delete" || key === "Backspace") deleteSelected(selection);
      else if (key === "Escape") setView({ picked: undefined });
      else return false;
      setSelection(NOTHING);
      return true;
    },
  };

  const radiusOf = (start: Pointer, end: Pointer): number =>
    Math.max(4 * end.pixel, snap(distance(placed(start), end.at), gridStep(end.pixel) / 2));
  const dragged: Tool = {
    cursor: () => "crosshair",
    key: (key) => key === "Escape" && (finish((now) => now), true),
    click: (pointer) =>
      name === "round" && finish((now) => withHole(now, roundHole(placed(pointer), 3 * gridStep(pointer.pixel)))),
    press: (start) => ({
      move: (pointer) =>
        setLine(name === "cut" ? [placed(start), placed(pointer)] : roundHole(placed(start), radiusOf(start, pointer))),
      end(pointer) {
        if (name === "round") return finish((now) => withHole(now, roundHole(placed(start), radiusOf(start, pointer))));
        const [from, to] = [start, pointer].map((end) => placed(end).slice(0, document.dimension));
        if (distance(from, to) > 0) setValue(["cut"], { from, to });
        finish((now) => now);
      },
    }),
  };

  if (name === "select") return { tool: select, sketch: () => null };
  if (name === "outline" || name === "hole") return { tool: polygon.tool, sketch: polygon.overlay };
  return {
    tool: dragged,
    sketch: (camera) =>
      line && (
        <g className="sketch">
          <path d={camera.path(line, name === "round")} />
        </g>
      ),
  };
}
