// An explicit mesh whose cells come with nodes on their sides, and so with a curved shape.
import { range } from "../base/arrays.ts";
import { InputError, type Path } from "../base/errors.ts";
import { briefPoint } from "../base/text.ts";
import { foldedCells } from "../fem/curving.ts";
import { basisAt } from "../fem/shape-functions.ts";
import { type CellType, cellTypeOf, cornerCountOf, linearOf } from "../geometry/cells.ts";
import { cornerWeights } from "../geometry/lattice.ts";
import { centreOf, type Mesh, nodeAt, nodesOf, typeOfCell } from "../geometry/mesh.ts";
import type { ExplicitMesh } from "../geometry/meshers/explicit.ts";
import { inner, transpose } from "../linalg/dense.ts";
import { givenDegree } from "./elements.ts";

/** The same cells and facets by their corners. */
export function cornersOnly(spec: ExplicitMesh, dimension: number, path: Path): ExplicitMesh {
  const { nodes, cells, boundaries = {} } = spec;
  if (givenDegree(spec) === 1) return spec;
  cells.forEach((cell, index) => {
    const place = { path: [...path, "cells", index] };
    if (cellTypeOf(dimension, cell.length)?.degree !== 2)
      throw new InputError(
        `The first cell is of degree 2, but no such ${dimension}D cell has ${cell.length} nodes.`,
        place,
      );
    const stray = cell.find((node) => node >= nodes.length);
    if (stray !== undefined)
      throw new InputError(`There is no node ${stray}; they run from 0 to ${nodes.length - 1}.`, place);
  });
  const cut = (lists: number[][], own: number): number[][] =>
    lists.map((list) => {
      const type = cellTypeOf(own, list.length);
      return type ? list.slice(0, cornerCountOf(type)) : list;
    });
  return {
    ...spec,
    cells: cut(cells, dimension),
    boundaries: Object.fromEntries(
      Object.entries(boundaries).map(([name, facets]) => [name, cut(facets, dimension - 1)]),
    ),
  };
}

/** A straight mesh of the given one's corners, with its further nodes moved to where the given cells put them. */
export function shapedAs(mesh: Mesh, { nodes, cells }: ExplicitMesh, path: Path): Mesh {
  const coordinates = mesh.coordinates.slice();
  const tables = new Map<string, number[][]>();
  const weightsOf = (given: CellType, own: CellType, order: number[]): number[][] => {
    const turned = transpose(order.map((corner) => given.corners[corner]));
    const places = own.corners.map((xi) => turned.map((along) => inner(cornerWeights(linearOf(own), xi), along)));
    return places.map((xi) => basisAt(given, xi).values);
  };
  cells.forEach((cell, index) => {
    const [given, own] = [cellTypeOf(mesh.dimension, cell.length)!, typeOfCell(mesh, index)];
    const numbers = nodesOf(mesh.cells, index);
    const count = cornerCountOf(own);
    // The mesh may have turned the cell round.
    const order = range(count).map((a) =>
      cell.findIndex((node) => String(nodes[node]) === String(nodeAt(mesh, numbers[a]))),
    );
    const key = `${cell.length} ${order}`;
    if (!tables.has(key)) tables.set(key, weightsOf(given, own, order));
    const byAxis = transpose(cell.map((node) => nodes[node]));
    for (let a = count; a < numbers.length; a++)
      coordinates.set(
        byAxis.map((along) => inner(tables.get(key)![a], along)),
        numbers[a] * mesh.dimension,
      );
  });
  const [folded] = foldedCells(mesh, coordinates, range(cells.length));
  if (folded === undefined) return { ...mesh, coordinates };
  const point = centreOf(mesh, nodesOf(mesh.cells, folded));
  throw new InputError(
    `The cell at ${briefPoint(point)} is inverted: the nodes on its sides fold it over. Check their order, or move them nearer to the middles.`,
    { path: [...path, "cells", folded], point },
  );
}
