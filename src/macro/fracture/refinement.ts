// Red-green-blue refinement of P1 triangles. Old nodes keep their numbers, so that a history of displacements carries over.
import { range } from "../../base/arrays.ts";
import { connectivityOf, countOf, type Mesh, nodeAt, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { between, distance } from "../../geometry/polygon.ts";

export interface Refinement {
  mesh: Mesh;
  /** By triangle, the old one that it lies in. */
  parents: Int32Array;
  /** For each new node in turn, the ends of the old side that it halves. They follow the old nodes. */
  halved: [number, number][];
}

export interface RefinementLimits {
  /** A marked triangle whose longest side is under twice this is left alone. */
  smallest?: number;
  /** Triangles that stay as they are: none of their sides is split. */
  isKept?: (cell: number) => boolean;
}

/** The pieces of a triangle whose side from a to b is split, given the middles of its sides where they are split. */
function piecesOf([a, b, c]: number[], [ab, bc, ca]: (number | undefined)[]): number[][] {
  if (ab === undefined) return [[a, b, c]];
  if (bc !== undefined && ca !== undefined) {
    return [
      [a, ab, ca],
      [ab, b, bc],
      [ca, bc, c],
      [ab, bc, ca],
    ];
  }
  const halves = (from: number, to: number, middle?: number): number[][] =>
    middle === undefined
      ? [[from, to, ab]]
      : [
          [from, middle, ab],
          [middle, to, ab],
        ];
  return [...halves(b, c, bc), ...halves(c, a, ca)];
}

/**
 * Splits the marked triangles into four, and bisects others, by their longest side first, until no node hangs.
 * Gives nothing if the limits leave no side to split.
 */
export function refined(
  mesh: Mesh,
  marked: readonly number[],
  { smallest = 0, isKept = () => false }: RefinementLimits = {},
): Refinement | undefined {
  const nodeCount = nodeCountOf(mesh);
  const nameOf = (a: number, b: number): number => Math.min(a, b) * nodeCount + Math.max(a, b);
  const endsOf = (side: number): [number, number] => [Math.floor(side / nodeCount), side % nodeCount];
  const lengthOf = (side: number): number => distance(nodeAt(mesh, endsOf(side)[0]), nodeAt(mesh, endsOf(side)[1]));
  const triangles = range(countOf(mesh.cells)).map((cell) => [...nodesOf(mesh.cells, cell)]);
  const sides = triangles.map((nodes) => nodes.map((node, a) => nameOf(node, nodes[(a + 1) % 3])));
  const locked = new Set(sides.filter((_, cell) => isKept(cell)).flat());
  const free = sides.map((own) =>
    own.filter((side) => !locked.has(side)).toSorted((a, b) => lengthOf(b) - lengthOf(a)),
  );

  const wanted = marked.filter((cell) => free[cell].length > 0 && lengthOf(free[cell][0]) >= 2 * smallest);
  const split = new Set(wanted.flatMap((cell) => free[cell]));
  if (split.size === 0) return undefined;
  for (let before = 0; split.size > before;) {
    before = split.size;
    for (const own of free) if (own.some((side) => split.has(side))) split.add(own[0]);
  }

  const middles = new Map([...split].map((side, index) => [side, nodeCount + index]));
  const pieces = triangles.map((nodes, cell) => {
    const first = Math.max(0, sides[cell].indexOf(free[cell][0]));
    const turned = range(3).map((step) => (first + step) % 3);
    return piecesOf(
      turned.map((a) => nodes[a]),
      turned.map((a) => middles.get(sides[cell][a])),
    );
  });
  const parents = Int32Array.from(pieces.flatMap((own, cell) => own.map(() => cell)));

  const facets: number[][] = [];
  const facetsFrom = range(countOf(mesh.facets)).map((facet) => {
    const [start, end] = nodesOf(mesh.facets, facet);
    const middle = middles.get(nameOf(start, end));
    const stops = middle === undefined ? [start, end] : [start, middle, end];
    return stops.slice(1).map((stop, index) => facets.push([stops[index], stop]) - 1);
  });
  const halved = [...split].map(endsOf);
  const added = halved.flatMap(([a, b]) => between(nodeAt(mesh, a), nodeAt(mesh, b), 0.5));
  const fine: Mesh = {
    ...mesh,
    coordinates: Float64Array.from([...mesh.coordinates, ...added]),
    cells: connectivityOf(pieces.flat()),
    facets: connectivityOf(facets),
    boundaries: new Map([...mesh.boundaries].map(([name, own]) => [name, own.flatMap((facet) => facetsFrom[facet])])),
    regions: mesh.regions && parents.map((parent) => mesh.regions![parent]),
  };
  return { mesh: fine, parents, halved };
}

/** The same piecewise linear field on the refined mesh, with `width` numbers per node. */
export function prolonged({ halved }: Refinement, values: ArrayLike<number>, width = 2): Float64Array {
  const fine = new Float64Array(values.length + width * halved.length);
  fine.set(values);
  halved.forEach(([a, b], index) => {
    for (let k = 0; k < width; k++)
      fine[values.length + width * index + k] = (values[width * a + k] + values[width * b + k]) / 2;
  });
  return fine;
}
