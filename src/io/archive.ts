// Zip and gzip, unpacked within the limits.
import { InputError } from "../base/errors.ts";
import { checkFileCount } from "../base/limits.ts";
import { checkUnpackedSize, crc32, inflate, span, viewOf } from "./bytes.ts";
import type { NamedFile } from "./reading.ts";
import { quoted } from "./text.ts";

const [STORED, DEFLATED] = [0, 8];

function checked(name: string, bytes: Uint8Array, checksum: number): NamedFile {
  if (crc32(bytes) !== checksum)
    throw new InputError(`The archive is damaged: the checksum of ${quoted(name)} is wrong.`);
  return { name, bytes };
}

function unzip(bytes: Uint8Array): NamedFile[] {
  const view = viewOf(bytes);
  let end = bytes.length - 22;
  while (end >= 0 && view.getUint32(end, true) !== 0x06054b50) end--;
  if (end < 0) throw new InputError("The zip file is cut short: it has no directory.");
  const count = view.getUint16(end + 10, true);
  checkFileCount(count);
  let at = view.getUint32(end + 16, true);
  const entries = Array.from({ length: count }, () => {
    const record = viewOf(span(bytes, at, 46, "the zip directory"));
    const [flags, method, nameLength, extra, comment] = [8, 10, 28, 30, 32].map((field) =>
      record.getUint16(field, true),
    );
    const [checksum, packed, length, offset] = [16, 20, 24, 42].map((field) => record.getUint32(field, true));
    const name = new TextDecoder().decode(span(bytes, at + 46, nameLength, "the zip directory"));
    at += 46 + nameLength + extra + comment;
    if (flags & 1 || (method !== STORED && method !== DEFLATED)) {
      throw new InputError(`${quoted(name)} is encrypted, or packed by another method than Deflate. Unpack it first.`);
    }
    return { name, method, checksum, packed, length, offset };
  });
  checkUnpackedSize(entries.reduce((total, { length, packed }) => total + Math.max(length, packed), 0));
  return entries
    .filter(({ name }) => !name.endsWith("/"))
    .map(({ name, method, checksum, packed, length, offset }) => {
      const header = viewOf(span(bytes, offset, 30, quoted(name)));
      const data = span(
        bytes,
        offset + 30 + header.getUint16(26, true) + header.getUint16(28, true),
        packed,
        quoted(name),
      );
      return checked(name, method === STORED ? data : inflate(data, length), checksum);
    });
}

function gunzip({ name, bytes }: NamedFile): NamedFile {
  const flags = span(bytes, 0, 18, "the gzip header")[3];
  const view = viewOf(bytes);
  let at = flags & 4 ? 12 + view.getUint16(10, true) : 10;
  for (const text of [8, 16]) if (flags & text) at = bytes.indexOf(0, at) + 1;
  const data = inflate(bytes.subarray(at + (flags & 2)), view.getUint32(bytes.length - 4, true));
  return checked(name.replace(/\.gz$/i, ""), data, view.getUint32(bytes.length - 8, true));
}

/** The files in an archive, or the file itself if it is none. Archives within it stay packed. */
export function unpacked(file: NamedFile): NamedFile[] {
  const [a, b, c, d] = file.bytes;
  if (a === 0x50 && b === 0x4b && ((c === 3 && d === 4) || (c === 5 && d === 6))) return unzip(file.bytes);
  return a === 0x1f && b === 0x8b && c === DEFLATED ? [gunzip(file)] : [file];
}
