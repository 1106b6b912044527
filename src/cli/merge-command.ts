import { readdir, readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { text as textOf } from "node:stream/consumers";
import release from "virtual:release";
import { sum } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { writeJson } from "../io/case-file.ts";
import { storedKeys } from "../io/stored/stored-result.ts";
import { naturalOrder } from "../io/text.ts";
import type { Result } from "../studies/result.ts";
import { mergeShares } from "../studies/sharding.ts";
import { type Command, tell } from "./command.ts";
import { withFiles } from "./input.ts";
import { exitCodeOf, reportOf } from "./report.ts";
import { ShardSet } from "./shard-file.ts";
import { outputTo, solving, threadsOf } from "./solving.ts";

/** A folder stands for its .json files, except the one that is about to be written. */
async function pathsIn(path: string, out: string | undefined): Promise<string[]> {
  const names = await readdir(path).catch(() => undefined);
  if (!names) return [path];
  const paths = names
    .filter((name) => /^[^.].*\.json$/.test(name))
    .toSorted(naturalOrder)
    .map((name) => join(path, name))
    .filter((own) => out === undefined || resolve(own) !== resolve(out));
  if (paths.length === 0) throw new InputError(`The folder ${path} has no .json file.`);
  return paths;
}

async function shardsIn(given: readonly string[], out: string | undefined): Promise<ShardSet> {
  const shards = new ShardSet();
  if (String(given) === "-") {
    const lines = (await textOf(process.stdin)).trim().split(/\n+/);
    lines.forEach((line, index) => shards.add(`Line ${index + 1}`, line));
    return shards;
  }
  for (const path of (await Promise.all(given.map((own) => pathsIn(own, out)))).flat()) {
    try {
      shards.add(path, await withFiles("be read", () => readFile(path, "utf8")));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      shards.addFault(path, error.message.replace("Cannot", "cannot"));
    }
  }
  return shards;
}

export const mergeCommand: Command = {
  usage: "merge SHARD… [--threads N] [--out FILE]",
  summary: "Join the shards of a run (files, a folder or -) into its result, which also opens in the lab",
  flags: ["threads", "out"],
  arguments: Infinity,
  async run(paths, flags, { threadEntry }) {
    if (paths.length === 0)
      throw new InputError('Give the files that "homlab run --shard i/n" wrote, or their folder.');
    const threads = threadsOf(flags);
    const { document, shares, seconds } = (await shardsIn(paths, flags.out)).whole();
    const write = await outputTo(flags.out);
    let curve: Result<object> | undefined;
    const [result, own] = await solving(threads, threadEntry, (options) =>
      mergeShares(document, shares, { ...options, onCurve: (found) => (curve = found) }),
    );
    const origin = { release, shards: shares.length, seconds: sum(seconds) + own };
    const text = writeJson({ ...reportOf(result, origin.seconds), ...storedKeys(document, curve ?? result, origin) });
    if (Buffer.byteLength(text) > LIMITS.fileBytes)
      tell(`The result is larger than the ${LIMITS.fileBytes / 1e6} MB that the lab opens.`);
    await write(text);
    return exitCodeOf(result);
  },
};
