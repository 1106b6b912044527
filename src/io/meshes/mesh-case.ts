// A file's mesh as a cell, or as a part.
import { range, sum } from "../../base/arrays.ts";
import { cellTypeOf, cornerCountOf, piecesOfCell } from "../../geometry/cells.ts";
import { countOf, meshOf, nodesOf } from "../../geometry/mesh.ts";
import type { ExplicitMesh } from "../../geometry/meshers/explicit.ts";
import { boundsOf, type Point, turn } from "../../geometry/polygon.ts";
import type { MeshCellSpec, Phase } from "../../micro/medium/medium.ts";
import { phasesNamed } from "../reading.ts";
import type { FileMesh } from "./builder.ts";
import { addTo } from "./regions.ts";

function simplexMeasure([a, b, c, d]: Point[]): number {
  if (!d) return turn(a, b, c) / 2;
  const [u, v, w] = [b, c, d].map((corner) => corner.map((value, axis) => value - a[axis]));
  return sum(range(3).map((i) => u[i] * (v[(i + 1) % 3] * w[(i + 2) % 3] - v[(i + 2) % 3] * w[(i + 1) % 3]))) / 6;
}

/** The signed area or volume of each cell, with straight lines between its nodes. */
function measuresOf({ dimension, nodes, cells }: FileMesh): number[] {
  const pieces = new Map<number, number[][]>();
  return cells.map((cell) => {
    if (!pieces.has(cell.length)) pieces.set(cell.length, piecesOfCell(cellTypeOf(dimension, cell.length)!));
    return sum(pieces.get(cell.length)!.map((piece) => simplexMeasure(piece.map((corner) => nodes[cell[corner]]))));
  });
}

/** The area or volume of each region, in the file's units. */
export function regionMeasures(mesh: FileMesh): number[] {
  const totals = mesh.regions.names.map(() => 0);
  measuresOf(mesh).forEach((measure, cell) => (totals[mesh.regions.data[cell]] += Math.abs(measure)));
  return totals;
}

/** The cell is the bounding box, scaled so that its longest side is 1. */
export function cellOfMesh({ nodes, cells, regions, materials }: FileMesh): { micro: MeshCellSpec; phases: Phase[] } {
  const { min, max } = boundsOf(nodes);
  const longest = Math.max(...max.map((value, axis) => value - min[axis]));
  const scaled = (point: Point): number[] => point.map((value, axis) => (value - min[axis]) / longest);
  return {
    micro: {
      kind: "mesh",
      nodes: nodes.map(scaled),
      cells,
      data: Array.from(regions.data),
      period: scaled(max).map((side) => Number(side.toPrecision(13))),
      aperiodic: false,
    },
    phases: phasesNamed(regions.names, materials),
  };
}

/** The same corners in the mirrored order, by dimension and count. */
const MIRRORED: Record<string, number[]> = {
  "2,3": [0, 2, 1],
  "2,4": [0, 3, 2, 1],
  "3,4": [0, 2, 1, 3],
  "3,8": [0, 3, 2, 1, 4, 7, 6, 5],
};

/** Only the corners of its cells are kept, and of its named groups what lies on the boundary. */
export function partOfMesh(mesh: FileMesh): { kind: "explicit" } & ExplicitMesh {
  const { dimension, regions } = mesh;
  const measures = measuresOf(mesh);
  const corners = mesh.cells.map((cell, index) => {
    const own = cell.slice(0, cornerCountOf(cellTypeOf(dimension, cell.length)!));
    return measures[index] < 0 ? MIRRORED[`${dimension},${own.length}`].map((corner) => own[corner]) : own;
  });
  const used = [...new Set(corners.flat())].toSorted((a, b) => a - b);
  const numbers = new Map(used.map((node, index) => [node, index]));
  const renumbered = (nodes: number[]): number[] => nodes.flatMap((node) => numbers.get(node) ?? []);
  const [nodes, cells] = [used.map((node) => mesh.nodes[node]), corners.map(renumbered)];

  const { facets } = meshOf(nodes, cells);
  const outer = range(countOf(facets)).map((facet) => [...nodesOf(facets, facet)]);
  const keyOf = (facet: number[]): string => facet.toSorted((a, b) => a - b).join();
  const byKey = new Map(outer.map((facet) => [keyOf(facet), facet]));
  const boundaries = new Map<string, number[][]>();
  for (const [name, listed] of mesh.facetGroups) {
    for (const key of new Set(listed.map((facet) => keyOf(renumbered(facet)))))
      if (byKey.has(key)) addTo(boundaries, name, byKey.get(key)!);
  }
  for (const [name, listed] of mesh.nodeGroups) {
    const members = new Set(renumbered(listed));
    if (members.size === nodes.length && !/^(?:Dirichlet|Neumann)$/.test(name)) continue;
    for (const facet of outer) if (facet.every((node) => members.has(node))) addTo(boundaries, name, facet);
  }
  // The lab keeps one name for the whole boundary, and the other is no key of a plain object.
  for (const name of ["all", "__proto__"]) {
    if (boundaries.has(name)) boundaries.set(`${name} (file)`, boundaries.get(name)!).delete(name);
  }
  const byRegion = new Map<string, number[]>();
  regions.data.forEach((region, cell) => addTo(byRegion, regions.names[region], cell));
  return {
    kind: "explicit",
    nodes,
    cells,
    ...(boundaries.size > 0 && { boundaries: Object.fromEntries(boundaries) }),
    ...(byRegion.size > 1 && { regions: Object.fromEntries(byRegion) }),
  };
}
