// NumPy's .npy format, versions 1.0 to 3.0.
import { product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { byteText, numbersIn, numberTypeOf, span, widthOf } from "../bytes.ts";
import type { ReadOptions } from "../reading.ts";
import { quoted } from "../text.ts";
import { checkPixelCount, orient, type Samples } from "./samples.ts";

const KINDS: Record<string, string> = { b: "uint", u: "uint", i: "int", f: "float" };
const ORDINALS = ["first", "second", "third"];

export function isNpy(bytes: Uint8Array): boolean {
  return bytes[0] === 0x93 && byteText(bytes.subarray(1, 6)) === "NUMPY";
}

/** In words, which index runs along which axis. */
export function describeAxes(axes: string): string {
  const named = axes.toLowerCase().match(/-?[xyz]/g) ?? [];
  return named
    .map((name, index) => `${ORDINALS[index]} index ${name.at(-1)}${name.length > 1 ? " reversed" : ""}`)
    .join(", ");
}

export function readNpy(bytes: Uint8Array, options: ReadOptions): Samples {
  const [major, minor] = span(bytes, 6, 2, "the .npy header");
  if (major < 1 || major > 3)
    throw new InputError(`The .npy file has version ${major}.${minor}; the lab reads 1.0 to 3.0.`);
  const start = major === 1 ? 10 : 12;
  const [length] = numbersIn(span(bytes, 8, start - 8, "the .npy header"), major === 1 ? "uint16" : "uint32", true);
  const header = byteText(span(bytes, start, length, "the .npy header").subarray(0, 10_000));
  const [descr, order, lengths] = [
    /["']descr["']\s*:\s*["']?([^"',]*)/,
    /["']fortran_order["']\s*:\s*(True|False)/,
    /["']shape["']\s*:\s*\(([\d\s,L]*)\)/,
  ].map((pattern) => pattern.exec(header)?.[1]);
  if (descr === undefined || !order || lengths === undefined)
    throw new InputError("The header of the .npy file is damaged.");
  const [, byteOrder, kind, width] = /^([<>|=]?)([buif])(\d)$/.exec(descr) ?? [];
  const type = numberTypeOf(`${KINDS[kind]}${8 * Number(width)}`);
  if (!type) {
    const held = descr.startsWith("[") ? "records" : `entries of type ${quoted(descr)}`;
    throw new InputError(`The array holds ${held}. Save booleans, integers or real numbers.`);
  }

  const declared = (lengths.match(/\d+/g) ?? []).map(Number);
  const shape = declared.length > 2 ? declared.filter((count) => count !== 1) : declared;
  if (shape.length < 1 || shape.length > 3) {
    throw new InputError(`The array has shape (${declared.join(", ")}); a cell needs one, two or three axes.`);
  }
  checkPixelCount(shape);
  const values = numbersIn(
    span(bytes, start + length, product(shape) * widthOf(type), "the array"),
    type,
    byteOrder !== ">",
  );
  const axes = options.axes ?? "xyz".slice(0, shape.length);
  const oriented = orient(values, shape, axes, order === "True");
  const remarks = [`Shape (${declared.join(", ")}): ${describeAxes(axes)}.`];
  if (shape.length === 3 && shape[2] <= 4 && Math.min(shape[0], shape[1]) > 4) {
    remarks.push(`The last index is read as ${shape[2]} layers. If it counts colours, take one page.`);
  }
  return { format: `NumPy array, ${kind === "b" ? "bool" : type}`, ...oriented, axes, remarks };
}
