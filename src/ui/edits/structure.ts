// Edits of a structure. Conditions refer to edges by name, so every change of the outline carries them along.
import { range } from "../../base/arrays.ts";
import { type Mesh, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { edgeName, ringName } from "../../geometry/meshers/outline.ts";
import { boundsOf, distance, edgesOf, type Point, type Ring, signedArea } from "../../geometry/polygon.ts";
import type { BoundaryCondition } from "../../macro/conditions.ts";
import type { CaseOf } from "../../studies/registry.ts";
import { roundStep } from "../format.ts";

export type HmmDocument = CaseOf<"hmm">;

/** A stretch of boundary that the user can pick. */
export interface Edge {
  name: string;
  /** Every name that includes it, its own among them. */
  names: string[];
  /** With the part on their left. */
  segments: [Point, Point][];
  /** For a drawn edge, the corner that it starts at. */
  start?: { ring: number; vertex: number };
}

export type ConditionData = Omit<BoundaryCondition, "on" | "where">;

/** A bar is drawn as a strip this high, relative to its length. */
export const BAR_HEIGHT = 0.12;

/** The outline and holes of a part whose corners can be moved; none for other meshes. */
export function ringsOf({ macro: { mesh } }: HmmDocument): number[][][] {
  return mesh.kind === "polygon" ? [mesh.outline, ...mesh.holes] : [];
}

function drawnEdges(rings: readonly Ring[]): Edge[] {
  const { min, max } = boundsOf(rings[0]);
  const sides = { left: [0, min[0]], right: [0, max[0]], bottom: [1, min[1]], top: [1, max[1]] };
  return rings.flatMap((vertices, ring) => {
    const partOnLeft = signedArea(vertices) > 0 === (ring === 0);
    return edgesOf(vertices).map(([a, b], vertex): Edge => {
      const name = edgeName(ring, vertex);
      const on = Object.entries(sides).filter(([, [axis, level]]) => a[axis] === level && b[axis] === level);
      const names = [name, ringName(ring), ...on.map(([side]) => side), "all"];
      return { name, names, segments: [partOnLeft ? [a, b] : [b, a]], start: { ring, vertex } };
    });
  });
}

function meshEdges(mesh: Mesh): Edge[] {
  const length = Math.abs(nodeAt(mesh, mesh.facets.nodes.at(-1)!)[0] - nodeAt(mesh, mesh.facets.nodes[0])[0]);
  const sets = Array.from(mesh.boundaries, ([name, facets]) => ({ name, facets, members: new Set(facets) }));
  const taken = new Set<number>();
  return sets.flatMap(({ name, facets }): Edge[] => {
    if (facets.some((facet) => taken.has(facet))) return [];
    for (const facet of facets) taken.add(facet);
    const segments = facets.map((facet): [Point, Point] => {
      const [a, b] = Array.from(nodesOf(mesh.facets, facet), (node) => nodeAt(mesh, node));
      const half = ((name === "left" ? -1 : 1) * BAR_HEIGHT * length) / 2;
      return mesh.dimension === 2
        ? [a, b]
        : [
            [a[0], -half],
            [a[0], half],
          ];
    });
    const names = sets.filter(({ members }) => facets.every((facet) => members.has(facet))).map((set) => set.name);
    return [{ name, names, segments }];
  });
}

export function edgesOfStructure(document: HmmDocument, mesh: Mesh | undefined): Edge[] {
  const rings = ringsOf(document);
  if (rings.length > 0) return drawnEdges(rings);
  return mesh && mesh.dimension < 3 ? meshEdges(mesh) : [];
}

function covers({ on, where }: BoundaryCondition, edge: Edge): boolean {
  return where === undefined && [on].flat().some((name) => edge.names.includes(name));
}

/** What holds on the whole of an edge. */
export function conditionOn({ macro }: HmmDocument, edge: Edge): ConditionData {
  const entries = macro.boundary.flatMap((condition): ConditionData[] => {
    const partner = condition.periodic !== undefined && edge.names.includes(condition.periodic);
    return covers(condition, edge) ? [condition] : partner ? [{ periodic: String(condition.on) }] : [];
  });
  const { on: _on, where: _where, ...data } = Object.assign({}, ...entries) as BoundaryCondition;
  return data;
}

/** Rewrites the conditions that `rename` affects in terms of single edges; one left with no edge is dropped. */
function renamed(document: HmmDocument, edges: readonly Edge[], rename: (edge: Edge) => string[]): BoundaryCondition[] {
  return document.macro.boundary.flatMap((condition) => {
    const own = edges.filter((edge) => covers({ on: condition.on }, edge));
    const on = own.flatMap(rename);
    if (on.join() === own.map(({ name }) => name).join()) return [condition];
    return on.length === 0 ? [] : [{ ...condition, on: on.length === 1 ? on[0] : on }];
  });
}

/** Gives the chosen edges this condition in place of what they had; none leaves them free. */
export function withCondition(
  document: HmmDocument,
  edges: readonly Edge[],
  chosen: string[],
  data?: ConditionData,
): HmmDocument {
  const freed = [...chosen, data?.periodic];
  const others = renamed(document, edges, ({ name }) => (freed.includes(name) ? [] : [name])).filter(
    ({ periodic }) => !periodic || !freed.includes(periodic),
  );
  const boundary = data ? [...others, { on: chosen.length === 1 ? chosen[0] : chosen, ...data }] : others;
  return { ...document, exact: undefined, macro: { ...document.macro, boundary } };
}

function withRings(
  document: HmmDocument,
  [outline, ...holes]: number[][][],
  boundary = document.macro.boundary,
): HmmDocument {
  const { mesh, source, time } = document.macro;
  const { min, max } = boundsOf(outline);
  const size = mesh.kind === "polygon" ? mesh.size : roundStep(distance(min, max) / 35);
  return {
    ...document,
    exact: undefined,
    macro: { mesh: { kind: "polygon", outline, holes, size }, source, time, boundary },
  };
}

/** A new part, without holes, conditions or probes. */
export function withOutline(document: HmmDocument, outline: number[][]): HmmDocument {
  const { min, max } = boundsOf(outline);
  const mesh = { kind: "polygon" as const, outline, holes: [], size: roundStep(distance(min, max) / 35 || 1) };
  return {
    ...document,
    probes: [],
    cut: undefined,
    exact: undefined,
    macro: { mesh, source: document.macro.source, time: document.macro.time, boundary: [] },
  };
}

/** A box as the polygon with the same sides, whose names stay valid; other meshes as they are. */
export function asPolygon(document: HmmDocument): HmmDocument {
  const { mesh } = document.macro;
  if (mesh.kind !== "box" || document.dimension !== 2) return document;
  const [x, y] = mesh.origin ?? [0, 0];
  const [right, top] = [x + mesh.size[0], y + mesh.size[1]];
  const outline = [
    [x, y],
    [right, y],
    [right, top],
    [x, top],
  ];
  return withRings(document, [outline]);
}

/** Names such as "left" or "all" would come to mean other edges, so they are first spelt out. */
function spelledOut(document: HmmDocument): HmmDocument {
  const edges = drawnEdges(ringsOf(document));
  const boundary = document.macro.boundary.map((condition) => {
    const vague = [condition.on].flat().some((name) => !/^(?:outline|hole\d)/.test(name));
    const on = edges.filter((edge) => covers({ on: condition.on }, edge)).map(({ name }) => name);
    return vague && on.length > 0 ? { ...condition, on } : condition;
  });
  return { ...document, macro: { ...document.macro, boundary } };
}

export function withHole(document: HmmDocument, hole: number[][]): HmmDocument {
  const polygon = spelledOut(asPolygon(document));
  return withRings(polygon, [...ringsOf(polygon), hole]);
}

export function withVertexAt(document: HmmDocument, ring: number, vertex: number, point: number[]): HmmDocument {
  const rings = ringsOf(document);
  return withRings(spelledOut(document), rings.with(ring, rings[ring].with(vertex, point)));
}

export function withRingMoved(document: HmmDocument, ring: number, [dx, dy]: Point): HmmDocument {
  const rings = ringsOf(document);
  const shifted = rings[ring].map(([x, y]) => [Number((x + dx).toPrecision(10)), Number((y + dy).toPrecision(10))]);
  return withRings(document, rings.with(ring, shifted));
}

/** Splits the edge that starts at `vertex`; both halves keep its condition. */
export function withVertexAdded(document: HmmDocument, ring: number, vertex: number, point: number[]): HmmDocument {
  const rings = ringsOf(document);
  const boundary = renamed(document, drawnEdges(rings), ({ name, start }) => {
    if (start!.ring !== ring || start!.vertex < vertex) return [name];
    return [...(start!.vertex === vertex ? [name] : []), edgeName(ring, start!.vertex + 1)];
  });
  return withRings(document, rings.with(ring, rings[ring].toSpliced(vertex + 1, 0, point)), boundary);
}

export function withoutHole(document: HmmDocument, ring: number): HmmDocument {
  const rings = ringsOf(document);
  const boundary = renamed(document, drawnEdges(rings), ({ name, start }) => {
    return start!.ring < ring ? [name] : start!.ring === ring ? [] : [edgeName(start!.ring - 1, start!.vertex)];
  });
  return withRings(document, rings.toSpliced(ring, 1), boundary);
}

/** The edge that ended at the corner takes the place of both. A hole left with two corners goes altogether. */
export function withoutVertex(document: HmmDocument, ring: number, vertex: number): HmmDocument {
  const rings = ringsOf(document);
  if (rings[ring].length <= 3) return ring === 0 ? document : withoutHole(document, ring);
  const plain = spelledOut(document);
  const boundary = renamed(plain, drawnEdges(rings), ({ name, start }) => {
    if (start!.ring !== ring || start!.vertex < vertex) return [name];
    return start!.vertex === vertex ? [] : [edgeName(ring, start!.vertex - 1)];
  });
  return withRings(plain, rings.with(ring, rings[ring].toSpliced(vertex, 1)), boundary);
}

/** A round hole, as a polygon of 24 sides. */
export function roundHole([x, y]: Point, radius: number): number[][] {
  const step = roundStep(radius) / 1000;
  const tidy = (value: number): number => Number((Math.round(value / step) * step).toPrecision(10));
  return range(24).map((side) => [
    tidy(x + radius * Math.cos((side * Math.PI) / 12)),
    tidy(y + radius * Math.sin((side * Math.PI) / 12)),
  ]);
}
