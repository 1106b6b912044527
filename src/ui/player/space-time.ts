// A curve's frames as the rows of a picture.
import { clamp, extent, range, sum } from "../../base/arrays.ts";
import type { ColourScale } from "../viewport/layers.ts";
import { normalised } from "../viewport/stage.ts";
import { bracketOf, type Curve, type Span, ticksOf } from "./curves.ts";

const ROWS_AT_ONCE = 60;
/** More crests than this, one above the other in a card, blur into a pattern of their own. */
const MOST_CRESTS = 12;

/** Whether the whole film is too busy for one picture, judged by how often the curve swings at a few places. */
export function isCrowded({ frames }: Curve): boolean {
  return [0.2, 0.5, 0.7].some((share) => {
    const history = frames.map((frame) => frame[Math.floor(share * frame.length)]);
    const [least, greatest] = extent(history);
    const travel = sum(history.slice(1).map((value, at) => Math.abs(value - history[at])));
    return travel > 2 * MOST_CRESTS * (greatest - least);
  });
}

/** Whether the curve mostly changes from one frame to the next by as much as it is large, as under a stroboscope. */
export function isJumpy({ frames }: Curve): boolean {
  const pairs = Math.min(9, frames.length - 1);
  const jumps = range(pairs).filter((pair) => {
    const at = Math.floor((pair * (frames.length - 1)) / pairs);
    const [before, after] = [frames[at], frames[at + 1]];
    let [change, size] = [0, 0];
    for (let i = 0; i < after.length; i++) {
      change += (after[i] - before[i]) ** 2 || 0;
      size += Math.max(before[i] ** 2, after[i] ** 2) || 0;
    }
    return change > 0.7 * size;
  });
  return pairs > 2 && jumps.length > pairs / 2;
}

/**
 * The first and last frame of the stretch of a long film that holds `frame`. Stretches are about equally long, and one
 * that has not all arrived reaches back instead.
 */
export function stretchOf(frame: number, last: number, arrived = last): Span {
  const count = Math.max(1, Math.round(last / ROWS_AT_ONCE));
  const starts = range(count + 1).map((stretch) => Math.round((stretch * (last + 1)) / count));
  const next = starts.findIndex((start) => start > frame);
  const back = clamp(starts[next] - 1 - arrived, 0, starts[next - 1]);
  return [starts[next - 1] - back, starts[next] - 1 - back];
}

/** The frame at a share of the picture's height, from below. Each has a row of its own. */
export function frameAt(share: number, [first, last]: Span): number {
  return clamp(first + Math.floor(share * (last - first + 1)), first, last);
}

/** The middle of a frame's row. */
export function heightOf(frame: number, [first, last]: Span): number {
  return (frame - first + 0.5) / (last - first + 1);
}

/** Round times and the frames, not always whole, where they fall; for a load that turns back, evenly spaced frames. */
export function timeMarks(
  times: readonly number[],
  [first, last]: Span,
  count: number,
): [frame: number, time: number][] {
  const own = times.slice(first, last + 1);
  if (own.length < 2 || own.some((time, at) => time <= own[at - 1])) {
    const frames = ticksOf([first, Math.max(last, first + 1)], count);
    return frames.filter((frame) => Number.isInteger(frame) && frame <= last).map((frame) => [frame, times[frame]]);
  }
  return ticksOf([own[0], own.at(-1)!], count).map((time) => {
    const before = clamp(
      own.findLastIndex((other) => other <= time),
      0,
      own.length - 2,
    );
    return [first + before + (time - own[before]) / (own[before + 1] - own[before]), time];
  });
}

/** RGBA, the latest frame in the top row. Gaps in the curve and frames that are still to come stay clear. */
export function pixelsOf(
  curve: Curve,
  [from, to]: Span,
  [first, last]: Span,
  columns: number,
  scale: ColourScale,
): Uint8ClampedArray<ArrayBuffer> {
  const pixels = new Uint8ClampedArray(4 * columns * (last - first + 1));
  for (let column = 0; column < columns; column++) {
    const bracket = bracketOf(curve, from + ((column + 0.5) * (to - from)) / columns);
    if (!bracket) continue;
    const [low, high, weight] = bracket;
    for (let frame = first; frame <= Math.min(last, curve.frames.length - 1); frame++) {
      const values = curve.frames[frame];
      const share = normalised((1 - weight) * values[low] + weight * values[high], scale);
      if (share < 0) continue;
      const [colour, pixel] = [4 * Math.round(255 * share), 4 * ((last - frame) * columns + column)];
      for (let channel = 0; channel < 4; channel++) pixels[pixel + channel] = scale.map[colour + channel];
    }
  }
  return pixels;
}
