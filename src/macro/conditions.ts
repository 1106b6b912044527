import { sum } from "../base/arrays.ts";
import { InputError, type Path } from "../base/errors.ts";
import { suggest } from "../base/text.ts";
import type { FormulaSource } from "../formula/parse.ts";
import type { Space } from "../fem/space.ts";
import { centreOf, type Mesh, nodeAt, nodesOf } from "../geometry/mesh.ts";
import { type Exchange, exchangeOf, type RobinCondition } from "./exchange.ts";
import { addLoad, facetWalk, pointsOf, sourceLoad, type Sources } from "./loads.ts";
import { componentFormulas, type ComponentSources, MacroFormula, usesTime } from "./macro-formula.ts";

/** Where entries overlap, the later value holds and loads add up. */
export interface BoundaryCondition {
  on: string | string[];
  /** Keeps the facets at whose centre this is not zero. */
  where?: FormulaSource;
  value?: ComponentSources;
  /** n·a∇u, so heat that flows in counts as positive. */
  flux?: FormulaSource;
  /** α of a Robin condition, which adds α (ambient − u) to the flux. */
  transfer?: FormulaSource;
  ambient?: FormulaSource;
  traction?: ComponentSources;
  /** Pushes on the surface. */
  pressure?: FormulaSource;
  /** The boundary that this one is joined to. */
  periodic?: string;
}

export interface Conditions extends Sources {
  boundary: BoundaryCondition[];
}

/** The data of a problem on the unknowns of a space. */
export interface Loading {
  fixed: Uint8Array;
  /** Zero where not fixed. */
  prescribed: Float64Array;
  /** Without the part of the Robin boundaries, which `exchange` holds. */
  load: Float64Array;
  exchange?: Exchange;
  /** For conduction, the heat that the sources and the given fluxes put in. */
  power: { source: number; flux: number };
  warnings: string[];
}

const DATA_KEYS = ["value", "flux", "transfer", "ambient", "traction", "pressure"] as const;

export function dependsOnTime({ source, sources = {}, boundary }: Conditions): boolean {
  return usesTime([source, Object.values(sources), boundary.map((entry) => DATA_KEYS.map((key) => entry[key]))]);
}

export function facetsOf(mesh: Mesh, { on, where }: BoundaryCondition, path: Path): number[] {
  const named = [on].flat().flatMap((name) => {
    const facets = mesh.boundaries.get(name);
    if (facets) return facets;
    const advice = suggest(name, [...mesh.boundaries.keys()]);
    throw new InputError(`The mesh has no boundary named "${name}". ${advice}`, { path: [...path, "on"] });
  });
  const facets = [...new Set(named)];
  if (facets.length === 0) {
    const problem = `Other shapes hide "${[on].flat().join('", "')}", so it is not on the boundary.`;
    throw new InputError(`${problem} Uncover it, or remove its support or load.`, { path: [...path, "on"] });
  }
  if (where === undefined) return facets;
  const centres = facets.flatMap((facet) => centreOf(mesh, nodesOf(mesh.facets, facet)));
  const chosen = new MacroFormula(where, mesh.dimension, [...path, "where"]).at(centres);
  if (chosen.every((value) => value === 0)) {
    throw new InputError("This holds nowhere on the named boundary.", { path: [...path, "where"] });
  }
  return facets.filter((_, index) => chosen[index] !== 0);
}

