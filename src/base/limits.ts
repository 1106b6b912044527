import { InputError } from "./errors.ts";

/** Sizes past which the lab refuses at once instead of running out of memory or time. */
export const LIMITS = {
  formulaLength: 4000,
  formulaNesting: 200,
  /** Bytes of solver memory for one sampling box; WebAssembly can address 4 GiB. */
  boxBytes: 3.5e9,
  macroCells: 600_000,
  timeSteps: 10_000_000,
  pixels: 17_000_000,
  phases: 256,
  fileBytes: 100e6,
  /** What the compressed parts of one file may grow to. */
  unpackedFileBytes: 300e6,
  /** Files opened at once, or held in one archive. */
  files: 5000,
  /** Nodes, and also elements, of a mesh file. */
  meshEntries: 2_000_000,
  /** Corners of a drawing's outlines, once its curves are cut into straight pieces. */
  outlinePoints: 300_000,
  xmlNesting: 200,
  tableLines: 4_000_000,
  /** Of one TIFF file. */
  pages: 20_000,
  unpackedLinkBytes: 64e6,
} as const;

export function checkFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    throw new InputError(`The file is larger than the limit of ${LIMITS.fileBytes / 1e6} MB.`);
}

export function checkFileCount(count: number): void {
  if (count > LIMITS.files) throw new InputError(`${count} files are past the limit of ${LIMITS.files}.`);
}
