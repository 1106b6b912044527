import { cellTypeOf, cornerCountOf } from "./cells.ts";
import { countOf, type Mesh, nodeAt, nodesOf, typeOfCell } from "./mesh.ts";

/** The least angle that the mesher of drawings keeps, where the drawing allows. */
export const PROMISED_ANGLE = 20;
export const BIN_DEGREES = 10;

/** Angles are in degrees: between the sides of a cell, and for tetrahedra between its faces. */
export interface Quality {
  smallestAngle: number;
  largestAngle: number;
  /** The cell with the smallest angle, and the node at it. */
  worst: { cell: number; point: number[] };
  /** How many cells have their least angle in each `BIN_DEGREES` from 0 to 90. */
  histogram: number[];
}

/** The angle at node `at` between `a` and `b`; seen along the edge from `at` to `axis`, if that is not −1. */
function angleAt({ dimension, coordinates }: Mesh, at: number, a: number, b: number, axis: number): number {
  let [uu, uv, vv, uw, vw, ww] = [0, 0, 0, 0, 0, 0];
  for (let k = 0; k < dimension; k++) {
    const origin = coordinates[at * dimension + k];
    const u = coordinates[a * dimension + k] - origin;
    const v = coordinates[b * dimension + k] - origin;
    const w = axis < 0 ? 0 : coordinates[axis * dimension + k] - origin;
    uu += u * u;
    uv += u * v;
    vv += v * v;
    uw += u * w;
    vw += v * w;
    ww += w * w;
  }
  ww ||= 1;
  const cosine = (uv - (uw * vw) / ww) / Math.sqrt((uu - uw ** 2 / ww) * (vv - vw ** 2 / ww));
  return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
}

/** The corners that make each angle of a cell, in the order of the arguments of `angleAt`. */
function anglesOf(dimension: number, count: number): number[][] {
  if (dimension === 3 && count === 4)
    return ["0231", "0132", "0123", "1032", "1023", "2013"].map((row) => Array.from(row, Number));
  const faces = dimension === 3 ? cellTypeOf(3, count)!.facets : [Array.from({ length: count }, (_, corner) => corner)];
  return faces.flatMap((face) => face.map((corner, k) => [corner, face.at(k - 1)!, face[(k + 1) % face.length], -1]));
}

/** In 2D or 3D. Curved sides count as their chords. */
export function qualityOf(mesh: Mesh): Quality {
  const tables: number[][][] = [];
  const histogram = Array.from({ length: 90 / BIN_DEGREES }, () => 0);
  let [smallestAngle, largestAngle, worstCell, worstNode] = [180, 0, 0, 0];
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = nodesOf(mesh.cells, cell);
    let least = 180;
    for (const corners of (tables[nodes.length] ??= anglesOf(mesh.dimension, cornerCountOf(typeOfCell(mesh, cell))))) {
      const angle = angleAt(
        mesh,
        nodes[corners[0]],
        nodes[corners[1]],
        nodes[corners[2]],
        corners[3] < 0 ? -1 : nodes[corners[3]],
      );
      if (angle < smallestAngle) [smallestAngle, worstCell, worstNode] = [angle, cell, nodes[corners[0]]];
      largestAngle = Math.max(largestAngle, angle);
      least = Math.min(least, angle);
    }
    histogram[Math.min(histogram.length - 1, Math.floor(least / BIN_DEGREES + 1e-9))]++;
  }
  return { smallestAngle, largestAngle, worst: { cell: worstCell, point: nodeAt(mesh, worstNode) }, histogram };
}
