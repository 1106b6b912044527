import { cellTypeOf } from "../geometry/cells.ts";
import type { MeshSpec } from "./mesh-spec.ts";

/** P is a triangle or tetrahedron, Q a quad or hexahedron; the digit is the degree. */
export const MACRO_ELEMENTS = ["P1", "P2", "P3", "P4", "Q1", "Q2", "Q3", "Q4"] as const;
export type MacroElement = (typeof MACRO_ELEMENTS)[number];

export function degreeOfElement(element: MacroElement | undefined): number {
  return Number(element?.[1] ?? 1);
}

/** The degree of a structure's mesh. Where no element is named, an explicit mesh keeps that of its cells. */
export function macroDegree({ mesh, element }: { mesh: MeshSpec; element?: MacroElement }): number {
  if (element || mesh.kind !== "explicit") return degreeOfElement(element);
  return givenDegree(mesh);
}

/** 2 if its cells have nodes on their sides, and otherwise 1. */
export function givenDegree({ nodes, cells }: { nodes: number[][]; cells: number[][] }): number {
  return cellTypeOf(nodes[0].length, cells[0].length)?.degree === 2 ? 2 : 1;
}

/** The element of the same shape and this degree. */
export function elementOfDegree(element: MacroElement, degree: number): MacroElement {
  return `${element[0]}${degree}` as MacroElement;
}

/** The element of degree 1 that gives the same cells. */
export function linearElement(element: MacroElement | undefined): MacroElement | undefined {
  return element && elementOfDegree(element, 1);
}
