// Densities over cells or facets, integrated against the basis functions.
import { InputError } from "../base/errors.ts";
import { suggest } from "../base/text.ts";
import { massRule } from "../fem/quadrature.ts";
import type { Space, Visit } from "../fem/space.ts";
import { BASE_REGION } from "../geometry/mesh.ts";
import { componentFormulas, type ComponentSources } from "./macro-formula.ts";

/** Visits some cells or facets, with the same quadrature points each time. */
export type Walk = (visit: (visit: Visit) => void) => void;

export interface Sources {
  source: ComponentSources;
  /** By the name of a region, what takes the place of `source` there. */
  sources?: Record<string, ComponentSources>;
}

export function facetWalk(space: Space, facets: readonly number[]): Walk {
  return (visit) => space.forEachFacet(facets, massRule, visit);
}

/** By point, then axis. */
export function pointsOf(walk: Walk): number[] {
  const points: number[] = [];
  walk(({ values }) => values.x.forEach((coordinate) => points.push(coordinate)));
  return points;
}

/**
 * Adds ∫ density · φ, for one density per component at the points of the walk. With `inwards`, the one density acts
 * against the normal.
 */
export function addLoad(
  load: Float64Array,
  walk: Walk,
  densities: readonly (Float64Array | undefined)[],
  inwards = false,
): void {
  let point = 0;
  walk(({ values, unknowns }) => {
    const { nodeCount, pointCount, dimension, N, dOmega, normal } = values;
    const components = unknowns.length / nodeCount;
    for (let q = 0; q < pointCount; q++, point++) {
      for (let c = 0; c < components; c++) {
        const given = densities[inwards ? 0 : c]?.[point] ?? 0;
        const density = inwards ? -given * normal[q * dimension + c] : given;
        for (let a = 0; a < nodeCount; a++)
          load[unknowns[a * components + c]] += density * N[q * nodeCount + a] * dOmega[q];
      }
    }
  });
}

/** The load of the sources or body forces. Each formula is taken only where it holds. */
export function sourceLoad(space: Space, { source, sources = {} }: Sources, t: number): Float64Array {
  const { regions, regionNames = [BASE_REGION] } = space.mesh;
  const { components, dimension } = space.kinematics;
  const load = new Float64Array(space.size);
  const listed = Object.keys(sources);
  const ownerOf = regionNames.map((name) => listed.indexOf(name));
  [undefined, ...listed].forEach((name, place) => {
    const path = name === undefined ? ["macro", "source"] : ["macro", "sources", name];
    if (name !== undefined && !regionNames.includes(name))
      throw new InputError(`The part has no region named "${name}". ${suggest(name, regionNames)}`, { path });
    const formulas = componentFormulas(name === undefined ? source : sources[name], components, dimension, path);
    const walk: Walk = (visit) =>
      space.forEachCell(massRule, (cell) => ownerOf[regions?.[cell.index] ?? 0] === place - 1 && visit(cell));
    const points = pointsOf(walk);
    if (points.length === 0) return;
    const densities = formulas.map((formula) => formula?.at(points, t));
    if (densities.some((density) => density?.some(Boolean))) addLoad(load, walk, densities);
  });
  return load;
}
