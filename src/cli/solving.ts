// What the commands that solve share: their threads, their progress and their output.
import { access, constants, lstat, rename, rm, writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { basename, dirname, join } from "node:path";
import { nodePool } from "../../workers/node-pool.ts";
import { InputError } from "../base/errors.ts";
import type { RunOptions } from "../studies/run.ts";
import { type Flags, MAX_THREADS, wholeNumber } from "./command.ts";
import { withFiles } from "./input.ts";
import { withProgress } from "./progress.ts";

export function threadsOf(flags: Flags): number {
  return wholeNumber("threads", flags.threads, 1, MAX_THREADS) ?? availableParallelism();
}

/** Resolves to the answer of `work`, and the seconds that it took. */
export async function solving<T>(
  threads: number,
  threadEntry: URL,
  work: (options: RunOptions) => Promise<T>,
): Promise<[answer: T, seconds: number]> {
  const pool = nodePool(threads, threadEntry);
  const start = performance.now();
  try {
    return [await withProgress((onProgress) => work({ pool, onProgress })), (performance.now() - start) / 1000];
  } finally {
    pool.close();
  }
}

/**
 * The writer for `--out`, or for standard output. A place that cannot be written is refused now, ahead of a long run.
 * The file appears whole or not at all, even if the process is killed.
 */
export async function outputTo(path: string | undefined): Promise<(text: string) => Promise<void>> {
  if (path === undefined || path === "-") return async (text) => console.log(text);
  if (path === "") throw new InputError("--out needs the name of a file.");
  const present = await lstat(path).catch(() => undefined);
  if (present?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder.`);
  // A link, pipe or device must be written through, not replaced.
  if (present && !present.isFile()) return (text) => withFiles(`write ${path}`, () => writeFile(path, `${text}\n`));
  await withFiles(`write into ${dirname(path)}`, () => access(dirname(path), constants.W_OK));
  const unfinished = join(dirname(path), `.${basename(path)}.${process.pid}`);
  return (text) =>
    withFiles(`write ${path}`, async () => {
      try {
        await writeFile(unfinished, `${text}\n`);
        await rename(unfinished, path);
      } finally {
        await rm(unfinished, { force: true });
      }
    });
}
