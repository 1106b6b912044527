// From any plane part to one that breaks.
import { sum } from "../../base/arrays.ts";
import { partBounds } from "../../geometry/drawing/figures.ts";
import { distance } from "../../geometry/polygon.ts";
import type { BoundaryCondition } from "../../macro/conditions.ts";
import type { MeshSpec } from "../../macro/mesh-spec.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import { LINEAR_KEYS } from "../../studies/hmm/solid/refusal.ts";
import { type Edge, edgesOfStructure, figuresOf, type HmmDocument } from "../edits/structure.ts";

/** The paper's alumina, in GPa. */
const ALUMINA: Phase = { name: "Alumina", E: 384.6, nu: 0.237 };
/** About so many triangles cover the part at the start. The run refines them where it must. */
const TRIANGLES = 60;

function areaWithin(edges: readonly Edge[]): number {
  return sum(edges.flatMap(({ segments }) => segments.map(([a, b]) => (a[0] * b[1] - a[1] * b[0]) / 2)));
}

/** A mesh that was fine enough for the elastic part would have triangles smaller than a grain. */
function coarsened(mesh: MeshSpec, edges: readonly Edge[]): MeshSpec {
  if (mesh.kind === "box") {
    const factor = Math.max(1, Math.sqrt((2 * mesh.cells[0] * (mesh.cells[1] ?? 1)) / TRIANGLES));
    return { ...mesh, cells: mesh.cells.map((count) => Math.ceil(count / factor)) };
  }
  if (mesh.kind === "tombstone") return { ...mesh, cells: Math.min(mesh.cells, 4) };
  if (mesh.kind === "explicit") return mesh;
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

function isGrain({ E, nu, stiffness, void: isVoid }: Phase): boolean {
  return !isVoid && (stiffness !== undefined || (typeof E === "number" && typeof nu !== "string"));
}

export function withFractureSolver(document: HmmDocument): HmmDocument {
  const { macro, sampling, phases, dimension, physics } = document;
  if (dimension !== 2 || physics !== "elasticity") return document;
  const edges = edgesOfStructure(document);
  const plain = document.materials?.filter((entry) => entry.plain);
  const open = macro.boundary.filter(({ periodic }) => periodic === undefined);
  return {
    ...document,
    ...Object.fromEntries([...LINEAR_KEYS, "convergence", "vary"].map((key) => [key, undefined])),
    // There is one kind of grains.
    materials: plain?.length ? plain : undefined,
    phases: phases[0] && isGrain(phases[0]) ? phases : [ALUMINA, ...phases.slice(1)],
    sampling: { ...sampling, model: undefined },
    macro: {
      ...macro,
      solver: "fracture",
      element: "P1",
      time: undefined,
      mesh: coarsened(macro.mesh, edges),
      boundary: isHeldAndLoaded(open, macro.source) ? open : pulledApart(macro.mesh, edges),
      fracture: macro.fracture ?? {},
    },
  };
}
