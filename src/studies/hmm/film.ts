import { range } from "../../base/arrays.ts";

const MAX_FRAMES = 120;
/** Numbers kept over all frames, however long the run. */
const FRAME_BUDGET = 1e7;

/** The solution at some of the steps of a run in time. */
export interface Film {
  steps: number;
  /** The step and the time of each frame. */
  at: number[];
  times: number[];
  frames: Float32Array[];
  /** If the material changes: by frame and then row, the mean over each cell of the tensors' diagonal. */
  moduli?: Float32Array[][];
  /** For a wave: by what share its discrete energy varied. Without loads that is rounding. */
  energyDrift?: number;
}

/** Someone who watches the run of this thread as it goes. */
export interface Audience {
  /** How many frames they would like of a run of so many steps. The budget still holds. */
  framesFor(steps: number): number;
  /** The first film that the run began. */
  film?: Film;
}

let audience: Audience | undefined;

/** Holds for every film that this thread begins, until it is called without one. */
export function setAudience(next?: Audience): void {
  audience = next;
}

/** A film that has no frames yet, each of which will hold `frameSize` numbers. */
export function blankFilm(steps: number, end: number, frameSize: number, inStepWith?: Film): Film {
  const wanted = Math.max(MAX_FRAMES, audience?.framesFor(steps) ?? 0);
  const count = Math.max(1, Math.min(steps, wanted, Math.floor(FRAME_BUDGET / frameSize)));
  const at =
    inStepWith?.at.map((step) => (step * steps) / inStepWith.steps) ??
    range(count + 1).map((frame) => Math.round((frame * steps) / count));
  const film: Film = { steps, at, times: at.map((step) => (step * end) / steps), frames: [] };
  if (audience) audience.film ??= film;
  return film;
}

/** Keeps `u` if step `n` is that of the next frame, and says whether it was. */
export function shoot(film: Film, n: number, u: Float64Array): boolean {
  if (n !== film.at[film.frames.length]) return false;
  film.frames.push(Float32Array.from(u));
  return true;
}

/** By row, the mean over each cell of that diagonal entry of its points' tensors. */
export function cellModuli(cellStart: Int32Array, tensors: Float64Array, size: number): Float32Array[] {
  return range(size).map((row) =>
    new Float32Array(cellStart.length - 1).map((_, cell) => {
      let total = 0;
      for (let point = cellStart[cell]; point < cellStart[cell + 1]; point++)
        total += tensors[(point * size + row) * size + row];
      return total / (cellStart[cell + 1] - cellStart[cell]);
    }),
  );
}
