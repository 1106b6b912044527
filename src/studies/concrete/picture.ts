// What a result shows of particles. Frames belong to the result's `times`; a run in progress has only the first ones.
import type { Field } from "../result.ts";

/** What stays the same from frame to frame. Pictures may share one, and the page gets each object once. */
export interface ParticleGeometry {
  /** By node, then axis. */
  centres: Float32Array;
  /** Zero for a node on the surface. */
  radii: Float32Array;
  /** The edges of the box or the specimen: six numbers for each. */
  outline: Float32Array;
  /** The two nodes of each contact. Without `facets`, contacts are drawn as struts between them. */
  contacts?: Int32Array;
  /** The three corners of each contact's triangle: nine numbers. */
  facets?: Float32Array;
}

/** Where each frame lies in one of the result's plots. */
export interface Trace {
  plot: string;
  x: number[];
  y: number[];
}

export interface ParticlePicture {
  /** Unique in its result, and the same in every partial result. */
  id: string;
  label: string;
  geometry: ParticleGeometry;
  /** On "cells" there is a value for each contact; the one of id "opening" is the crack opening in mm. */
  fields: Field[];
  /** Three numbers for each node, in mm, with the share of the macro strain. */
  displacement?: Field;
  trace?: Trace;
  /** The hexahedron whose RVE this is. It has every frame, with zeros before the RVE was attached. */
  element?: number;
}

export interface HexahedraGeometry {
  /** By node, then axis. */
  nodes: Float32Array;
  /** Eight nodes for each, x fastest and z slowest. */
  cells: Int32Array;
}

export interface HexahedraPicture {
  id: string;
  label: string;
  geometry: HexahedraGeometry;
  /** The first frame in which each hexahedron has its RVE, or −1. */
  attachedAt: Int32Array;
  /** On "cells", such as a stress or the insertion criterion. */
  fields: Field[];
  displacement?: Field;
  trace?: Trace;
}

export interface ConcretePictures {
  particles: ParticlePicture[];
  /** The adaptive model comes first. */
  hexahedra?: HexahedraPicture[];
}

/** The twelve edges of a box. */
export function boxOutline(size: readonly number[], origin: readonly number[] = [0, 0, 0]): Float32Array {
  const corner = (bits: number): number[] => origin.map((start, axis) => start + ((bits >> axis) & 1) * size[axis]);
  const edges: number[] = [];
  for (let from = 0; from < 8; from++) {
    for (const step of [1, 2, 4]) if (!(from & step)) edges.push(...corner(from), ...corner(from | step));
  }
  return Float32Array.from(edges);
}

/** The edges of closed rings in the plane, drawn out from z = 0 to the thickness. */
export function prismOutline(rings: readonly (readonly (readonly number[])[])[], thickness: number): Float32Array {
  const edges = rings.flatMap((ring) =>
    ring.flatMap(([x, y], corner) => {
      const [nextX, nextY] = ring[(corner + 1) % ring.length];
      return [x, y, 0, nextX, nextY, 0, x, y, thickness, nextX, nextY, thickness, x, y, 0, x, y, thickness];
    }),
  );
  return Float32Array.from(edges);
}
