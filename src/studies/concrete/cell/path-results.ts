// The curves, values, pictures and warnings of the cells of one size under one load.
import { range } from "../../../base/arrays.ts";
import { brief, subscript } from "../../../base/text.ts";
import { matrixOf } from "../../../linalg/dense.ts";
import { STRAIN_SIZE } from "../../../micro/particles/rve-elastic.ts";
import type { Field, Plot, Series } from "../../result.ts";
import type { ParticlePicture } from "../picture.ts";
import { deviation, mean, meanCounts } from "./cells.ts";
import { isCurved, type LoadPath } from "./loads.ts";
import { type Frame, POINTS, POINTS_PER_FRAME } from "./path-bench.ts";
import type { LoadName, PathValues } from "./values.ts";

export interface PathGroup {
  load: LoadName;
  size: number;
  path: LoadPath;
  /** Its place among the sizes. */
  colour: number;
  /** The frames so far, by sample. */
  films: Frame[][];
}

/** A curve has passed its peak once it has fallen by this share. */
const FALL = 0.01;
/** Damping and inertia may carry this share of the greatest stress up to the peak, and this share after it. */
const SLOW_TO_PEAK = 0.02;
const SLOW = 0.1;
/** A peak among the first points is not resolved. */
const LEAST_POINTS_TO_PEAK = 8;
const VOIGT = ["11", "22", "33", "23", "13", "12"];

function stressesOf(film: readonly Frame[]): number[][] {
  return film.flatMap(({ stresses }) => stresses);
}

function heightsOf({ films, path }: PathGroup): number[][] {
  return films.map((film) => stressesOf(film).map(path.height));
}

function meanCurve(curves: readonly number[][]): number[] {
  return curves[0].map((_, point) => mean(curves.map((curve) => curve[point])));
}

function abscissas({ end }: LoadPath, count: number): number[] {
  return range(count).map((point) => (end * point) / POINTS);
}

/** The point of the peak, if it has been passed. */
function peakOf(heights: readonly number[]): number | undefined {
  const peak = Math.max(...heights);
  const point = heights.indexOf(peak);
  return Math.min(...heights.slice(point)) < (1 - FALL) * peak ? point : undefined;
}

export function pathValues(group: PathGroup): PathValues {
  const { load, size, path, films } = group;
  const curves = heightsOf(group);
  const lasts = films.map((film) => film[film.length - 1]);
  const stresses = meanCurve(lasts.map((last) => last.stresses[last.stresses.length - 1]));
  const points = curves.flatMap((curve) => peakOf(curve) ?? []);
  const peaks = points.map((point, sample) => curves[sample][point]);
  return {
    load,
    size,
    samples: films.length,
    ...meanCounts(films.map(([first]) => first.opened!.counts)),
    slope: mean(films.map(([first]) => path.height(first.opened!.elastic))) / path.end,
    last: path.height(stresses),
    ...(points.length === films.length && {
      peak: mean(peaks),
      peakDeviation: deviation(peaks),
      strainAtPeak: (path.end * mean(points)) / POINTS,
    }),
    opening: mean(lasts.map(({ widest }) => widest)),
    dissipated: mean(lasts.map(({ dissipated }) => dissipated)),
    stress: stresses.slice(0, STRAIN_SIZE),
    ...(isCurved(path.load) && { coupleStress: matrixOf(3, 3, (i, j) => stresses[STRAIN_SIZE + 3 * i + j]) }),
  };
}

export function pathSeries(group: PathGroup): Series[] {
  const { path, size, colour } = group;
  const curves = heightsOf(group);
  const shared = { plot: path.plot.id, x: abscissas(path, curves[0].length), group: colour };
  const name = `${brief(size)} mm`;
  if (curves.length === 1) return [{ ...shared, name, y: curves[0], role: "curve" }];
  return [
    ...curves.map((y, sample): Series => ({ ...shared, name: `${name}, cell ${sample + 1}`, y, role: "curve" })),
    { ...shared, name: `${name}, mean of ${curves.length}`, y: meanCurve(curves), role: "envelope" },
  ];
}

