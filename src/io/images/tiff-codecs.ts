// The compressions and predictors of TIFF. Each decoder stops at the length that the directory declares.
import { InputError } from "../../base/errors.ts";
import { inflateZlib, span } from "../bytes.ts";

type Decoder = (packed: Uint8Array, length: number) => Uint8Array;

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

const DECODERS: Record<number, [name: string, decode?: Decoder] | undefined> = {
  1: ["uncompressed", (packed, length) => span(packed, 0, length, PIXELS)],
  2: ["CCITT run lengths"],
  3: ["CCITT Group 3"],
  4: ["CCITT Group 4"],
  5: ["LZW", unpackLzw],
  6: ["old-style JPEG"],
  7: ["JPEG"],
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
