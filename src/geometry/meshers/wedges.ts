import { distance, type Point, turn } from "../polygon.ts";
import { OUTSIDE, type Segment } from "./triangulation.ts";

/** Two edges that leave one corner at a small angle. */
export interface Wedge<Edge> {
  apex: number;
  edges: Edge[];
}

/**
 * The wedges that have triangles beside them as well as within. Refining those within would split their edges, which
 * would refine those beside them, and so on towards the apex without end. They are listed by each of their edges.
 */
export function wedgesOf<Edge extends Segment>(
  points: readonly Point[],
  edges: readonly Edge[],
  sine: number,
): Map<Edge, Wedge<Edge>[]> {
  const leaving: { edge: Edge; end: Point }[][] = points.map(() => []);
  for (const edge of edges) {
    leaving[edge.from].push({ edge, end: points[edge.to] });
    leaving[edge.to].push({ edge, end: points[edge.from] });
  }
  const wedges = new Map<Edge, Wedge<Edge>[]>();
  leaving.forEach((rays, apex) => {
    const tip = points[apex];
    rays.forEach((first, index) => {
      for (const second of rays.slice(index + 1)) {
        const [a, b] = [first.end, second.end];
        const ahead = (a[0] - tip[0]) * (b[0] - tip[0]) + (a[1] - tip[1]) * (b[1] - tip[1]) > 0;
        const wedge = { apex, edges: [first.edge, second.edge] };
        const flanked = wedge.edges.some(({ left, right }) => left !== OUTSIDE && right !== OUTSIDE);
        if (!ahead || !flanked || Math.abs(turn(tip, a, b)) > sine * distance(tip, a) * distance(tip, b)) continue;
        for (const edge of wedge.edges) wedges.set(edge, [...(wedges.get(edge) ?? []), wedge]);
      }
    });
  });
  return wedges;
}
