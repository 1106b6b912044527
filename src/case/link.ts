// A link's fragment is "c1", the deflated case in base64url, and eight hex digits of checksum. The case is its JSON
// text; an image's pixels follow the text, packed, after a zero byte. Links of this form must open for ever.
import { deflateSync, Inflate, strFromU8, strToU8 } from "fflate";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { packPixels, unpackPixels } from "./pixel-packing.ts";
import type { SharedCase } from "./shared-schema.ts";

const PREFIX = "c1";
const CHECKSUM_LENGTH = 8;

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

export function encodeFragment(document: SharedCase): string {
  const { micro } = document;
  const parts =
    micro.kind === "pixels"
      ? [
          strToU8(JSON.stringify({ ...document, micro: { ...micro, data: micro.data.length } })),
          Uint8Array.of(0),
          packPixels(micro.data, micro.size[0]),
        ]
      : [strToU8(JSON.stringify(document))];
  const body = PREFIX + toBase64Url(deflateSync(joined(parts), { level: 9 }));
  return body + checksum(body);
}

function unpack(body: string): unknown {
  const bytes = inflateWithinLimit(fromBase64Url(body.slice(PREFIX.length)));
  const textEnd = bytes.indexOf(0);
  const document = JSON.parse(strFromU8(textEnd < 0 ? bytes : bytes.subarray(0, textEnd)));
  if (textEnd >= 0) {
    if (document.micro.data > LIMITS.unpackedLinkBytes) throw tooLarge();
    document.micro.data = unpackPixels(bytes.subarray(textEnd + 1), document.micro.size[0], document.micro.data);
  }
  return document;
}

/** The case in a fragment, not yet validated. Line breaks that mail programs add are passed over. */
export function decodeFragment(fragment: string): unknown {
  const text = fragment.replace(/\s|%0[ad]|%20/gi, "");
  if (/^c[2-9]/.test(text)) throw new InputError("This link was made by a newer release of the lab. Open it there.");
  if (!text.startsWith(PREFIX)) {
    throw new InputError(`This link holds no case: the part after "#" is cut off, or does not start with "${PREFIX}".`);
  }
  const body = text.slice(0, -CHECKSUM_LENGTH);
  if (checksum(body) !== text.slice(-CHECKSUM_LENGTH)) {
    throw new InputError(
      `This link is cut short or damaged: its case stops after ${text.length} characters, at "…${text.slice(-12)}", ` +
        "without the right checksum. Ask for the whole link again, or for the case as a file.",
    );
  }
  try {
    return unpack(body);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError("This link is damaged: its case cannot be unpacked.");
  }
}

export function linkTo(document: SharedCase, base: string): string {
  return `${base.split("#")[0]}#${encodeFragment(document)}`;
}

export function decodeLink(link: string): unknown {
  return decodeFragment(link.includes("#") ? link.slice(link.indexOf("#") + 1) : "");
}
