// The pages of a TIFF file, in strips or tiles.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { counted, grouped } from "../../base/text.ts";
import {
  byteText,
  checkUnpackedSize,
  numbersIn,
  type Numbers,
  type NumberType,
  numberTypeOf,
  packedSample,
  span,
  widthOf,
} from "../bytes.ts";
import { axesOfOrientation, colourSamples } from "./colour.ts";
import { checkPixelCount, emptyLike, orient, type Samples } from "./samples.ts";
import { stackOf } from "./stack.ts";
import { accumulate, decoderOf, gatherFloats, JPEG, Y_CB_CR } from "./tiff-codecs.ts";
import { directoriesOf, type Directory, isLittleEndian } from "./tiff-tags.ts";

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE] = [0, 1, 2, 3];
const MAX_CHANNELS = 8;
/** Writers use tiles up to this width also for a small image. */
const WIDEST_TILE = 1024;

interface Layout {
  width: number;
  height: number;
  channels: number;
  bits: number;
  type: NumberType;
}

function layoutOf(tags: Directory): Layout {
  const [width = 0, height = 0, channels = 1, bits = 1, format = 1] = (
    ["width", "height", "channels", "bits", "sampleFormat"] as const
  ).map((tag) => tags(tag)?.[0]);
  checkPixelCount([width, height]);
  const type = [1, 2, 4].includes(bits)
    ? "uint8"
    : numberTypeOf(`${["uint", "int", "float", "uint"][format - 1]}${bits}`);
  if (!type || channels < 1 || channels > MAX_CHANNELS || tags("bits")?.some((other) => other !== bits)) {
    throw new InputError(
      `The TIFF has ${counted(channels, "channel")} of ${bits} bits in a form that the lab does not read. Save it with 8, 16 or 32 bits.`,
    );
  }
  checkUnpackedSize(width * height * channels * widthOf(type));
  return { width, height, channels, bits, type };
}

function reversedBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed |= ((byte >> bit) & 1) << (7 - bit);
  return reversed;
}

/** The samples of one strip or tile of `rows` rows. */
function blockReader(
  tags: Directory,
  { bits, type }: Layout,
  little: boolean,
  columns: number,
  channels: number,
): (packed: Uint8Array, rows: number) => Numbers {
  const { decode } = decoderOf(tags("compression")?.[0] ?? 1);
  const [predictor, fillOrder] = [tags("predictor")?.[0], tags("fillOrder")?.[0]];
  const rowLength = columns * channels;
  const rowBytes = Math.ceil((rowLength * bits) / 8);
  return (packed, rows) => {
    const data = decode(fillOrder === 2 ? packed.map(reversedBits) : packed, rows * rowBytes, {
      tags,
      columns,
      channels,
    });
    if (bits < 8) {
      return new Uint8Array(rows * rowLength).map((_, at) =>
        packedSample(data, Math.floor(at / rowLength) * rowBytes, at % rowLength, bits),
      );
    }
    if (predictor === 3) return numbersIn(gatherFloats(data, rowBytes, channels, bits / 8), type, false);
    if (predictor !== 2) return numbersIn(data, type, little);
    if (bits > 32) throw new InputError("The TIFF has differences of 64 bits. Save it without a predictor.");
    // The differences are those of the bit patterns, also for floating point.
    const patterns = numbersIn(data, numberTypeOf(`uint${bits}`)!, little);
    accumulate(patterns, rowLength, channels);
    return numbersIn(new Uint8Array(patterns.buffer), type, true);
  };
}

/** A page's samples by row, column and channel. Its data lie `shift` bytes after where the directory says. */
function samplesOf(bytes: Uint8Array, tags: Directory, layout: Layout, shift: number): Numbers {
  const { width, height, channels, type } = layout;
  const tiled = tags("tileWidth") !== undefined;
  const columns = tiled ? tags("tileWidth")![0] : width;
  const rows = tiled ? (tags("tileHeight")?.[0] ?? 0) : Math.min(height, tags("rowsPerStrip")?.[0] || height);
  const offsets = tags("tileOffsets") ?? tags("stripOffsets") ?? [];
  const lengths = tags("tileBytes") ?? tags("stripBytes");
  const planes = tags("planar")?.[0] === 2 ? channels : 1;
  const [across, down, together] = [Math.ceil(width / columns), Math.ceil(height / rows), channels / planes];
  if (!(offsets.length >= across * down * planes))
    throw new InputError("The TIFF file is damaged: it lists too few strips or tiles.");
  if (columns > Math.max(2 * width, WIDEST_TILE))
    throw new InputError("The TIFF file is damaged: its tiles are far wider than its image.");
  checkUnpackedSize(across * columns * height * channels * widthOf(type));

  const readBlock = blockReader(tags, layout, isLittleEndian(bytes), columns, together);
  const samples = emptyLike(numbersIn(new Uint8Array(0), type, true), width * height * channels);
  for (let block = 0; block < across * down * planes; block++) {
    const left = (block % across) * columns;
    const top = (Math.floor(block / across) % down) * rows;
    const plane = Math.floor(block / (across * down));
    const [usedColumns, usedRows] = [Math.min(columns, width - left), Math.min(rows, height - top)];
    const start = offsets[block] + shift;
    const values = readBlock(bytes.subarray(start, lengths?.[block] ? start + lengths[block] : undefined), usedRows);
    for (let row = 0; row < usedRows; row++) {
      const [from, to] = [row * columns * together, ((top + row) * width + left) * channels + plane];
      for (let i = 0; i < usedColumns * together; i++) samples[to + i * planes] = values[from + i];
    }
  }
  return samples;
}

