import { DisjointSets } from "../../base/disjoint-sets.ts";
import { boundsOf, distance, type Point, turn } from "../polygon.ts";
import type { Graph, Link } from "./arrangement.ts";
import { frameRound, OUTSIDE, type Segment, Triangulation } from "./triangulation.ts";

/** The graph without the points that no link uses. */
export function compacted<Own extends Link>(
  points: readonly Point[],
  links: readonly Own[],
): { points: Point[]; links: Own[] } {
  const numbers = new Map<number, number>();
  const numberOf = (point: number): number => numbers.get(point) ?? numbers.set(point, numbers.size).size - 1;
  const renumbered = links.map((link) => ({ ...link, from: numberOf(link.from), to: numberOf(link.to) }));
  return { points: Array.from(numbers.keys(), (point) => points[point]), links: renumbered };
}

/**
 * Gives each link the regions on its sides. A face of the graph takes the region at the centre of the largest circle in
 * any of its triangles, which is far from where chords and curves differ.
 */
export function withRegions(
  graph: Graph,
  regionAt: (x: number, y: number) => number,
): { points: Point[]; links: (Link & Segment)[] } {
  const { points, links: plain } = compacted(graph.points, graph.links);
  const links = plain.map((link) => ({ ...link, left: OUTSIDE, right: OUTSIDE }));
  const framed = points.concat(frameRound(boundsOf(points)));
  const triangulation = new Triangulation(framed, links);
  const { corners, twins, segmentAt } = triangulation;
  const faces = new DisjointSets(corners.length / 3);
  twins.forEach(
    (twin, edge) => twin >= 0 && segmentAt[edge] < 0 && faces.join(Math.floor(edge / 3), Math.floor(twin / 3)),
  );

  const deepest = new Map<number, { centre: Point; radius: number }>();
  for (let triangle = 0; triangle < corners.length / 3; triangle++) {
    const [a, b, c] = triangulation.cornersOf(triangle).map((corner) => framed[corner]);
    const [facingA, facingB, facingC] = [distance(b, c), distance(c, a), distance(a, b)];
    const perimeter = facingA + facingB + facingC;
    const radius = turn(a, b, c) / perimeter;
    if (radius <= (deepest.get(faces.find(triangle))?.radius ?? -1)) continue;
    const centre = [0, 1].map((axis) => (facingA * a[axis] + facingB * b[axis] + facingC * c[axis]) / perimeter);
    deepest.set(faces.find(triangle), { centre, radius });
  }
  const outer = faces.find(Math.floor(corners.indexOf(points.length) / 3));
  const regions = new Map(
    Array.from(deepest, ([face, { centre }]) => [face, face === outer ? OUTSIDE : regionAt(centre[0], centre[1])]),
  );
  segmentAt.forEach((number, edge) => {
    const link = links[number];
    if (link) link[corners[edge] === link.to ? "left" : "right"] = regions.get(faces.find(Math.floor(edge / 3)))!;
  });
  return { points, links };
}
