// The continuous function that a field on a broken plane mesh jumps about.
import { range } from "../../base/arrays.ts";
import { interpolate } from "../../fem/locate.ts";
import { countOf, type Mesh, meshBounds, nodeAt, nodeCountOf, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { between, distance, distanceToSegment } from "../../geometry/polygon.ts";

/** Points this near to each other, as a share of the part's size, are one. */
const TOUCHING = 1e-8;

interface Side {
  cell: number;
  /** Numbers within the cell: the two ends, then the nodes between them. */
  facet: number[];
  ends: number[][];
  length: number;
}

/** For each node, the first of those that stand in the same place. */
function placesOf(mesh: Mesh, gap: number): Int32Array {
  const firsts = new Map<string, number>();
  // The offset keeps round coordinates away from the borders between two keys.
  const keyOf = (x: number): number => Math.floor(x / gap + 0.318);
  return new Int32Array(nodeCountOf(mesh)).map((_, node) => {
    const key = `${keyOf(mesh.coordinates[2 * node])} ${keyOf(mesh.coordinates[2 * node + 1])}`;
    if (!firsts.has(key)) firsts.set(key, node);
    return firsts.get(key)!;
  });
}

/** The sides that no other cell has from end to end, the longest first. */
function unmatchedSides(mesh: Mesh, places: Int32Array): Side[] {
  const open = new Map<number, { cell: number; facet: number[] }>();
  for (const cell of range(countOf(mesh.cells))) {
    const nodes = nodesOf(mesh.cells, cell);
    for (const facet of typeOfCell(mesh, cell).facets) {
      const [a, b] = [places[nodes[facet[0]]], places[nodes[facet[1]]]];
      const key = Math.min(a, b) * places.length + Math.max(a, b);
      if (!open.delete(key)) open.set(key, { cell, facet });
    }
  }
  return Array.from(open.values(), ({ cell, facet }) => {
    const ends = facet.slice(0, 2).map((a) => nodeAt(mesh, nodesOf(mesh.cells, cell)[a]));
    return { cell, facet, ends, length: distance(ends[0], ends[1]) };
  }).toSorted((a, b) => b.length - a.length);
}

/** At each node, the mean over the cells that meet there. A hanging node follows the long side that it lies on. */
export function continuousPart(mesh: Mesh, values: ArrayLike<number>): Float64Array {
  const { min, max } = meshBounds(mesh);
  const gap = TOUCHING * distance(min, max);
  const places = placesOf(mesh, gap);
  const [means, counts] = [new Float64Array(places.length), new Int32Array(places.length)];
  places.forEach((place, node) => (means[place] += (values[node] - means[place]) / ++counts[place]));

  const sides = unmatchedSides(mesh, places);
  const loose = new Set(sides.flatMap(({ cell, facet }) => facet.map((a) => places[nodesOf(mesh.cells, cell)[a]])));
  const { coordinates } = mesh;
  for (const { cell, facet, ends, length } of sides) {
    const type = typeOfCell(mesh, cell);
    const nodes = nodesOf(mesh.cells, cell).map((node) => places[node]);
    for (const place of loose) {
      const off = distanceToSegment(coordinates[2 * place], coordinates[2 * place + 1], ends[0], ends[1]);
      if (off > gap || nodes.includes(place)) continue;
      const share = distance(ends[0], nodeAt(mesh, place)) / length;
      const xi = [...between(type.corners[facet[0]], type.corners[facet[1]], share)];
      [means[place]] = interpolate({ cell, type, nodes, xi }, means, 1);
    }
  }
  return Float64Array.from(places, (place) => means[place]);
}
