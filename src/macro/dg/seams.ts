// Interfaces between cells that share no nodes: across periodic sides, and where the cells of a given mesh only touch.
import { clamp, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { centreOf, type Mesh, meshBounds, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { between, boundsOf, distance, type Point } from "../../geometry/polygon.ts";
import { type BoundaryCondition, facetsOf } from "../conditions.ts";
import { cornersOfFacet, type Face, type Trace, traceThrough } from "./faces.ts";

/** Sides this near to each other, as a share of the shorter one, touch. */
const TOUCHING = 1e-4;

/** The corners of each facet of a boundary, measured from the least corner of its bounding box. */
function offsetsOf(mesh: Mesh, facets: readonly number[]): Point[][] {
  const corners = facets.map((facet) => cornersOfFacet(mesh, facet).map((node) => nodeAt(mesh, node)));
  const { min } = boundsOf(corners.flat());
  return corners.map((own) => own.map((corner) => corner.map((x, axis) => x - min[axis])));
}

/** Periodic sides must match facet for facet under a shift. `outer` has the face of each facet. */
export function periodicSeams(mesh: Mesh, outer: readonly Face[], boundary: readonly BoundaryCondition[]): Face[] {
  const { min, max } = meshBounds(mesh);
  const gap = 1e-8 * distance(min, max);
  const joined = new Set<number>();
  return boundary.flatMap(({ on, periodic }, index) => {
    if (periodic === undefined) return [];
    const path = ["macro", "boundary", index];
    const [here, there] = [on, periodic].map((name) => facetsOf(mesh, { on: name }, path));
    const [near, far] = [here, there].map((facets) => offsetsOf(mesh, facets));
    const refuse = (facet: number): never => {
      const point = centreOf(mesh, nodesOf(mesh.facets, facet));
      const problem = `The periodic sides do not match: the element side at ${briefPoint(point)} has no partner.`;
      throw new InputError(problem, { path, point });
    };
    const seams = here.flatMap((facet, at): Face[] => {
      const orderIn = (corners: Point[]): number[] =>
        near[at].map((own) => corners.findIndex((corner) => distance(corner, own) <= gap));
      const twin = far.findIndex((corners) => !orderIn(corners).includes(-1));
      if (twin < 0 || there[twin] === facet) refuse(facet);
      // A case may name a pair from both of its sides.
      if (joined.has(facet)) return [];
      joined.add(facet).add(there[twin]);
      const nodes = orderIn(far[twin]).map((corner) => cornersOfFacet(mesh, there[twin])[corner]);
      return [{ plus: outer[facet].plus, minus: traceThrough(mesh, outer[there[twin]].plus.cell, nodes) }];
    });
    for (const facet of there) if (!joined.has(facet)) refuse(facet);
    return seams;
  });
}

interface Segment {
  facet: number;
  ends: Point[];
  length: number;
  left: number;
  right: number;
}

/** How far along a segment a point lies, as a share of it, and how far from its line. */
function placeOn({ ends: [a, b], length }: Segment, [x, y]: Point): { share: number; off: number } {
  const [dx, dy] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
  return { share: ((x - a[0]) * dx + (y - a[1]) * dy) / length, off: Math.abs((x - a[0]) * dy - (y - a[1]) * dx) };
}

/** The ends of the stretch along which two sides face each other, if there is one. */
function overlapOf(first: Segment, second: Segment): Point[] | undefined {
  const [long, short] = first.length < second.length ? [second, first] : [first, second];
  const places = short.ends.map((end) => placeOn(long, end));
  if (places.some(({ off }) => off > TOUCHING * short.length)) return undefined;
  const [to, from] = places.map(({ share }) => clamp(share, 0, 1));
  if ((to - from) * long.length <= TOUCHING * short.length) return undefined;
  return [from, to].map((share) => between(long.ends[0], long.ends[1], share));
}

/**
 * Joins the sides of a plane mesh that lie on each other, at hanging nodes or between pieces that were meshed apart.
 * The boundaries named in `apart` stay open, so that a crack can be meant. `glued` facets are no boundary any more.
 */
export function touchingSeams(
  mesh: Mesh,
  outer: readonly Face[],
  apart: readonly string[],
): { seams: Face[]; glued: Set<number> } {
  const named = new Set(apart.flatMap((name) => mesh.boundaries.get(name) ?? []));
  const segments = range(outer.length)
    .filter((facet) => !named.has(facet))
    .map((facet): Segment => {
      const ends = cornersOfFacet(mesh, facet).map((node) => nodeAt(mesh, node));
      const [length, xs] = [distance(ends[0], ends[1]), ends.map(([x]) => x)];
      return { facet, ends, length, left: Math.min(...xs), right: Math.max(...xs) + TOUCHING * length };
    })
    .toSorted((a, b) => a.left - b.left);
  const covered = new Map<Segment, number>();
  const traceOn = (segment: Segment, ends: Point[]): Trace => {
    const whole = outer[segment.facet].plus;
    covered.set(segment, (covered.get(segment) ?? 0) + distance(ends[0], ends[1]) / segment.length);
    const shares = ends.map((end) => clamp(placeOn(segment, end).share, 0, 1));
    return { ...whole, corners: shares.map((share) => between(whole.corners[0], whole.corners[1], share)) };
  };
  const seams: Face[] = [];
  segments.forEach((first, at) => {
    for (let next = at + 1; next < segments.length && segments[next].left <= first.right; next++) {
      const ends = overlapOf(first, segments[next]);
      if (ends) seams.push({ plus: traceOn(first, ends), minus: traceOn(segments[next], ends) });
    }
  });
  for (const [{ ends }, share] of covered) {
    if (share > 1 - 10 * TOUCHING) continue;
    const point = between(ends[0], ends[1], 0.5);
    const problem = `The element side at ${briefPoint(point)} lies partly on another element and partly on the boundary.`;
    throw new InputError(`${problem} Give it a node where the two part.`, { path: ["macro", "mesh"], point });
  }
  return { seams, glued: new Set(Array.from(covered.keys(), ({ facet }) => facet)) };
}
