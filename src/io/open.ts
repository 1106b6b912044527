// Tells what files hold, and reads them. The format is told from the content, except where it has no header.
import { InputError } from "../base/errors.ts";
import { checkFileCount, checkFileSize } from "../base/limits.ts";
import { unpacked } from "./archive.ts";
import { byteText, checkUnpackedSize } from "./bytes.ts";
import { type CaseFile, looksLikeLink, readCaseFile } from "./case-file.ts";
import type { Image } from "./image.ts";
import { readGridText } from "./images/grid-text.ts";
import { isJpeg, readJpeg } from "./images/jpeg.ts";
import { isNpy, readNpy } from "./images/npy.ts";
import { isPng, readPng } from "./images/png.ts";
import { readRaw, sizeInName } from "./images/raw.ts";
import { checkPixelCount, imageOf, type Samples } from "./images/samples.ts";
import { stackOf } from "./images/stack.ts";
import { isTiff } from "./images/tiff-tags.ts";
import { readTiff } from "./images/tiff.ts";
import { isAbaqus, readAbaqus } from "./meshes/abaqus.ts";
import type { FileMesh } from "./meshes/builder.ts";
import { datRole, readDat } from "./meshes/dat.ts";
import { isGmsh, readGmsh } from "./meshes/gmsh.ts";
import { isLegacyVtk, readLegacyVtk } from "./meshes/vtk-legacy.ts";
import { readVtkXml } from "./meshes/vtk-xml.ts";
import { chooseArray, type NamedFile, type ReadOptions } from "./reading.ts";
import { type Drawing, readSvg } from "./svg/drawing.ts";
import { decodeText, naturalOrder, openingText } from "./text.ts";

export type Opened =
  | ({ kind: "case" } & CaseFile)
  | { kind: "image"; image: Image }
  | { kind: "mesh"; mesh: FileMesh }
  | { kind: "drawing"; drawing: Drawing };

const OTHER_FORMATS: [name: string, start: RegExp, advice: string][] = [
  ["a GIF image", /^GIF8[79]a/, "PNG"],
  ["a BMP image", /^BM.{4}\0{4}.{3}\0.\0{3}/s, "PNG"],
  ["a WebP image", /^RIFF.{4}WEBP/s, "PNG"],
  ["a HEIF or AVIF image", /^.{4}ftyp/s, "PNG"],
  ["a PDF", /^%PDF-/, "SVG or PNG"],
  ["an HDF5 file", /^.HDF\r\n/s, ".npy, .vti or .vtu"],
  ["a MATLAB file", /^MATLAB \d/, ".npy or CSV"],
  ["an Office file", /^ÐÏ.à¡±/s, "CSV"],
  ["an STL surface", /^solid\b.*\s+facet/, "a volume mesh, from Gmsh for instance"],
];

const RAW_NAME = /\.(?:raw|bin|vol)$/i;
/** What operating systems leave in folders and archives. */
const LITTER = /(?:^|\/)(?:__MACOSX\/|\.[^/.][^/]*$|Thumbs\.db$|desktop\.ini$)/i;

function isPicture(bytes: Uint8Array): boolean {
  return isPng(bytes) || isJpeg(bytes) || isTiff(bytes);
}

function isText(opening: string): boolean {
  return !/[^\P{Cc}\s]/u.test(opening) && opening.split("\uFFFD").length <= 1 + opening.length / 8;
}

