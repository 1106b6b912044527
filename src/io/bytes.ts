// Numbers and compressed data in binary files. Every declared count is checked before anything is allocated.
import { Inflate } from "fflate";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";

const ARRAYS = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: BigUint64Array,
  int64: BigInt64Array,
  float16: Uint16Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type NumberType = keyof typeof ARRAYS;
export const NUMBER_TYPES = Object.keys(ARRAYS) as NumberType[];
export type Numbers =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

export function numberTypeOf(name: string): NumberType | undefined {
  return NUMBER_TYPES.find((type) => type === name.toLowerCase());
}

export function widthOf(type: NumberType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The bytes from `start` on, which must all be there. `what` names them in the refusal. */
export function span(bytes: Uint8Array, start: number, length: number, what: string): Uint8Array {
  if (!(start >= 0 && length >= 0 && start + length <= bytes.length)) {
    throw new InputError(`The file is cut short or damaged: it ends within ${what}.`);
  }
  return bytes.subarray(start, start + length);
}

function halfToNumber(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? (1 + fraction) * 2 ** (exponent - 15)
        : fraction / 2 ** 14;
  return bits >> 15 ? -size : size;
}

/** All the whole numbers of this type that `bytes` holds. */
export function numbersIn(bytes: Uint8Array, type: NumberType, littleEndian: boolean): Numbers {
  const width = widthOf(type);
  const copy = new Uint8Array(bytes.subarray(0, bytes.length - (bytes.length % width)));
  for (let start = 0; !littleEndian && width > 1 && start < copy.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const kept = copy[low];
      copy[low] = copy[high];
      copy[high] = kept;
    }
  }
  if (type === "float16") return Float32Array.from(new Uint16Array(copy.buffer), halfToNumber);
  if (type !== "int64" && type !== "uint64") return new ARRAYS[type](copy.buffer);
  const lows = new Uint32Array(copy.buffer);
  const highs = type === "int64" ? new Int32Array(copy.buffer) : lows;
  return new Float64Array(lows.length / 2).map((_, i) => highs[2 * i + 1] * 2 ** 32 + lows[2 * i]);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function checkUnpackedSize(bytes: number): void {
  if (bytes <= LIMITS.unpackedFileBytes) return;
  throw new InputError(`Unpacked, the file is larger than the limit of ${LIMITS.unpackedFileBytes / 1e6} MB.`);
}

const INFLATE_STEP = 8192;

/** Unpacks deflated data that are declared to give `length` bytes. It stops there, whatever else they hold. */
export function inflate(packed: Uint8Array, length: number): Uint8Array {
  checkUnpackedSize(length);
  const parts: Uint8Array[] = [];
  let unpacked = 0;
  const stream = new Inflate((part) => {
    parts.push(part);
    unpacked += part.length;
  });
  try {
    for (let at = 0; at < packed.length && unpacked < length; at += INFLATE_STEP) {
      stream.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
    }
  } catch (error) {
    throw new InputError(`The file's compressed data are damaged or cut short (${(error as Error).message}).`);
  }
  return span(joinBytes(parts), 0, length, "its compressed data");
}

/** The same for a zlib stream, which is deflated data behind a header of two bytes. */
export function inflateZlib(packed: Uint8Array, length: number): Uint8Array {
  return inflate(packed.subarray(2), length);
}

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** One character per byte, so that places in the text are places in the file. Only ASCII is read rightly. */
export function byteText(bytes: Uint8Array): string {
  return new TextDecoder("latin1").decode(bytes);
}

/** Sample `index` of a row of samples of fewer than 8 bits, the highest bits first. */
export function packedSample(row: Uint8Array, start: number, index: number, bits: number): number {
  const bit = index * bits;
  return (row[start + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
}
