// The facet law of the Lattice Discrete Particle Model (Rezakhani, Zhou and Cusatis 2017): its constants, as
// `kernels/assembly/facets.ts` wants them.
import { extent } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import { type Arena, doublesAt, heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { latticeKernels } from "../../kernels/lattice.ts";
import { type Elasticity, ParticleBody } from "./body.ts";
import { type Lattice, NODE_SIZE } from "./lattice.ts";

/** In MPa and mm; Hc0, Hc1 and Ed are multiples of E0. */
export interface FacetMaterial {
  E0: number;
  alpha: number;
  sigmaT: number;
  rSt: number;
  lt: number;
  nt: number;
  kt: number;
  sigmaC0: number;
  Hc0: number;
  Hc1: number;
  kappaC0: number;
  kappaC1: number;
  kappaC2: number;
  kappaC3: number;
  Ed: number;
  mu0: number;
  muInf: number;
  sigmaN0: number;
}

/** From which the volumetric strain is found. */
export interface Tetrahedra {
  /** Four nodes for each. */
  nodes: ArrayLike<number>;
  /** Of those nodes' linear shape functions: twelve numbers for each. */
  gradients: ArrayLike<number>;
  /** The tetrahedron of each facet. If left out, each has twelve facets in turn. */
  ofFacet?: ArrayLike<number>;
}

/** With this many parabolas, (2ω/π)^n_t is right to about 1e-8. */
const PIECES = 512;
const TETRAHEDRON_DOUBLES = 14;

function storeCouplings(arena: Arena, nt: number): Address {
  const address = arena.doubles(3 * (PIECES + 1));
  const table = doublesAt(address, 3 * (PIECES + 1));
  const coupling = (place: number): number => {
    const share = (place / PIECES) ** 4;
    return ((2 * Math.atan2(share, 1 - share)) / Math.PI) ** nt;
  };
  for (let piece = 0; piece < PIECES; piece++) {
    const [start, middle, end] = [piece, piece + 0.5, piece + 1].map(coupling);
    table.set([start, 4 * middle - 3 * start - end, 2 * (start + end) - 4 * middle], 3 * piece);
  }
  table[3 * PIECES] = 1;
  return address;
}

function storeTetrahedra(arena: Arena, lattice: Lattice, { nodes, gradients, ofFacet }: Tetrahedra): Address {
  const count = nodes.length / 4;
  const start = arena.doubles(TETRAHEDRON_DOUBLES * count);
  const heap = heapDoubles();
  const integers = new Int32Array(heap.buffer);
  for (let own = 0; own < count; own++) {
    const at = start / 8 + TETRAHEDRON_DOUBLES * own;
    for (let corner = 0; corner < 4; corner++) integers[2 * at + corner] = 8 * NODE_SIZE * nodes[4 * own + corner];
    for (let entry = 0; entry < 12; entry++) heap[at + 2 + entry] = gradients[12 * own + entry];
  }
  const addressOf = (facet: number): Address =>
    start + 8 * TETRAHEDRON_DOUBLES * (ofFacet?.[facet] ?? Math.floor(facet / 12));
  return arena.integers(lattice.contactOf.map(addressOf));
}

/** The least σ0 of Eq. 3 over all directions. */
function leastStrength({ alpha, sigmaT, rSt }: FacetMaterial): number {
  const k = (4 * alpha) / rSt ** 2;
  return k <= 2 ? sigmaT : (2 * sigmaT * Math.sqrt(k - 1)) / k;
}

export function facetElasticity({ E0, alpha, Ed }: FacetMaterial): Elasticity {
  return { modulus: () => E0, alpha, stiffening: Math.max(1, Ed) };
}

/** One material on one lattice. Any number of bodies may share it. */
export class FacetLaw {
  readonly lattice: Lattice;
  readonly elasticity: Elasticity;
  private readonly record: Address;

  /** `path` says where the case gives the material. */
  constructor(arena: Arena, lattice: Lattice, material: FacetMaterial, tetrahedra: Tetrahedra, path: Path = ["facet"]) {
    const { E0, alpha, sigmaT, rSt, lt, nt, kt, sigmaC0, Hc0, Hc1, Ed, mu0, muInf, sigmaN0 } = material;
    const { length } = lattice.contacts;
    const [, longest] = extent(length);
    if (!(lt > longest)) {
      const reason = `The characteristic length must exceed the longest distance between particles, ${brief(longest)} mm`;
      throw new InputError(`${reason}, or a facet stores more energy than its crack can absorb.`, {
        path: [...path, "lt"],
      });
    }
    this.lattice = lattice;
    this.elasticity = facetElasticity(material);
    const addresses = [
      storeCouplings(arena, nt),
      lattice.bySlot(arena, (facet) => (2 * E0) / (lt / length[facet] - 1)),
      storeTetrahedra(arena, lattice, tetrahedra),
      8 * lattice.macroAt,
      lattice.tripleBytes,
    ];
    const constants = [
      [E0, alpha, sigmaT, rSt * sigmaT, kt],
      [sigmaC0, Hc0 * E0, Hc1 * E0, material.kappaC0, material.kappaC1, material.kappaC2, material.kappaC3, Ed * E0],
      [mu0, muInf, sigmaN0],
      [(leastStrength(material) / E0) ** 2, PIECES],
    ].flat();
    this.record = arena.doubles(constants.length + addresses.length);
    doublesAt(this.record, constants.length).set(constants);
    new Int32Array(heapDoubles().buffer, this.record + 8 * constants.length).set(addresses);
  }

  /** A body of virgin facets. */
  newBody(arena: Arena): ParticleBody {
    const length = 3 * this.lattice.slotCount;
    const history = arena.doubles(length);
    return new ParticleBody(arena, this.lattice, {
      elasticity: this.elasticity,
      history: () => doublesAt(history, length),
      respond: ({ position, strain, before, traction }) =>
        latticeKernels.facetTractions(this.record, position, strain, before, traction, history),
    });
  }
}
