// Robin boundaries, n·a∇u = α (ambient − u): heat that a part exchanges with its surroundings.
import { extent, sum } from "../base/arrays.ts";
import { InputError, type Path } from "../base/errors.ts";
import { brief, briefPoint } from "../base/text.ts";
import type { FormulaSource } from "../formula/parse.ts";
import type { Space } from "../fem/space.ts";
import { inner } from "../linalg/dense.ts";
import { entryIndex, type Pattern } from "../linalg/sparse/pattern.ts";
import { addLoad, facetWalk, pointsOf, type Walk } from "./loads.ts";
import { MacroFormula } from "./macro-formula.ts";

export interface RobinCondition {
  facets: readonly number[];
  transfer: FormulaSource;
  ambient: FormulaSource;
  path: Path;
}

/**
 * The unknown is u − `level`. A part that only exchanges heat has a nearly singular matrix, and an ambient of 293 K would
 * otherwise bury the rise above it, and its error, in rounding.
 */
export interface Exchange {
  /** The ambient value, or the middle of its range. */
  level: number;
  /** ∫ α φ */
  weights: Float64Array;
  /** ∫ α (ambient − level) φ */
  load: Float64Array;
  surfaces: { walk: Walk; alpha: Float64Array }[];
}

/** Heat per unit time, or over the whole of a run in time. What comes in equals `lost` + `stored`. */
export interface HeatBalance {
  source: number;
  flux: number;
  /** What comes in through the boundaries with a fixed value. */
  held: number;
  /** ∫ α (u − ambient) */
  lost: number;
  stored?: number;
}

/** `givenLevel` keeps the level of an earlier time. */
export function exchangeOf(
  space: Space,
  conditions: readonly RobinCondition[],
  t: number,
  givenLevel?: number,
): Exchange {
  const { dimension } = space.mesh;
  const surfaces = conditions.map(({ facets, transfer, ambient, path }) => {
    const walk = facetWalk(space, facets);
    const points = pointsOf(walk);
    const alpha = new MacroFormula(transfer, dimension, [...path, "transfer"]).at(points, t);
    const negative = alpha.findIndex((value) => value < 0);
    if (negative >= 0) {
      const point = points.slice(negative * dimension, (negative + 1) * dimension);
      const found = `${brief(alpha[negative])} at x = ${briefPoint(point)}${t > 0 ? `, t = ${brief(t)}` : ""}`;
      throw new InputError(`The transfer coefficient α cannot be negative, but is ${found}.`, {
        path: [...path, "transfer"],
        point,
      });
    }
    return { walk, alpha, ambient: new MacroFormula(ambient, dimension, [...path, "ambient"]).at(points, t) };
  });
  const level = givenLevel ?? sum(extent(surfaces.flatMap(({ ambient }) => extent(ambient)))) / 2;
  const [weights, load] = [new Float64Array(space.size), new Float64Array(space.size)];
  for (const { walk, alpha, ambient } of surfaces) {
    addLoad(weights, walk, [alpha]);
    addLoad(load, walk, [alpha.map((value, point) => value * (ambient[point] - level))]);
  }
  return { level, weights, load, surfaces };
}

/** The stiffness matrix with Rᵢⱼ = ∫ α φᵢ φⱼ added. */
export function withExchange(pattern: Pattern, stiffness: Float64Array, exchange: Exchange | undefined): Float64Array {
  if (!exchange) return stiffness;
  const matrix = stiffness.slice();
  for (const { walk, alpha } of exchange.surfaces) {
    walk(({ values: { nodeCount: n, pointCount, N, dOmega }, unknowns, firstPoint }) => {
      for (let a = 0; a < n; a++) {
        for (let b = 0; b < n; b++) {
          let entry = 0;
          for (let q = 0; q < pointCount; q++) entry += alpha[firstPoint + q] * N[q * n + a] * N[q * n + b] * dOmega[q];
          matrix[entryIndex(pattern, unknowns[a], unknowns[b])] += entry;
        }
      }
    });
  }
  return matrix;
}

/** ∫ α (u − ambient), given u − level. */
export function lossOf({ weights, load }: Exchange, rise: Float64Array): number {
  return inner(weights, rise) - sum(load);
}

/** The sum of (A u − load) over the fixed unknowns, which is the heat that it takes to hold them. */
export function heldHeat(
  { rowStart, columns }: Pattern,
  matrix: Float64Array,
  u: Float64Array,
  load: Float64Array,
  fixed: Uint8Array,
): number {
  let total = 0;
  for (let row = 0; row < fixed.length; row++) {
    if (!fixed[row]) continue;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) total += matrix[at] * u[columns[at]];
    total -= load[row];
  }
  return total;
}
