import { sum } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { cellTypeOf } from "../cells.ts";
import { BASE_REGION, type Mesh, meshOf } from "../mesh.ts";
import { turn } from "../polygon.ts";
import { withPatches } from "./patches.ts";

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

/** The corners of a tetrahedron or hexahedron, each with its three neighbours in right-handed order. */
const FRAMES: Record<number, string[]> = {
  4: ["0123"],
  8: ["0134", "1205", "2316", "3027", "4750", "5461", "6572", "7643"],
};

/** A solid may be given as its mirror image. */
function orientedSolid(cell: number[], corners: number[][], path: Path): number[] {
  const volumes = FRAMES[cell.length].map((frame) => {
    const [origin, ...ends] = Array.from(frame, (corner) => corners[Number(corner)]);
    const [u, v, w] = ends.map((end) => end.map((value, axis) => value - origin[axis]));
    return sum(u.map((value, k) => value * (v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3])));
  });
  if (sum(volumes) > 0) return cell;
  if (sum(volumes) < 0)
    return cell.length === 4 ? [cell[1], cell[0], cell[2], cell[3]] : [...cell.slice(4), ...cell.slice(0, 4)];
  throw new InputError(`The cell at ${briefPoint(corners[0])} is flat or twisted.`, { path, point: corners[0] });
}

/** Neighbours pass their common facet in opposite senses, unless one is folded over the other. */
function checkUnfolded(cells: number[][], points: number[][], path: Path): void {
  const dimension = points[0].length;
  const seen = new Set<string>();
  cells.forEach((cell, index) => {
    for (const corners of dimension > 1 ? cellTypeOf(dimension, cell.length)!.facets : []) {
      const facet = corners.map((corner) => cell[corner]);
      const first = dimension === 2 ? 0 : facet.indexOf(Math.min(...facet));
      const key = [...facet.slice(first), ...facet.slice(0, first)].join();
      if (seen.has(key)) {
        const point = points[facet[0]];
        const problem = `The cell at ${briefPoint(point)} overlaps its neighbour: one of them is inverted, or listed twice.`;
        throw new InputError(problem, { path: [...path, "cells", index], point });
      }
      seen.add(key);
    }
  });
}

/** A cell that several regions list belongs to the last. */
function regionsOf(lists: Record<string, number[]>, count: number, path: Path): Pick<Mesh, "regions" | "regionNames"> {
  const regionNames = [...new Set([BASE_REGION, ...Object.keys(lists)])];
  const regions = new Int32Array(count);
  for (const [name, cells] of Object.entries(lists)) {
    const [region, missing] = [regionNames.indexOf(name), cells.find((cell) => cell >= count)];
    if (missing !== undefined)
      throw new InputError(`There is no cell ${missing}; they run from 0 to ${count - 1}.`, {
        path: [...path, "regions", name],
      });
    for (const cell of cells) regions[cell] = region;
  }
  return { regions, regionNames };
}

/** Lines and polygons may come in either order; one that is flat or not convex is refused. */
function oriented(cell: number[], nodes: number[][], path: Path): number[] {
  const corners = cell.map((node) => nodes[node]);
  if (corners[0].length === 3) return orientedSolid(cell, corners, path);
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
export function explicitMesh(
  { nodes, cells, boundaries = {}, regions }: ExplicitMesh,
  dimension: number,
  path: Path,
): Mesh {
  const stray = nodes.findIndex((node) => node.length !== dimension);
  if (stray >= 0) {
    throw new InputError(`A node needs ${dimension} coordinates here.`, { path: [...path, "nodes", stray] });
  }

  const renumbered = new Map<number, number>();
  const usedCells = cells.map((cell, index) => {
    const place = { path: [...path, "cells", index] };
    const type = cellTypeOf(dimension, cell.length);
    if (!type || type.degree) {
      const advice = type ? " Give every cell by its corners, or every cell with degree 2." : "";
      throw new InputError(
        `No ${dimension}D cell ${type ? "of degree 1 " : ""}has ${cell.length} nodes.${advice}`,
        place,
      );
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
  checkUnfolded(usedCells, points, path);
  const mesh = meshOf(points, usedCells, (facet) => {
    unclaimed.delete(keyOf(facet));
    return names.get(keyOf(facet)) ?? [];
  });
  const [inner] = unclaimed.values();
  if (inner) throw new InputError("These nodes are not a facet on the boundary of the mesh.", { path: inner });
  return { ...withPatches(mesh), ...(regions && regionsOf(regions, cells.length, path)) };
}
