import { range } from "../../base/arrays.ts";
import { centreOf, countOf, type Mesh, nodesOf } from "../../geometry/mesh.ts";
import { distance, type Point } from "../../geometry/polygon.ts";

const MOST_SAMPLES = 200;

/** A point that is about as far from the boundary as any, so never in a hole or a notch. */
export function innermostOf(mesh: Mesh): Point {
  const [centres, rim] = [mesh.cells, mesh.facets].map((lists) => {
    const stride = Math.ceil(countOf(lists) / MOST_SAMPLES);
    return range(Math.ceil(countOf(lists) / stride)).map((at) => centreOf(mesh, nodesOf(lists, at * stride)));
  });
  const depths = centres.map((centre) => Math.min(...rim.map((point) => distance(centre, point))));
  return centres[depths.indexOf(Math.max(...depths))];
}
