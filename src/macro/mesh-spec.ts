import { product, range } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { grouped } from "../base/text.ts";
import { curved } from "../fem/curving.ts";
import { Subdivision } from "../fem/subdivision.ts";
import { withDegree } from "../geometry/cells.ts";
import type { Drawing, Figure } from "../geometry/drawing/figures.ts";
import { elevated } from "../geometry/elevated.ts";
import { type ArcSide, countOf, type Mesh, typeOfCell } from "../geometry/mesh.ts";
import { boxMesh } from "../geometry/meshers/box.ts";
import { checkCellCount, drawingMesh, layerCountOf } from "../geometry/meshers/drawing.ts";
import { type ExplicitMesh, explicitMesh } from "../geometry/meshers/explicit.ts";
import { checkOutline, ringName } from "../geometry/meshers/outline.ts";
import { polygonMesh } from "../geometry/meshers/polygon.ts";
import { tombstoneArcs, tombstoneMesh } from "../geometry/meshers/tombstone.ts";
import { perAxis } from "../micro/medium/build.ts";
import { givenDegree, macroDegree, type MacroElement } from "./elements.ts";
import { cornersOnly, shapedAs } from "./given-degree.ts";

export type MeshSpec =
  | { kind: "box"; size: number[]; cells: number[]; origin?: number[] }
  | { kind: "polygon"; outline: number[][]; holes: number[][][]; size: number }
  | ({ kind: "drawing" } & Drawing)
  | { kind: "tombstone"; cells: number }
  | ({ kind: "explicit" } & ExplicitMesh);

const PATH = ["macro", "mesh"];
const CELLS = [...PATH, "cells"];

function halved(spec: Extract<MeshSpec, { kind: "explicit" }>): MeshSpec {
  const subdivision = new Subdivision(spec.nodes);
  const dimension = spec.nodes[0].length;
  checkCellCount(spec.cells.length * 2 ** dimension, CELLS);
  const cells = spec.cells.flatMap((cell) => subdivision.childrenOf(cell));
  const childrenOfFacet = (facet: number[]): number[][] =>
    dimension > 1
      ? subdivision.childrenOf(facet, dimension - 1)
      : [[subdivision.points.findIndex(([x]) => x === spec.nodes[facet[0]][0])]];
  const mapped = <T>(lists: Record<string, T[]> | undefined, map: (entry: T) => T[]): Record<string, T[]> | undefined =>
    lists && Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, list.flatMap(map)]));
  return {
    ...spec,
    nodes: subdivision.points,
    cells,
    boundaries: mapped(spec.boundaries, childrenOfFacet),
    regions: mapped(spec.regions, (cell) => range(2 ** dimension).map((child) => cell * 2 ** dimension + child)),
  };
}

/** The same part with elements `factor` times smaller; for an explicit mesh, the next power of two. */
export function refined(spec: MeshSpec, factor: number): MeshSpec {
  if (spec.kind === "box") return { ...spec, cells: spec.cells.map((count) => count * factor) };
  if (spec.kind === "tombstone") return { ...spec, cells: spec.cells * factor };
  if (spec.kind === "polygon") return { ...spec, size: spec.size / factor };
  if (spec.kind === "drawing") {
    const refine = spec.refine?.map((refinement) => ({ ...refinement, size: refinement.size / factor }));
    const mapped = spec.mapped?.map((count) => count * factor);
    return {
      ...spec,
      size: spec.size / factor,
      refine,
      layers: layerCountOf(spec) * factor,
      ...(mapped && { mapped }),
    };
  }
  return factor > 1 ? refined(halved(spec), factor / 2) : spec;
}

/** The mesh of degree 1, and those of its sides that stand for arcs. `letter` is the element's, if there is one. */
function straightMesh(spec: MeshSpec, dimension: number, letter: string | undefined): Mesh & { arcs?: ArcSide[] } {
  if (spec.kind === "explicit") return explicitMesh(cornersOnly(spec, dimension, PATH), dimension, PATH);
  if (spec.kind === "box") {
    const size = perAxis(spec.size, dimension, [...PATH, "size"]);
    const cells = perAxis(spec.cells, dimension, [...PATH, "cells"]);
    const origin = perAxis(spec.origin ?? size.map(() => 0), dimension, [...PATH, "origin"]);
    checkCellCount(product(cells) * (letter === "P" ? [1, 2, 6][dimension - 1] : 1), CELLS);
    return boxMesh(origin, size, cells, letter === "P");
  }
  if (spec.kind === "drawing") {
    if (dimension === 1) throw new InputError("A drawing is 2D or 3D, but the case is 1D. Use a box.", { path: PATH });
    return drawingMesh(spec, dimension, letter === "Q", PATH);
  }
  if (dimension !== 2) {
    throw new InputError(
      `A ${spec.kind} mesh is 2D, but the case is ${dimension}D. Use a box${dimension === 3 ? " or a drawing" : ""}.`,
      { path: PATH },
    );
  }
  if (spec.kind === "tombstone") {
    checkCellCount(1.75 * spec.cells ** 2, CELLS);
    const mesh = tombstoneMesh(spec.cells);
    return { ...mesh, arcs: tombstoneArcs(mesh) };
  }
  if (letter !== "Q") return polygonMesh(spec.outline, spec.holes, spec.size, PATH);
  const rings = [spec.outline, ...spec.holes];
  checkOutline(rings, PATH);
  const shapes = rings.map((points, ring): Figure => ({
    type: "path",
    name: ringName(ring),
    role: ring ? "cut" : "add",
    points,
  }));
  return drawingMesh({ shapes, size: spec.size }, dimension, true, PATH);
}

/** At any degree, a 2D or 3D mesh may have about the nodes of the largest of degree 1, and the matrix entries of its hexahedra. */
function checkSizeAt(mesh: Mesh, degree: number): void {
  const nodes = withDegree(typeOfCell(mesh, 0), degree).corners.length;
  const most = Math.floor(LIMITS.macroCells * Math.min(degree ** -mesh.dimension, (8 / nodes) ** 2));
  if (mesh.dimension === 1 || countOf(mesh.cells) <= most) return;
  const problem = `A mesh of ${grouped(countOf(mesh.cells))} cells of degree ${degree} is past the limit of ${grouped(most)}.`;
  throw new InputError(`${problem} Use larger elements, or a lower degree.`, { path: ["macro", "element"] });
}

/** `element` gives the degree, and chooses simplices (P) or quads and hexahedra (Q) where the mesh leaves that open. */
export function buildMesh(spec: MeshSpec, dimension: number, element?: MacroElement): Mesh {
  const { arcs = [], ...straight } = straightMesh(spec, dimension, element?.[0]);
  const degree = macroDegree({ mesh: spec, element });
  if (degree === 1) return straight;
  checkSizeAt(straight, degree);
  const mesh = elevated(straight, degree);
  return spec.kind === "explicit" && givenDegree(spec) > 1 ? shapedAs(mesh, spec, PATH) : curved(mesh, arcs);
}
