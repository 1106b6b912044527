import { InputError, type Path } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { cellTypeOf } from "../cells.ts";
import { type Mesh, meshOf } from "../mesh.ts";
import { turn } from "../polygon.ts";

export interface ExplicitMesh {
  nodes: number[][];
  /** Node numbers from 0. */
  cells: number[][];
  /** Named lists of boundary facets, each given by its nodes. */
  boundaries?: Record<string, number[][]>;
  /** Named lists of cell numbers. */
  regions?: Record<string, number[]>;
}

function keyOf(facet: readonly number[]): string {
  return facet.toSorted((a, b) => a - b).join();
}

/** Lines and polygons may come in either order; one that is flat or not convex is refused. */
function oriented(cell: number[], nodes: number[][], path: Path): number[] {
  const corners = cell.map((node) => nodes[node]);
  if (corners[0].length === 3) return cell;
  const turns =
    corners[0].length === 1
      ? [corners[1][0] - corners[0][0]]
      : corners.map((corner, i) => turn(corners.at(i - 2)!, corners.at(i - 1)!, corner));
  if (turns.every((value) => value > 0)) return cell;
  if (turns.every((value) => value < 0)) return cell.toReversed();
  const point = corners[0];
  throw new InputError(`The cell at ${briefPoint(point)} is flat, twisted or not convex.`, { path, point });
}

/** A mesh given node by node. Nodes that no cell uses are left out. */
export function explicitMesh({ nodes, cells, boundaries = {} }: ExplicitMesh, dimension: number, path: Path): Mesh {
  const stray = nodes.findIndex((node) => node.length !== dimension);
  if (stray >= 0) {
    throw new InputError(`A node needs ${dimension} coordinates here.`, { path: [...path, "nodes", stray] });
  }

  const renumbered = new Map<number, number>();
  const usedCells = cells.map((cell, index) => {
    const place = { path: [...path, "cells", index] };
    const type = cellTypeOf(dimension, cell.length);
    if (!type || type.degree) {
      throw new InputError(`No ${dimension}D cell has ${cell.length} nodes.`, place);
    }
    const missing = cell.find((node) => node >= nodes.length);
    if (missing !== undefined) {
      throw new InputError(`There is no node ${missing}; they run from 0 to ${nodes.length - 1}.`, place);
    }
    return oriented(cell, nodes, place.path).map((node) => {
      if (!renumbered.has(node)) renumbered.set(node, renumbered.size);
      return renumbered.get(node)!;
    });
  });

  const names = new Map<string, string[]>();
  const unclaimed = new Map<string, Path>();
  for (const [name, facets] of Object.entries(boundaries)) {
    facets.forEach((facet, index) => {
      const key = keyOf(facet.map((node) => renumbered.get(node) ?? -1));
      names.set(key, [...new Set([...(names.get(key) ?? []), name])]);
      unclaimed.set(key, [...path, "boundaries", name, index]);
    });
  }
  const points = Array.from(renumbered.keys(), (node) => nodes[node]);
  const mesh = meshOf(points, usedCells, (facet) => {
    unclaimed.delete(keyOf(facet));
    return names.get(keyOf(facet)) ?? [];
  });
  const [inner] = unclaimed.values();
  if (inner) throw new InputError("These nodes are not a facet on the boundary of the mesh.", { path: inner });
  return mesh;
}
