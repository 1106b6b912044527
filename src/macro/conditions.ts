import { InputError, type Path } from "../base/errors.ts";
import { suggest } from "../base/text.ts";
import type { FormulaSource } from "../formula/parse.ts";
import { massRule } from "../fem/quadrature.ts";
import type { Space, Visit } from "../fem/space.ts";
import { centreOf, type Mesh, nodeAt, nodesOf } from "../geometry/mesh.ts";
import { componentFormulas, type ComponentSources, MacroFormula } from "./macro-formula.ts";

/** Where entries overlap, the later value holds and loads add up. */
export interface BoundaryCondition {
  on: string | string[];
  /** Keeps the facets at whose centre this is not zero. */
  where?: FormulaSource;
  value?: ComponentSources;
  /** n·a∇u, so heat that flows in counts as positive. */
  flux?: FormulaSource;
  traction?: ComponentSources;
  /** Pushes on the surface. */
  pressure?: FormulaSource;
  /** The boundary that this one is joined to. */
  periodic?: string;
}

export interface Conditions {
  source: ComponentSources;
  boundary: BoundaryCondition[];
}

/** The data of a problem on the unknowns of a space. */
export interface Loading {
  fixed: Uint8Array;
  /** Zero where not fixed. */
  prescribed: Float64Array;
  load: Float64Array;
  warnings: string[];
}

export function dependsOnTime({ source, boundary }: Conditions): boolean {
  return /\bt\b/.test(
    JSON.stringify([source, boundary.map(({ value, flux, traction, pressure }) => [value, flux, traction, pressure])]),
  );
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

/** Adds ∫ density · φ over the cells or facets of a walk. With `inwards`, the one density acts against the normal. */
function addLoad(
  load: Float64Array,
  walk: (visit: (visit: Visit) => void) => void,
  formulas: readonly (MacroFormula | null)[],
  t: number,
  inwards = false,
): void {
  const points: number[] = [];
  walk(({ values }) => values.x.forEach((coordinate) => points.push(coordinate)));
  const densities = formulas.map((formula) => formula?.at(points, t));
  walk(({ values, unknowns, firstPoint }) => {
    const { nodeCount, pointCount, dimension, N, dOmega, normal } = values;
    const components = unknowns.length / nodeCount;
    for (let q = 0; q < pointCount; q++) {
      for (let c = 0; c < components; c++) {
        const given = densities[inwards ? 0 : c]?.[firstPoint + q] ?? 0;
        const density = inwards ? -given * normal[q * dimension + c] : given;
        for (let a = 0; a < nodeCount; a++)
          load[unknowns[a * components + c]] += density * N[q * nodeCount + a] * dOmega[q];
      }
    }
  });
}

function checkKeys({ kinematics: { kind, dimension } }: Space, condition: BoundaryCondition, path: Path): void {
  const loads = kind === "conduction" ? ["flux"] : dimension > 1 ? ["traction", "pressure"] : ["traction"];
  const allowed = ["value", ...loads];
  const given = (["value", "flux", "traction", "pressure"] as const).filter((key) => condition[key] !== undefined);
  const advice = `Give ${allowed.map((key) => `"${key}"`).join(" or ")}.`;
  if (given.length === 0 && condition.periodic === undefined)
    throw new InputError(`The condition says nothing. ${advice}`, { path });
  const foreign = given.find((key) => !allowed.includes(key));
  if (foreign) {
    throw new InputError(`"${foreign}" has no meaning for ${dimension}D ${kind}. ${advice}`, {
      path: [...path, foreign],
    });
  }
}

export function loadingOf(space: Space, { source, boundary }: Conditions, t = 0): Loading {
  const { mesh, size } = space;
  const { components, dimension } = space.kinematics;
  const loading = { fixed: new Uint8Array(size), prescribed: new Float64Array(size), load: new Float64Array(size) };
  const surfaceLoads: { index: number; load: Float64Array }[] = [];
  const sources = componentFormulas(source, components, dimension, ["macro", "source"]);
  addLoad(loading.load, (visit) => space.forEachCell(massRule, visit), sources, t);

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
      addLoad(load, (visit) => space.forEachFacet(facets, massRule, visit), formulas, t, key === "pressure");
      load.forEach((force, i) => (loading.load[i] += force));
      surfaceLoads.push({ index, load });
    }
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
  return { ...loading, warnings };
}
