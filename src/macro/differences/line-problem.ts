// The data of a wave on a line, which can be read on any grid.
import { filled } from "../../base/arrays.ts";
import type { Path } from "../../base/errors.ts";
import type { Space } from "../../fem/space.ts";
import { BASE_REGION, countOf, meshBounds, nodesOf } from "../../geometry/mesh.ts";
import type { End } from "../../linalg/staggered.ts";
import { type Conditions, dependsOnTime, facetsOf } from "../conditions.ts";
import type { TimeSpec } from "../continuous/transient.ts";
import { componentFormulas, type ComponentSources, type MacroFormula } from "../macro-formula.ts";

export interface LineProblem {
  origin: number;
  length: number;
  ends: [End, End];
  /** Whether the source or the value at an end depends on t. */
  changes: boolean;
  initial(x: Float64Array): Float64Array;
  velocity(x: Float64Array): Float64Array;
  source(x: Float64Array, t: number): Float64Array;
  /** At the two ends, where they are fixed. */
  held(t: number): (number | undefined)[];
}

function formulaOf(sources: ComponentSources, path: Path): MacroFormula | null {
  return componentFormulas(sources, 1, 1, path)[0];
}

function valuesOf(formula: MacroFormula | null, x: Float64Array, t = 0): Float64Array {
  return formula?.at(x, t) ?? new Float64Array(x.length);
}

/** `space` has equal linear cells from left to right, and its conditions have been checked. */
export function lineProblemOf({ mesh, masters }: Space, conditions: Conditions, time: TimeSpec): LineProblem {
  const cells = countOf(mesh.cells);
  const { min, max } = meshBounds(mesh);
  const [origin, length] = [min[0], max[0] - min[0]];
  const values = filled<MacroFormula | null>(2, null);
  conditions.boundary.forEach((condition, index) => {
    const path = ["macro", "boundary", index];
    if (condition.value === undefined) return;
    const formula = formulaOf(condition.value, [...path, "value"]);
    for (const facet of facetsOf(mesh, condition, path))
      if (formula) values[Number(nodesOf(mesh.facets, facet)[0] > 0)] = formula;
  });
  const ring = masters[0] === masters[cells];
  // To hold the joint of a ring is to hold both ends.
  if (ring) values.fill(values[0] ?? values[1]);

  const [initial, velocity] = (["initial", "velocity"] as const).map((key) =>
    formulaOf(time[key], ["macro", "time", key]),
  );
  const sources = (mesh.regionNames ?? [BASE_REGION]).map((name) =>
    conditions.sources && Object.hasOwn(conditions.sources, name)
      ? formulaOf(conditions.sources[name], ["macro", "sources", name])
      : formulaOf(conditions.source, ["macro", "source"]),
  );
  const regionAt = (x: number): number =>
    mesh.regions?.[Math.min(cells - 1, Math.floor(((x - origin) / length) * cells + 1e-9))] ?? 0;
  return {
    origin,
    length,
    ends: values.map((value) => (value ? "fixed" : ring ? "periodic" : "free")) as [End, End],
    changes: dependsOnTime(conditions),
    initial: (x) => valuesOf(initial, x),
    velocity: (x) => valuesOf(velocity, x),
    source(x, t) {
      if (!conditions.sources) return valuesOf(sources[0], x, t);
      const byRegion = sources.map((formula, region) => {
        const own = x.filter((at) => regionAt(at) === region);
        return valuesOf(own.length > 0 ? formula : null, own, t).values();
      });
      return x.map((at) => byRegion[regionAt(at)].next().value!);
    },
    held: (t) => values.map((formula, side) => formula?.at([origin + side * length], t)[0]),
  };
}

export function nodesOfLine({ origin, length }: LineProblem, cells: number): Float64Array {
  return new Float64Array(cells + 1).map((_, node) => origin + length * (node / cells));
}

/** Reads values on the nodes of a line at other points, by the cubic through the nearest four. */
export function cubicReader(
  { origin, length, ends }: LineProblem,
  points: ArrayLike<number>,
): (u: Float64Array) => Float64Array {
  const ring = ends[0] === "periodic";
  return (u) => {
    const cells = u.length - 1;
    return Float64Array.from(points, (x) => {
      const place = ((x - origin) / length) * cells;
      const first = ring ? Math.floor(place) - 1 : Math.max(0, Math.min(cells - 3, Math.floor(place) - 1));
      const s = place - first;
      const at = (step: number): number => u[ring ? (first + step + cells) % cells : first + step];
      const outer = ((s - 1) * (s - 2) * (s * at(3) - (s - 3) * at(0))) / 6;
      return outer + (s * (s - 3) * ((s - 2) * at(1) - (s - 1) * at(2))) / 2;
    });
  };
}
