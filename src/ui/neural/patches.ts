// A flat part cut into one patch for each material point: the part of its element that is nearest to it.
import { range } from "../../base/arrays.ts";
import { countOf, nodeAt, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import type { StructureFields } from "../../studies/result.ts";

type Polygon = number[][];

/** The part of a convex polygon that is nearer to `own` than to `other`. */
function nearer(polygon: Polygon, own: number[], other: number[]): Polygon {
  const beyond = polygon.map(
    ([x, y]) => (x - own[0]) ** 2 + (y - own[1]) ** 2 - (x - other[0]) ** 2 - (y - other[1]) ** 2,
  );
  return polygon.flatMap((corner, k) => {
    const next = (k + 1) % polygon.length;
    const share = beyond[k] / (beyond[k] - beyond[next]);
    const crossing = corner.map((x, axis) => x + share * (polygon[next][axis] - x));
    return [...(beyond[k] <= 0 ? [corner] : []), ...(beyond[k] * beyond[next] < 0 ? [crossing] : [])];
  });
}

export function patchesOf({ mesh, windows }: StructureFields): Polygon[] {
  const { coordinates, cellStart } = windows!;
  return range(countOf(mesh.cells)).flatMap((cell) => {
    const corners = nodesOf(mesh.cells, cell).subarray(0, typeOfCell(mesh, cell).simplex ? 3 : 4);
    const outline: Polygon = Array.from(corners, (node) => [...nodeAt(mesh, node)]);
    const points = range(cellStart[cell + 1] - cellStart[cell]).map((k) => {
      const first = 2 * (cellStart[cell] + k);
      return [coordinates[first], coordinates[first + 1]];
    });
    return points.map((own) =>
      points.reduce((patch: Polygon, other) => (other === own ? patch : nearer(patch, own, other)), outline),
    );
  });
}
