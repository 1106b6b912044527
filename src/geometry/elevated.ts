import { range } from "../base/arrays.ts";
import { type CellType, cellTypeOf, withDegree } from "./cells.ts";
import { cornerWeights } from "./lattice.ts";
import { type Connectivity, connectivityOf, countOf, type Mesh, nodesOf } from "./mesh.ts";

/** The corners that a node lies between. */
type Place = { corner: number; weight: number }[];

function furtherPlaces(linear: CellType, degree: number): Place[] {
  return withDegree(linear, degree)
    .corners.slice(linear.corners.length)
    .map((xi) => cornerWeights(linear, xi).flatMap((weight, corner) => (weight > 1e-9 ? [{ corner, weight }] : [])));
}

/**
 * A mesh of degree 1 with Lagrange cells of this degree in place of its own, all straight. Its nodes, cells and facets
 * keep their numbers, so its boundaries and regions hold as they are.
 */
export function elevated<M extends Mesh>(mesh: M, degree: number): M {
  if (degree === 1) return mesh;
  const { dimension: d } = mesh;
  const coordinates = Array.from(mesh.coordinates);
  const numbers = new Map<string, number>();

  const addNode = (corners: Int32Array, place: Place): number => {
    const first = corners[place[0].corner];
    for (let axis = 0; axis < d; axis++) {
      // Steps from one corner keep a coordinate exact along a side on which it is constant.
      const start = coordinates[first * d + axis];
      coordinates.push(
        place.reduce((x, { corner, weight }) => x + weight * (coordinates[corners[corner] * d + axis] - start), start),
      );
    }
    return coordinates.length / d - 1;
  };
  const sharedNode = (corners: Int32Array, place: Place): number => {
    const key = place
      .map(({ corner, weight }) => corners[corner] * 1024 + Math.round(weight * 1000))
      .toSorted((a, b) => a - b)
      .join();
    if (!numbers.has(key)) numbers.set(key, addNode(corners, place));
    return numbers.get(key)!;
  };
  const raised = (lists: Connectivity, dimension: number): Connectivity => {
    const places: Place[][] = [];
    return connectivityOf(
      range(countOf(lists)).map((index) => {
        const corners = nodesOf(lists, index);
        const further = (places[corners.length] ??= furtherPlaces(cellTypeOf(dimension, corners.length)!, degree));
        const isInner = (place: Place): boolean => dimension === d && place.length === corners.length;
        return [...corners, ...further.map((place) => (isInner(place) ? addNode : sharedNode)(corners, place))];
      }),
    );
  };
  const cells = raised(mesh.cells, d);
  const facets = raised(mesh.facets, d - 1);
  return { ...mesh, degree, coordinates: Float64Array.from(coordinates), cells, facets };
}
