// Cells of high degree as several of degree 1 on the same nodes, for views and files that know no others.
import { range } from "../base/arrays.ts";
import { type CellType, cellTypeOf, subcellsOf } from "./cells.ts";
import { type Connectivity, connectivityOf, countOf, type Mesh, nodesOf } from "./mesh.ts";

/** With the list that each piece is cut from, and the place of each of its nodes in the former `nodes`. */
function cutUp(
  lists: Connectivity,
  typeOf: (count: number) => CellType,
): { pieces: Connectivity; parents: number[]; places: Int32Array } {
  const parents: number[] = [];
  const { start, nodes: places } = connectivityOf(
    range(countOf(lists)).flatMap((index) =>
      subcellsOf(typeOf(nodesOf(lists, index).length)).map((piece) => {
        parents.push(index);
        return piece.map((a) => lists.start[index] + a);
      }),
    ),
  );
  return { pieces: { start, nodes: places.map((place) => lists.nodes[place]) }, parents, places };
}

/** `parents` has the former cell of each new one, and `places` where each of its nodes stood in `cells.nodes`. */
export function linearised(mesh: Mesh): { mesh: Mesh; parents: number[]; places: Int32Array } {
  const { dimension, degree, regions } = mesh;
  const { pieces: cells, parents, places } = cutUp(mesh.cells, (count) => cellTypeOf(dimension, count, degree)!);
  const facets = cutUp(mesh.facets, (count) => cellTypeOf(dimension - 1, count)!);
  const children = range(countOf(mesh.facets)).map((): number[] => []);
  facets.parents.forEach((parent, facet) => children[parent].push(facet));
  const boundaries = new Map(
    Array.from(mesh.boundaries, ([name, own]) => [name, own.flatMap((facet) => children[facet])]),
  );
  return {
    mesh: {
      ...mesh,
      degree: undefined,
      cells,
      facets: facets.pieces,
      boundaries,
      regions: regions && Int32Array.from(parents, (parent) => regions[parent]),
    },
    parents,
    places,
  };
}
