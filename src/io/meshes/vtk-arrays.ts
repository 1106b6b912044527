// The data arrays of VTK's XML files: as text, as base64, or appended; whole or in compressed blocks.
import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import {
  byteText,
  checkUnpackedSize,
  inflateZlib,
  joinBytes,
  type Numbers,
  numbersIn,
  numberTypeOf,
  span,
  widthOf,
} from "../bytes.ts";
import { decodeText, numberOf, quoted } from "../text.ts";
import { attributeOf, readXml, type XmlElement } from "../xml.ts";

/** Header and data may each be encoded on their own, with padding between them. */
function fromBase64(text: string, name: string): Uint8Array {
  try {
    const parts = text
      .replace(/\s+/g, "")
      .split(/=+/)
      .map((part) => atob(part));
    return joinBytes(parts.map((part) => new Uint8Array(part.length).map((_, at) => part.charCodeAt(at))));
  } catch {
    throw new InputError(`The base64 data of ${name} are damaged.`);
  }
}

export class VtkDocument {
  readonly root: XmlElement;
  private readonly appended?: Uint8Array | string;
  private readonly offsets: number[];
  private unpacked = 0;

  constructor(bytes: Uint8Array) {
    const whole = byteText(bytes);
    // Raw bytes are not XML, so they are cut off before it is parsed.
    const raw = /<AppendedData[^<>]*["']raw["'][^<>]*>\s*_/i.exec(whole);
    const text = raw ? `${decodeText(bytes.subarray(0, raw.index), [])}</VTKFile>` : decodeText(bytes, []);
    this.root = readXml(text);
    this.appended = raw
      ? bytes.subarray(raw.index + raw[0].length)
      : /<AppendedData[^<>]*>\s*_([^<]*)/i.exec(text)?.[1];
    this.offsets = Array.from(text.matchAll(/\soffset\s?=\s?["']\s*(\d+)/gi), ([, offset]) => Number(offset));
  }

  private storedBytes(array: XmlElement, name: string): Uint8Array {
    if (attributeOf(array, "format")?.toLowerCase() !== "appended") return fromBase64(ownText(array), name);
    const { appended } = this;
    const offset = Number(attributeOf(array, "offset"));
    if (appended === undefined || !(offset >= 0))
      throw new InputError(`The file is cut short: the appended data of ${name} are missing.`);
    if (typeof appended !== "string") return appended.subarray(offset);
    const end = this.offsets.reduce(
      (nearest, other) => (other > offset ? Math.min(nearest, other) : nearest),
      appended.length,
    );
    return fromBase64(appended.slice(offset, end), name);
  }

  private payload(stored: Uint8Array, little: boolean, name: string): Uint8Array {
    const headerType = attributeOf(this.root, "header_type")?.toLowerCase() === "uint64" ? "uint64" : "uint32";
    const width = widthOf(headerType);
    const header = (first: number, count: number): Numbers =>
      numbersIn(span(stored, first * width, count * width, name), headerType, little);
    const compressor = attributeOf(this.root, "compressor");
    if (!compressor) {
      checkUnpackedSize((this.unpacked += Math.min(stored.length, header(0, 1)[0])));
      return span(stored, width, header(0, 1)[0], name);
    }
    if (!/zlib/i.test(compressor))
      throw new InputError(`The file is packed by ${quoted(compressor)}. Save it with zlib or uncompressed.`);
    if (header(0, 1)[0] === 0) return new Uint8Array(0);
    const [blocks, blockSize, lastSize] = header(0, 3);
    const packedSizes = header(3, blocks);
    const sizes = Array.from(packedSizes, (_, block) => (block === blocks - 1 && lastSize ? lastSize : blockSize));
    checkUnpackedSize((this.unpacked += sum(sizes)));
    let at = (3 + blocks) * width;
    return joinBytes(
      sizes.map((size, block) => {
        const packed = span(stored, at, packedSizes[block], name);
        at += packed.length;
        return inflateZlib(packed, size);
      }),
    );
  }

  /** Undefined for strings and bits. */
  read(array: XmlElement): Numbers | undefined {
    const name = `the array ${quoted(attributeOf(array, "Name") ?? "")}`;
    const type = numberTypeOf(attributeOf(array, "type") ?? "");
    if (!type) return undefined;
    if ((attributeOf(array, "format") ?? "ascii").toLowerCase() === "ascii") {
      return Float64Array.from(ownText(array).match(/\S+/g) ?? [], (word) => {
        const value = numberOf(word);
        if (Number.isNaN(value) && !/^[+-]?(?:nan|inf)/i.test(word))
          throw new InputError(`${quoted(word)} in ${name} is not a number.`);
        return value;
      });
    }
    const little = attributeOf(this.root, "byte_order")?.toLowerCase() !== "bigendian";
    return numbersIn(this.payload(this.storedBytes(array, name), little, name), type, little);
  }
}

/** Without the text of the information keys that an array may hold. */
function ownText({ children }: XmlElement): string {
  return children.map((child) => (child.type === "text" && "text" in child ? child.text : "")).join(" ");
}
