import { clamp, range } from "../../base/arrays.ts";
import { briefPoint, subscript } from "../../base/text.ts";
import { CellValues } from "../../fem/cell-values.ts";
import { nearestStiffnessPoint } from "../../fem/locate.ts";
import { basisAt } from "../../fem/shape-functions.ts";
import { between, distance } from "../../geometry/polygon.ts";
import { type Oscillation, strainWithin } from "../../macro/continuous/reconstruction.ts";
import { perAxis } from "../../micro/medium/build.ts";
import type { Result, Series } from "../result.ts";
import { type Comparisons, MEANS } from "./comparisons.ts";
import type { MacroSolution } from "./macro-run.ts";
import type { Solved } from "./readings.ts";
import type { HmmCase } from "./schema.ts";

const POINTS_PER_PERIOD = 24;
const MAX_POINTS = 6000;
const MAX_POINTS_IN_TIME = 1200;
const MEAN_NAMES = { arithmetic: "Arithmetic mean", harmonic: "Harmonic mean" };

/** The solution along a line, one curve per component. Gaps are left where the line leaves the structure. */
function curvesOf(
  name: string,
  group: number,
  { run, u, film }: MacroSolution,
  points: number[][],
  x: number[],
): Series[] {
  const { components } = run.space.kinematics;
  const locations = points.map((point) => run.locator.locate(point));
  const weights = locations.map((location) => location && basisAt(location.type, location.xi).values);
  return range(components).map((c) => {
    const along = (field: ArrayLike<number>): number[] =>
      locations.map(
        (location, at) =>
          location?.nodes.reduce((total, node, a) => total + weights[at]![a] * field[node * components + c], 0) ?? NaN,
      );
    return {
      plot: "cut",
      name: `${name} u${components > 1 ? subscript(`${c + 1}`) : ""}`,
      x,
      y: along(u),
      frames: film?.frames.map((frame) => Float32Array.from(along(frame))),
      role: "curve",
      group: group + 4 * c,
    };
  });
}

function reconstructed({ run, u, oscillationAt }: Solved, macro: Series[], points: number[][]): Series[] {
  let current: { point: number; oscillation: Oscillation } | undefined;
  const fine = points.map((x) => {
    const location = run.locator.locate(x);
    if (!location) return undefined;
    const point = run.points.cellStart[location.cell] + nearestStiffnessPoint(location.type, location.xi);
    if (current?.point !== point) current = { point, oscillation: oscillationAt(point) };
    const { mesh, kinematics } = run.space;
    const values = new CellValues(location.type, { points: [location.xi], weights: [1] });
    values.moveTo(mesh.coordinates, location.nodes);
    const m = kinematics.components;
    const local = [...location.nodes].flatMap((node) => [...u.subarray(node * m, (node + 1) * m)]);
    return current.oscillation(x, strainWithin(kinematics, values, 0, local)).value;
  });
  return macro.map((coarse, c) => ({
    ...coarse,
    name: coarse.name.replace("Macro", "Reconstructed"),
    y: coarse.y.map((value, step) => value + (fine[step]?.[c] ?? NaN)),
    group: coarse.group! + 1,
  }));
}

/** The macro solution along the case's cut, with its reconstruction if it is steady, and whatever it is compared with. */
export function lineCut(
  document: HmmCase,
  solved: Solved,
  comparisons: Comparisons,
): Pick<Result, "plots" | "series" | "warnings"> {
  const { cut, dimension, epsilon, micro } = document;
  const [from, to] = (["from", "to"] as const).map((end) => perAxis(cut![end], dimension, ["cut", end]));
  const length = distance(from, to);
  const wanted = Math.ceil((POINTS_PER_PERIOD * length) / (epsilon * Math.min(...(micro.period ?? [1]))));
  const count = clamp(wanted, 400, solved.film ? MAX_POINTS_IN_TIME : MAX_POINTS);
  const points = range(count + 1).map((step) => between(from, to, step / count));
  const x = points.map((point, step) => (dimension === 1 ? point[0] : (length * step) / count));

  const macro = curvesOf("Macro", 0, solved, points, x);
  const { homogenized, resolved } = comparisons;
  const means = MEANS.flatMap((mean) =>
    comparisons[mean] ? curvesOf(MEAN_NAMES[mean], 0, comparisons[mean], points, x) : [],
  );
  const series = [
    ...means.map((curve, index) => ({ ...curve, group: 4 * macro.length + index })),
    ...(resolved ? curvesOf("Resolved", 3, resolved, points, x) : []),
    ...(solved.film ? [] : reconstructed(solved, macro, points)),
    ...(homogenized ? curvesOf("Homogenized", 2, homogenized, points, x) : []),
    ...macro,
  ];
  const warnings: string[] = [];
  if (macro[0].y.every(Number.isNaN)) warnings.push("The line cut misses the structure.");
  if (wanted > 4 * MAX_POINTS && !solved.film)
    warnings.push("The line cut crosses too many periods to show each one. Shorten it, or raise ε.");
  const xLabel = dimension === 1 ? "x" : `Distance from ${briefPoint(from)} towards ${briefPoint(to)}`;
  return { plots: [{ id: "cut", title: "Along the cut", xLabel, yLabel: "u" }], series, warnings };
}
