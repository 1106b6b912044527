// From any plane part to one that breaks.
import { sum } from "../../base/arrays.ts";
import { partBounds } from "../../geometry/drawing/figures.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import type { BoundaryCondition } from "../../macro/conditions.ts";
import type { MeshSpec } from "../../macro/mesh-spec.ts";
import { dependsOnU } from "../../micro/medium/build.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import { isNested } from "../../micro/nested/spec.ts";
import type { PinKeys } from "../../studies/hmm/fracture/schema.ts";
import { LINEAR_KEYS } from "../../studies/hmm/solid/refusal.ts";
import { tidy } from "../edits/figure.ts";
import { type Edge, edgesOfStructure, figuresOf, type HmmDocument } from "../edits/structure.ts";

/** The paper's alumina, in GPa. */
const ALUMINA: Phase = { name: "Alumina", E: 384.6, nu: 0.237 };
/** Quicker than the defaults, for a first look. The threshold is left out, so that it follows the material. */
const STARTER = { step: 0.2 };
/** About so many triangles cover the part at the start. The run refines them where it must. */
const TRIANGLES = 60;

/** The same part, whose own mesh has quadrilaterals. */
const TOMBSTONE: MeshSpec = {
  kind: "drawing",
  shapes: [
    { type: "circle", name: "arc", role: "add", center: [0, 0], radius: 0.5 },
    { type: "rectangle", name: "part", role: "add", corner: [-0.5, -1], size: [1, 1] },
  ],
  size: 0.2,
};

function areaWithin(edges: readonly Edge[]): number {
  return sum(edges.flatMap(({ segments }) => segments.map(([a, b]) => (a[0] * b[1] - a[1] * b[0]) / 2)));
}

/** A mesh that was fine enough for the elastic part would have triangles smaller than a grain. */
function coarsened(mesh: MeshSpec, edges: readonly Edge[]): MeshSpec {
  if (mesh.kind === "box") {
    const factor = Math.max(1, Math.sqrt((2 * mesh.cells[0] * (mesh.cells[1] ?? 1)) / TRIANGLES));
    return { ...mesh, cells: mesh.cells.map((count) => Math.ceil(count / factor)) };
  }
  if (mesh.kind !== "polygon" && mesh.kind !== "drawing") return mesh;
  const size = Math.max(mesh.size, Number(Math.sqrt((2.3 * areaWithin(edges)) / TRIANGLES).toPrecision(2)) || 0);
  return mesh.kind === "drawing" ? { ...mesh, size, refine: undefined, mapped: undefined } : { ...mesh, size };
}

/** Holds the edge that lies furthest to the left and pulls that furthest to the right; in a tall part, down and up. */
function pulledApart(mesh: MeshSpec, edges: readonly Edge[]): BoundaryCondition[] {
  const figures = figuresOf(mesh);
  const { min, max } = figures.length > 0 ? partBounds(figures) : { min: [0, 0], max: [1, 0] };
  const axis = Number(max[1] - min[1] > max[0] - min[0]);
  const placeOf = ({ segments }: Edge): number =>
    sum(segments.map(([a, b]) => (a[axis] + b[axis]) * distance(a, b))) / sum(segments.map(([a, b]) => distance(a, b)));
  const inOrder = edges.filter(({ segments }) => segments.length > 0).toSorted((a, b) => placeOf(a) - placeOf(b));
  const [held, pulled] = inOrder.length > 1 ? [inOrder[0].name, inOrder.at(-1)!.name] : ["left", "right"];
  return [
    { on: held, value: [0, 0] },
    { on: pulled, traction: [0, 0].with(axis, 1) },
  ];
}

function isNonzero(given: unknown): boolean {
  return [given].flat().some((part) => part !== undefined && part !== null && Number(part) !== 0);
}

function isHeldAndLoaded(boundary: readonly BoundaryCondition[], source: unknown): boolean {
  const loads = boundary.flatMap(({ value, traction, pressure }) => [value, traction, pressure]);
  return boundary.some(({ value }) => value !== undefined) && [source, ...loads].some(isNonzero);
}

/** At the lowest point on the left, then as far from the other pins as can be. It holds what no support does. */
export function nextPin(document: HmmDocument): PinKeys {
  const { boundary, fracture: { pins = [] } = {} } = document.macro;
  const points = edgesOfStructure(document).flatMap(({ segments }) => segments.map(([start]) => start));
  const clearance = (point: Point): number =>
    pins.length > 0 ? Math.min(...pins.map(({ at }) => distance(at, point))) : -point[0] - point[1];
  const [x, y] = points.reduce(
    (best, point) => (clearance(point) > clearance(best) ? point : best),
    points[0] ?? [0, 0],
  );
  const isSupported = (axis: number): boolean =>
    boundary.some(({ value }) => (Array.isArray(value) ? value[axis] !== null : value !== undefined));
  const free = ["x", "y"].filter((name, axis) => !isSupported(axis) && !pins.some(({ along }) => along.includes(name)));
  // With neither direction free, it stops the part from turning about the first pin.
  const across = pins.length > 0 && Math.abs(y - pins[0].at[1]) > Math.abs(x - pins[0].at[0]) ? "x" : "y";
  return { at: [tidy(x), tidy(y)], along: (free.join("") as PinKeys["along"]) || across };
}

/** The grains are of the first phase, if that is a plain solid and the rest of the cell stands in nobody's way. */
function grainsFor(document: HmmDocument): Partial<HmmDocument> {
  const [{ E, nu, stiffness, void: isVoid } = {}] = document.phases;
  const isPlain = !isVoid && (stiffness !== undefined || (typeof E === "number" && typeof nu !== "string"));
  if (isPlain && !isNested(document) && !dependsOnU(document)) return {};
  return { micro: { kind: "shapes", background: 0, shapes: [], aperiodic: false }, phases: [ALUMINA] };
}

export function withFractureSolver(document: HmmDocument): HmmDocument {
  const { macro, sampling, dimension, physics } = document;
  if (dimension !== 2 || physics !== "elasticity") return document;
  const mesh = macro.mesh.kind === "tombstone" ? TOMBSTONE : macro.mesh;
  const edges = edgesOfStructure({ macro: { mesh }, dimension });
  const open = macro.boundary.filter(({ periodic }) => periodic === undefined);
  const boundary = isHeldAndLoaded(open, macro.source) ? open : pulledApart(mesh, edges);
  // A condition on part of an edge could find no element of a coarser mesh.
  const mayCoarsen = boundary.every(({ where }) => where === undefined);
  // There is one kind of grains.
  const plain = document.materials?.filter((entry) => entry.plain);
  return {
    ...document,
    ...Object.fromEntries([...LINEAR_KEYS, "convergence", "vary"].map((key) => [key, undefined])),
    ...grainsFor(document),
    materials: plain?.length ? plain : undefined,
    sampling: { ...sampling, model: undefined },
    macro: {
      ...macro,
      solver: "fracture",
      element: "P1",
      time: undefined,
      mesh: mayCoarsen ? coarsened(mesh, edges) : mesh,
      boundary,
      fracture: macro.fracture ?? STARTER,
    },
  };
}
