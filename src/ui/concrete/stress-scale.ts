import type { Field } from "../../studies/result.ts";
import { DIVERGING } from "../colours.ts";
import type { ColourScale } from "../viewport/layers.ts";
import { extentOf } from "./particle-bodies.ts";

/** The scale ends at this many times the usual stress. */
const HEADROOM = 1.15;

/** Of each frame, Σ|σ| and Σσ². Those of a growing film are measured once. */
const sums = new WeakMap<Float32Array, [number, number]>();

function sumsOf(frame: Float32Array): [number, number] {
  if (!sums.has(frame)) {
    let [sizes, squares] = [0, 0];
    for (const value of frame) {
      sizes += Math.abs(value);
      squares += value * value;
    }
    sums.set(frame, [sizes, squares]);
  }
  return sums.get(frame)!;
}

/**
 * One scale for a film of stress, which local peaks would leave pale. The usual stress is the mean of |σ| weighted by
 * itself, so that neither the rest before a wave nor that after a crack counts.
 */
export function filmedStressScale(field: Field): ColourScale {
  let [sizes, squares] = [0, 0];
  for (const frame of field.frames ?? [field.values]) {
    sizes += sumsOf(frame)[0];
    squares += sumsOf(frame)[1];
  }
  const greatest = Math.max(...extentOf(field).map(Math.abs));
  const reach = Math.min(greatest, (HEADROOM * squares) / sizes) || 1;
  return { map: DIVERGING, range: [-reach, reach], clipped: reach < greatest };
}