function checkKeys({ kinematics: { kind, dimension } }: Space, condition: BoundaryCondition, path: Path): void {
  const loads = kind === "conduction" ? ["flux", "transfer"] : dimension > 1 ? ["traction", "pressure"] : ["traction"];
  const allowed = ["value", ...loads];
  const given = DATA_KEYS.filter((key) => condition[key] !== undefined);
  const advice = `Give ${allowed.map((key) => `"${key}"`).join(" or ")}.`;
  if (given.length === 0 && condition.periodic === undefined)
    throw new InputError(`The condition says nothing. ${advice}`, { path });
  if (kind !== "conduction" && (condition.transfer ?? condition.ambient) !== undefined) {
    throw new InputError(`A Robin condition is for conduction; there is no elastic foundation. ${advice}`, {
      path: [...path, condition.transfer === undefined ? "ambient" : "transfer"],
    });
  }
  if (condition.ambient !== undefined && condition.transfer === undefined)
    throw new InputError('An ambient value needs a transfer coefficient, "transfer".', { path: [...path, "ambient"] });
  const foreign = given.find((key) => key !== "ambient" && !allowed.includes(key));
  if (foreign) {
    throw new InputError(`"${foreign}" has no meaning for ${dimension}D ${kind}. ${advice}`, {
      path: [...path, foreign],
    });
  }
}

/** `level` is that of the Robin boundaries, if it is to stay as it was at an earlier time. */
export function loadingOf(space: Space, conditions: Conditions, t = 0, level?: number): Loading {
  const { boundary } = conditions;
  const { mesh, size } = space;
  const { components, dimension } = space.kinematics;
  const loading = {
    fixed: new Uint8Array(size),
    prescribed: new Float64Array(size),
    load: sourceLoad(space, conditions, t),
  };
  const source = sum(loading.load);
  const robin: RobinCondition[] = [];
  const surfaceLoads: { index: number; load: Float64Array }[] = [];

  boundary.forEach((condition, index) => {
    const path = ["macro", "boundary", index];
    checkKeys(space, condition, path);
    const facets = facetsOf(mesh, condition, path);
    for (const key of ["flux", "traction", "pressure"] as const) {
      if (condition[key] === undefined) continue;
      const formulas = componentFormulas(condition[key], key === "traction" ? components : 1, dimension, [
        ...path,
        key,
      ]);
      const load = new Float64Array(size);
      const walk = facetWalk(space, facets);
      const places = pointsOf(walk);
      addLoad(
        load,
        walk,
        formulas.map((formula) => formula?.at(places, t)),
        key === "pressure",
      );
      load.forEach((force, i) => (loading.load[i] += force));
      surfaceLoads.push({ index, load });
    }
    const { transfer, ambient = 0 } = condition;
    if (transfer !== undefined) robin.push({ facets, transfer, ambient, path });
    if (condition.value === undefined) return;
    const nodes = [...new Set(facets.flatMap((facet) => [...nodesOf(mesh.facets, facet)]))];
    const points = nodes.flatMap((node) => nodeAt(mesh, node));
    componentFormulas(condition.value, components, dimension, [...path, "value"]).forEach((formula, component) => {
      formula?.at(points, t).forEach((value, at) => {
        loading.fixed[space.masters[nodes[at]] * components + component] = 1;
        loading.prescribed[space.masters[nodes[at]] * components + component] = value;
      });
    });
  });
  const warnings = surfaceLoads
    .filter(
      ({ load }) => load.some((force) => force !== 0) && load.every((force, i) => force === 0 || loading.fixed[i]),
    )
    .map(
      ({ index }) =>
        `The load on ${[boundary[index].on].flat().join(", ")} has no effect, because that boundary is held.`,
    );
  const power = { source, flux: sum(surfaceLoads.map(({ load }) => sum(load))) };
  return { ...loading, power, warnings, ...(robin.length > 0 && { exchange: exchangeOf(space, robin, t, level) }) };
}

/** The fixed values of u − level, which is the unknown where there are Robin boundaries. */
export function prescribedRise({ fixed, prescribed, exchange }: Loading): Float64Array {
  return exchange ? prescribed.map((value, i) => (fixed[i] ? value - exchange.level : 0)) : prescribed;
}

/** The whole load on u − level. */
export function loadOnRise({ load, exchange }: Loading): Float64Array {
  return exchange ? load.map((value, i) => value + exchange.load[i]) : load;
}
