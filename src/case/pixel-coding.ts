// Codes an image for a link, more tightly and more slowly than pixel-packing.ts. Whether each pixel repeats the one
// before is arithmetic-coded, with odds learnt for each pattern of its neighbours, as in JBIG. Part of the link format.

/** The neighbours, as steps back along x and y. */
const NEIGHBOURS = [
  [2, 0],
  [-2, 1],
  [-1, 1],
  [0, 1],
  [1, 1],
  [2, 1],
  [-1, 2],
  [0, 2],
  [1, 2],
];

/** The model and the interval, which the encoder and the decoder keep alike. */
class Coder {
  low = 0;
  high = 0xffffffff;
  /** By pattern, how often a pixel repeated and how often it changed. */
  private readonly counts = new Uint32Array(2 << NEIGHBOURS.length);
  private readonly offsets: number[];
  private pattern = 0;
  private middle = 0;

  constructor(width: number) {
    this.offsets = NEIGHBOURS.map(([x, y]) => Math.max(1, x + y * width));
  }

  /** The end of the part of the interval that means a repeat. */
  split(data: ArrayLike<number>, pixel: number, before: number): number {
    let pattern = 0;
    for (const offset of this.offsets)
      pattern = 2 * pattern + (pixel >= offset && data[pixel - offset] !== before ? 1 : 0);
    const repeats = this.counts[2 * pattern] + 0.4;
    const changes = this.counts[2 * pattern + 1] + 0.4;
    this.pattern = pattern;
    this.middle = this.low + Math.floor((this.high - this.low) * (repeats / (repeats + changes)));
    return this.middle;
  }

  learn(changed: boolean): void {
    this.counts[2 * this.pattern + (changed ? 1 : 0)]++;
    if (changed) this.low = this.middle + 1;
    else this.high = this.middle;
  }

  /** The interval's leading byte once it is settled, and otherwise −1. */
  shift(): number {
    const byte = this.low >>> 24;
    if (byte !== this.high >>> 24) return -1;
    this.low = (this.low << 8) >>> 0;
    this.high = ((this.high << 8) | 255) >>> 0;
    return byte;
  }
}

export interface CodedPixels {
  code: Uint8Array;
  /** For each change, the exclusive or of the two values. */
  changes: Uint8Array;
}

export function codePixels(data: readonly number[], width: number): CodedPixels {
  const coder = new Coder(width);
  const code: number[] = [];
  const changes: number[] = [];
  for (let pixel = 0, before = 0; pixel < data.length; before = data[pixel++]) {
    const change = data[pixel] ^ before;
    coder.split(data, pixel, before);
    coder.learn(change !== 0);
    if (change !== 0) changes.push(change);
    for (let byte = coder.shift(); byte >= 0; byte = coder.shift()) code.push(byte);
  }
  // With zeros after it, this byte lies within the last interval.
  code.push(coder.high >>> 24);
  return { code: Uint8Array.from(code), changes: Uint8Array.from(changes) };
}

export function decodePixels({ code, changes }: CodedPixels, width: number, length: number): number[] {
  const coder = new Coder(width);
  const data = new Uint8Array(length);
  let [point, read, change] = [0, 0, 0];
  const takeByte = (): number => (point = ((point << 8) | (code[read++] ?? 0)) >>> 0);
  while (read < 4) takeByte();
  for (let pixel = 0, before = 0; pixel < length; before = data[pixel++]) {
    const changed = point > coder.split(data, pixel, before);
    coder.learn(changed);
    data[pixel] = changed ? before ^ changes[change++] : before;
    while (coder.shift() >= 0) takeByte();
  }
  return Array.from(data);
}
