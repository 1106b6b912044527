// The loads and held values of a wave at any time. A wave takes many steps, so what does not change is found once.
import { InputError } from "../../base/errors.ts";
import { massRule } from "../../fem/quadrature.ts";
import type { Space } from "../../fem/space.ts";
import { nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { type Conditions, dependsOnTime, facetsOf, type Loading, loadingOf } from "../conditions.ts";
import { loadOnRise, prescribedRise } from "../conditions.ts";
import { facetWalk, pointsOf, type Walk } from "../loads.ts";
import { componentFormulas, usesTime } from "../macro-formula.ts";

/** The arrays that it returns may be reused at the next call. */
export interface Forcing {
  /** At t = 0. */
  loading: Loading;
  loadChanges: boolean;
  valuesChange: boolean;
  loadAt(t: number): Float64Array;
  valuesAt(t: number): Float64Array;
}

/** Adds its part at the time t. */
type Part = (target: Float64Array, t: number) => void;

/** ∫ density · φ over a walk of a scalar space, with the walk's weights kept. */
function densityPart(space: Space, walk: Walk, source: Conditions["source"], path: (string | number)[]): Part {
  const [formula] = componentFormulas(source, 1, space.mesh.dimension, path);
  const points = Float64Array.from(pointsOf(walk));
  const lists: number[][] = [[], [], []];
  walk(({ values: { nodeCount, pointCount, N, dOmega }, unknowns, firstPoint }) => {
    for (let at = 0; at < pointCount * nodeCount; at++) {
      const q = Math.floor(at / nodeCount);
      lists[0].push(unknowns[at % nodeCount]);
      lists[1].push(firstPoint + q);
      lists[2].push(N[at] * dOmega[q]);
    }
  });
  const [rows, columns, weights] = [Int32Array.from(lists[0]), Int32Array.from(lists[1]), Float64Array.from(lists[2])];
  return (load, t) => {
    const density = formula!.at(points, t);
    for (let at = 0; at < rows.length; at++) load[rows[at]] += weights[at] * density[columns[at]];
  };
}

function valueParts({ mesh, masters, kinematics: { components } }: Space, { boundary }: Conditions): Part[] {
  return boundary.flatMap((condition, index) => {
    if (condition.value === undefined) return [];
    const path = ["macro", "boundary", index];
    const nodes = [...new Set(facetsOf(mesh, condition, path).flatMap((facet) => [...nodesOf(mesh.facets, facet)]))];
    const points = nodes.flatMap((node) => nodeAt(mesh, node));
    return componentFormulas(condition.value, components, mesh.dimension, [...path, "value"]).map(
      (formula, c): Part =>
        (values, t) =>
          formula?.at(points, t).forEach((value, at) => (values[masters[nodes[at]] * components + c] = value)),
    );
  });
}

/** `steady` with the parts of each moment. */
function inTime(steady: Float64Array, parts: Part[]): (t: number) => Float64Array {
  const total = steady.slice();
  return (t) => {
    if (parts.length > 0) total.set(steady);
    for (const part of parts) part(total, t);
    return total;
  };
}

function loadInTime(space: Space, conditions: Conditions, level: number | undefined): Forcing["loadAt"] {
  const { source, sources = {}, boundary } = conditions;
  const ownWalks = Object.keys(sources).length > 0 && usesTime([source, Object.values(sources)]);
  if (ownWalks || space.kinematics.kind !== "conduction" || boundary.some(({ ambient }) => usesTime(ambient)))
    return (t) => loadOnRise(loadingOf(space, conditions, t, level));
  const parts = boundary.flatMap((condition, index) => {
    const path = ["macro", "boundary", index];
    if (!usesTime(condition.flux)) return [];
    return densityPart(space, facetWalk(space, facetsOf(space.mesh, condition, path)), condition.flux!, [
      ...path,
      "flux",
    ]);
  });
  if (usesTime(source))
    parts.push(densityPart(space, (visit) => space.forEachCell(massRule, visit), source, ["macro", "source"]));
  const steady = {
    sources,
    source: usesTime(source) ? 0 : source,
    boundary: boundary.map((condition) => (usesTime(condition.flux) ? { ...condition, flux: 0 } : condition)),
  };
  return inTime(loadOnRise(loadingOf(space, steady, 0, level)), parts);
}

/** They act on u − level, where the level is that of the Robin boundaries unless it is given. */
export function forcingOf(space: Space, conditions: Conditions, givenLevel?: number): Forcing {
  const { boundary } = conditions;
  const changing = boundary.findIndex(({ transfer }) => usesTime(transfer));
  if (changing >= 0) {
    throw new InputError("For a wave, the coefficient α of a Robin boundary cannot depend on t.", {
      path: ["macro", "boundary", changing, "transfer"],
    });
  }
  const loading = loadingOf(space, conditions, 0, givenLevel);
  const loadChanges = dependsOnTime({ ...conditions, boundary: boundary.map((entry) => ({ ...entry, value: 0 })) });
  const valuesChange = boundary.some(({ value }) => usesTime(value));
  const prescribedAt = inTime(loading.prescribed, valuesChange ? valueParts(space, conditions) : []);
  return {
    loading,
    loadChanges,
    valuesChange,
    loadAt: loadChanges ? loadInTime(space, conditions, loading.exchange?.level) : inTime(loadOnRise(loading), []),
    valuesAt: (t) => prescribedRise({ ...loading, prescribed: prescribedAt(t) }),
  };
}