function readOne(file: NamedFile, options: ReadOptions, others: NamedFile[] = []): Opened | Samples | FileMesh {
  const { name, bytes } = file;
  if (bytes.length === 0) throw new InputError("The file is empty.");
  if (isPng(bytes)) return readPng(bytes);
  if (isNpy(bytes)) return readNpy(bytes, options);
  // The first samples of a raw file may spell a signature of three or four bytes by chance.
  const sized =
    RAW_NAME.test(name) && bytes.length % (options.size ?? sizeInName(name) ?? [NaN]).reduce((a, b) => a * b) === 0;
  if (isJpeg(bytes) && !sized) return readJpeg(bytes);
  if (isTiff(bytes) && !sized) return readTiff(bytes);
  const opening = openingText(bytes);
  if (looksLikeLink(opening) || (/^\s*(?:(?:```\w*\s*)?\{|\/[/*][^{]*\{|$)/.test(opening) && !RAW_NAME.test(name))) {
    return { kind: "case", ...readCaseFile(decodeText(bytes)) };
  }
  if (isGmsh(opening)) return readGmsh(bytes, options);
  if (isLegacyVtk(opening)) return readLegacyVtk(bytes, options);
  if (/<VTKFile\b/i.test(opening)) return readVtkXml(bytes, options);
  if (/<(?:\w{1,20}:)?svg\b|^\s*<\?xml/i.test(opening)) return { kind: "drawing", drawing: readSvg(bytes) };
  if (isAbaqus(opening)) return readAbaqus(bytes, options, others);
  const other = OTHER_FORMATS.find(([, start]) => start.test(byteText(bytes.subarray(0, 200))));
  if (other) throw new InputError(`This is ${other[0]}, which the lab does not read. Save it as ${other[2]}.`);
  if (RAW_NAME.test(name) || options.size || options.type) return readRaw(file, options);
  if (datRole(file)) return readDat([file], options);
  if (/\.json$/i.test(name) || /^\s*\[/.test(opening)) return { kind: "case", ...readCaseFile(decodeText(bytes)) };
  // Small labels are control characters, and pairs of them may pass for UTF-16.
  if (isText(opening) && /[\da-z]/i.test(opening)) return readGridText(bytes, options);
  if (sizeInName(name)) return readRaw(file, options);
  throw new InputError(
    "The file starts like no format that the lab reads. If it holds bare samples, end its name in .raw.",
  );
}

/** Names the file in a refusal, where there are several. */
function readNamed(file: NamedFile, options: ReadOptions): Samples {
  try {
    const content = readOne(file, options);
    if ("grey" in content) return content;
    throw new InputError("This is no picture, so it cannot join a stack. Open it on its own.");
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file.name}: ${error.message}`) : error;
  }
}

function readStack(slices: NamedFile[], options: ReadOptions): Samples {
  const sorted = slices.toSorted((a, b) => naturalOrder(a.name, b.name));
  const first = readNamed(sorted[0], options);
  checkPixelCount([...first.size, sorted.length]);
  const names = sorted.map(({ name }) => name);
  const pages = sorted.map((file, page) => {
    const samples = page === 0 ? first : readNamed(file, options);
    if (String(samples.size) !== String(first.size)) stackOf([first, samples], [names[0], file.name]);
    return samples;
  });
  const stack = stackOf(pages, names);
  return { ...stack, axes: first.axes, remarks: [...stack.remarks, `They run from ${names[0]} to ${names.at(-1)}.`] };
}

function readSeveral(files: NamedFile[], options: ReadOptions): Opened | Samples | FileMesh {
  if (files.some(({ name }) => name === "[Content_Types].xml" || name === "content.xml")) {
    throw new InputError("This is a spreadsheet or another office document. Save the sheet as CSV.");
  }
  if (files.some((file) => datRole(file) === "coordinates")) return readDat(files.filter(datRole), options);
  const decks = files.filter(({ bytes }) => isAbaqus(openingText(bytes)));
  if (decks.length > 0) {
    const including = decks.filter(({ bytes }) => /^\*[^*\n]*\binput\s*=/im.test(byteText(bytes)));
    const [main] = including.length > 0 ? including : decks;
    if (including.length > 0 || decks.length === 1)
      return readOne(
        main,
        options,
        files.filter((file) => file !== main),
      );
  }
  const pictures = files.filter(({ bytes }) => isPicture(bytes));
  const slices = pictures.length > 0 ? pictures : files;
  const content = slices.length === 1 ? readNamed(slices[0], options) : readStack(slices, options);
  const left = files.filter((file) => !slices.includes(file)).map(({ name }) => name);
  if (left.length > 0)
    content.remarks.push(`Left out, as no picture: ${left.slice(0, 5).join(", ")}${left.length > 5 ? ", …" : "."}`);
  return content;
}

/** NumPy's .npz is a zip of arrays that have nothing to do with each other. */
function readNpz(files: NamedFile[], options: ReadOptions): Samples {
  const names = files.map(({ name }) => name.replace(/\.npy$/, ""));
  const largestFirst = names.toSorted(
    (a, b) => files[names.indexOf(b)].bytes.length - files[names.indexOf(a)].bytes.length,
  );
  const arrays = chooseArray(largestFirst, options.array);
  const samples = readNpy(files[names.indexOf(arrays.chosen)].bytes, options);
  return { ...samples, arrays, remarks: [`The array "${arrays.chosen}" is used.`, ...samples.remarks] };
}

/** Reads one file, an archive, the pictures of a stack, or the files of one mesh. */
export function openFiles(given: readonly NamedFile[], options: ReadOptions = {}): Opened {
  checkFileCount(given.length);
  checkFileSize(given.reduce((total, { bytes }) => total + bytes.length, 0));
  let total = 0;
  const all = given.flatMap((file) => {
    const inside = RAW_NAME.test(file.name) ? [file] : unpacked(file);
    checkUnpackedSize((total += inside.reduce((length, { bytes }) => length + bytes.length, 0)));
    return inside;
  });
  const files = all.length > 1 ? all.filter(({ name }) => !LITTER.test(name)) : all;
  if (files.length === 0) throw new InputError("There is no file in it.");
  const npz = given.length === 1 && /\.npz$/i.test(given[0].name) && files.every(({ bytes }) => isNpy(bytes));
  const content = npz
    ? readNpz(files, options)
    : files.length === 1
      ? readOne(files[0], options)
      : readSeveral(files, options);
  if ("kind" in content) return content;
  return "grey" in content ? { kind: "image", image: imageOf(content, options) } : { kind: "mesh", mesh: content };
}

export function openFile(bytes: Uint8Array, name = "", options: ReadOptions = {}): Opened {
  return openFiles([{ name, bytes }], options);
}
