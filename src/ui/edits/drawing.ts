// Edits of a drawn part. Conditions, refinements and materials refer to names, so every change carries them along.
import {
  cornersOfFigure,
  type Drawing,
  type Figure,
  type Outline,
  partBounds,
} from "../../geometry/drawing/figures.ts";
import { type Refinement, type Role, sideName, spansOf } from "../../geometry/drawing/figures.ts";
import { encloses, polylineOf } from "../../geometry/drawing/spans.ts";
import { BASE_REGION } from "../../geometry/mesh.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import type { MeshSpec } from "../../macro/mesh-spec.ts";
import { roundStep } from "../format.ts";
import { moved, tidy, withCornerAdded, withCornerRounded, withoutCorner } from "./figure.ts";
import { withRegionChosen, withRegionRenamed } from "./regions.ts";
import { covers, edgesOfStructure, figuresOf, type HmmDocument } from "./structure.ts";

export type DrawnDocument = HmmDocument & { macro: { mesh: MeshSpec & { kind: "drawing" } } };

const STEMS: Record<Role, string> = { add: "part", cut: "hole", region: "region" };
const SIDE_NAMES = /^(?:left|right|bottom|top|back|front|all)$/;

export function canBeDrawnOn({ macro: { mesh }, dimension }: HmmDocument): boolean {
  return dimension > 1 && mesh.kind !== "explicit" && mesh.kind !== "tombstone";
}

/** Elements with which a new part is solved at once. */
export function suitableSize(figures: readonly Figure[], dimension: number): number {
  const { min, max } = partBounds(figures);
  return roundStep(distance(min, max) / (dimension === 3 ? 22 : 35) || 1);
}

export function withDrawing(document: HmmDocument, changes: Partial<Drawing>): DrawnDocument {
  const { macro } = asDrawing(document);
  return { ...document, exact: undefined, macro: { ...macro, mesh: { ...macro.mesh, ...changes } } };
}

/** A box or polygon as the drawing of the same part, in which its names stay valid. */
export function asDrawing(document: HmmDocument): DrawnDocument {
  const { macro, dimension } = document;
  const { mesh } = macro;
  if (mesh.kind === "polygon")
    return { ...document, macro: { ...macro, mesh: { kind: "drawing", shapes: figuresOf(mesh), size: mesh.size } } };
  if (mesh.kind !== "box") return document as DrawnDocument;
  const [x = 0, y = 0, z = 0] = mesh.origin ?? [];
  const [width, depth = 1, height = 1] = mesh.size;
  const box: Figure = { type: "rectangle", name: "part", role: "add", corner: [x, y], size: [width, depth] };
  const drawing = {
    kind: "drawing" as const,
    shapes: [z === 0 ? box : { ...box, z: [z, z + height] }],
    size: Number((width / mesh.cells[0]).toPrecision(3)),
    ...(dimension === 3 && { height, layers: mesh.cells[2] }),
  };
  return { ...document, macro: { ...macro, mesh: drawing, element: macro.element ?? "Q1" } };
}

/** Rewrites the list of names of each condition and refinement; one that is left with none is dropped. */
function withNames(document: DrawnDocument, rename: (names: string[]) => string[]): DrawnDocument {
  const { macro } = document;
  const boundary = macro.boundary.flatMap((condition) => {
    const on = rename([condition.on].flat());
    const periodic = condition.periodic && rename([condition.periodic])[0];
    if (on.length === 0 || (condition.periodic && !periodic)) return [];
    return [{ ...condition, on: on.length === 1 ? on[0] : on, ...(periodic && { periodic }) }];
  });
  const refine = macro.mesh.refine?.flatMap((refinement): Refinement[] => {
    const key = refinement.on === undefined ? "in" : "on";
    const name = refinement[key];
    return name === undefined ? [refinement] : rename([name]).map((own) => ({ ...refinement, [key]: own }));
  });
  return { ...document, macro: { ...macro, boundary, mesh: { ...macro.mesh, refine } } };
}

/** Names such as "left" or "all" would come to mean other edges, so they are spelt out before the shapes change. */
export function spelledOut(given: HmmDocument): DrawnDocument {
  const document = asDrawing(given);
  const vague = ({ on, periodic }: HmmDocument["macro"]["boundary"][number]): boolean =>
    periodic === undefined && [on].flat().some((name) => SIDE_NAMES.test(name));
  if (!document.macro.boundary.some(vague)) return document;
  const edges = edgesOfStructure(document);
  const boundary = document.macro.boundary.map((condition) => {
    const on = edges.filter((edge) => covers({ on: condition.on }, edge)).map(({ name }) => name);
    return vague(condition) && on.length > 0 ? { ...condition, on } : condition;
  });
  return { ...document, macro: { ...document.macro, boundary } };
}

