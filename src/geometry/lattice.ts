// Regular points of the reference cells, from which come the nodes of high degree and the pieces of pictures.
import { filled, range, stridesOf, sum, unflatten } from "../base/arrays.ts";

interface Shape {
  dimension: number;
  simplex: boolean;
}

const LOBATTO = [
  [0, 1],
  [0, 0.5, 1],
  [0, 0.5 - Math.sqrt(0.05), 0.5 + Math.sqrt(0.05), 1],
  [0, 0.5 - Math.sqrt(3 / 28), 0.5, 0.5 + Math.sqrt(3 / 28), 1],
];

/** The Gauss-Lobatto points of (0, 1) for a degree from 1 to 4. */
export function lobattoPoints(degree: number): readonly number[] {
  return LOBATTO[degree - 1];
}

/** The whole-numbered points of the reference cell scaled by `n`, the first axis running fastest. */
export function latticeOf({ dimension, simplex }: Shape, n: number): number[][] {
  const shape = filled(dimension, n + 1);
  const all = range((n + 1) ** dimension).map((flat) => unflatten(flat, shape));
  return simplex ? all.filter((steps) => sum(steps) <= n) : all;
}

/** Where a point of the lattice has its node. On a simplex that is the Lobatto grid of Blyth and Pozrikidis (2006). */
export function lobattoPoint({ dimension, simplex }: Shape, degree: number, steps: readonly number[]): number[] {
  const levels = lobattoPoints(degree);
  if (!simplex || dimension === 1) return steps.map((step) => levels[step]);
  const shares = [degree - sum(steps), ...steps].filter((step) => step > 0).map((step) => levels[step]);
  const lack = (1 - sum(shares)) / shares.length;
  return steps.map((step) => (step > 0 ? levels[step] + lack : 0));
}

/** The weight of each corner of a cell of degree 1 at the reference point `xi`. */
export function cornerWeights({ simplex, corners }: Shape & { corners: number[][] }, xi: readonly number[]): number[] {
  if (simplex) return [1 - sum(xi), ...xi];
  return corners.map((corner) => xi.reduce((total, value, axis) => total * (corner[axis] ? value : 1 - value), 1));
}

const table = (rows: string): number[][][] =>
  rows.split(" ").map((piece) => piece.split(".").map((corner) => Array.from(corner, Number)));

/** The pieces that may start at a point of the lattice, as steps from it, each positively oriented. */
const CUBE_PIECES = ["0.1", "00.10.11.01", "000.100.110.010.001.101.111.011"].map(table);
const SIMPLEX_PIECES = [
  "0.1",
  "00.10.01 10.11.01",
  "000.100.010.001 010.101.100.110 010.101.110.011 010.101.011.001 010.101.001.100 110.101.111.011",
].map(table);

/** The n^d small cells of the same shape into which the lattice cuts a cell, as numbers of its points. */
export function latticePieces(shape: Shape, n: number): number[][] {
  const points = latticeOf(shape, n);
  const strides = stridesOf(filled(shape.dimension, n + 2));
  const keyOf = (steps: readonly number[]): number => sum(steps.map((step, axis) => step * strides[axis]));
  const numbers = new Map(points.map((steps, at) => [keyOf(steps), at]));
  const pieces = (shape.simplex ? SIMPLEX_PIECES : CUBE_PIECES)[shape.dimension - 1];
  return points
    .flatMap((start) => pieces.map((piece) => piece.map((step) => numbers.get(keyOf(start) + keyOf(step)) ?? -1)))
    .filter((piece) => !piece.includes(-1));
}
