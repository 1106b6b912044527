import { InputError } from "../../base/errors.ts";
import type { Point } from "../../geometry/polygon.ts";
import { quoted } from "../text.ts";

/** SVG's matrix(a b c d e f): x′ = a x + c y + e and y′ = b x + d y + f. */
export type Affine = readonly number[];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

export function numbersOfList(text: string): number[] {
  return (text.match(/[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi) ?? []).map(Number);
}

export function apply([a, b, c, d, e, f]: Affine, [x, y]: Point): number[] {
  return [a * x + c * y + e, b * x + d * y + f];
}

/** The map that applies `inner` first. */
export function compose(outer: Affine, inner: Affine): Affine {
  const linear = [...outer.slice(0, 4), 0, 0];
  return [...apply(linear, inner), ...apply(linear, inner.slice(2)), ...apply(outer, inner.slice(4))];
}

export function translation(x: number, y = 0): Affine {
  return [1, 0, 0, 1, x, y];
}

/** About the most by which a map lengthens anything. */
export function stretchOf([a, b, c, d]: Affine): number {
  return Math.max(Math.hypot(a, b), Math.hypot(c, d));
}

const radians = (degrees: number): number => (degrees * Math.PI) / 180;

function rotation(degrees: number, x = 0, y = 0): Affine {
  const [cosine, sine] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  return compose([cosine, sine, -sine, cosine, x, y], translation(-x, -y));
}

const TRANSFORMS = new Map<string, [counts: number[], make: (...numbers: number[]) => Affine]>([
  ["matrix", [[6], (...entries) => entries]],
  ["translate", [[1, 2], translation]],
  ["scale", [[1, 2], (x, y = x) => [x, 0, 0, y, 0, 0]]],
  ["rotate", [[1, 3], rotation]],
  ["skewx", [[1], (angle) => [1, 0, Math.tan(radians(angle)), 1, 0, 0]]],
  ["skewy", [[1], (angle) => [1, Math.tan(radians(angle)), 0, 1, 0, 0]]],
]);

export function parseTransform(text: string): Affine {
  return text.split(")").reduce((outer, step) => {
    const [name, list = ""] = step.replace(/^[\s,]+/, "").split("(");
    if (name === "" || name.trim() === "none") return outer;
    const [counts, make] = TRANSFORMS.get(name.trim().toLowerCase()) ?? [];
    const numbers = numbersOfList(list);
    if (!make || !counts?.includes(numbers.length) || /rad|turn|%/.test(list))
      throw new InputError(`The transform ${quoted(`${step.trim()})`)} cannot be read.`);
    return compose(outer, make(...numbers));
  }, IDENTITY);
}
