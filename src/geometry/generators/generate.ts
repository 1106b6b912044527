import { filled } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { ellipsoids } from "./ellipsoids.ts";
import { gaussianCut, gyroid } from "./level-sets.ts";
import { particles } from "./particles.ts";
import { type Layout, type Pattern, type PatternName, refuse } from "./pattern.ts";
import { checkerboard, hexagonal, laminate } from "./regular.ts";
import { voronoi } from "./voronoi.ts";

/** The dimensions in which each pattern exists. */
export const PATTERN_DIMENSIONS: Record<PatternName, number[]> = {
  discs: [1, 2, 3],
  spheres: [3],
  fibres: [2, 3],
  ellipsoids: [2, 3],
  voronoi: [1, 2, 3],
  laminate: [1, 2, 3],
  checkerboard: [1, 2, 3],
  honeycomb: [2, 3],
  "re-entrant": [2, 3],
  gyroid: [2, 3],
  gaussian: [1, 2, 3],
};

/** The sides of the cell if the case gives none. Those of the lattices make a honeycomb of 30° regular. */
export function naturalPeriod(pattern: PatternName, dimension: number): number[] {
  const hexagons = pattern === "honeycomb" || pattern === "re-entrant";
  return hexagons ? [1, Math.sqrt(3), 0.25].slice(0, dimension) : filled(dimension, 1);
}

function layoutOf(spec: Pattern, period: readonly number[]): Layout {
  const dimensions = PATTERN_DIMENSIONS[spec.pattern];
  if (!dimensions.includes(period.length))
    refuse("pattern", `The pattern "${spec.pattern}" needs a ${dimensions.join("D or ")}D cell.`);
  if (Math.max(...period) > 1000 * Math.min(...period))
    refuse("period", "The sides of a generated cell may differ by a factor of at most 1000.");
  switch (spec.pattern) {
    case "ellipsoids":
      return ellipsoids(spec, period);
    case "voronoi":
      return voronoi(spec, period);
    case "laminate":
      return laminate(spec, period);
    case "checkerboard":
      return checkerboard(spec, period);
    case "honeycomb":
    case "re-entrant":
      return hexagonal(spec, period);
    case "gyroid":
      return gyroid(spec, period);
    case "gaussian":
      return gaussianCut(spec, period);
    default:
      return particles(spec, period);
  }
}

const KEPT_LAYOUTS = 16;
/** Refusals are kept too, since finding that particles jam is the slowest outcome. */
const kept = new Map<string, Layout | InputError>();

export function generate(spec: Pattern, period: readonly number[]): Layout {
  const key = JSON.stringify([spec, period]);
  if (!kept.has(key)) {
    if (kept.size >= KEPT_LAYOUTS) kept.delete(kept.keys().next().value!);
    try {
      kept.set(key, layoutOf(spec, period));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      kept.set(key, error);
    }
  }
  const outcome = kept.get(key)!;
  if (outcome instanceof InputError) throw outcome;
  return outcome;
}