/** Without angles that are all zero. */
function lean(figure: Figure): Figure {
  return figure.type === "path" && !figure.arcs?.some(Boolean) ? { ...figure, arcs: undefined } : figure;
}

export function withFigure(document: HmmDocument, shape: number, change: (figure: Figure) => Figure): DrawnDocument {
  const plain = spelledOut(document);
  const { shapes } = plain.macro.mesh;
  return withDrawing(plain, { shapes: shapes.with(shape, lean(change(shapes[shape]))) });
}

/** The same where edges come or go. `renumber` gives the edges that take the place of some. */
function withEdgesChanged(
  document: HmmDocument,
  shape: number,
  changed: Figure,
  renumber: (edges: number[]) => number[],
): DrawnDocument {
  const edgeOf = (name: string): number => (name.startsWith(`${changed.name}:`) ? Number(name.split(":")[1]) - 1 : NaN);
  return withNames(
    withFigure(document, shape, () => changed),
    (names) => [
      ...names.filter((name) => Number.isNaN(edgeOf(name))),
      ...renumber(names.map(edgeOf).filter((edge) => edge >= 0)).map((edge) => sideName(changed, edge)),
    ],
  );
}

/** Both halves of the edge keep its condition. */
export function withVertexAdded(document: HmmDocument, shape: number, edge: number, point: Point): DrawnDocument {
  const split = withCornerAdded(figuresOf(document.macro.mesh)[shape], edge, point);
  return withEdgesChanged(document, shape, split, (edges) =>
    edges.flatMap((own) => (own === edge ? [own, own + 1] : [own + Number(own > edge)])),
  );
}

/** The new arc takes what holds on both its neighbours. Nothing, if the radius does not fit. */
export function withVertexRounded(
  document: HmmDocument,
  shape: number,
  vertex: number,
  radius: number,
): DrawnDocument | undefined {
  const figure = figuresOf(document.macro.mesh)[shape];
  const rounded = withCornerRounded(figure, vertex, radius);
  const before = (vertex || cornersOfFigure(figure).length) - 1;
  return (
    rounded &&
    withEdgesChanged(document, shape, rounded, (edges) => [
      ...edges.map((own) => own + Number(own >= vertex)),
      ...(edges.includes(before) && edges.includes(vertex) ? [vertex] : []),
    ])
  );
}

/** A shape that would be left with two corners goes altogether. */
export function withoutVertex(document: HmmDocument, shape: number, vertex: number): HmmDocument {
  const figure = figuresOf(document.macro.mesh)[shape];
  if (cornersOfFigure(figure).length <= 3) return withoutFigure(document, shape);
  return withEdgesChanged(document, shape, withoutCorner(figure, vertex), (edges) =>
    edges.filter((own) => own !== vertex).map((own) => own - Number(own > vertex)),
  );
}

/** Renames all that refers to a shape; without a new name, drops it. */
function withReferences(document: DrawnDocument, name: string, next?: string): HmmDocument {
  const renamed = withNames(document, (names) =>
    names.flatMap((own) => (own.split(":")[0] !== name ? [own] : next ? [next + own.slice(name.length)] : [])),
  );
  return withRegionRenamed(renamed, name, next);
}

/** The last shape that adds material stays. */
export function withoutFigure(document: HmmDocument, shape: number): HmmDocument {
  const plain = spelledOut(document);
  const { shapes } = plain.macro.mesh;
  const rest = shapes.toSpliced(shape, 1);
  if (!rest.some(({ role }) => role === "add")) return document;
  return withReferences(withDrawing(plain, { shapes: rest }), shapes[shape].name);
}

export function withFigureNamed(document: HmmDocument, shape: number, name: string): HmmDocument {
  const former = figuresOf(document.macro.mesh)[shape].name;
  return withReferences(
    withFigure(document, shape, (figure) => ({ ...figure, name })),
    former,
    name,
  );
}

