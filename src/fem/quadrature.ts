import { filled, range, unflatten } from "../base/arrays.ts";
import { scatteredPoints } from "../base/random.ts";
import type { CellType } from "../geometry/cells.ts";
import { simplexRule } from "./simplex-rules.ts";

/** Points of the reference cell, with weights that add up to its volume. */
export interface Quadrature {
  points: number[][];
  weights: number[];
}

function referenceVolume({ simplex, dimension }: CellType): number {
  return simplex ? [1, 1, 1 / 2, 1 / 6][dimension] : 1;
}

export function equalWeights(type: CellType, points: number[][]): Quadrature {
  return { points, weights: filled(points.length, referenceVolume(type) / points.length) };
}

/** The n-point Gauss-Legendre rule on (0, 1), by Newton's method on the Legendre polynomial. */
export function gaussLegendre(n: number): { point: number; weight: number }[] {
  return range(n).map((index) => {
    let x = -Math.cos((Math.PI * (index + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 12; iteration++) {
      let [previous, value] = [1, x];
      for (let k = 2; k <= n; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      slope = (n * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { point: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

/** `n` Gauss points along each axis. A simplex takes the cube's rule, collapsed onto it. */
export function gaussRule(type: CellType, n: number): Quadrature {
  const line = gaussLegendre(n);
  const rule: Quadrature = { points: [], weights: [] };
  for (let flat = 0; flat < n ** type.dimension; flat++) {
    let weight = 1;
    let room = 1;
    const point = unflatten(flat, filled(type.dimension, n)).map((index) => {
      const coordinate = room * line[index].point;
      weight *= room * line[index].weight;
      if (type.simplex) room -= coordinate;
      return coordinate;
    });
    rule.points.push(point);
    rule.weights.push(weight);
  }
  return rule;
}

const stiffnessRules = new Map<CellType, Quadrature>();

function stiffnessRuleOf(type: CellType): Quadrature {
  const { simplex, dimension, degree = 1 } = type;
  if (!simplex) return gaussRule(type, degree + 1);
  if (degree === 1) return equalWeights(type, [filled(dimension, 1 / (dimension + 1))]);
  return dimension === 1 ? gaussRule(type, degree) : simplexRule(dimension, degree);
}

/**
 * Where stiffness is sampled at degree p: (p + 1)^d Gauss points of a quad or hexahedron, and on a simplex a rule with
 * positive weights that is exact to degree max(2p − 2, p) (Ciarlet 1978, section 4.1).
 */
export function stiffnessRule(type: CellType): Quadrature {
  if (!stiffnessRules.has(type)) stiffnessRules.set(type, stiffnessRuleOf(type));
  return stiffnessRules.get(type)!;
}

/** Exact for products of two basis functions. */
export function massRule(type: CellType): Quadrature {
  return gaussRule(type, (type.degree ?? 1) + (type.simplex && type.dimension === 3 ? 2 : 1));
}

/** Evenly scattered points (a Kronecker sequence), for integrands that oscillate many times in a cell. */
export function scatteredRule(type: CellType, count: number): Quadrature {
  const shares = scatteredPoints(count, type.dimension);
  const points = range(count).map((index) => {
    const point = Array.from(shares.subarray(index * type.dimension, (index + 1) * type.dimension));
    // The gaps between sorted uniform numbers are uniform on the simplex.
    return type.simplex ? point.toSorted((a, b) => a - b).map((value, i, all) => value - (all[i - 1] ?? 0)) : point;
  });
  return equalWeights(type, points);
}
