// The struts of the confinement-shear lattice: one on each edge of a specimen's tetrahedra (Cusatis 2011, §2).
import { type ParticleMesh, TETRAHEDRON_EDGES, tetrahedronVolume } from "./mesh.ts";

export interface Struts {
  nodeCount: number;
  /** The lesser node of each strut, and the greater. */
  first: Int32Array;
  second: Int32Array;
  /** Three numbers for each, from the first node to the second. */
  normal: Float64Array;
  length: Float64Array;
  /** Σ A l is the specimen's volume. */
  area: Float64Array;
  /** Three numbers for each, from the first node to the contact point. */
  arm: Float64Array;
  /** l_c / l: the share of the length that is mortar. */
  mortarShare: Float64Array;
  /** By node. */
  volumes: Float64Array;
}

/** Each tetrahedron gives a sixth of its volume to each edge, and a quarter to each node. */
export function strutsOf(mesh: ParticleMesh): Struts {
  const { nodeCount, tetrahedra, positions, diameters } = mesh;
  const volumes = new Float64Array(nodeCount);
  const edges = new Map<number, number>();
  for (let at = 0; at < tetrahedra.length; at += 4) {
    const volume = tetrahedronVolume(mesh, at / 4);
    for (let corner = 0; corner < 4; corner++) volumes[tetrahedra[at + corner]] += volume / 4;
    for (const [from, to] of TETRAHEDRON_EDGES) {
      const [i, j] = [tetrahedra[at + from], tetrahedra[at + to]];
      const key = Math.min(i, j) * nodeCount + Math.max(i, j);
      edges.set(key, (edges.get(key) ?? 0) + volume / 6);
    }
  }
  // In order of height, so that the two struts of a SIMD pair tend to be elastic or cracked together.
  const heightOf = (key: number): number =>
    positions[3 * Math.floor(key / nodeCount) + 1] + positions[3 * (key % nodeCount) + 1];
  const keys = [...edges.keys()].sort((a, b) => heightOf(a) - heightOf(b));
  const first = Int32Array.from(keys, (key) => Math.floor(key / nodeCount));
  const second = Int32Array.from(keys, (key) => key % nodeCount);
  const [length, area, mortarShare] = [0, 1, 2].map(() => new Float64Array(keys.length));
  const [normal, arm] = [0, 1].map(() => new Float64Array(3 * keys.length));
  keys.forEach((key, strut) => {
    const [i, j] = [first[strut], second[strut]];
    const branch = [0, 1, 2].map((axis) => positions[3 * j + axis] - positions[3 * i + axis]);
    const both = diameters[i] + diameters[j];
    length[strut] = Math.hypot(...branch);
    area[strut] = edges.get(key)! / length[strut];
    mortarShare[strut] = 1 - both / 2 / length[strut];
    for (let axis = 0; axis < 3; axis++) {
      normal[3 * strut + axis] = branch[axis] / length[strut];
      arm[3 * strut + axis] = branch[axis] * (both > 0 ? diameters[i] / both : 0.5);
    }
  });
  return { nodeCount, first, second, normal, length, area, arm, mortarShare, volumes };
}
