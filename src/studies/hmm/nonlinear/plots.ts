import { range } from "../../../base/arrays.ts";
import { briefPoint, subscript } from "../../../base/text.ts";
import type { Result, Series } from "../../result.ts";
import type { Materials } from "../materials.ts";
import { answerTo } from "./samples.ts";
import { NONLINEAR_PLOTS, type Run } from "./values.ts";

type Figure = Pick<Result, "plots" | "series">;

const CURVE_POINTS = 13;
const NAMES = { newton: "Newton", "fixed-point": "Fixed point" };
const PURPOSES = { coarse: ", coarse cells", main: "", fallback: ", as fallback", comparison: "" };

/** The update of each step. The case's own cells go on from where the coarse ones stopped. */
export function historyOf(runs: readonly Run[]): Figure {
  const before = runs[0]?.purpose === "coarse" && runs[0].status === "converged" ? runs[0].updates.length : 0;
  const series = runs.map(({ method, purpose, updates }): Series => ({
    plot: NONLINEAR_PLOTS.history,
    name: NAMES[method] + PURPOSES[purpose],
    x: updates.map((_, step) => step + 1 + (purpose === "main" || purpose === "fallback" ? before : 0)),
    y: [...updates],
    group: purpose === "coarse" ? 2 : Number(method !== "newton"),
  }));
  const floor = 1e-16 * (runs[0]?.updates[0] || 1);
  const title = "The update of each step";
  return {
    plots: [{ id: NONLINEAR_PLOTS.history, title, xLabel: "Step", yLabel: "max |ΔU|", logY: true, floor }],
    series,
  };
}

/** a⁰(u) of the window at x. Entries that stay zero or repeat an earlier one are left out. */
export function tensorCurves(materials: Materials, material: number, x: number[], [least, most]: number[]): Figure {
  if (materials.get(material).medium.u === undefined || !(most > least)) return { plots: [], series: [] };
  const samples = range(CURVE_POINTS).flatMap((k) => {
    const u = least + ((most - least) * k) / (CURVE_POINTS - 1);
    const answer = answerTo(materials, { material, x, u, eta: 0 });
    return "failure" in answer ? [] : [{ u, tensor: answer.tensor }];
  });
  const d = x.length;
  const noise = 1e-4 * Math.max(...samples.flatMap(({ tensor }) => tensor));
  const series: Series[] = [];
  for (let entry = 0; entry < d * d; entry++) {
    const y = samples.map(({ tensor }) => tensor[entry]);
    const name = `k${subscript(`${Math.floor(entry / d) + 1}${(entry % d) + 1}`)}`;
    const twin = series.find((other) => other.y.every((value, k) => Math.abs(value - y[k]) <= noise));
    if (twin) twin.name += ` = ${name}`;
    else if (y.some((value) => Math.abs(value) > noise))
      series.push({
        plot: NONLINEAR_PLOTS.tensor,
        name,
        x: samples.map(({ u }) => u),
        y,
        role: "curve",
        group: series.length,
      });
  }
  const title = `k(u) at ${briefPoint(x.map((value) => Number(value.toPrecision(2))))}`;
  return { plots: [{ id: NONLINEAR_PLOTS.tensor, title, xLabel: "u", yLabel: "Effective conductivity" }], series };
}
