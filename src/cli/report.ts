import type { Result } from "../studies/result.ts";
import type { Report } from "./api.ts";

/** A result without its fields and frames. */
export function reportOf(result: Result<object>, seconds: number): Report<object> {
  const { values, series, checks, warnings, notes, converged, measured } = result;
  const curves = series.map(({ frames: _frames, ...curve }) => curve);
  return { values, series: curves, checks, warnings, notes, converged, measured, seconds };
}

export function exitCodeOf({ converged, checks }: Result<object>): number {
  return converged && checks.every(({ pass }) => pass) ? 0 : 1;
}
