import { join } from "node:path";
import { InputError } from "../base/errors.ts";
import { writeJson } from "../io/case-file.ts";
import { loadStudy, runCase } from "../studies/run.ts";
import { runShard } from "../studies/sharding.ts";
import { type Command, tell } from "./command.ts";
import { caseOf } from "./input.ts";
import { exitCodeOf, reportOf } from "./report.ts";
import { MAX_SHARDS, shardOf, shardText } from "./shard-file.ts";
import { outputTo, solving, threadsOf } from "./solving.ts";

export const runCommand: Command = {
  usage: "run CASE | --demo NAME [--threads N] [--shard i/n] [--out FILE]",
  summary: "Run a file, a link or - (standard input), and print the result as JSON; or do part i of n, for merge",
  flags: ["demo", "threads", "shard", "out"],
  arguments: 1,
  async run([argument], flags, { site, threadEntry }) {
    const threads = threadsOf(flags);
    const shard = shardOf(flags.shard ?? "");
    if (flags.shard !== undefined && !shard) {
      throw new InputError(
        `--shard takes i/n, such as 3/8, with i from 1 to n and n up to ${MAX_SHARDS}, not "${flags.shard}".`,
      );
    }
    const document = await caseOf(argument, flags.demo, join(site, "demos"));
    const write = await outputTo(flags.out);
    await loadStudy(document.study);
    if (shard) {
      const [share, seconds] = await solving(threads, threadEntry, (options) => runShard(document, shard, options));
      if (share.answers.length === 0) tell(`The case has only ${share.jobs} jobs, so shard ${flags.shard} has none.`);
      await write(shardText(shard, document, share, seconds));
      return 0;
    }
    const [result, seconds] = await solving(threads, threadEntry, (options) => runCase(document, options));
    await write(writeJson(reportOf(result, seconds)));
    return exitCodeOf(result);
  },
};
