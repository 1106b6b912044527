import { macroDegree } from "../../../macro/elements.ts";
import type { HmmCase } from "../schema.ts";

/** Up to this degree a cell has just as many windows as its flux has coefficients. */
export function mostDgDegree(dimension: number): number {
  return dimension === 3 ? 2 : 3;
}

function hasSimplices({ mesh, element }: HmmCase["macro"], dimension: number): boolean {
  if (mesh.kind === "explicit")
    return mesh.cells.every(({ length }) => length === dimension + 1 || length === 4 * dimension - 2);
  return mesh.kind !== "tombstone" && (element ? element[0] === "P" : mesh.kind !== "box");
}

/** Of the macro problem alone, which a convergence study may change. */
export function whyNotDgOn(macro: HmmCase["macro"], dimension: number): string | undefined {
  const most = mostDgDegree(dimension);
  const cells = dimension === 3 ? "tetrahedra" : "triangles";
  if (dimension === 1) return "Discontinuous Galerkin is for 2D and 3D parts.";
  if (macro.time) return "Discontinuous Galerkin is for steady problems. Use continuous elements for a run in time.";
  if (!hasSimplices(macro, dimension))
    return `Discontinuous Galerkin needs a mesh of ${cells} only: the elements P1 to P${most}.`;
  if (macroDegree(macro) > most) return `Discontinuous Galerkin on ${cells} goes up to degree ${most}.`;
  if (dimension === 3 && macro.dg?.refine?.length) return "Only triangles can be split, and this part is 3D.";
  return undefined;
}

export function whyNotDg({ macro, dimension, physics, routes, recovery }: HmmCase): string | undefined {
  if (physics !== "conduction")
    return "Discontinuous Galerkin is for conduction. Use continuous elements for elasticity.";
  if (routes) return "The routes to the element matrix are compared with continuous elements only.";
  if (recovery) return "Patch recovery needs elements that share their nodes, which discontinuous ones do not.";
  return whyNotDgOn(macro, dimension);
}