/** For a load of the user's own: every entry of σ, and of μ if it has curvature. */
export function componentPlots({ path, size, films }: PathGroup): { plots: Plot[]; series: Series[] } {
  const histories = films.map(stressesOf);
  const x = abscissas(path, histories[0].length);
  const couples = range(9).map((entry) => `μ${Math.floor(entry / 3) + 1}${(entry % 3) + 1}`);
  const tensors = [
    { id: "stresses", title: "Stress", yLabel: "σ, MPa", names: VOIGT.map((pair) => `σ${pair}`), first: 0 },
    { id: "couples", title: "Couple stress", yLabel: "μ, N/mm", names: couples, first: STRAIN_SIZE },
  ].slice(0, isCurved(path.load) ? 2 : 1);
  return {
    plots: tensors.map(({ id, title, yLabel }) => ({
      id,
      title: `${title} under the own load, ${brief(size)} mm`,
      xLabel: path.plot.xLabel,
      yLabel,
    })),
    series: tensors.flatMap(({ id, names, first }) =>
      names.map((name, entry): Series => {
        const y = meanCurve(histories.map((history) => history.map((stresses) => stresses[first + entry])));
        return { plot: id, name: subscript(name), x, y, role: "curve", group: entry };
      }),
    ),
  };
}

/** Of the first sample. */
export function pathPicture(group: PathGroup): ParticlePicture {
  const { load, size, path, films } = group;
  const [film] = films;
  const field = (id: string, label: string, on: Field["on"], key: "openings" | "displacements"): Field => {
    const frames = film.map(({ picture }) => picture![key]);
    return { id, label, on, values: frames[frames.length - 1], frames };
  };
  const heights = stressesOf(film).map(path.height);
  const atFrames = (values: number[]): number[] => values.filter((_, point) => point % POINTS_PER_FRAME === 0);
  return {
    id: `${load}-${size}`,
    label: `${path.name}, ${brief(size)} mm`,
    geometry: film[0].opened!.geometry!,
    fields: [field("opening", "Crack opening, mm", "cells", "openings")],
    displacement: field("displacement", "Displacement, mm", "nodes", "displacements"),
    trace: { plot: path.plot.id, x: atFrames(abscissas(path, heights.length)), y: atFrames(heights) },
  };
}

/** For each frame after the first, the stress that damping and inertia carry, over the greatest stress of the path. */
function dragsOf(film: readonly Frame[]): number[] {
  const gains = (key: "work" | "damped"): number[] => film.slice(1).map((frame, at) => frame[key] - film[at][key]);
  const greatest = Math.max(...gains("work"));
  return gains("damped").map((gain) => gain / greatest);
}

/** Of a finished run. */
export function pathWarnings(group: PathGroup): string[] {
  const { path, size, films } = group;
  const which = `${path.name} of ${brief(size)} mm`;
  const peaks = heightsOf(group).map(peakOf);
  const drags = films.map(dragsOf);
  const toPeak = Math.max(
    ...drags.flatMap((own, sample) => own.slice(0, Math.floor((peaks[sample] ?? POINTS) / POINTS_PER_FRAME))),
  );
  const warnings: string[] = [];
  if (path.softens && peaks.includes(undefined))
    warnings.push(`${which} ends before its peak. Raise the reach of the path.`);
  if (peaks.some((point) => point !== undefined && point < LEAST_POINTS_TO_PEAK))
    warnings.push(`${which} peaks within its first few points, which may miss the top. Lower the reach of the path.`);
  if (toPeak > SLOW_TO_PEAK) {
    const share = `damping and inertia carry up to ${Math.round(100 * toPeak)} % of the stress`;
    warnings.push(`${which} is too fast to be static: ${share} before any peak. Raise the number of steps.`);
  }
  return warnings;
}

/** Of a finished run. */
export function pathNotes({ path, size, films }: PathGroup): string[] {
  const drag = Math.max(...films.flatMap(dragsOf));
  if (drag <= SLOW) return [];
  return [
    `${path.name} of ${brief(size)} mm breaks suddenly, and damping then carries up to ${Math.round(100 * drag)} % of ` +
      "the greatest stress. A static curve would fall more steeply there, or snap back.",
  ];
}
