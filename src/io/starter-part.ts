// Supports and a load with which an imported part solves at once.
import { filled, range } from "../base/arrays.ts";
import type { PhysicsKind } from "../fem/kinematics.ts";
import { centreOf, countOf, meshOf, nodesOf } from "../geometry/mesh.ts";
import { between, type Bounds, boundsOf, edgesOf, type Point } from "../geometry/polygon.ts";
import type { BoundaryCondition } from "../macro/conditions.ts";
import type { MacroElement } from "../macro/elements.ts";
import type { MeshSpec } from "../macro/mesh-spec.ts";

export type ImportedMesh = Extract<MeshSpec, { kind: "explicit" | "polygon" }>;

/** Where a part is held and where it is loaded, whatever the physics. */
export interface Part {
  mesh: ImportedMesh;
  /** Set where the mesh alone would start at a higher degree. */
  element?: MacroElement;
  dimension: number;
  bounds: Bounds;
  held: Pick<BoundaryCondition, "on" | "where">;
  /** Absent if the load acts on the whole body. */
  loaded?: Pick<BoundaryCondition, "on" | "where">;
  remarks: string[];
}

/** An end of a part without a straight side there is this share of its length. */
const END_SHARE = 0.08;

/** The facets at each end along x: the straight side if there is one, else those near the end. */
function endsOf(centres: Point[], { min, max }: Bounds): (number[] | "side")[] {
  const length = max[0] - min[0];
  return [min[0], max[0]].map((level) => {
    const gaps = centres.map(([x]) => Math.abs(x - level));
    const nearest = gaps.reduce((least, gap) => Math.min(least, gap));
    return nearest <= 1e-9 * length
      ? "side"
      : range(gaps.length).filter((facet) => gaps[facet] <= nearest + END_SHARE * length);
  });
}

export function partOf(mesh: ImportedMesh, remarks: string[] = []): Part {
  const bounds = boundsOf(mesh.kind === "polygon" ? mesh.outline : mesh.nodes);
  const dimension = bounds.min.length;
  const along = "It starts held at its left end and loaded at its right end.";
  if (mesh.kind === "polygon") {
    const ends = endsOf(
      edgesOf(mesh.outline).map(([a, b]) => between(a, b, 0.5)),
      bounds,
    );
    const [held, loaded] = ends.map((end, side) => ({
      on: end === "side" ? ["left", "right"][side] : end.map((edge) => `outline:${edge + 1}`),
    }));
    return { mesh, dimension, bounds, held, loaded, remarks: [...remarks, along] };
  }
  if (mesh.boundaries?.Dirichlet) {
    const loaded = mesh.boundaries.Neumann && { on: "Neumann" };
    const start = `It starts held on Dirichlet, and loaded ${loaded ? "on Neumann" : "throughout"}.`;
    return { mesh, dimension, bounds, held: { on: "Dirichlet" }, loaded, remarks: [...remarks, start] };
  }
  const whole = meshOf(mesh.nodes, mesh.cells);
  const facets = range(countOf(whole.facets)).map((facet) => nodesOf(whole.facets, facet));
  const boundaries = { ...mesh.boundaries };
  const [held, loaded] = endsOf(
    facets.map((nodes) => centreOf(whole, nodes)),
    bounds,
  ).map((end, side) => {
    const name = ["left", "right"][side];
    if (end === "side" || boundaries[name]) return { on: name };
    boundaries[`${name} end`] = end.map((facet) => [...facets[facet]]);
    return { on: `${name} end` };
  });
  const named = Object.keys(boundaries).length > 0 ? { ...mesh, boundaries } : mesh;
  return { mesh: named, dimension, bounds, held, loaded, remarks: [...remarks, along] };
}

export function startingConditions(
  { dimension, held, loaded }: Part,
  physics: PhysicsKind,
): { boundary: BoundaryCondition[]; source: number | number[] } {
  const elastic = physics === "elasticity";
  const push = filled(dimension, 0).with(1, -0.01);
  const support = { ...held, value: elastic ? filled(dimension, 0) : 0 };
  if (!loaded) return { boundary: [support], source: elastic ? push : 1 };
  return { boundary: [support, elastic ? { ...loaded, traction: push } : { ...loaded, flux: 1 }], source: 0 };
}
