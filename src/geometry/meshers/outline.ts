import { InputError, type Path } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import {
  boundsOf,
  crossing,
  distance,
  distanceToSegment,
  edgesOf,
  type Point,
  type Ring,
  ringContains,
} from "../polygon.ts";

/** Details below this share of the part's size cannot be told from touching. */
const RESOLVED = 1e-7;

/** Ring 0 is the outline and the others are its holes. */
export function ringName(ring: number): string {
  return ring === 0 ? "outline" : `hole${ring}`;
}

/** The boundary name of the edge that starts at vertex `edge`; names count from 1. */
export function edgeName(ring: number, edge: number): string {
  return `${ringName(ring)}:${edge + 1}`;
}

function spoken(ring: number): string {
  return ring === 0 ? "the outline" : `hole ${ring}`;
}

/** Refuses rings that cross, touch or nest wrongly, naming the edges and the place. */
export function checkOutline(rings: readonly Ring[], path: Path): void {
  const fail = (ring: number, point: Point, problem: string): never => {
    const where = ring === 0 ? ["outline"] : ["holes", ring - 1];
    const message = `${problem[0].toUpperCase()}${problem.slice(1)} at ${briefPoint(point)}. Move or delete a corner there.`;
    throw new InputError(message, { path: [...path, ...where], point });
  };
  const { min, max } = boundsOf(rings[0]);
  const gap = RESOLVED * distance(min, max);
  const edges = rings.flatMap((vertices, ring) => edgesOf(vertices).map(([a, b], edge) => ({ ring, edge, a, b })));

  for (const { ring, a, b } of edges) {
    if (distance(a, b) <= gap) fail(ring, a, `two corners of ${spoken(ring)} coincide`);
  }
  edges.forEach((first, index) => {
    for (const second of edges.slice(index + 1)) {
      const loose = [
        { point: first.a, other: second },
        { point: first.b, other: second },
        { point: second.a, other: first },
        { point: second.b, other: first },
      ].filter(({ point, other }) => point !== other.a && point !== other.b);
      const touch = loose.find(({ point, other }) => distanceToSegment(point[0], point[1], other.a, other.b) <= gap);
      const point = touch?.point ?? crossing(first.a, first.b, second.a, second.b);
      if (!point) continue;
      const verb = touch ? "touches" : "crosses";
      const problem =
        first.ring === second.ring
          ? `${spoken(first.ring)} ${verb} itself: edges ${first.edge + 1} and ${second.edge + 1} meet`
          : `${spoken(second.ring)} ${verb} ${spoken(first.ring)}`;
      fail(second.ring, point, problem);
    }
  });

  for (let ring = 1; ring < rings.length; ring++) {
    const [x, y] = rings[ring][0];
    if (!ringContains(rings[0], x, y)) fail(ring, [x, y], `${spoken(ring)} lies outside the outline`);
    const outer = rings.findIndex((other, index) => index > 0 && index !== ring && ringContains(other, x, y));
    if (outer > 0) fail(ring, [x, y], `${spoken(ring)} lies inside ${spoken(outer)}`);
  }
}
