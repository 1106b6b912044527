// What a command is, and the readers of its flags.
import { InputError } from "../base/errors.ts";
import { suggest } from "../base/text.ts";

/** Where the build put the site and the entry of a thread. */
export interface Installation {
  site: string;
  threadEntry: URL;
}

export const MAX_THREADS = 256;

export type Flags = Record<string, string | undefined>;

export interface Command {
  usage: string;
  summary: string;
  /** Each takes a value. */
  flags: string[];
  /** The most that it takes. */
  arguments: number;
  /** Resolves to the exit code. */
  run(given: string[], flags: Flags, installed: Installation): Promise<number>;
}

export function wholeNumber(
  flag: string,
  text: string | undefined,
  least: number,
  greatest: number,
): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= greatest) return Number(text);
  throw new InputError(`--${flag} takes a whole number from ${least} to ${greatest}, not "${text}".`);
}

export function oneOf<Word extends string>(
  flag: string,
  text: string | undefined,
  words: readonly Word[],
): Word | undefined {
  const word = words.find((candidate) => candidate === text?.toLowerCase());
  if (text === undefined || word) return word;
  throw new InputError(`--${flag} does not take "${text}". ${suggest(text, words)}`);
}

/** Writes to standard error. Text from a file or link must not steer the terminal. */
export function tell(text: string): void {
  console.error(text.replace(/[^\P{Cc}\n]/gu, "?"));
}
