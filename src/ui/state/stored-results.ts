// Results that came in a file with their case, and stand in for a run.
import { counted } from "../../base/text.ts";
import type { Stored } from "../../io/stored/stored-result.ts";
import { isRefined } from "../../studies/converge/refined-case.ts";
import type { Case } from "../../studies/registry.ts";
import { isSwept } from "../../studies/vary/swept-case.ts";
import type { Lane, Order } from "./lane.ts";
import { IDLE, useRuns } from "./run-store.ts";
import { toast } from "./view-store.ts";

/** An edit makes a new case, which has no entry; undo brings the old one back, and its result with it. */
const results = new WeakMap<Case, Stored & { file: string }>();

type StoredLane = "study" | "vary" | "convergence";

function laneOf(document: Case): StoredLane {
  return isSwept(document) ? "vary" : isRefined(document) ? "convergence" : "study";
}

/** To be called before the case is opened. `stored` may be the reason why the file's result is unfit. */
export function keepStored(name: string, document: Case, stored: Stored | string | undefined): void {
  if (stored === undefined) return;
  if (typeof stored === "string") return toast(`The result in ${name} is not used, only its case. ${stored}`);
  const { result, shards, release } = stored;
  const origin =
    `Loaded from ${name}, not solved here: the ${laneOf(document) === "study" ? "result" : "curve"} of ` +
    `${counted(shards, "shard")}, by release ${release}. An edit solves it anew.`;
  results.set(document, { ...stored, file: name, result: { ...result, warnings: [origin, ...result.warnings] } });
  toast(`Loaded the case and its stored result from ${name}.`);
}

/** Answers the order with the result that came with `document`, if there is one and it belongs in this lane. */
export function showStored(document: Case, lanes: Record<StoredLane, Lane>, lane: Lane, order: Order): boolean {
  const stored = results.get(document);
  const name = laneOf(document);
  if (!stored || lane !== lanes[name]) return false;
  const { result, seconds, file } = stored;
  const shown = { result, seconds, file, document: order.document, quality: "final" };
  lane.clear();
  useRuns.setState({ [name]: { ...IDLE, status: "done", fresh: true, shown, mesh: result.structure?.mesh } });
  return true;
}
