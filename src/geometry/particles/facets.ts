// The twelve facets of each tetrahedron, which bound the rigid cells of LDPM (Rezakhani et al. 2017, §2).
import { between, distance, type Point } from "../polygon.ts";
import { cross, dot, moved } from "../space-vectors.ts";
import { centroidOf, type ParticleMesh, pointAt } from "./mesh.ts";

/** Facet f lies in tetrahedron ⌊f / 12⌋. Vectors have three entries a facet. */
export interface Facets {
  count: number;
  /** The nodes I and J that it parts, two a facet. In a small periodic cell they may be the same. */
  nodes: Int32Array;
  /** The same as points of the mesh, which in a periodic cell may be images. */
  points: Int32Array;
  /** Along the edge from I to J. */
  normals: Float64Array;
  /** Of that edge. */
  lengths: Float64Array;
  /** Projected on the normal. */
  areas: Float64Array;
  centroids: Float64Array;
  /** From I, and from J, to the centroid. */
  firstArms: Float64Array;
  secondArms: Float64Array;
  /** For drawing: the edge point, face point and tetrahedron point, nine numbers a facet. */
  corners: Float32Array;
}

export const FACETS_PER_TETRAHEDRON = 12;

/** For each facet, the corners i and j of its edge, and the corner across from its face. */
const FACET_CORNERS = [0, 1, 2, 3].flatMap((i) =>
  [0, 1, 2, 3].flatMap((j) => [0, 1, 2, 3].filter((k) => i < j && k !== i && k !== j).map((k) => [i, j, k])),
);
/** The face across from each corner. */
const FACES = [
  [1, 2, 3],
  [0, 2, 3],
  [0, 1, 3],
  [0, 1, 2],
];

/** The edge, face and tetrahedron points that lie midway in the mortar between four spheres. */
function tessellation(
  centres: readonly Point[],
  radii: readonly number[],
): { edge(i: number, j: number): Point; faces: Point[]; middle: Point } {
  const edge = (i: number, j: number): Point =>
    between(centres[i], centres[j], 0.5 + (radii[i] - radii[j]) / (2 * distance(centres[i], centres[j])));
  const midway = (i: number, target: Point): Point =>
    between(centres[i], target, 0.5 + Math.min(0.5, radii[i] / (2 * distance(centres[i], target))));
  const faces = FACES.map(([i, j, k]) => meanOf(midway(i, edge(j, k)), midway(j, edge(i, k)), midway(k, edge(i, j))));
  return { edge, faces, middle: centroidOf(faces.map((face, across) => midway(across, face))) };
}

function meanOf(a: Point, b: Point, c: Point): number[] {
  return [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3, (a[2] + b[2] + c[2]) / 3];
}

export function facetsOf(mesh: ParticleMesh): Facets {
  const count = (FACETS_PER_TETRAHEDRON * mesh.tetrahedra.length) / 4;
  const facets = {
    count,
    nodes: new Int32Array(2 * count),
    points: new Int32Array(2 * count),
    normals: new Float64Array(3 * count),
    lengths: new Float64Array(count),
    areas: new Float64Array(count),
    centroids: new Float64Array(3 * count),
    firstArms: new Float64Array(3 * count),
    secondArms: new Float64Array(3 * count),
    corners: new Float32Array(9 * count),
  };
  for (let first = 0, facet = 0; first < mesh.tetrahedra.length; first += 4) {
    const points = Array.from(mesh.tetrahedra.subarray(first, first + 4));
    const centres = points.map((point) => pointAt(mesh, point));
    const radii = points.map((point) => mesh.diameters[point] / 2);
    const { edge, faces, middle } = tessellation(centres, radii);
    for (const [i, j, across] of FACET_CORNERS) {
      const [onEdge, onFace] = [edge(i, j), faces[across]];
      const branch = moved(centres[j], centres[i], -1);
      const length = distance(centres[i], centres[j]);
      const centroid = meanOf(onEdge, onFace, middle);
      const twiceArea = cross(moved(onFace, onEdge, -1), moved(middle, onEdge, -1));
      facets.nodes[2 * facet] = mesh.nodeOf[points[i]];
      facets.nodes[2 * facet + 1] = mesh.nodeOf[points[j]];
      facets.points[2 * facet] = points[i];
      facets.points[2 * facet + 1] = points[j];
      facets.lengths[facet] = length;
      facets.areas[facet] = Math.abs(dot(twiceArea, branch)) / (2 * length);
      for (let axis = 0; axis < 3; axis++) {
        facets.normals[3 * facet + axis] = branch[axis] / length;
        facets.centroids[3 * facet + axis] = centroid[axis];
        facets.firstArms[3 * facet + axis] = centroid[axis] - centres[i][axis];
        facets.secondArms[3 * facet + axis] = centroid[axis] - centres[j][axis];
        facets.corners[9 * facet + axis] = onEdge[axis];
        facets.corners[9 * facet + 3 + axis] = onFace[axis];
        facets.corners[9 * facet + 6 + axis] = middle[axis];
      }
      facet++;
    }
  }
  return facets;
}
