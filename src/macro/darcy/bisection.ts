// Conforming refinement of triangles by their longest sides (Rivara 1984), across periodic boundaries too.
import { range } from "../../base/arrays.ts";
import { basisAt } from "../../fem/shape-functions.ts";
import { elevated } from "../../geometry/elevated.ts";
import {
  type Connectivity,
  connectivityOf,
  countOf,
  type Mesh,
  nodeAt,
  nodesOf,
  typeOfCell,
} from "../../geometry/mesh.ts";
import { distance } from "../../geometry/polygon.ts";
import type { BoundaryCondition } from "../conditions.ts";
import { periodicMasters } from "../periodic.ts";

/** The straight mesh of degree 2 on the same corners, whose further nodes name the sides. */
export interface Sides {
  halved: Mesh;
  /** Of such a node, the one that it shares with its periodic partner. */
  nameOf(middle: number): number;
}

export function sidesOfMesh(mesh: Mesh, boundary: readonly BoundaryCondition[]): Sides {
  const firsts = (lists: Connectivity, count: number): Connectivity =>
    connectivityOf(range(countOf(lists)).map((index) => [...nodesOf(lists, index).subarray(0, count)]));
  const [cells, facets] = [firsts(mesh.cells, 3), firsts(mesh.facets, 2)];
  const coordinates = mesh.coordinates.slice(0, 2 * (1 + cells.nodes.reduce((most, node) => Math.max(most, node))));
  const halved = elevated({ ...mesh, degree: undefined, coordinates, cells, facets }, 2);
  const masters = periodicMasters(halved, boundary);
  return { halved, nameOf: (middle) => masters?.[middle] ?? middle };
}

/** Splits the marked triangles, and those others that conformity asks for. Curved sides keep their shape. */
export function bisected(mesh: Mesh, { halved, nameOf }: Sides, marked: readonly number[]): Mesh {
  const all = range(countOf(mesh.cells)).map((cell) => nodesOf(halved.cells, cell));
  const longest = all.map((nodes) => {
    const lengths = range(3).map((side) =>
      distance(nodeAt(halved, nodes[side]), nodeAt(halved, nodes[(side + 1) % 3])),
    );
    return lengths.indexOf(Math.max(...lengths));
  });
  const split = new Set(marked.map((cell) => nameOf(all[cell][3 + longest[cell]])));
  const isSplit = (middle: number): boolean => split.has(nameOf(middle));
  for (let before = 0; split.size > before;) {
    before = split.size;
    all.forEach((nodes, cell) => nodes.subarray(3).some(isSplit) && split.add(nameOf(nodes[3 + longest[cell]])));
  }

  const children = all.flatMap((nodes, parent) => {
    const [a, b, c] = range(3).map((step) => (longest[parent] + step) % 3);
    const halves = (first: number, second: number, middle: number): number[][] =>
      isSplit(nodes[middle])
        ? [
            [first, middle, 3 + a],
            [middle, second, 3 + a],
          ]
        : [[first, second, 3 + a]];
    const pieces = isSplit(nodes[3 + a]) ? [...halves(b, c, 3 + b), ...halves(c, a, 3 + c)] : [[0, 1, 2]];
    return pieces.map((corners) => ({ parent, corners }));
  });
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1;
  const cells = children.map(({ parent, corners }) => corners.map((corner) => numberOf(all[parent][corner])));
  const facets: number[][] = [];
  const facetsFrom = range(countOf(mesh.facets)).map((facet) => {
    const [start, end, middle] = nodesOf(halved.facets, facet);
    const pieces = isSplit(middle)
      ? [
          [start, middle],
          [middle, end],
        ]
      : [[start, end]];
    return pieces.map((piece) => facets.push(piece.map(numberOf)) - 1);
  });
  const linear: Mesh = {
    ...mesh,
    degree: undefined,
    coordinates: Float64Array.from([...numbers.keys()].flatMap((node) => nodeAt(halved, node))),
    cells: connectivityOf(cells),
    facets: connectivityOf(facets),
    boundaries: new Map([...mesh.boundaries].map(([name, own]) => [name, own.flatMap((facet) => facetsFrom[facet])])),
    regions: mesh.regions && Int32Array.from(children, ({ parent }) => mesh.regions![parent]),
  };
  return mesh.degree ? shapedLike(elevated(linear, mesh.degree), mesh, halved, children) : linear;
}

/** Places each child's nodes by its parent's map. */
function shapedLike(fine: Mesh, coarse: Mesh, halved: Mesh, children: { parent: number; corners: number[] }[]): Mesh {
  const type = typeOfCell(coarse, 0);
  const places = typeOfCell(halved, 0).corners;
  const tables = new Map<string, number[][]>();
  children.forEach(({ parent, corners }, child) => {
    const [a, b, c] = corners.map((corner) => places[corner]);
    const inParent = ([s, t]: number[]): number[] =>
      a.map((own, axis) => (1 - s - t) * own + s * b[axis] + t * c[axis]);
    if (!tables.has(corners.join()))
      tables.set(
        corners.join(),
        type.corners.map((xi) => basisAt(type, inParent(xi)).values),
      );
    const from = nodesOf(coarse.cells, parent);
    tables.get(corners.join())!.forEach((weights, own) => {
      for (let axis = 0; axis < 2; axis++) {
        const place = weights.reduce((total, weight, k) => total + weight * coarse.coordinates[2 * from[k] + axis], 0);
        fine.coordinates[2 * nodesOf(fine.cells, child)[own] + axis] = place;
      }
    });
  });
  return fine;
}
