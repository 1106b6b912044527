import { filled, range, unflatten } from "../base/arrays.ts";
import { type CellType, cellTypeOf, cornerCountOf } from "./cells.ts";
import { countOf, type Mesh, meshOf, nodeAt, nodesOf } from "./mesh.ts";
import { between, type Point } from "./polygon.ts";

/** The children of a simplex, each corner given by the two corners of the parent that it lies between. */
const CHILDREN = [
  "00.01 01.11",
  "00.01.02 01.11.12 02.12.22 01.12.02",
  "00.01.02.03 01.11.12.13 02.12.22.23 03.13.23.33 01.02.03.13 01.12.02.13 02.03.13.23 02.13.12.23",
];

/** The reference coordinates of the nodes of each child. */
function childrenOf({ simplex, corners, dimension }: CellType): Point[][] {
  if (!simplex) {
    return range(2 ** dimension).map((child) =>
      corners.map((corner) => unflatten(child, filled(dimension, 2)).map((start, axis) => (start + corner[axis]) / 2)),
    );
  }
  return CHILDREN[dimension - 1].split(" ").map((child) => {
    const [origin, ...ends] = child.split(".").map(([a, b]) => between(corners[Number(a)], corners[Number(b)], 0.5));
    return corners.map((xi) =>
      origin.map((start, axis) => ends.reduce((x, end, k) => x + xi[k] * (end[axis] - start), start)),
    );
  });
}

/** Cuts each cell into 2^d of its own type. `basis` gives the values of a type's shape functions at a reference point. */
export function subdivided(mesh: Mesh, basis: (type: CellType, xi: Point) => number[]): Mesh {
  const { dimension, cells } = mesh;
  const points: Point[] = [];
  const numbers = new Map<string, number>();
  const tables: { own: number[]; linear: number[] }[][][] = [];
  const children = range(countOf(cells)).flatMap((cell) => {
    const nodes = nodesOf(cells, cell);
    const type = cellTypeOf(dimension, nodes.length)!;
    const linearType = cellTypeOf(dimension, cornerCountOf(type))!;
    tables[nodes.length] ??= childrenOf(type).map((child) =>
      child.map((xi) => ({ own: basis(type, xi), linear: basis(linearType, xi) })),
    );
    const places = Array.from(nodes, (node) => nodeAt(mesh, node));
    return tables[nodes.length].map((child) =>
      child.map(({ own, linear }) => {
        // Neighbours agree on a point's weights in the corners that they share.
        const key = linear
          .flatMap((weight, corner) => (weight > 0 ? [`${nodes[corner]}:${weight}`] : []))
          .toSorted()
          .join();
        if (!numbers.has(key)) {
          numbers.set(
            key,
            points.push(range(dimension).map((axis) => own.reduce((x, weight, a) => x + weight * places[a][axis], 0))) -
              1,
          );
        }
        return numbers.get(key)!;
      }),
    );
  });
  const regions =
    mesh.regions &&
    new Int32Array(children.length).map((_, child) => mesh.regions![Math.floor(child / 2 ** dimension)]);
  return { ...meshOf(points, children), regions };
}
