// Particles and surface nodes, joined by tetrahedra.
import type { Point } from "../polygon.ts";
import { cross, dot, moved } from "../space-vectors.ts";

/**
 * A *node* carries unknowns; a *point* is a corner of tetrahedra. The first `nodeCount` points are the nodes. In a
 * periodic cell their images follow, each at its own unwrapped place; elsewhere there are no others.
 */
export interface ParticleMesh {
  nodeCount: number;
  /** Three for each point. */
  positions: Float64Array;
  /** For each point; zero on a surface. */
  diameters: Float64Array;
  /** For each point. */
  nodeOf: Int32Array;
  /** Four points for each, positively oriented. */
  tetrahedra: Int32Array;
  volume: number;
  /** The surface nodes of a specimen, by the names of its sides. */
  sides: Map<string, number[]>;
  /** The sides of a periodic cell, which starts at the origin. */
  period?: number[];
}

/** The pairs of corners that are a tetrahedron's edges. */
export const TETRAHEDRON_EDGES = [
  [0, 1],
  [0, 2],
  [0, 3],
  [1, 2],
  [1, 3],
  [2, 3],
] as const;

export function pointAt({ positions }: Pick<ParticleMesh, "positions">, point: number): number[] {
  return [positions[3 * point], positions[3 * point + 1], positions[3 * point + 2]];
}

export function cornersAt(points: readonly Point[], tetrahedra: Int32Array, at: number): Point[] {
  return [0, 1, 2, 3].map((corner) => points[tetrahedra[4 * at + corner]]);
}

export function volumeBetween([a, b, c, d]: readonly Point[]): number {
  return dot(cross(moved(b, a, -1), moved(c, a, -1)), moved(d, a, -1)) / 6;
}

export function tetrahedronVolume(mesh: ParticleMesh, at: number): number {
  return volumeBetween([0, 1, 2, 3].map((corner) => pointAt(mesh, mesh.tetrahedra[4 * at + corner])));
}

/** The tetrahedra that pass a test of their corners. */
export function keptTetrahedra(
  points: readonly Point[],
  tetrahedra: Int32Array,
  keeps: (corners: Point[]) => boolean,
): Int32Array {
  const kept: number[] = [];
  for (let at = 0; 4 * at < tetrahedra.length; at++)
    if (keeps(cornersAt(points, tetrahedra, at))) kept.push(...tetrahedra.subarray(4 * at, 4 * at + 4));
  return Int32Array.from(kept);
}

export function centroidOf([a, b, c, d]: readonly Point[]): number[] {
  return a.map((start, axis) => (start + b[axis] + c[axis] + d[axis]) / 4);
}

/** Whether the tetrahedra add up to the volume that they are to fill. */
export function fillsVolume(mesh: ParticleMesh): boolean {
  let total = 0;
  for (let at = 0; 4 * at < mesh.tetrahedra.length; at++) total += tetrahedronVolume(mesh, at);
  return Math.abs(total - mesh.volume) <= 1e-9 * mesh.volume;
}
