// The picture of particles and their facets. Its nodes are the mesh's points, so that periodic images move as such.
import type { Facets } from "../../geometry/particles/facets.ts";
import { type ParticleMesh, pointAt } from "../../geometry/particles/mesh.ts";
import { cross, moved } from "../../geometry/space-vectors.ts";
import { boxOutline, type ParticleGeometry } from "./picture.ts";

/** A cell has its box as the outline. Images have no sphere. */
export function facetGeometry(
  mesh: ParticleMesh,
  facets: Facets,
  outline: Float32Array = boxOutline(mesh.period ?? [0, 0, 0]),
): ParticleGeometry {
  return {
    centres: Float32Array.from(mesh.positions),
    radii: Float32Array.from(mesh.diameters, (diameter, point) => (point < mesh.nodeCount ? diameter / 2 : 0)),
    outline,
    contacts: facets.points,
    facets: facets.corners,
  };
}

/**
 * By point, from six unknowns a node. In a cell those are followed by the macro strain and curvature, which add
 * γ y + (y·κ) × y about its centre.
 */
export function pointDisplacements(mesh: ParticleMesh, unknowns: ArrayLike<number>): Float32Array {
  const { nodeOf, nodeCount, period } = mesh;
  const displacements = new Float32Array(mesh.positions.length).map(
    (_, at) => unknowns[6 * nodeOf[Math.floor(at / 3)] + (at % 3)],
  );
  if (!period) return displacements;
  const [xx, yy, zz, yz, xz, xy, ...kappa] = Array.from({ length: 15 }, (_, at) => unknowns[6 * nodeCount + at]);
  for (let point = 0; point < nodeOf.length; point++) {
    const [x, y, z] = moved(pointAt(mesh, point), period, -0.5);
    const rotation = [0, 1, 2].map((axis) => x * kappa[axis] + y * kappa[3 + axis] + z * kappa[6 + axis]);
    const bent = cross(rotation, [x, y, z]);
    displacements[3 * point] += bent[0] + xx * x + (xy * y + xz * z) / 2;
    displacements[3 * point + 1] += bent[1] + yy * y + (xy * x + yz * z) / 2;
    displacements[3 * point + 2] += bent[2] + zz * z + (xz * x + yz * y) / 2;
  }
  return displacements;
}
