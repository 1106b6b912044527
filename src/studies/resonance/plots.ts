import { subscript } from "../../base/text.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import { frobenius, type Matrix } from "../../linalg/dense.ts";
import { expectedRate, type Method } from "../../micro/methods.ts";
import type { Plot, Result, Series } from "../result.ts";
import type { Curve } from "./curves.ts";
import type { SweepEstimate } from "./statistics.ts";

export interface ResonanceValues {
  reference: Matrix;
  /** By method, then in the order of `sizes`. */
  estimates: SweepEstimate[];
  /** One per method. */
  curves: Curve[];
  /** By method, the largest box that could be solved at this resolution. */
  largestSizes: number[];
  /** How far the reference is from that of a much finer mesh. */
  meshError?: number;
  /** Of a random medium, where theory gives it. */
  exact?: number;
  scales?: { alpha: number; beta: number; lambda0: number };
  againstT?: (Pick<SweepEstimate, "tensor" | "error" | "parts" | "partErrors"> & { T: number })[];
}

const SIZE_AXIS = { xLabel: "Sampling size R = δ/ε", logX: true, logY: true };

/** Errors below this are rounding. */
export function errorFloor(reference: Matrix): number {
  return 1e-14 * frobenius(reference);
}

export function signed(value: number, digits: number): string {
  return value.toFixed(digits).replace("-", "−");
}

/** A line of each rate that the methods promise, set a little under the last point of a method with that rate. */
function guides(methods: readonly Method[], curves: readonly Curve[], dimension: number, sampled: boolean): Series[] {
  const rates = methods.map((method) => (sampled ? dimension / 2 : expectedRate(method, dimension)));
  return [...new Set(rates)].flatMap((rate): Series[] => {
    const ends = curves.flatMap(({ envelope }, index) =>
      rates[index] === rate && envelope.length > 1 ? [envelope] : [],
    );
    if (ends.length === 0) return [];
    const lowest = ends.reduce((best, envelope) => (envelope.at(-1)!.error < best.at(-1)!.error ? envelope : best));
    const { R, error } = lowest.at(-1)!;
    const x = [Math.max(lowest[0].R, R / 2.2), R];
    return [
      {
        plot: "error",
        name: `slope ${signed(-rate, rate % 1 ? 1 : 0)}`,
        x,
        y: x.map((size) => 0.5 * error * (size / R) ** -rate),
        role: "guide",
      },
    ];
  });
}

export function sweepPlots(
  methods: readonly Method[],
  kinematics: Kinematics,
  values: ResonanceValues,
): Pick<Result, "plots" | "series"> {
  const { reference, estimates, curves, meshError } = values;
  const entry = (kinematics.kind === "conduction" ? "k" : "C") + subscript(kinematics.labels[0].repeat(2));
  const sampled = estimates.some(({ rms }) => rms !== undefined);
  const split = estimates.some(({ parts }) => parts !== undefined);
  // Exact zeros, such as periodic coupling gives at whole sizes, would squeeze everything else into the top.
  const ends = curves.flatMap(({ envelope }) => envelope.map(({ error }) => error));
  const floor = Math.max(
    errorFloor(reference),
    ends.length > 0 ? 1e-2 * Math.min(...ends) : 1e-7 * frobenius(reference),
  );
  const plots: Plot[] = [
    {
      id: "error",
      title: "Error against size",
      yLabel: sampled ? "Root-mean-square error" : "Error in the tensor",
      floor,
      ...SIZE_AXIS,
    },
    ...(sampled
      ? [{ id: "mean", title: "Error in mean", yLabel: "Error of the sample mean", floor, ...SIZE_AXIS }]
      : []),
    ...(split
      ? [{ id: "parts", title: "Parts of the error", yLabel: "Size of each part", floor: 1e-4 * floor, ...SIZE_AXIS }]
      : []),
    { id: "entry", title: `${entry} against size`, xLabel: SIZE_AXIS.xLabel, yLabel: entry },
  ];

  const series = curves.flatMap(({ name, envelope, slope }, group): Series[] => {
    const own = estimates.filter(({ method }) => method === group).toSorted((a, b) => a.R - b.R);
    const of = (
      plot: string,
      pick: (estimate: SweepEstimate) => number | undefined,
      bar?: keyof SweepEstimate,
    ): Series => ({
      plot,
      name,
      group,
      x: own.map(({ R }) => R),
      y: own.map((estimate) => pick(estimate) ?? NaN),
      ...(bar && sampled && { errors: own.map((estimate) => estimate[bar] as number) }),
    });
    const label = slope === undefined ? name : `${name} (slope ${signed(slope, 1)})`;
    const bold: Series = {
      plot: "error",
      name: label,
      group,
      role: "envelope",
      x: envelope.map(({ R }) => R),
      y: envelope.map(({ error }) => error),
    };
    return [
      of("error", ({ rms, error }) => rms ?? error, "rmsError"),
      ...(envelope.length > 1 ? [bold] : []),
      ...(sampled ? [of("mean", ({ error }) => error, "standardError")] : []),
      ...Object.keys(own[0]?.partErrors ?? {})
        .filter((part) => own.some(({ partErrors }) => partErrors![part] > 0))
        .map((part) => ({
          ...of("parts", ({ partErrors }) => partErrors?.[part]),
          name: `${name}: ${part}`,
          part,
        })),
      of("entry", ({ tensor }) => tensor[0][0], "standardError"),
    ];
  });

  const sizes = estimates.map(({ R }) => R);
  const x = [Math.min(...sizes), Math.max(...sizes)];
  const level = (plot: string, name: string, y: number): Series => ({ plot, name, x, y: [y, y], role: "guide" });
  series.push(...guides(methods, curves, kinematics.dimension, sampled), level("entry", "reference", reference[0][0]));
  if (meshError !== undefined && meshError > floor) series.push(level("error", "mesh error", meshError));
  return { plots, series };
}
