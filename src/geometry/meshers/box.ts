import { product, range, stridesOf, unflatten } from "../../base/arrays.ts";
import { cubeOf } from "../cells.ts";
import { type Mesh, meshOf } from "../mesh.ts";

/** A line, quad or hexahedron cut into simplices along its main diagonal, so that neighbours match. */
const SIMPLICES = [
  [[0, 1]],
  [
    [0, 1, 2],
    [0, 2, 3],
  ],
  [
    [0, 1, 2, 6],
    [0, 2, 3, 6],
    [0, 3, 7, 6],
    [0, 7, 4, 6],
    [0, 4, 5, 6],
    [0, 5, 1, 6],
  ],
];

export function boxLattice(
  origin: readonly number[],
  size: readonly number[],
  counts: readonly number[],
): { points: number[][]; cubes: number[][] } {
  const shape = counts.map((count) => count + 1);
  const strides = stridesOf(shape);
  const points = range(product(shape)).map((node) =>
    unflatten(node, shape).map((index, axis) => origin[axis] + size[axis] * (index / counts[axis])),
  );
  const nodeOf = (index: number[]): number => index.reduce((node, step, axis) => node + step * strides[axis], 0);
  const corners = cubeOf(counts.length).corners.map(nodeOf);
  const cubes = range(product(counts)).map((cell) => {
    const first = nodeOf(unflatten(cell, counts));
    return corners.map((corner) => first + corner);
  });
  return { points, cubes };
}

export function boxMesh(
  origin: readonly number[],
  size: readonly number[],
  counts: readonly number[],
  simplices: boolean,
): Mesh {
  const { points, cubes } = boxLattice(origin, size, counts);
  const split = (cube: number[]): number[][] => SIMPLICES[counts.length - 1].map((cut) => cut.map((i) => cube[i]));
  return meshOf(points, simplices ? cubes.flatMap(split) : cubes);
}
