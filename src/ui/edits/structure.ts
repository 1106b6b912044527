// The edges of a structure, and what holds on them.
import { capNames, type Figure, MAX_DRAWN_EDGES, sideName, spansOf } from "../../geometry/drawing/figures.ts";
import { Layout } from "../../geometry/drawing/layout.ts";
import { partOf, polylineOf, spanBounds } from "../../geometry/drawing/spans.ts";
import { type Mesh, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { ringName } from "../../geometry/meshers/outline.ts";
import { boundsOf, type Point } from "../../geometry/polygon.ts";
import type { BoundaryCondition } from "../../macro/conditions.ts";
import type { ComponentSources } from "../../macro/macro-formula.ts";
import type { MeshSpec } from "../../macro/mesh-spec.ts";
import type { CaseOf } from "../../studies/registry.ts";

export type HmmDocument = CaseOf<"hmm">;

/** A stretch of boundary that the user can pick. */
export interface Edge {
  name: string;
  /** Every name that includes it, its own among them. */
  names: string[];
  /** With the part on their left. A face in space has none, nor has an edge that other shapes hide. */
  segments: [Point, Point][];
  /** For a drawn edge, the number of its shape and of the corner that it starts at. */
  start?: { shape: number; vertex: number };
}

export type ConditionData = Omit<BoundaryCondition, "on" | "where">;

/** A bar is drawn as a strip this high, relative to its length. */
export const BAR_HEIGHT = 0.12;

/** The shapes of a drawing, or the outline and holes of a polygon; none for other meshes. */
export function figuresOf(mesh: MeshSpec): Figure[] {
  if (mesh.kind !== "polygon") return mesh.kind === "drawing" ? mesh.shapes : [];
  return [mesh.outline, ...mesh.holes].map((points, ring) => ({
    type: "path",
    name: ringName(ring),
    role: ring ? "cut" : "add",
    points,
  }));
}

/** `height` is given for a 3D part, whose shapes then have ends too. */
function drawnEdges(figures: readonly Figure[], height: number | undefined): Edge[] {
  const layout = new Layout(figures, height);
  const segmentsOf = new Map<string, [Point, Point][]>();
  const outer = layout.borders.filter((border) => layout.solidSide(border));
  for (const border of outer) {
    const points = polylineOf(layout.solidSide(border) === "left" ? border.span : partOf(border.span, 1, 0));
    const segments = points.slice(1).map((point, step): [Point, Point] => [points[step], point]);
    for (const { shape, edge } of border.owners) {
      const name = sideName(figures[shape], edge);
      segmentsOf.set(name, [...(segmentsOf.get(name) ?? []), ...segments]);
    }
  }
  const corners = outer.map(({ span }) => spanBounds(span)).flatMap((box) => [box.min, box.max]);
  const { min, max } = boundsOf(corners.length > 0 ? corners : [[0, 0]]);
  const sides = Object.entries({ left: [0, min[0]], right: [0, max[0]], bottom: [1, min[1]], top: [1, max[1]] });
  const solid = figures.filter(({ role }) => role === "add").flatMap(({ z }) => z ?? [0, height ?? 1]);
  return figures.flatMap((figure, shape) => {
    if (figure.role === "region") return [];
    const edges = spansOf(figure).map((_, vertex): Edge => {
      const name = sideName(figure, vertex);
      const segments = segmentsOf.get(name) ?? [];
      const on = sides.filter(([, [axis, level]]) =>
        segments.flat().every((end) => Math.abs(end[axis] - level) <= layout.snap),
      );
      const visible = segments.length > 0 ? [...on.map(([side]) => side), "all"] : [];
      return { name, names: [name, figure.name, ...visible], segments, start: { shape, vertex } };
    });
    const caps = (height ? capNames(figure) : []).map((name, end): Edge => {
      const outermost =
        figure.role === "add" && (figure.z ?? [0, height])[end] === (end ? Math.max(...solid) : Math.min(...solid));
      return { name, names: [name, ...(outermost ? [end ? "front" : "back"] : []), "all"], segments: [] };
    });
    return [...edges, ...caps];
  });
}

function meshEdges(mesh: Mesh): Edge[] {
  const length = Math.abs(nodeAt(mesh, mesh.facets.nodes.at(-1)!)[0] - nodeAt(mesh, mesh.facets.nodes[0])[0]);
  const sets = Array.from(mesh.boundaries, ([name, facets]) => ({ name, facets, members: new Set(facets) }));
  const taken = new Set<number>();
  return sets.flatMap(({ name, facets }): Edge[] => {
    if (facets.every((facet) => taken.has(facet))) return [];
    if (name === "all" && taken.size > 0) return [];
    for (const facet of facets) taken.add(facet);
    const segments = (mesh.dimension === 3 ? [] : facets).flatMap((facet): [Point, Point][] => {
      const [a, b, ...inner] = Array.from(nodesOf(mesh.facets, facet), (node) => nodeAt(mesh, node));
      const half = ((name === "left" ? -1 : 1) * BAR_HEIGHT * length) / 2;
      return mesh.dimension === 2
        ? [...inner, b].map((end, at) => [inner[at - 1] ?? a, end])
        : [
            [
              [a[0], -half],
              [a[0], half],
            ],
          ];
    });
    const names = sets.filter(({ members }) => facets.every((facet) => members.has(facet))).map((set) => set.name);
    return [{ name, names, segments }];
  });
}

export function edgesOfStructure(
  { macro, dimension }: { macro: { mesh: MeshSpec }; dimension: number },
  mesh?: Mesh,
): Edge[] {
  const figures = dimension > 1 ? figuresOf(macro.mesh) : [];
  const height = dimension === 3 && macro.mesh.kind === "drawing" ? (macro.mesh.height ?? 1) : undefined;
  if (figures.length > 0 && figures.flatMap(spansOf).length <= MAX_DRAWN_EDGES) return drawnEdges(figures, height);
  return mesh ? meshEdges(mesh) : [];
}

export function covers({ on, where }: BoundaryCondition, edge: Edge): boolean {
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

/** Without a source, the region takes the part's again. */
export function withRegionSource(document: HmmDocument, region: string, source?: ComponentSources): HmmDocument {
  const { [region]: _former, ...others } = document.macro.sources ?? {};
  const sources = source === undefined ? others : { ...others, [region]: source };
  return { ...document, macro: { ...document.macro, sources: Object.keys(sources).length > 0 ? sources : undefined } };
}
