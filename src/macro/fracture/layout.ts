// The coarse mesh of a part that breaks, and what each of its triangles stands for.
import { groupedBy, range, sum } from "../../base/arrays.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import type { Border } from "../../geometry/grains/cutting.ts";
import { countOf, type Mesh, nodeAt, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { distance, type Point, signedArea, turn } from "../../geometry/polygon.ts";
import type { CohesiveLaw } from "../../materials/cohesive.ts";
import type { GrainCell } from "../../micro/grains/grain-cell.ts";
import type { Grains } from "../../micro/grains/grains.ts";
import { type Conditions, facetsOf } from "../conditions.ts";
import { RESOLVED } from "./kinds.ts";

/** Two facets that turn by less than this make one border. */
const STRAIGHT = 1e-9;

export interface Layout {
  /** It covers the resolved region too. Its boundaries are named by the numbers of their conditions. */
  mesh: Mesh;
  kinds: Uint8Array;
}

export interface Pin {
  /** Of the first coarse mesh, on its boundary. */
  node: number;
  axes: number[];
}

/** All that stays the same while the meshes change. */
export interface Specimen {
  kinematics: Kinematics;
  grains: Grains;
  law: CohesiveLaw;
  cell: GrainCell;
  divisions: number;
  skip: number;
  conditions: Conditions;
  pins: Pin[];
  /** By region, the row-major stiffness of its linear triangles. */
  tensors: number[][];
}

/** A border of the resolved region: a side shared with a coarse triangle, or a straight run of the part's boundary. */
export interface RegionBorder extends Border {
  ends: [number, number];
  /** On the part's boundary: the names of the conditions that hold there. */
  names?: string[];
}

/** Names each condition's facets by its number, so that they carry over to every later mesh. */
export function numberedConditions(mesh: Mesh, conditions: Conditions): { mesh: Mesh; conditions: Conditions } {
  const { source, sources, boundary } = conditions;
  const boundaries = new Map(boundary.map((own, k) => [`${k}`, facetsOf(mesh, own, ["macro", "boundary", k])]));
  return {
    mesh: { ...mesh, boundaries },
    conditions: { source, sources, boundary: boundary.map((own, k) => ({ ...own, on: `${k}`, where: undefined })) },
  };
}

export function cornersOfTriangle(mesh: Mesh, triangle: number): Point[] {
  return Array.from(nodesOf(mesh.cells, triangle), (node) => nodeAt(mesh, node));
}

export function trianglesOfKind({ kinds }: Layout, kind: number): number[] {
  return range(kinds.length).filter((triangle) => kinds[triangle] === kind);
}

export function areaOfKind(layout: Layout, kind: number): number {
  return sum(trianglesOfKind(layout, kind).map((triangle) => signedArea(cornersOfTriangle(layout.mesh, triangle))));
}

/** Finds the triangle that has the side from one node to another, anticlockwise. */
export function sideFinder(mesh: Mesh): (from: number, to: number) => number | undefined {
  const count = nodeCountOf(mesh);
  const { nodes } = mesh.cells;
  const owners = new Map<number, number>();
  for (let at = 0; at < nodes.length; at++)
    owners.set(nodes[at] * count + nodes[at % 3 === 2 ? at - 2 : at + 1], Math.floor(at / 3));
  return (from, to) => owners.get(from * count + to);
}

export function namesOfFacets(mesh: Mesh): string[][] {
  const names = range(countOf(mesh.facets)).map((): string[] => []);
  for (const [name, facets] of mesh.boundaries) for (const facet of facets) names[facet].push(name);
  return names;
}

/** Joins facets in a line under the same conditions, so that the grains do not depend on the coarse nodes there. */
function straightened(outer: readonly RegionBorder[], corners: ReadonlySet<number>): RegionBorder[] {
  const leaving = groupedBy(outer, ({ ends }) => ends[0]);
  const nextOf = (own: RegionBorder): RegionBorder | undefined => {
    const [next, another] = leaving.get(own.ends[1]) ?? [];
    if (!next || another || corners.has(own.ends[1]) || own.names!.join() !== next.names!.join()) return undefined;
    const [first, second] = [distance(own.from, own.to), distance(next.from, next.to)];
    const goesOn = distance(own.from, next.to) > Math.max(first, second);
    return goesOn && Math.abs(turn(own.from, own.to, next.to)) <= STRAIGHT * first * second ? next : undefined;
  };
  const followers = new Set(outer.map(nextOf));
  return outer
    .filter((own) => !followers.has(own))
    .map((first) => {
      let last = first;
      for (let next = nextOf(last); next; next = nextOf(last)) last = next;
      return { ...first, to: last.to, ends: [first.ends[0], last.ends[1]] };
    });
}

export function bordersOf(layout: Layout, pins: readonly Pin[]): RegionBorder[] {
  const { mesh, kinds } = layout;
  const ownerOf = sideFinder(mesh);
  const border = (a: number, b: number, names?: string[]): RegionBorder => ({
    from: nodeAt(mesh, a),
    to: nodeAt(mesh, b),
    ends: [a, b],
    names,
  });
  const shared = trianglesOfKind(layout, RESOLVED).flatMap((triangle) => {
    const nodes = nodesOf(mesh.cells, triangle);
    return range(3).flatMap((side) => {
      const [a, b] = [nodes[side], nodes[(side + 1) % 3]];
      const neighbour = ownerOf(b, a);
      return neighbour === undefined || kinds[neighbour] === RESOLVED ? [] : [border(a, b)];
    });
  });
  const outer = namesOfFacets(mesh).flatMap((names, facet) => {
    const [a, b] = nodesOf(mesh.facets, facet);
    return kinds[ownerOf(a, b)!] === RESOLVED ? [border(a, b, names)] : [];
  });
  const corners = new Set([...pins.map(({ node }) => node), ...shared.flatMap(({ ends }) => ends)]);
  return [...shared, ...straightened(outer, corners)];
}
