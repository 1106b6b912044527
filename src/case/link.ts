// A link's fragment is "c1", the deflated case in base64url, and eight hex digits of checksum. The case is its JSON
// text; an image's pixels follow the text, packed, after a zero byte. "c2" is for what was painted. It starts with three
// bytes, lowest first, for the length of the pixels' code, and that code. In the deflated rest, the points of strokes
// are packed, and the zero byte is followed by the code's changes, if there is a code. A view may follow after a dot:
// "v1", its deflated JSON, and a checksum of its own, so that damage to it spares the case.
// Links of these forms must open for ever.
import { deflateSync, Inflate, strFromU8, strToU8 } from "fflate";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { codePixels, decodePixels } from "./pixel-coding.ts";
import { packPixels, unpackPixels } from "./pixel-packing.ts";
import { packPoints, unpackPoints } from "./point-packing.ts";
import type { SharedCase } from "./shared-schema.ts";
import type { View } from "./view-schema.ts";

const PREFIX = "c1";
const PAINTED_PREFIX = "c2";
const VIEW_PREFIX = "v1";
const CHECKSUM_LENGTH = 8;
/** Smaller images gain little from the tighter code, and for larger ones it is too slow. */
const CODED_PIXELS = { least: 2 ** 12, most: 2 ** 19 };
const NO_BYTES = new Uint8Array();

/** Some chat programs cut links past about this many characters. */
export const SAFE_LINK_LENGTH = 2000;

/** FNV-1a. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(CHECKSUM_LENGTH, "0");
}

function toBase64Url(bytes: Uint8Array): string {
  return btoa(strFromU8(bytes, true)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array {
  return strToU8(atob(text.replaceAll("-", "+").replaceAll("_", "/")), true);
}

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

function tooLarge(): InputError {
  return new InputError(`This link unpacks to more than the limit of ${LIMITS.unpackedLinkBytes / 1e6} MB.`);
}

function inflateWithinLimit(packed: Uint8Array): Uint8Array {
  const parts: Uint8Array[] = [];
  let length = 0;
  const stream = new Inflate((part) => {
    parts.push(part);
    length += part.length;
    if (length > LIMITS.unpackedLinkBytes) throw tooLarge();
  });
  for (let at = 0; at < packed.length; at += 4096)
    stream.push(packed.subarray(at, at + 4096), at + 4096 >= packed.length);
  return joined(parts);
}

function sealed(prefix: string, bytes: Uint8Array, head: Uint8Array = NO_BYTES): string {
  const body = prefix + toBase64Url(joined([head, deflateSync(bytes, { level: 9 })]));
  return body + checksum(body);
}

function isWhole(text: string): boolean {
  return checksum(text.slice(0, -CHECKSUM_LENGTH)) === text.slice(-CHECKSUM_LENGTH);
}

function unsealed(text: string): Uint8Array {
  return fromBase64Url(text.slice(PREFIX.length, -CHECKSUM_LENGTH));
}

/** The case and the view. Line breaks that mail programs add are passed over. */
function partsOf(fragment: string): string[] {
  return fragment.replace(/\s|%0[ad]|%20/gi, "").split(".");
}

interface Holder {
  type?: unknown;
}

export function encodeFragment(document: SharedCase): string {
  const { micro } = document;
  let hasStrokes = false;
  function packStroke(this: Holder, key: string, value: unknown): unknown {
    const packed = key === "points" && this.type === "stroke" ? packPoints(value as unknown[][]) : undefined;
    if (packed) hasStrokes = true;
    return packed ?? value;
  }
  const pixels = micro.kind === "pixels" ? micro : undefined;
  const count = pixels?.data.length ?? 0;
  const written = pixels ? { ...document, micro: { ...micro, data: count } } : document;
  const text = strToU8(JSON.stringify(written, micro.kind === "mesh" ? undefined : packStroke));
  const coded =
    count >= CODED_PIXELS.least && count <= CODED_PIXELS.most ? codePixels(pixels!.data, pixels!.size[0]) : undefined;
  const bytes = pixels
    ? joined([text, Uint8Array.of(0), coded?.changes ?? packPixels(pixels.data, pixels.size[0])])
    : text;
  if (!coded && !hasStrokes) return sealed(PREFIX, bytes);
  const code = coded?.code ?? NO_BYTES;
  return sealed(PAINTED_PREFIX, bytes, joined([Uint8Array.of(code.length, code.length >> 8, code.length >> 16), code]));
}

function unpackStroke(this: Holder, key: string, value: unknown): unknown {
  return key === "points" && this.type === "stroke" && typeof value === "string" ? unpackPoints(value) : value;
}

function unpack(text: string): unknown {
  const painted = text.startsWith(PAINTED_PREFIX);
  const whole = unsealed(text);
  const codeEnd = painted ? 3 + whole[0] + (whole[1] << 8) + (whole[2] << 16) : 0;
  const code = whole.subarray(3, codeEnd);
  const bytes = inflateWithinLimit(whole.subarray(codeEnd));
  const textEnd = bytes.indexOf(0);
  const json = strFromU8(textEnd < 0 ? bytes : bytes.subarray(0, textEnd));
  const document = JSON.parse(json, painted ? unpackStroke : undefined);
  if (textEnd >= 0) {
    const [rest, { size, data: count }] = [bytes.subarray(textEnd + 1), document.micro];
    if (count > (code.length > 0 ? CODED_PIXELS.most : LIMITS.unpackedLinkBytes)) throw tooLarge();
    document.micro.data =
      code.length > 0 ? decodePixels({ code, changes: rest }, size[0], count) : unpackPixels(rest, size[0], count);
  }
  return document;
}

/** The case in a fragment, not yet validated. */
export function decodeFragment(fragment: string): unknown {
  const [text] = partsOf(fragment);
  if (/^c[3-9]/.test(text)) throw new InputError("This link was made by a newer release of the lab. Open it there.");
  if (!/^c[12]/.test(text)) {
    throw new InputError(`This link holds no case: the part after "#" is cut off, or does not start with "${PREFIX}".`);
  }
  if (!isWhole(text)) {
    throw new InputError(
      `This link is cut short or damaged: its case stops after ${text.length} characters, at "…${text.slice(-12)}", ` +
        "without the right checksum. Ask for the whole link again, or for the case as a file.",
    );
  }
  try {
    return unpack(text);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError("This link is damaged: its case cannot be unpacked.");
  }
}

/** Six digits place anything well within a pixel. A sweep's point is found by its very size, which is kept. */
function rounded(key: string, value: unknown): unknown {
  return typeof value === "number" && key !== "R" ? Number(value.toPrecision(6)) : value;
}

/** A case's fragment with a view after it. */
export function withView(fragment: string, view: View): string {
  if (Object.keys(view).length === 0) return fragment;
  return `${fragment}.${sealed(VIEW_PREFIX, strToU8(JSON.stringify(view, rounded)))}`;
}

/** The view in a fragment, not yet validated; nothing if there is none of a known form. Throws if it is damaged. */
export function decodeView(fragment: string): unknown {
  const [, text] = partsOf(fragment);
  if (!text) return undefined;
  if (!isWhole(text)) throw new InputError("The view in this link is cut short or damaged.");
  return text.startsWith(VIEW_PREFIX) ? JSON.parse(strFromU8(inflateWithinLimit(unsealed(text)))) : undefined;
}

export function linkTo(document: SharedCase, base: string): string {
  return `${base.split("#")[0]}#${encodeFragment(document)}`;
}

export function decodeLink(link: string): unknown {
  return decodeFragment(link.includes("#") ? link.slice(link.indexOf("#") + 1) : "");
}
