// The file that one shard writes, and the check that some files are all the shards of one run.
import { createHash } from "node:crypto";
import release from "virtual:release";
import * as z from "zod";
import { range } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { packed, unpacked } from "../io/exact-json.ts";
import { type Case, parseCase } from "../studies/registry.ts";
import type { Shard, Share } from "../studies/sharding.ts";
import { withValue } from "../base/paths.ts";

export const MAX_SHARDS = 10_000;
const MAX_LISTED = 12;

const fileSchema = z.object({
  shard: z.string(),
  release: z.string().max(100),
  seconds: z.number(),
  case: z.looseObject({}),
  jobs: z.number(),
  answers: z.array(z.tuple([z.number(), z.unknown()])),
  checksum: z.string(),
});

type Content = z.output<typeof fileSchema>;

/** A file given to `merge`. It has its content or a fault, and its shard if that much can be read. */
export interface Entry {
  path: string;
  shard?: Shard;
  content?: Omit<Content, "case">;
  /** Equal for equal cases. */
  problem?: string;
  fault?: string;
}

const digest = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex");

export function shardOf(text: string): Shard | undefined {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count && count <= MAX_SHARDS ? { index, count } : undefined;
}

/** The shard's number comes first, so that a file that was cut short still tells it. */
export function shardText({ index, count }: Shard, document: Case, share: Share, seconds: number): string {
  const shard = `${index}/${count}`;
  const answers = packed(share.answers);
  const checksum = digest([shard, document, share.jobs, answers]);
  return JSON.stringify({ shard, release, seconds, case: document, jobs: share.jobs, answers, checksum });
}

/** Collects shards, and keeps one copy of each case, which may be a large image. */
export class ShardSet {
  private readonly entries: Entry[] = [];
  private readonly cases = new Map<string, object>();

  add(path: string, text: string): void {
    this.entries.push({ path, ...this.read(text) });
  }

  addFault(path: string, fault: string): void {
    this.entries.push({ path, fault });
  }

  /** Refuses anything but each shard of one run once, and names all that is wrong at one go. */
  whole(): { document: Case; shares: Share[]; seconds: number[] } {
    const sound = this.entries.filter(({ content }) => content);
    const run = commonest(sound, ({ problem, shard }) => `${problem} ${shard!.count}`);
    const count =
      (
        run ??
        commonest(
          this.entries.filter(({ shard }) => shard),
          ({ shard }) => String(shard!.count),
        )
      )?.shard!.count ?? 0;
    const holders = new Map<number, Entry>();
    const faults: string[] = [];
    for (const entry of this.entries) {
      const { path, shard, problem, fault } = entry;
      if (fault) faults.push(`${path} ${fault}`);
      else if (problem !== run!.problem) faults.push(`${path} is of another case than ${run!.path}.`);
      else if (shard!.count !== count)
        faults.push(`${path} is one of ${shard!.count} shards, but ${run!.path} is one of ${count}.`);
      else if (holders.has(shard!.index))
        faults.push(
          `Shard ${shard!.index}/${count} is given twice: ${holders.get(shard!.index)!.path} and ${path}. Leave one out.`,
        );
      else holders.set(shard!.index, entry);
    }
    const missing = range(count).flatMap((at) => (holders.has(at + 1) ? [] : at + 1));
    if (faults.length + missing.length > 0) throw refusal(faults, missing, count);
    const contents = range(count).map((at) => holders.get(at + 1)!.content!);
    return {
      document: parseCase(this.cases.get(run!.problem!)),
      shares: contents.map(({ jobs, answers }) => ({ jobs, answers: unpacked(answers) as Share["answers"] })),
      seconds: contents.map(({ seconds }) => seconds),
    };
  }

  private read(text: string): Omit<Entry, "path"> {
    if (text.trim() === "") return { fault: "is empty: its run did not finish." };
    const shard = shardOf(/^\s*\{\s*"shard":\s*"([\d/]+)"/.exec(text)?.[1] ?? "");
    const named = shard ? `(shard ${shard.index}/${shard.count}) ` : "";
    const foreign = { fault: 'is no shard. A shard is what "homlab run CASE --shard i/n" writes.' };
    let raw;
    try {
      raw = JSON.parse(text);
    } catch {
      return /^\s*\{/.test(text) ? { shard, fault: `${named}is cut short or damaged.` } : foreign;
    }
    if (!shard) return foreign;
    if (typeof raw.release === "string" && raw.release !== release)
      return { shard, fault: `${named}was made by release ${raw.release.slice(0, 40)}, but this is ${release}.` };
    const { data } = fileSchema.safeParse(raw);
    if (data?.checksum !== digest([raw.shard, raw.case, raw.jobs, raw.answers]))
      return { shard, fault: `${named}is damaged: its checksum is wrong.` };
    const { case: document, ...content } = data;
    const problem = digest(
      ["title", "notes", "$schema"].reduce((rest, key) => withValue(rest, [key], undefined), document),
    );
    if (!this.cases.has(problem)) this.cases.set(problem, document);
    return { shard, content, problem };
  }
}

/** The first entry of the largest group. */
function commonest(entries: readonly Entry[], keyOf: (entry: Entry) => string): Entry | undefined {
  const counts = new Map<string, number>();
  for (const key of entries.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return entries.find((entry) => counts.get(keyOf(entry)) === most);
}

/** Rising numbers as Slurm's --array takes them, such as "2,5-9". */
function spans(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const lasts = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  return firsts.map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`)).join(",");
}

function refusal(faults: readonly string[], missing: readonly number[], count: number): InputError {
  const more = faults.length > MAX_LISTED ? [`… and ${faults.length - MAX_LISTED} more.`] : [];
  const rerun =
    missing.length === 1
      ? `Shard ${missing[0]} of ${count} is missing. Rerun it with --shard ${missing[0]}/${count}.`
      : `Shards ${spans(missing)} of ${count} are missing. Rerun each with --shard i/${count}.`;
  const lines = [...faults.slice(0, MAX_LISTED), ...more, ...(missing.length > 0 ? [rerun] : [])];
  return new InputError(["These shards cannot be merged.", ...lines].join("\n  "));
}
