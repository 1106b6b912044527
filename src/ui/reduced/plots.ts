// The plots of the reduced basis, from a result's values and timings.
import { range, sum } from "../../base/arrays.ts";
import type { BasisTimes, BasisValues, OrderCurve, SearchValues } from "../../studies/hmm/reduced/values.ts";
import type { Plot, Series } from "../../studies/result.ts";
import type { Mark } from "../results/traces.ts";

export interface Drawing {
  plot: Plot;
  series: Series[];
  marks?: Mark[];
}

const LOG_LOG = { logX: true, logY: true };

export function searchDrawing({ bounds }: SearchValues, used: number, tolerance: number, absolute?: boolean): Drawing {
  const id = "reduced-search";
  const x = range(bounds.length);
  const yLabel = absolute ? "max Δ²" : "max Δ², relative";
  return {
    plot: {
      id,
      title: "The greatest bound against the size of the basis",
      xLabel: "Functions",
      yLabel,
      logY: true,
      floor: tolerance / 1e3,
    },
    series: [
      { plot: id, name: "Bound", x, y: bounds, group: 4 },
      { plot: id, name: "Tolerance", x: [0, Math.max(1, bounds.length - 1)], y: [tolerance, tolerance], role: "guide" },
    ],
    marks: used < bounds.length - 1 ? [{ name: "In use", x: used, y: bounds[used], symbol: "circle-open" }] : undefined,
  };
}

export function ordersDrawing(curves: readonly OrderCurve[], norm: "L2" | "H1", letter: string): Drawing {
  const id = "reduced-orders";
  const yLabel = `Relative error in ${norm === "L2" ? "L²" : "H¹"}`;
  return {
    plot: { id, title: "The error against H", xLabel: "H", yLabel, ...LOG_LOG, floor: 1e-14 },
    series: curves.map((curve, group) => ({
      plot: id,
      name: letter + curve.degree,
      x: curve.H,
      y: curve[norm],
      group,
    })),
  };
}

/** Over all bases, each having its present share of the cells. */
export function totalTimes(
  bases: readonly BasisValues[],
  times: readonly BasisTimes[],
): Omit<BasisTimes, "reused"> & { cells: number } {
  const cells = sum(bases.map(({ points }) => points.all));
  const mean = (key: "online" | "full"): number => sum(times.map((own, at) => own[key] * bases[at].points.all)) / cells;
  return { cells, offline: sum(times.map(({ offline }) => offline)), online: mean("online"), full: mean("full") };
}

export function timeDrawing({ cells, offline, online, full }: ReturnType<typeof totalTimes>): Drawing {
  const id = "reduced-time";
  const x = range(29)
    .map((step) => 10 ** (step / 4))
    .filter((count) => count > Math.min(cells, 100) / 2 && count < 2 * Math.max(cells, 6e5));
  const line = (name: string, group: number, seconds: (count: number) => number): Series => ({
    plot: id,
    name,
    x,
    y: x.map(seconds),
    role: "curve",
    group,
  });
  return {
    plot: { id, title: "The time of the micro solves", xLabel: "Windows", yLabel: "Seconds", ...LOG_LOG },
    series: [
      line("FE-HMM", 1, (count) => count * full),
      line("With offline", 0, (count) => offline + count * online),
      line("Online", 2, (count) => count * online),
    ],
    marks: [{ name: "This case", x: cells, y: offline + cells * online, symbol: "diamond" }],
  };
}
