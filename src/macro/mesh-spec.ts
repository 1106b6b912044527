import { product, range } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { Subdivision } from "../fem/subdivision.ts";
import type { Drawing } from "../geometry/drawing/figures.ts";
import type { Mesh } from "../geometry/mesh.ts";
import { boxMesh } from "../geometry/meshers/box.ts";
import { cubicMesh } from "../geometry/meshers/cubic.ts";
import { checkCellCount, drawingMesh, layerCountOf } from "../geometry/meshers/drawing.ts";
import { type ExplicitMesh, explicitMesh } from "../geometry/meshers/explicit.ts";
import { polygonMesh } from "../geometry/meshers/polygon.ts";
import { tombstoneMesh } from "../geometry/meshers/tombstone.ts";
import { perAxis } from "../micro/medium/build.ts";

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
    return { ...spec, size: spec.size / factor, refine, layers: layerCountOf(spec) * factor };
  }
  return factor > 1 ? refined(halved(spec), factor / 2) : spec;
}

/** `element` chooses simplices (P1), quads or hexahedra (Q1) or cubic lines (P3), where the mesh leaves that open. */
export function buildMesh(spec: MeshSpec, dimension: number, element?: "P1" | "Q1" | "P3"): Mesh {
  if (element === "P3") {
    if (dimension > 1) throw new InputError("Cubic elements are for 1D.", { path: ["macro", "element"] });
    return cubicMesh(buildMesh(spec, dimension));
  }
  if (spec.kind === "explicit") return explicitMesh(spec, dimension, PATH);
  if (spec.kind === "box") {
    const size = perAxis(spec.size, dimension, [...PATH, "size"]);
    const cells = perAxis(spec.cells, dimension, [...PATH, "cells"]);
    const origin = perAxis(spec.origin ?? size.map(() => 0), dimension, [...PATH, "origin"]);
    checkCellCount(product(cells) * (element === "P1" ? [1, 2, 6][dimension - 1] : 1), CELLS);
    return boxMesh(origin, size, cells, element === "P1");
  }
  if (spec.kind === "drawing") {
    if (dimension === 1) throw new InputError("A drawing is 2D or 3D, but the case is 1D. Use a box.", { path: PATH });
    return drawingMesh(spec, dimension, element === "Q1", PATH);
  }
  if (dimension !== 2) {
    throw new InputError(
      `A ${spec.kind} mesh is 2D, but the case is ${dimension}D. Use a box${dimension === 3 ? " or a drawing" : ""}.`,
      { path: PATH },
    );
  }
  if (spec.kind === "tombstone") {
    checkCellCount(1.75 * spec.cells ** 2, CELLS);
    return tombstoneMesh(spec.cells);
  }
  if (element === "Q1") {
    throw new InputError('A polygon is meshed with triangles, so its element is "P1".', { path: ["macro", "element"] });
  }
  return polygonMesh(spec.outline, spec.holes, spec.size, PATH);
}
