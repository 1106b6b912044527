// Bare samples: left to right, then top to bottom, then page by page.
import { product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted, grouped } from "../../base/text.ts";
import { NUMBER_TYPES, type Numbers, numbersIn, type NumberType, numberTypeOf, widthOf } from "../bytes.ts";
import type { NamedFile, ReadOptions } from "../reading.ts";
import { checkPixelCount, orient, type Samples } from "./samples.ts";

/** A refusal that the user can answer by giving the size or the sample type. */
export class RawLayoutError extends InputError {}

export function sizeInName(name: string): number[] | undefined {
  return /(?<!\d)\d{1,8}(?:[x×]\d{1,8}){1,2}/i.exec(name)?.[0].split(/[x×]/i).map(Number);
}

function typeInName(name: string): string | undefined {
  const [, kind, bits, order = ""] =
    /(?<![a-z])(uint|int|float|u|i|f)(8|16|32|64)[_-]?(be|le)?(?![a-z\d])/i.exec(name) ?? [];
  return kind && `${{ u: "uint", i: "int", f: "float" }[kind[0].toLowerCase()]}${bits}${order}`;
}

function parseType(text: string): { type: NumberType; little: boolean } {
  const type = numberTypeOf(text.replace(/[bl]e$/i, ""));
  if (type) return { type, little: !/be$/i.test(text) };
  throw new RawLayoutError(
    `There is no sample type "${text}". Choose from ${NUMBER_TYPES.join(", ")}; add "be" for big-endian.`,
  );
}

/** The only square or cube that the samples fill. */
function guessSize(count: number): number[] {
  const fits = [2, 3]
    .map((dimension) => Array.from({ length: dimension }, () => Math.round(count ** (1 / dimension))))
    .filter((size) => product(size) === count);
  if (fits.length === 1) return fits[0];
  const candidates =
    fits.length > 0 ? `could be ${fits.map((size) => size.join(" × ")).join(" or ")}` : "fill no square or cube";
  throw new RawLayoutError(
    `A raw file does not say its size, and ${counted(Math.floor(count), "sample")} ${candidates}. Give the size, or put it in the name, as in scan_200x100.raw.`,
  );
}

/** Small integers read as floating point are denormal, and the bits of floating point read as integers are huge. */
function looksLikeFloats(values: Numbers): boolean {
  return values.every((value) => value === 0 || (Math.abs(value) > 1e-30 && Math.abs(value) < 1e30));
}

function guessType(bytes: Uint8Array, width: number): string {
  if (width <= 2) return `uint${8 * width}`;
  const [float, integer] = width === 4 ? (["float32", "int32"] as const) : (["float64", "int64"] as const);
  return looksLikeFloats(numbersIn(bytes, float, true)) ? float : integer;
}

export function readRaw({ name, bytes }: NamedFile, options: ReadOptions): Samples {
  const statedType = options.type ?? typeInName(name);
  const statedSize = options.size ?? sizeInName(name);
  const declared = statedSize ?? guessSize(bytes.length / widthOf(parseType(statedType ?? "uint8").type));
  checkPixelCount(declared);
  const width = bytes.length / product(declared);
  if (statedType ? width !== widthOf(parseType(statedType).type) : ![1, 2, 4, 8].includes(width)) {
    const needed = product(declared) * widthOf(parseType(statedType ?? "uint8").type);
    throw new RawLayoutError(
      `${declared.join(" × ")} samples of ${statedType ?? "one byte"} take ${grouped(needed)} bytes, but the file has ${grouped(bytes.length)}. Give its size and sample type.`,
    );
  }
  const typeName = (statedType ?? guessType(bytes, width)).toLowerCase().replace(/le$/, "");
  const { type, little } = parseType(typeName);
  const size = declared[2] === 1 ? declared.slice(0, 2) : declared;
  const axes = options.axes ?? ["x", "-yx", "z-yx"][size.length - 1];
  const remarks = options.axes || size.length === 1 ? [] : ["Samples run left to right, then top to bottom."];
  if (!statedSize) remarks.push(`The file does not say its size; ${size.join(" × ")} is assumed, since it fits.`);
  if (!statedType && width > 1)
    remarks.push(`The file does not say what its ${width} bytes per sample are; little-endian ${type} is assumed.`);
  return {
    format: `Raw, ${type}${little ? "" : ", big-endian"}`,
    ...orient(numbersIn(bytes, type, little), size.toReversed(), axes),
    axes,
    raw: { size, type: typeName },
    remarks,
  };
}
