// The Lattice Discrete Particle Model on one mesh, be it a periodic cell or a specimen.
import { type Facets, facetsOf } from "../../geometry/particles/facets.ts";
import { type ParticleMesh, pointAt } from "../../geometry/particles/mesh.ts";
import { cross, dot, moved, scaled } from "../../geometry/space-vectors.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Inertia } from "../../linalg/inertia.ts";
import { FacetLaw, type FacetMaterial, type Tetrahedra } from "./facet-law.ts";
import { scaledInertia } from "./inertia.ts";
import { Lattice } from "./lattice.ts";

export function tetrahedraOf(mesh: ParticleMesh): Tetrahedra {
  const { tetrahedra, nodeOf } = mesh;
  const gradients = new Float64Array(3 * tetrahedra.length);
  for (let first = 0; first < tetrahedra.length; first += 4) {
    const origin = pointAt(mesh, tetrahedra[first]);
    const [a, b, c] = [1, 2, 3].map((corner) => moved(pointAt(mesh, tetrahedra[first + corner]), origin, -1));
    const normals = [cross(b, c), cross(c, a), cross(a, b)];
    const inverse = 1 / dot(a, normals[0]);
    gradients.set(scaled(moved(moved(normals[0], normals[1]), normals[2]), -inverse), 3 * first);
    normals.forEach((normal, corner) => gradients.set(scaled(normal, inverse), 3 * (first + corner + 1)));
  }
  return { nodes: tetrahedra.map((point) => nodeOf[point]), gradients };
}

/** It holds no state, so any number of bodies (`law.newBody`) may share it. */
export class FacetModel {
  readonly mesh: ParticleMesh;
  readonly material: FacetMaterial;
  readonly facets: Facets;
  readonly lattice: Lattice;
  readonly law: FacetLaw;
  private scaled?: Inertia;

  /** A cell that is `curved` also takes a macro curvature, at some cost. */
  constructor(arena: Arena, mesh: ParticleMesh, material: FacetMaterial, { curved = false } = {}) {
    const { period, nodeCount } = mesh;
    const facets = facetsOf(mesh);
    const contacts = {
      nodeCount,
      first: new Int32Array(facets.count).map((_, facet) => facets.nodes[2 * facet]),
      second: new Int32Array(facets.count).map((_, facet) => facets.nodes[2 * facet + 1]),
      normal: facets.normals,
      length: facets.lengths,
      area: facets.areas,
      arm: facets.firstArms,
    };
    const places = period && curved ? facets.centroids.map((place, at) => place - period[at % 3] / 2) : undefined;
    this.mesh = mesh;
    this.material = material;
    this.facets = facets;
    this.lattice = new Lattice(arena, contacts, { cell: period !== undefined, places });
    this.law = new FacetLaw(arena, this.lattice, material, tetrahedraOf(mesh));
  }

  /** Artificial masses, with which a step of 1 is stable. */
  get inertia(): Inertia {
    return (this.scaled ??= scaledInertia(this.lattice, this.law.elasticity));
  }
}