/** ImageJ's palettes only tint its values for the screen. */
function pageOf(bytes: Uint8Array, tags: Directory, imageJ: boolean, shift = 0): Samples {
  const layout = layoutOf(tags);
  const { width, height, channels, bits, type } = layout;
  const lossy = tags("compression")?.[0] === JPEG;
  const stated = tags("photometric")?.[0] ?? BLACK_IS_ZERO;
  const photometric = lossy && stated === Y_CB_CR ? RGB : stated;
  const format = `TIFF, ${bits < 8 ? `${bits} bit` : type}, ${decoderOf(tags("compression")?.[0] ?? 1).name}`;
  const white = type.startsWith("uint") && bits <= 16 ? 2 ** bits - 1 : undefined;
  if (photometric > PALETTE || (photometric === RGB && (channels < 3 || !white))) {
    throw new InputError(
      "The TIFF is neither grey, nor RGB of 8 or 16 bits, nor has it a palette. Save it as one of these.",
    );
  }
  const samples = samplesOf(bytes, tags, layout, shift);
  const axes = axesOfOrientation(tags("orientation")?.[0]);
  const palette = photometric === PALETTE && !imageJ ? tags("palette") : undefined;
  if (palette || photometric === RGB) {
    const hasAlpha = channels > 3 && tags("extraSamples")?.[0] !== 0;
    const scale = palette?.some((value) => value > 255) ? 256 : 1;
    const read = (pixel: number, rgba: number[]): void => {
      const at = pixel * channels;
      for (let channel = 0; channel < 3; channel++) {
        rgba[channel] = palette
          ? Math.floor((palette[channel * 2 ** bits + samples[at]] ?? 0) / scale)
          : samples[at + channel];
      }
      rgba[3] = palette ? 255 : hasAlpha ? samples[at + 3] : white!;
    };
    return { format, ...colourSamples([width, height], palette ? 255 : white!, read, axes), lossy, remarks: [] };
  }
  const remarks = channels > 1 ? [`The first of ${channels} channels is used.`] : [];
  let values = channels > 1 ? samples.filter((_, at) => at % channels === 0) : samples;
  if (photometric === WHITE_IS_ZERO && white) {
    values = values.map((value) => white - value);
    remarks.push(`The file stores white as 0; its values are turned round, so that white is ${white}.`);
  }
  return { format, ...orient(values, [height, width], axes), white, lossy, remarks };
}

/** The sides of a voxel. Only ImageJ gives the third. */
function spacingOf(tags: Directory, description: string): number[] | undefined {
  const [x, y] = [tags("xResolution"), tags("yResolution")].map((ratio) => (ratio ? ratio[1] / ratio[0] : 1));
  const depth = Number(/^spacing=(.+)$/m.exec(description)?.[1] ?? x);
  const sides = [x, y, Math.abs(depth)];
  const sound = sides.every((side) => side > 0 && side < Infinity);
  return sound && sides.some((side) => Math.abs(side / x - 1) > 1e-4) ? sides : undefined;
}

function checkPageCount(count: number): void {
  if (count > LIMITS.pages) throw new InputError(`The TIFF has more pages than the limit of ${grouped(LIMITS.pages)}.`);
}

export function readTiff(bytes: Uint8Array): Samples {
  const directories: Directory[] = [];
  for (const tags of directoriesOf(bytes)) checkPageCount(directories.push(tags));
  const full = directories.filter((tags) => ((tags("subfile")?.[0] ?? 0) & 0b101) === 0);
  const [first] = full.length > 0 ? full : directories;
  if (!first) throw new InputError("The TIFF file holds no image.");
  const { width, height, channels, bits } = layoutOf(first);
  const alike = full.filter((tags) => tags("width")?.[0] === width && tags("height")?.[0] === height);
  const description = byteText(Uint8Array.from(first("description") ?? []));
  const imageJ = description.startsWith("ImageJ=");
  const declared = (key: string): number =>
    Number(new RegExp(`^ImageJ=[^]*?^${key}=(\\d+)`, "m").exec(description.slice(0, 2000))?.[1] ?? 1) || 1;

  // ImageJ may write one directory for a whole stack, whose pages then follow each other.
  const implied = directories.length === 1 && (first("compression")?.[0] ?? 1) === 1 ? declared("images") : 1;
  const count = Math.max(alike.length, implied);
  const step = declared("channels");
  const used = declared("frames") > 1 && declared("slices") > 1 ? Math.min(count, step * declared("slices")) : count;
  checkPixelCount([width, height, Math.ceil(used / step)]);
  checkPageCount(count);
  const pageBytes = height * Math.ceil((width * channels * bits) / 8);
  if (implied > 1) span(bytes, 0, implied * pageBytes, "its stack of pages");
  const stack = stackOf(
    range(Math.ceil(used / step)).map((page) =>
      implied > 1
        ? pageOf(bytes, first, imageJ, page * step * pageBytes)
        : pageOf(bytes, alike[page * step] ?? first, imageJ),
    ),
  );
  if (alike.length < full.length)
    stack.remarks.push(`${counted(full.length - alike.length, "page")} of another size than the first left out.`);
  if (step > 1) stack.remarks.push(`The first of ${step} channels is used.`);
  if (used < count) stack.remarks.push(`The first of ${declared("frames")} times is used.`);
  return { ...stack, spacing: spacingOf(first, description)?.slice(0, stack.size.length) };
}
