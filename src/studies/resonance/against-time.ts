import { range } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { demandsOf } from "../../micro/demands.ts";
import type { Plan } from "../../micro/methods.ts";
import type { Result, Series } from "../result.ts";
import { errorFloor, type ResonanceValues } from "./plots.ts";
import { summarise } from "./statistics.ts";
import type { Workbench } from "./workbench.ts";

type Points = NonNullable<ResonanceValues["againstT"]>;

/** The error and its parts from an eighth of the plan's T to 32 times it, as far as memory allows. */
export function againstTime(bench: Workbench, plan: Plan, reference: Matrix): Points {
  const { cells } = bench.boxes.boxOf(plan.R);
  return range(17)
    .map((step): Plan => ({ ...plan, T: plan.T * 2 ** (step / 2 - 3), route: "lanczos" }))
    .filter((own) => !demandsOf(bench.medium, cells, own, bench.scales).obstacle)
    .map((own) => ({ T: own.T, ...summarise([bench.trial(own, true)], [reference]) }));
}

export function timePlot(points: Points, plan: Plan, reference: Matrix): Pick<Result, "plots" | "series"> {
  const x = points.map(({ T }) => T);
  const errors = points.map(({ error }) => error);
  const floor = Math.max(errorFloor(reference), 1e-3 * Math.min(...errors));
  const parts = Object.keys(points[0].partErrors!).map((name, index): Series => ({
    plot: "time",
    name,
    x,
    y: points.map(({ partErrors }) => partErrors![name]),
    role: "curve",
    group: index + 1,
  }));
  return {
    plots: [
      {
        id: "time",
        title: `Error against T at R = ${brief(plan.R)}`,
        xLabel: "T",
        yLabel: "Error",
        logX: true,
        logY: true,
        floor,
      },
    ],
    series: [
      { plot: "time", name: "error", x, y: errors, group: 0 },
      ...parts,
      { plot: "time", name: "T in use", x: [plan.T, plan.T], y: [Math.max(...errors), floor], role: "guide" },
    ],
  };
}
