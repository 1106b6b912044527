// What all readers share: the user's choices, and how a file's labels become phases.
import { InputError } from "../base/errors.ts";
import { suggest } from "../base/text.ts";
import type { Phase } from "../micro/medium/medium.ts";

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
}

/** What a file leaves open. Every choice has a default, except the size of some raw files. */
export interface ReadOptions {
  /** Of a raw file: samples along x, y and z. */
  size?: number[];
  /** Of a raw file: its sample type, such as "uint16" or "float32be". */
  type?: string;
  /** The axis of each index of an array, first index first; a minus reverses it, as in "-yx". */
  axes?: string;
  /** The page of a volume to take as a 2D cell, from 1. */
  page?: number;
  /** The array or grouping that gives the labels. */
  array?: string;
}

/** The arrays that could give the labels, and the one that does. */
export interface ArrayChoice {
  names: string[];
  chosen: string;
}

/** `names` lists the likeliest first. */
export function chooseArray(names: string[], wanted: string | undefined): ArrayChoice {
  const chosen =
    wanted === undefined || names.includes(wanted)
      ? (wanted ?? names[0])
      : names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  if (chosen === undefined)
    throw new InputError(`The file has no array "${wanted}". ${suggest(wanted ?? "", names)}`.trim());
  return { names, chosen };
}

const LABEL_NAMES = [
  /^(?:phase|mat|region|gmsh:physical|physical)/i,
  /phase|mat|region|grain|label|domain|ids?$|tag|ref/i,
];

/** Lower for a name that more likely holds labels. */
export function labelRank(name: string): number {
  const rank = LABEL_NAMES.findIndex((pattern) => pattern.test(name));
  return rank < 0 ? LABEL_NAMES.length : rank;
}

const MAX_NAME_LENGTH = 200;

/** One phase per name. Moduli that the file does not give are placeholders: 1, 10, 20, … */
export function phasesNamed(names: readonly string[], given?: ReadonlyMap<string, Phase>): Phase[] {
  return names.map((name, index) => ({
    name: name.slice(0, MAX_NAME_LENGTH),
    a: Math.max(1, 10 * index),
    ...given?.get(name),
  }));
}
