// Cells that touch without sharing their nodes: hanging nodes, and pieces that were meshed apart.
import { extent, product, range, sum, unflatten } from "../base/arrays.ts";
import { briefPoint } from "../base/text.ts";
import { cellTypeOf, cornerCountOf } from "./cells.ts";
import { countOf, type Mesh, nodeAt, nodesOf } from "./mesh.ts";
import { boundsOf, distanceToSegment, type Point } from "./polygon.ts";
import { cross, dot, moved } from "./space-vectors.ts";

/** A point this near to a facet, as a share of the facet's size, lies on it. */
const TOUCHING = 1e-4;
/** The largest facet spans at most so many buckets along an axis. */
const MAX_SPAN = 16;

function liesOn(point: Point, corners: readonly Point[], gap: number): boolean {
  if (point.length === 2) return distanceToSegment(point[0], point[1], corners[0], corners[1]) <= gap;
  const spokes = corners.map((corner) => moved(corner, point, -1));
  const normal = cross(moved(corners[2], corners[0], -1), moved(corners.at(-1)!, corners[1], -1));
  return (
    Math.abs(dot(normal, spokes[0])) <= gap * Math.hypot(...normal) &&
    spokes.every((spoke, at) => dot(cross(spokes.at(at - 1)!, spoke), normal) >= -TOUCHING * dot(normal, normal))
  );
}

/** The centre of a facet of the boundary that lies on another. */
function firstCrack(mesh: Mesh): Point | undefined {
  const { dimension } = mesh;
  const facets = range(countOf(mesh.facets)).map((facet) => {
    const nodes = nodesOf(mesh.facets, facet);
    const count = cornerCountOf(cellTypeOf(dimension - 1, nodes.length)!);
    const corners = Array.from(nodes.subarray(0, count), (node) => nodeAt(mesh, node));
    const { min, max } = boundsOf(corners);
    const centre = range(dimension).map((axis) => sum(corners.map((corner) => corner[axis])) / count);
    return { corners, min, max, centre, size: Math.hypot(...max.map((end, axis) => end - min[axis])) };
  });
  const sizes = facets.map(({ size }) => size);
  const step = Math.max(sum(sizes) / sizes.length, extent(sizes)[1] / MAX_SPAN);
  const bucketOf = (point: Point, shift = 0): number[] => point.map((x) => Math.floor((x + shift) / step));
  const buckets = new Map<string, Point[]>();
  for (const { centre } of facets) {
    const key = bucketOf(centre).join();
    if (buckets.has(key)) buckets.get(key)!.push(centre);
    else buckets.set(key, [centre]);
  }
  for (const { corners, min, max, centre, size } of facets) {
    const gap = TOUCHING * size;
    const isNear = (point: Point): boolean => point.every((x, axis) => x >= min[axis] - gap && x <= max[axis] + gap);
    const first = bucketOf(min, -gap);
    const span = bucketOf(max, gap).map((last, axis) => last - first[axis] + 1);
    for (let flat = 0; flat < product(span); flat++) {
      const others = buckets.get(
        unflatten(flat, span)
          .map((index, axis) => index + first[axis])
          .join(),
      );
      const touching = others?.find((other) => other !== centre && isNear(other) && liesOn(other, corners, gap));
      if (touching) return touching;
    }
  }
  return undefined;
}

export function crackWarning(mesh: Mesh): string | undefined {
  const crack = mesh.dimension > 1 ? firstCrack(mesh) : undefined;
  return (
    crack &&
    `Cells touch without sharing their nodes, first at ${briefPoint(crack)}. The mesh is cracked there. If it should not be, make it conforming in the program that made it.`
  );
}
