// Over a long run small errors of speed add up. Each is judged by the phase that it gives a typical wave by the end.
import { isWhole, range, sum } from "../../../base/arrays.ts";
import { brief } from "../../../base/text.ts";
import { schemeFrequency } from "../../../macro/differences/stability.ts";
import { lowestBand, type PeriodicCell } from "../../../micro/bloch/cell.ts";
import type { Film } from "../film.ts";
import { periodsOf } from "./resolved.ts";
import { WAVE_NAMES, type WaveName } from "./values.ts";
import type { Line } from "./waves.ts";

/** In radians. It moves the wave by about this share of its height. */
const MOST_PHASE = 0.1;
/** The errors are averaged over at most so many flux points. */
const SAMPLED_POINTS = 16;

/** √(∫u″²/∫u′²) over all frames, as an angle from node to node. */
function typicalTurn(frames: readonly Float32Array[]): number {
  let [slopes, bends, heights] = [0, 0, 0];
  for (const u of frames) {
    for (let i = 1; i < u.length - 1; i++) {
      heights += u[i] ** 2;
      slopes += ((u[i] - u[i - 1]) ** 2 + (u[i + 1] - u[i]) ** 2) / 2;
      bends += (u[i + 1] - 2 * u[i] + u[i - 1]) ** 2;
    }
  }
  // Less is the rounding of a level line.
  return slopes > 1e-10 * heights ? 2 * Math.asin(Math.min(1, Math.sqrt(bends / slopes) / 2)) : 0;
}

function shifted(phase: number, cause: string, advice: string): string[] {
  if (!(phase > MOST_PHASE)) return [];
  return [`By the end, ${cause} shifts a typical wave by ${brief(Number(phase.toPrecision(2)))} radians. ${advice}`];
}

/** `cell` is that of the point which is reported on, and `period` its length. */
export function phaseWarnings(
  { problem, problems, settings, numbers, run, end }: Line,
  [f1, , f3 = f1.map(() => 0)]: readonly Float64Array[],
  film: Film,
  period: number,
  cell: PeriodicCell | undefined,
): string[] {
  const [H, dt] = [problem.length / f1.length, end / film.steps];
  const k = typicalTurn(film.frames) / H;
  if (k === 0) return [];
  const frequency = (first: number, third: number): number => k * Math.sqrt(Math.max(0, first - (third * k * k) / 6));
  const stride = Math.ceil(f1.length / SAMPLED_POINTS);
  const sampled = range(f1.length).filter((at) => at % stride === 0);
  const phaseOf = (gap: (at: number) => number): number =>
    (end * sum(sampled.map((at) => Math.abs(gap(at))))) / sampled.length;

  const stepped = (at: number, step: number): number => schemeFrequency(k, H, step, f1[at], f3[at]);
  const ofGrid = phaseOf((at) => stepped(at, 1e-6 * dt) - frequency(f1[at], f3[at]));
  const ofStep = phaseOf((at) => stepped(at, dt) - stepped(at, 1e-6 * dt));
  const ofFlux = phaseOf((at) => {
    const x = run.points.coordinates[at];
    return problems.using({ material: numbers[at], x }, (medium) => {
      if (!medium.hasCell) return 0;
      const { mean, beta } = medium.cellAt(x, 256);
      const limit = 6 * beta * medium.periodOf(problems.materials.document.epsilon) ** 2;
      // To leave the dispersion out, or uncorrected, is the user's own choice.
      const wanted = settings.data === "cubic" && !settings.uncorrected ? limit : f3[at];
      return frequency(f1[at], f3[at]) - frequency(mean, wanted);
    });
  });
  const warnings = [
    ...shifted(ofGrid, "the macro grid", "Take more cells, or smoother data."),
    ...shifted(ofStep, "the time step", "Take a smaller one."),
    ...shifted(ofFlux, "the error of the micro flux", "Raise the resolution or η, or lower ε if the medium varies."),
  ];
  if (!cell || cell.gamma < 1e-12) return warnings;
  const apart = "The scales are not far enough apart: lower ε, or take smoother data.";
  if (k * period >= Math.PI) return [...warnings, `The waves are shorter than two periods. ${apart}`];
  const band = Math.sqrt(lowestBand(cell, k * period)) / period;
  const ofModel = end * Math.abs(frequency(cell.mean, 6 * cell.beta * period ** 2) - band);
  return [...warnings, ...shifted(ofModel, "the dispersion beyond order ε²", apart)];
}

export function seamWarning(line: Line): string[] {
  const { problem, problems, numbers, run } = line;
  const periods = periodsOf(line);
  const first = { material: numbers[0], x: run.points.coordinates[0] };
  const repeats = problems.using(first, ({ hasCell, plain, medium }) => hasCell && !plain && medium.dependence[0].fast);
  if (problem.ends[0] !== "periodic" || !repeats || isWhole(periods) || numbers[0] !== numbers.at(-1)) return [];
  const fitting = (problems.materials.document.epsilon * periods) / Math.max(1, Math.round(periods));
  return [
    `The ring holds ${brief(periods)} periods, so the resolved wave meets a seam that scatters it. ε = ${Number(fitting.toPrecision(12))} would fit.`,
  ];
}

export function blowUpWarning(name: WaveName, t: number, causes: { grid: boolean; step: boolean }): string {
  const wave = name === "multiscale" ? "The wave" : `The wave "${WAVE_NAMES[name]}"`;
  const cause = causes.step
    ? "The time step is past its stability limit."
    : causes.grid
      ? "The macro grid is so fine that it carries the short waves which the dispersive flux makes grow."
      : "Where the flux varies from point to point, the scheme conserves no energy. Take fewer cells, a larger η or linear data, or freeze x.";
  return `${wave} blew up, and the run was stopped at t = ${brief(t)}. ${cause}`;
}
