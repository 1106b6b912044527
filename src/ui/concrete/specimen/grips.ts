import { between, distance, distanceToSegment, type Point } from "../../../geometry/polygon.ts";
import type { Grip, Specimen } from "../../../studies/concrete/shared-schema.ts";
import { type Edge, edgesOfStructure } from "../../edits/structure.ts";
import type { GripMark } from "../hexahedra-bodies.ts";
import { asPart } from "./stand-in.ts";

/** Marks along a side stand about this far apart, in mm. */
const SPACING = 25;

type Segment = Edge["segments"][number];

function outwardNormal([from, to]: Segment): number[] {
  const length = distance(from, to);
  return [(to[1] - from[1]) / length, (from[0] - to[0]) / length, 0];
}

function nearestSegment(edges: readonly Edge[], [x, y]: Point): Segment | undefined {
  const gap = ([from, to]: Segment): number => distanceToSegment(x, y, from, to);
  return edges
    .flatMap(({ segments }) => segments)
    .reduce<Segment | undefined>((best, own) => (best && gap(best) <= gap(own) ? best : own), undefined);
}

/** Where one grip is drawn, in the plane. Its spreader rests on the middle mark. */
export function marksOf({ on, at, move, spreader }: Grip, edges: readonly Edge[]): GripMark[] {
  if (at) {
    const segment = nearestSegment(edges, at);
    return [{ at, out: segment ? outwardNormal(segment) : [0, -1, 0], move, spreader }];
  }
  const segments = edges.filter(({ names }) => names.includes(on!)).flatMap((edge) => edge.segments);
  const marks = segments.flatMap((segment) => {
    const count = Math.max(1, Math.min(12, Math.round(distance(...segment) / SPACING)));
    return Array.from({ length: count }, (_, step) => ({
      at: between(...segment, (step + 0.5) / count),
      out: outwardNormal(segment),
      move,
    }));
  });
  return marks.map((mark, index) => (index === marks.length >> 1 ? { ...mark, spreader } : mark));
}

/** Halfway through the thickness. */
export function gripMarks(specimen: Specimen, reversed = false): GripMark[] {
  const edges = edgesOfStructure(asPart(specimen));
  return specimen.grips
    .flatMap((grip) => marksOf(grip, edges))
    .map((mark) => ({
      ...mark,
      at: [...mark.at, specimen.thickness / 2],
      move: mark.move.map((own) => (own && reversed ? -own : own)),
    }));
}
