// A drawn specimen as equal bricks, each of which is to be as large as its cell of particles.
import { product, range, unflatten } from "../../base/arrays.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { brief, briefPoint, grouped } from "../../base/text.ts";
import type { Slab } from "../../geometry/particles/slab.ts";
import type { Point } from "../../geometry/polygon.ts";

export interface BrickMesh {
  count: number;
  /** The sides of every brick. */
  edges: number[];
  /** By node, then axis. */
  nodes: Float64Array;
  /** Eight nodes for each brick, x fastest and z slowest. */
  cells: Int32Array;
  /** Each brick's column, row and layer in the grid. */
  places: number[][];
  centres: number[][];
  /** Six for each brick: the one before and the one after it along each axis, or −1. */
  neighbours: Int32Array;
  /** The sides of the staircase that stands for the outline, each with its nodes through the thickness. */
  border: { from: Point; to: Point; nodes: number[] }[];
}

export const MAX_BRICKS = 20_000;
const MAX_COLUMNS = 1e6;
/** A square's sides: the step to its neighbour, and its two corners. */
const SIDES = [
  { step: [0, -1], corners: [0, 1] },
  { step: [1, 0], corners: [1, 3] },
  { step: [0, 1], corners: [3, 2] },
  { step: [-1, 0], corners: [2, 0] },
];

/** The grid divides the specimen's box into bricks as near to cubes of `size` as can be. Those with their centre inside are kept. */
export function brickMesh(slab: Slab, size: number, path: Path): BrickMesh {
  const shape = range(3).map((axis) => Math.max(1, Math.round((slab.max[axis] - slab.min[axis]) / size)));
  const edges = shape.map((count, axis) => (slab.max[axis] - slab.min[axis]) / count);
  const [columns, rows, layers] = shape;
  const expected = slab.volume / product(edges);
  if (expected > MAX_BRICKS || columns * rows > MAX_COLUMNS) {
    const reason = `Hexahedra of ${brief(size)} mm would number about ${grouped(Math.round(expected))} in a grid of ${shape.join(" × ")}`;
    throw new InputError(`${reason}; the most is ${grouped(MAX_BRICKS)}. Enlarge the RVE or shrink the specimen.`, {
      path,
    });
  }
  const pointOf = (place: readonly number[]): number[] => place.map((at, axis) => slab.min[axis] + at * edges[axis]);
  const centreOf = (place: readonly number[]): number[] => pointOf(place.map((at) => at + 0.5));
  const squares = range(columns * rows)
    .map((flat) => unflatten(flat, [columns, rows]))
    .filter((place) => slab.contains(...(centreOf(place) as [number, number])));
  if (squares.length === 0) {
    throw new InputError(`No hexahedron of ${brief(size)} mm has its centre inside the outline.`, { path });
  }
  const squareAt = new Map(squares.map((place, square) => [String(place), square]));
  const neighbourOf = ([i, j]: number[], step: number[]): number | undefined =>
    squareAt.get(String([i + step[0], j + step[1]]));

  const pieces = new DisjointSets(squares.length);
  squares.forEach((place, own) => SIDES.forEach(({ step }) => pieces.join(own, neighbourOf(place, step) ?? own)));
  const loose = squares.find((_, square) => pieces.find(square) !== 0);
  if (loose) {
    const point = centreOf(loose);
    const reason = `As hexahedra of ${brief(size)} mm the specimen falls into pieces; one lies at ${briefPoint(point)}.`;
    throw new InputError(`${reason} Join them, or widen the neck between them.`, { path, point });
  }

  const numbers = new Map<string, number>();
  const nodes: number[] = [];
  const nodeAt = (place: number[]): number => {
    if (!numbers.has(String(place))) numbers.set(String(place), nodes.push(...pointOf(place)) / 3 - 1);
    return numbers.get(String(place))!;
  };
  const cornerOf = (place: number[], corner: number): number[] => place.map((at, axis) => at + ((corner >> axis) & 1));
  const places = range(layers).flatMap((layer) => squares.map((place) => [...place, layer]));
  const cells = Int32Array.from(places.flatMap((place) => range(8).map((corner) => nodeAt(cornerOf(place, corner)))));
  const border = squares.flatMap((place) =>
    SIDES.filter(({ step }) => neighbourOf(place, step) === undefined).map(({ corners }) => {
      const ends = corners.map((corner) => cornerOf(place, corner));
      const through = ends.flatMap((end) => range(layers + 1).map((level) => nodeAt([...end, level])));
      return { from: pointOf(ends[0]), to: pointOf(ends[1]), nodes: through };
    }),
  );
  const centres = places.map(centreOf);
  const brickAt = new Map(places.map((place, brick) => [String(place), brick]));
  const neighbours = Int32Array.from(
    places.flatMap((place) =>
      place.flatMap((at, axis) => [at - 1, at + 1].map((next) => brickAt.get(String(place.with(axis, next))) ?? -1)),
    ),
  );
  return { count: places.length, edges, nodes: Float64Array.from(nodes), cells, places, centres, neighbours, border };
}
