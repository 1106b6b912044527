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
  unpackedLinkBytes: 64e6,
} as const;

export function checkFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    throw new InputError(`The file is larger than the limit of ${LIMITS.fileBytes / 1e6} MB.`);
}
