// The force and the displacement of a part's load curve, chosen so that the area under it is the work done.
import { range, sum } from "../../../base/arrays.ts";
import { inner } from "../../../linalg/dense.ts";
import type { Equilibrium } from "../../../macro/solid/load-path.ts";
import type { Part } from "../../../macro/solid/part.ts";
import type { Plot, Result, Series } from "../../result.ts";
import type { PathRun, Reading } from "../../solid/runs.ts";

export interface Gauge {
  /** By a support that moves, if there is one, and otherwise by the loads. */
  driven: "displacement" | "force";
  read(state: Equilibrium): Reading;
}

function nodalLengths(vector: Float64Array, d: number): number[] {
  return range(vector.length / d).map((node) => Math.hypot(...vector.subarray(node * d, (node + 1) * d)));
}

export function gaugeOf(part: Part, thickness: number): Gauge {
  const { path } = part.options;
  const { dimension: d } = part.space.mesh;
  const farthest = path.reduce((most, factor) => (Math.abs(factor) > Math.abs(most) ? factor : most));
  const { prescribed, load } = part.loadsAtFactor(farthest);
  const sign = Math.sign(farthest);
  const stroke = sign * nodalLengths(prescribed, d).reduce((most, length) => Math.max(most, length), 0);
  if (stroke !== 0) {
    const shape = prescribed.map((value) => value / stroke);
    return {
      driven: "displacement",
      read: (state) => ({
        strain: [inner(state.u, shape) / inner(shape, shape)],
        stress: [thickness * (inner(state.forces, shape) - inner(state.load, shape))],
      }),
    };
  }
  const total = sign * sum(nodalLengths(load, d)) || 1;
  const shape = load.map((value) => value / total);
  return {
    driven: "force",
    read: (state) => ({
      strain: [inner(state.u, shape)],
      stress: [(thickness * inner(state.load, shape)) / (inner(shape, shape) || 1)],
    }),
  };
}

export function loadPlot(runs: readonly PathRun[], { driven }: Gauge): Pick<Result, "plots" | "series"> {
  const moved = driven === "displacement";
  const plot: Plot = {
    id: "load",
    title: "Load curve",
    xLabel: moved ? "Displacement of the driven support" : "Mean displacement along the load",
    yLabel: moved ? "Reaction force" : "Total load",
  };
  const series = runs.map(({ label, steps }, group): Series => ({
    plot: plot.id,
    name: label,
    group,
    role: group === 0 ? "data" : "curve",
    x: [0, ...steps.map(({ strain }) => strain[0])],
    y: [0, ...steps.map(({ stress }) => stress[0])],
  }));
  return { plots: [plot], series };
}
