import { InputError } from "../base/errors.ts";

function encodingOf(bytes: Uint8Array): string {
  // Without a byte-order mark, UTF-16 shows in the zero byte of a first character that is ASCII.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return "utf-16be";
  return "utf-8";
}

/** Line endings of any system, without stray byte-order marks or the end-of-file mark of DOS. */
function tidied(text: string): string {
  return text
    .replace(/\r+\n?/g, "\n")
    .replaceAll("\uFEFF", "")
    .replaceAll("\u001A", "");
}

/** The start of a file as text, whatever follows, for telling its format. */
export function openingText(bytes: Uint8Array): string {
  return tidied(new TextDecoder(encodingOf(bytes)).decode(bytes.subarray(0, 65_536)));
}

/**
 * The one place where a text file's bytes become text: UTF-8 or UTF-16, with any line ending. Other bytes are refused,
 * unless `remarks` is given: in a file of numbers they can only change a name, so they are read and remarked on.
 */
export function decodeText(bytes: Uint8Array, remarks?: string[]): string {
  const encoding = encodingOf(bytes);
  try {
    return tidied(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    const readable = new TextDecoder(encoding).decode(bytes);
    const line = lineAt(readable, readable.indexOf("\uFFFD"));
    if (!remarks || encoding !== "utf-8") {
      throw new InputError(`The file is not UTF-8 or UTF-16 text: line ${line} has other bytes. Save it as UTF-8.`);
    }
    remarks.push(`Line ${line} is not UTF-8, so names are read as Western European (Windows-1252).`);
    return tidied(new TextDecoder("windows-1252").decode(bytes));
  }
}

export function lineAt(text: string, place: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < place; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** A piece of a file, made fit for a message. */
export function quoted(text: string): string {
  return `"${text.slice(0, 40).replace(/\p{C}/gu, "?")}${text.length > 40 ? "…" : ""}"`;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The finite number that a word spells, also with a decimal comma, a typeset minus or Fortran's D; otherwise NaN. */
export function numberOf(word: string): number {
  if (DECIMAL.test(word)) return Number.isFinite(Number(word)) ? Number(word) : NaN;
  const plain = word.replace(/[−–]/g, "-").replace(",", ".").replace(/d/i, "e");
  return DECIMAL.test(plain) ? numberOf(plain) : NaN;
}

/** Orders names as people count: slice2 comes before slice10. */
export const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;
