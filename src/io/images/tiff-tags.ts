// The directories of TIFF 6.0 and BigTIFF, which Exif uses too.
import { InputError } from "../../base/errors.ts";
import { numbersIn, type Numbers, type NumberType, span, widthOf } from "../bytes.ts";

export const TAGS = {
  subfile: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  channels: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  faxOptions: 292,
  predictor: 317,
  palette: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
};

/** A tag's values are read when asked for, so that a damaged tag that nobody needs does no harm. */
export type Directory = (tag: keyof typeof TAGS) => Numbers | undefined;

const RATIONAL = 5;
const FIELD_TYPES: Record<number, NumberType | undefined> = {
  1: "uint8",
  2: "uint8",
  3: "uint16",
  4: "uint32",
  [RATIONAL]: "uint32",
  6: "int8",
  7: "uint8",
  8: "int16",
  9: "int32",
  16: "uint64",
};

export function isTiff(bytes: Uint8Array): boolean {
  const [first, second] = bytes[0] === 0x49 ? [bytes[2], bytes[3]] : [bytes[3], bytes[2]];
  return bytes[0] === bytes[1] && [0x49, 0x4d].includes(bytes[0]) && (first === 42 || first === 43) && second === 0;
}

export function isLittleEndian(tiff: Uint8Array): boolean {
  return tiff[0] === 0x49;
}

export function* directoriesOf(bytes: Uint8Array): Generator<Directory> {
  const read = (at: number, type: NumberType, count = 1): Numbers =>
    numbersIn(span(bytes, at, count * widthOf(type), "a TIFF directory"), type, isLittleEndian(bytes));
  const big = read(2, "uint16")[0] === 43;
  const [offsetType, countType] = big ? (["uint64", "uint64"] as const) : (["uint32", "uint16"] as const);
  const pointer = widthOf(offsetType);
  const entryBytes = 4 + 2 * pointer;
  let unread = bytes.length;
  for (let at = read(pointer, offsetType)[0]; at !== 0;) {
    const start = at + widthOf(countType);
    const end = start + read(at, countType)[0] * entryBytes;
    unread -= end - at;
    if (unread < 0) throw new InputError("The TIFF file is damaged: its directories overlap or run in a circle.");
    const entries = new Map<number, number>();
    for (let entry = start; entry < end; entry += entryBytes) entries.set(read(entry, "uint16")[0], entry);
    yield (tag) => {
      const entry = entries.get(TAGS[tag]);
      const code = entry === undefined ? 0 : read(entry + 2, "uint16")[0];
      const type = FIELD_TYPES[code];
      if (entry === undefined || !type) return undefined;
      const count = read(entry + 4, offsetType)[0] * (code === RATIONAL ? 2 : 1);
      const value = entry + 4 + pointer;
      return read(count * widthOf(type) <= pointer ? value : read(value, offsetType)[0], type, count);
    };
    at = read(end, offsetType)[0];
  }
}
