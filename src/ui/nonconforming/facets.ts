// Nonconforming functions as the view of facets takes them.
import { range, unflatten } from "../../base/arrays.ts";
import { writeCornerValues } from "../../fem/nonconforming/element.ts";
import { nextCorner } from "../../fem/nonconforming/topology.ts";
import { brokenMesh } from "../../geometry/broken.ts";
import { countOf, type Mesh, meshOf } from "../../geometry/mesh.ts";
import { inner } from "../../linalg/dense.ts";
import type { BoxFields } from "../../studies/result.ts";

/** Past so many cells, markers would hide the facets. */
const MOST_MARKED = 1300;
/** Of a larger window, a corner of so many elements a side is drawn. */
export const MOST_DRAWN = 64;

export interface Facets {
  mesh: Mesh;
  values: ArrayLike<number>;
  markers?: number[];
}

/** The midpoints of the edges of a broken mesh of quadrilaterals, each once. */
export function midpointsOf({ cells, coordinates: xy }: Mesh): number[] | undefined {
  if (countOf(cells) > MOST_MARKED) return undefined;
  const points = range(cells.nodes.length).map((side) =>
    [0, 1].map((axis) => (xy[2 * side + axis] + xy[2 * nextCorner(side) + axis]) / 2),
  );
  return [...new Map(points.map((point) => [`${point}`, point])).values()].flat();
}

/** The corrector of an open window over its solid, in periods from the window's corner. */
export function windowFacets({ box, coefficients, fields }: BoxFields): Facets | undefined {
  const [nx, ny] = box.cells;
  const centres = fields.find(({ id }) => id === "corrector")!.values;
  const [across, up] = box.cells.map((count) => Math.min(count, MOST_DRAWN));
  const places = range((across + 1) * (up + 1)).map((node) => unflatten(node, [across + 1, up + 1]));
  const cells = places.flatMap(([i, j], node) =>
    i < across && j < up && !Number.isNaN(centres[j * nx + i])
      ? [[0, 1, across + 2, across + 1].map((step) => node + step)]
      : [],
  );
  if (cells.length === 0) return undefined;
  const mesh = brokenMesh(
    meshOf(
      places.map(([i, j]) => [(i * box.size[0]) / nx, (j * box.size[1]) / ny]),
      cells,
    ),
  );
  const matrix = new Float64Array(16);
  writeCornerValues(matrix, mesh.coordinates, 0);
  const values = cells.flatMap((nodes) => {
    const own = nodes.map((node) => coefficients![places[node][1] * (nx + 1) + places[node][0]]);
    return range(4).map((corner) => inner(own, matrix.subarray(4 * corner)));
  });
  return { mesh, values, markers: midpointsOf(mesh) };
}
