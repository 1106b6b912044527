import { InputError, type Path } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { type Mesh, meshOf } from "../mesh.ts";
import { boundsOf, distance, edgesOf, type Ring, signedArea } from "../polygon.ts";
import { checkOutline, edgeName, ringName } from "./outline.ts";
import { type DrawnEdge, refine } from "./refinement.ts";
import { OUTSIDE } from "./triangulation.ts";

/** Each with the part on its left. */
function namedEdges(rings: readonly Ring[]): (DrawnEdge & { names: string[] })[] {
  let count = 0;
  return rings.flatMap((vertices, ring) => {
    const first = (count += vertices.length) - vertices.length;
    const partOnLeft = signedArea(vertices) > 0 === (ring === 0);
    return vertices.map((_, index) => {
      const ends = [first + index, first + ((index + 1) % vertices.length)];
      const [from, to] = partOnLeft ? ends : ends.toReversed();
      return { from, to, left: 0, right: OUTSIDE, names: [edgeName(ring, index), ringName(ring)] };
    });
  });
}

/** Triangles with sides of about `size` in a polygon with holes. Edges are named by `edgeName` and `ringName`. */
export function polygonMesh(outline: Ring, holes: readonly Ring[], size: number, path: Path): Mesh {
  const rings = [outline, ...holes];
  checkOutline(rings, path);
  const tooFine = new InputError(
    `The mesh would have more than the limit of ${grouped(LIMITS.macroCells)} triangles. ` +
      "Choose a larger size, or widen the narrowest gaps of the outline.",
    { path: [...path, "size"] },
  );
  const area = holes.reduce((rest, hole) => rest - Math.abs(signedArea(hole)), Math.abs(signedArea(outline)));
  const perimeter = rings.flatMap(edgesOf).reduce((total, [a, b]) => total + distance(a, b), 0);
  if (area / (0.433 * size ** 2) + perimeter / size > LIMITS.macroCells) throw tooFine;

  const { min, max } = boundsOf(outline);
  const unit = Math.min(size, distance(min, max));
  const drawn = rings.flat();
  const edges = namedEdges(rings);
  const refined = refine({ corners: drawn.map(([x, y]) => [(x - min[0]) / unit, (y - min[1]) / unit]), edges });
  if (!refined) throw tooFine;

  const points = refined.points.map(([x, y], node) => drawn[node] ?? [min[0] + x * unit, min[1] + y * unit]);
  const names = new Map(refined.segments.map(({ from, edge }) => [from, edges[edge].names]));
  return meshOf(points, refined.triangles, ([from]) => names.get(from)!);
}
