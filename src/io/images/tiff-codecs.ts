// The compressions and predictors of TIFF. Each decoder stops at the length that the directory declares.
import { InputError } from "../../base/errors.ts";
import { inflateZlib, joinBytes, span } from "../bytes.ts";
import { decodeJpeg } from "./jpeg.ts";
import { unpackFax } from "./tiff-fax.ts";
import type { Directory } from "./tiff-tags.ts";

/** `columns` and `channels` are those of the strip or tile. */
type Decoder = (
  packed: Uint8Array,
  length: number,
  block: { tags: Directory; columns: number; channels: number },
) => Uint8Array;

const PIXELS = "the pixels of the TIFF image";

function unpackBits(packed: Uint8Array, length: number): Uint8Array {
  const data = new Uint8Array(length);
  let to = 0;
  for (let at = 0; at < packed.length && to < length;) {
    const code = packed[at++];
    if (code < 128) {
      const run = packed.subarray(at, at + Math.min(code + 1, length - to));
      data.set(run, to);
      to += run.length;
      at += code + 1;
    } else if (code > 128 && at < packed.length) {
      data.fill(packed[at++], to, to + 257 - code);
      to += 257 - code;
    }
  }
  return span(data.subarray(0, to), 0, length, PIXELS);
}

const CLEAR = 256;
const END = 257;
/** Each entry of the table is a stretch of what has been written already. */
const [starts, lengths] = [new Int32Array(4096), new Int32Array(4096)];

function unpackLzw(packed: Uint8Array, length: number): Uint8Array {
  const data = new Uint8Array(length);
  let to = 0;
  for (let bit = 0, width = 9, last = END; to < length && bit + width <= 8 * packed.length;) {
    const at = bit >> 3;
    const code =
      (((packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2]) >> (24 - width - (bit & 7))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      [width, last] = [9, END];
      continue;
    }
    if (code > last) throw new InputError("The TIFF file is damaged: its LZW data hold an unknown code.");
    const run = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) data[to] = code;
    else for (let i = 0; i < run; i++) data[to + i] = data[starts[code] + i];
    if (last < 4095) {
      starts[++last] = to;
      lengths[last] = run + 1;
    }
    to += run;
    if (last === (1 << width) - 1 && width < 12) width++;
  }
  return span(data.subarray(0, to), 0, length, PIXELS);
}

const fax: Decoder = (packed, length, { tags, columns }) => {
  if ((tags("bits")?.[0] ?? 1) !== 1)
    throw new InputError("The TIFF file is damaged: CCITT data have one bit per pixel.");
  return unpackFax(packed, length, columns, tags("compression")![0], ((tags("faxOptions")?.[0] ?? 0) & 1) === 1);
};

export const JPEG = 7;
export const Y_CB_CR = 6;

/** Each block is a JPEG of its own, but for the tables that they share. Colours come back as RGB. */
const unpackJpeg: Decoder = (packed, length, { tags, columns, channels }) => {
  const tables = Uint8Array.from(tags("jpegTables") ?? []);
  const whole = tables.length > 4 ? joinBytes([tables.subarray(0, -2), packed.subarray(2)]) : packed;
  const { width, data } = decodeJpeg(whole, tags("photometric")?.[0] === Y_CB_CR, 4 * length + 1024);
  if (width !== columns || (channels !== 1 && channels !== 3))
    throw new InputError("The JPEG data in the TIFF do not fit its directory. Save it with LZW.");
  return span(channels === 3 ? data : data.filter((_, at) => at % 3 === 0), 0, length, PIXELS);
};

const DECODERS: Record<number, [name: string, decode?: Decoder] | undefined> = {
  1: ["uncompressed", (packed, length) => span(packed, 0, length, PIXELS)],
  2: ["CCITT run lengths", fax],
  3: ["CCITT Group 3", fax],
  4: ["CCITT Group 4", fax],
  5: ["LZW", unpackLzw],
  6: ["old-style JPEG"],
  [JPEG]: ["JPEG", unpackJpeg],
  8: ["Deflate", inflateZlib],
  32773: ["PackBits", unpackBits],
  32946: ["Deflate", inflateZlib],
  34712: ["JPEG 2000"],
  34925: ["LZMA"],
  50000: ["Zstandard"],
};

export function decoderOf(compression: number): { name: string; decode: Decoder } {
  const [name, decode] = DECODERS[compression] ?? [`method ${compression}`];
  if (decode) return { name, decode };
  throw new InputError(`The TIFF is compressed with ${name}. Save it uncompressed, or with LZW, Deflate or PackBits.`);
}

/** Undoes horizontal differencing in rows of `rowLength` whole numbers. */
export function accumulate(
  values: { length: number; [at: number]: number },
  rowLength: number,
  channels: number,
): void {
  for (let start = 0; start < values.length; start += rowLength) {
    for (let at = start + channels; at < start + rowLength; at++) values[at] += values[at - channels];
  }
}

/** Undoes the predictor for floating point, whose rows hold all first bytes, then all second ones. Gives big-endian. */
export function gatherFloats(data: Uint8Array, rowBytes: number, channels: number, width: number): Uint8Array {
  const planes = new Uint8Array(data);
  accumulate(planes, rowBytes, channels);
  return planes.map((_, at) => {
    const within = at % rowBytes;
    return planes[at - within + (within % width) * (rowBytes / width) + Math.floor(within / width)];
  });
}
