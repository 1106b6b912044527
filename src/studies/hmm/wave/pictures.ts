// What the page shows of waves that run together: their cut, their fields, and their histories.
import { range } from "../../../base/arrays.ts";
import { briefPoint } from "../../../base/text.ts";
import { type Mesh, meshBounds } from "../../../geometry/mesh.ts";
import { between, distance } from "../../../geometry/polygon.ts";
import { perAxis } from "../../../micro/medium/build.ts";
import type { Field, Plot, Result, Series } from "../../result.ts";
import type { HmmCase } from "../schema.ts";
import type { Track } from "./lockstep.ts";
import { WAVE_PLOTS } from "./values.ts";

const CUT_INTERVALS = [1200, 600];
const MOST_RECEIVERS = 4;

export interface Cut {
  points: number[][];
  x: number[];
  plot: Plot;
}

/** The case's line. Without one, it is the whole of a 1D part, and the horizontal through the middle of a 2D one. */
export function cutOf({ cut, dimension }: HmmCase, mesh: Mesh): Cut {
  const { min, max } = meshBounds(mesh);
  const middle = between(min, max, 0.5);
  const [from, to] = cut
    ? (["from", "to"] as const).map((end) => perAxis(cut[end], dimension, ["cut", end]))
    : [middle.with(0, min[0]), middle.with(0, max[0])];
  const count = CUT_INTERVALS[dimension - 1];
  const points = range(count + 1).map((step) => between(from, to, step / count));
  const x = points.map((point) => (dimension === 1 ? point[0] : distance(from, point)));
  const xLabel = dimension === 1 ? "x" : `Distance from ${briefPoint(from)} towards ${briefPoint(to)}`;
  return { points, x, plot: { id: "cut", title: "Along the cut", xLabel, yLabel: "u" } };
}

/** With copies, since the arrays of a result are handed over to the page. */
export function fieldOf(id: string, { wave, fields }: Track): Field {
  const values = Float32Array.from(wave.march.u);
  return {
    id,
    label: wave.spec.name,
    on: "nodes",
    signed: true,
    values,
    frames: fields!.map((frame) => frame.slice()),
  };
}

/** Relative, in the mean square along the cut. */
function distanceAlong(own: Float32Array, resolved: Float32Array): number {
  let [gap, size] = [0, 0];
  for (let at = 0; at < own.length; at++) {
    if (Number.isNaN(own[at] + resolved[at])) continue;
    gap += (own[at] - resolved[at]) ** 2;
    size += resolved[at] ** 2;
  }
  return size > 0 ? Math.sqrt(gap / size) : NaN;
}

function curveOf(plot: string, { wave }: Track, x: number[], y: number[]): Series {
  return { plot, name: wave.spec.name, x, y, role: "curve", group: wave.spec.group };
}

function receiverSeries(tracks: readonly Track[], probes: readonly number[][]): Series[] {
  // With several waves, only the first receiver is drawn, so that each colour stands for one thing.
  if (tracks.length > 1) {
    return tracks.map((track) => {
      const { times, values } = track.trace;
      return curveOf(
        WAVE_PLOTS.receivers,
        track,
        [...times],
        values.map(([first]) => first),
      );
    });
  }
  const { times, values } = tracks[0].trace;
  return probes.slice(0, MOST_RECEIVERS).map((probe, group) => ({
    ...curveOf(
      WAVE_PLOTS.receivers,
      tracks[0],
      [...times],
      values.map((own) => own[group]),
    ),
    name: `At ${briefPoint(probe)}`,
    group,
  }));
}

/** The plots so far. The case's own wave is the last of the tracks. */
export function plotsOf(
  { probes }: HmmCase,
  cut: Cut,
  tracks: readonly Track[],
  resolved: Track | undefined,
  allTimes: readonly number[],
): Pick<Result, "plots" | "series"> {
  const times = allTimes.slice(0, tracks[0].wave.frames.length);
  const plots: Plot[] = [cut.plot, { id: WAVE_PLOTS.energy, title: "Discrete energy", xLabel: "t", yLabel: "E" }];
  const series = [
    ...tracks.map(({ wave }) => wave.series(cut.x)),
    ...tracks.map((track) => curveOf(WAVE_PLOTS.energy, track, times.slice(1), [...track.wave.energies])),
    // Without it the axis would magnify rounding.
    { plot: WAVE_PLOTS.energy, name: "0", role: "guide" as const, x: [0, allTimes.at(-1)!], y: [0, 0] },
  ];
  if (resolved) {
    const title = "Distance from the resolved wave";
    plots.push({ id: WAVE_PLOTS.distance, title, xLabel: "t", yLabel: "Relative, along the cut" });
    for (const track of tracks.filter((own) => own !== resolved)) {
      const gaps = track.wave.frames.map((frame, at) => distanceAlong(frame, resolved.wave.frames[at]));
      series.push(curveOf(WAVE_PLOTS.distance, track, times, gaps));
    }
  }
  if (probes.length > 0) {
    const title = tracks.length > 1 || probes.length === 1 ? `Receiver at ${briefPoint(probes[0])}` : "Receivers";
    plots.push({ id: WAVE_PLOTS.receivers, title, xLabel: "t", yLabel: "u" });
    series.push(...receiverSeries(tracks, probes));
  }
  return { plots, series };
}
