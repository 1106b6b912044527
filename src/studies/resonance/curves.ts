import { sum } from "../../base/arrays.ts";
import { type Method, methodName } from "../../micro/methods.ts";
import type { SweepEstimate } from "./statistics.ts";

/** An envelope takes the worst error over sizes from R to R plus this. */
const ENVELOPE_SPAN = 1.75;
/** The error of a wave kernel oscillates with L, which grows more slowly than R, so its span is this much of L. */
const KERNEL_SPAN = 1.8;
/** With fewer sizes than this in such a span, the worst may have been missed. */
const ENOUGH_SIZES = 4;

export interface Curve {
  name: string;
  /** With several samples, the root-mean-square error itself. Empty if the sizes are too far apart. */
  envelope: { R: number; error: number }[];
  /** Of log error against log R, over the last part of the envelope. */
  slope?: number;
}

/** The least-squares slope of log y against log x. */
export function logSlope(points: readonly (readonly [number, number])[]): number {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => Math.log(point[axis])));
  const meanX = sum(xs) / xs.length;
  return sum(xs.map((x, i) => (x - meanX) * ys[i])) / sum(xs.map((x) => (x - meanX) ** 2));
}

/** Single errors pass through zero, so slopes are fitted to envelopes only: from 4/7 of the last whole size to that size. */
export function curveOf(method: Method, estimates: readonly SweepEstimate[], floor: number): Curve {
  const name = methodName(method);
  const sorted = [...new Map(estimates.map((estimate) => [estimate.R, estimate])).values()].toSorted(
    (a, b) => a.R - b.R,
  );
  if (sorted.length > 0 && sorted[0].rms !== undefined) {
    const envelope = sorted.map(({ R, rms }) => ({ R, error: rms! }));
    const later = envelope.slice(Math.floor((envelope.length - 1) / 3)).map(({ R, error }) => [R, error] as const);
    return {
      name,
      envelope,
      slope: later.length > 1 && later.every(([, error]) => error > floor) ? logSlope(later) : undefined,
    };
  }
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const growth = method.kind === "wave-kernel" && sorted.length > 1 ? (last.L! - first.L!) / (last.R - first.R) : 0;
  const span = growth > 0 ? KERNEL_SPAN / growth : ENVELOPE_SPAN;
  const envelope = sorted.flatMap(({ R }) => {
    const within = sorted.filter((other) => other.R >= R && other.R <= R + span + 1e-9);
    const complete = within.length >= ENOUGH_SIZES && last.R >= R + span - 1e-9;
    return complete ? [{ R, error: Math.max(...within.map(({ error }) => error)) }] : [];
  });
  if (envelope.length < 2) return { name, envelope };
  const nearest = (R: number): Curve["envelope"][number] =>
    envelope.reduce((best, point) => (Math.abs(point.R - R) < Math.abs(best.R - R) ? point : best));
  const high = nearest(Math.floor(envelope[envelope.length - 1].R + 1e-9));
  const low = nearest(Math.round((4 * high.R) / 7));
  const fits = high.R >= 1.25 * low.R && Math.min(low.error, high.error) > floor;
  return {
    name,
    envelope,
    slope: fits
      ? logSlope([
          [low.R, low.error],
          [high.R, high.error],
        ])
      : undefined,
  };
}
