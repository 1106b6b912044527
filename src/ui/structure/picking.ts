// What lies under the pointer in the structure editor.
import { cornersOfFigure, type Figure, type Refinement, sideName, spansOf } from "../../geometry/drawing/figures.ts";
import { encloses, gapTo, pointOn } from "../../geometry/drawing/spans.ts";
import { distance, distanceToSegment, type Point } from "../../geometry/polygon.ts";
import { runsOf } from "../edits/figure.ts";
import type { Edge } from "../edits/structure.ts";
import type { Pointer } from "../viewport/use-gestures.ts";
import type { Selection } from "./editor-store.ts";
import { nearestOf } from "./snapping.ts";

export interface Parts {
  figures: readonly Figure[];
  /** By shape, from `runsOf`. */
  runs: number[][][];
  edges: readonly Edge[];
  refinements: readonly Refinement[];
}

export function partsOf(
  figures: readonly Figure[],
  edges: readonly Edge[],
  refinements: readonly Refinement[] = [],
): Parts {
  return { figures, edges, refinements, runs: figures.map(runsOf) };
}

/** A corner; the middle of an edge, which bends it; or a circle's centre or radius. */
export interface Handle {
  kind: "corner" | "bend" | "centre" | "radius";
  shape: number;
  index: number;
  point: Point;
}

/** The corners within a curve of short lines have handles only while their shape is selected. */
export function handlesOf({ figures, runs }: Parts, selection: Selection): Handle[] {
  return figures.flatMap((figure, shape): Handle[] => {
    const chosen = selection.shape === shape;
    const spans = spansOf(figure);
    if (figure.type === "circle") {
      const radius: Handle = { kind: "radius", shape, index: 0, point: spans[0].from };
      return chosen ? [{ kind: "centre", shape, index: 0, point: figure.center }, radius] : [];
    }
    const corners = cornersOfFigure(figure)
      .map((point, index): Handle => ({ kind: "corner", shape, index, point }))
      .filter(
        ({ index }) =>
          (chosen && selection.edge === undefined) ||
          (runs[shape][index][0] === index && runs[shape][index].length < spans.length),
      );
    const { edge } = selection;
    const bends = chosen && edge !== undefined && runs[shape][edge]?.length === 1;
    return bends ? [...corners, { kind: "bend", shape, index: edge, point: pointOn(spans[edge], 0.5) }] : corners;
  });
}

/** Of handles in one place, that of the selected shape, or else of the uppermost. */
export function handleAt(parts: Parts, selection: Selection, { at, reach }: Pointer): Handle | undefined {
  return nearestOf(
    handlesOf(parts, selection).toReversed(),
    reach,
    ({ point, shape }) => distance(point, at) * (shape === selection.shape ? 0.99 : 1),
  );
}

/** What picking an edge of the boundary selects. */
export function selectionOf({ figures, runs }: Parts, { name, start }: Edge): Selection {
  if (!start) return { edges: [name] };
  const { shape, vertex } = start;
  return { edges: runs[shape][vertex].map((edge) => sideName(figures[shape], edge)), shape, edge: vertex };
}

/** An edge of the boundary; or else one of a region, or one that is hidden. */
export function edgeAt(parts: Parts, { at, reach }: Pointer): Selection | undefined {
  const outer = nearestOf(parts.edges, reach, ({ segments }) =>
    segments.reduce((least, [a, b]) => Math.min(least, distanceToSegment(at[0], at[1], a, b)), Infinity),
  );
  if (outer) return selectionOf(parts, outer);
  const drawn = parts.figures.flatMap((figure, shape) => spansOf(figure).map((span, edge) => ({ span, shape, edge })));
  const inner = nearestOf(drawn, reach, ({ span }) => gapTo(span, at));
  return inner && { edges: [], shape: inner.shape, edge: inner.edge };
}

export function refinementAt({ refinements }: Parts, { at, reach }: Pointer): number | undefined {
  const index = refinements.findLastIndex(
    (own) => own.at && Math.min(distance(own.at, at), Math.abs(distance(own.at, at) - (own.radius ?? 0))) < reach,
  );
  return index < 0 ? undefined : index;
}

/** The uppermost shape over a point that has one of these roles; −1 if there is none. */
export function shapeAt({ figures }: Parts, [x, y]: Point, ...roles: Figure["role"][]): number {
  return figures.findLastIndex((figure) => roles.includes(figure.role) && encloses(spansOf(figure), x, y));
}