/** A region has no conditions, and only a region has a material. */
export function withRole(document: HmmDocument, shape: number, role: Role): HmmDocument {
  const { name, role: former } = figuresOf(document.macro.mesh)[shape];
  const changed = withFigure(document, shape, (figure) => ({ ...figure, role }));
  if (role !== "region") return former === "region" ? withRegionRenamed(changed, name) : changed;
  const { boundary } = withNames(changed, (names) => names.filter((own) => own.split(":")[0] !== name)).macro;
  return { ...changed, macro: { ...changed.macro, boundary } };
}

/** Later shapes cover earlier ones. */
export function withFigureRaised(document: HmmDocument, shape: number, step: number): DrawnDocument {
  const plain = spelledOut(document);
  const { shapes } = plain.macro.mesh;
  return withDrawing(plain, { shapes: shapes.with(shape, shapes[shape + step]).with(shape + step, shapes[shape]) });
}

export function freshName(stem: string, taken: readonly string[]): string {
  let number = 1;
  while (taken.includes(stem + number)) number++;
  return stem + number;
}

/** Whether a shape lies wholly on material, so that adding it would change nothing. */
export function liesWithin(figures: readonly Figure[], outline: Outline): boolean {
  const shaping = figures
    .filter(({ role }) => role !== "region")
    .map((figure) => ({ role: figure.role, spans: spansOf(figure) }));
  const points = spansOf(outline).flatMap(polylineOf);
  const solid = ([x, y]: Point): boolean => shaping.findLast(({ spans }) => encloses(spans, x, y))?.role === "add";
  return (
    points.every(solid) && shaping.every(({ spans }) => !encloses(spansOf(outline), spans[0].from[0], spans[0].from[1]))
  );
}

/** `stem` starts its name, and `z` has its levels in 3D. */
export function withFigureAdded(
  document: HmmDocument,
  outline: Outline,
  role: Role,
  { stem = STEMS[role], z }: { stem?: string; z?: number[] } = {},
): DrawnDocument {
  const plain = spelledOut(document);
  const { shapes } = plain.macro.mesh;
  const name = freshName(stem, [...shapes.map((figure) => figure.name), ...Object.keys(plain.macro.regions ?? {})]);
  return withDrawing(plain, { shapes: [...shapes, lean({ ...outline, name, role, ...(z && { z }) })] });
}

/** The copy of a region has the same material. */
export function withFigureCopied(document: HmmDocument, shape: number, shift: Point): HmmDocument {
  const figure = figuresOf(document.macro.mesh)[shape];
  const copied = withFigureAdded(document, moved(figure, shift), figure.role, {
    stem: figure.name.startsWith("notch") ? "notch" : undefined,
  });
  const { name } = copied.macro.mesh.shapes.at(-1)!;
  const materials = copied.materials?.map((entry) =>
    [entry.in].flat().includes(figure.name) ? { ...entry, in: [entry.in, name].flat() } : entry,
  );
  return { ...copied, materials };
}

/** A new part of the base region's material, without conditions or probes. */
export function withNewPart(document: HmmDocument, outline: Outline): DrawnDocument {
  const { macro, dimension } = document;
  const shapes = [lean({ ...outline, name: "part", role: "add" })];
  // The grains of another part would not suit this one's size, nor a threshold that was chosen for their strength.
  const { method, compare, strength, threshold, step } = macro.fracture ?? {};
  const fracture = { method, compare, threshold: strength === undefined ? threshold : undefined, step };
  const breaking = macro.solver === "fracture" && { solver: macro.solver, element: "P1" as const, fracture };
  const size = suitableSize(shapes, dimension) * (breaking ? 4 : 1);
  const mesh = { kind: "drawing" as const, shapes, size, ...(dimension === 3 && { height: tidy(4 * size) }) };
  const element = dimension === 3 ? "Q1" : macro.mesh.kind === "drawing" ? macro.element : undefined;
  return {
    ...withRegionChosen(document, BASE_REGION),
    materials: undefined,
    probes: [],
    cut: undefined,
    exact: undefined,
    macro: { mesh, element, source: macro.source, time: macro.time, boundary: [], ...breaking },
  };
}

/** Sets the size along some edges or within a shape; without a size, takes that refinement away. */
export function withLocalSize(
  document: HmmDocument,
  key: "on" | "in",
  names: readonly string[],
  size?: number,
): DrawnDocument {
  const others = (asDrawing(document).macro.mesh.refine ?? []).filter((own) => !names.includes(own[key]!));
  const refine = [...others, ...(size ? names.map((name) => ({ [key]: name, size })) : [])];
  return withDrawing(document, { refine: refine.length > 0 ? refine : undefined });
}
