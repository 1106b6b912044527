// The cost of a nested case, known before any cell is solved, and the refusal of one that would not finish.
import { sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { counted } from "../../../base/text.ts";
import { withArena } from "../../../kernels/heap.ts";
import { stepsAsked } from "../../../macro/wave/steps.ts";
import { secondsOf, type Tier } from "../../../micro/nested/cost.ts";
import { NestedModel } from "../../../micro/nested/model.ts";
import type { Case } from "../../registry.ts";
import { changesInTime } from "../moment.ts";
import { firstLevelsOf, unitCellOf } from "./first-level.ts";
import { withResolutions, withReuse } from "./whole-case.ts";
import { MAX_SECONDS, roughCount, roughTime } from "./wording.ts";

const FEWER_ELEMENTS = [128, 64, 48, 32, 24, 16, 12, 8, 6, 4, 3, 2];

export interface Cost {
  /** Those of each nested material in turn. */
  tiers: Tier[];
  /** On one thread. */
  seconds: number;
  /** The part of those that the windows' own forecast leaves out, since they share it. */
  sharedSeconds: number;
}

export function costOf(document: Case): Cost {
  return withArena((arena) => {
    const levels = document.study === "hmm" ? firstLevelsOf(document, arena) : [unitCellOf(document)];
    const costs = levels.map(({ medium, sampling, epsilon, material, count, centres }) => {
      const model = new NestedModel(medium, arena, sampling, epsilon, document.tolerance);
      const slow = (axes: readonly number[]): number =>
        new Set(centres.map((x) => axes.map((axis) => x[axis]).join())).size;
      const changing = document.study === "hmm" && changesInTime(document, material);
      const times = changing ? 1 + stepsAsked(document.macro.time!) : 1;
      const tiers = model.tiers(centres[0], { cells: count, solved: centres.length }, slow).map((tier) => ({
        ...tier,
        cells: times * tier.cells,
        solved: times * tier.solved,
        seconds: times * tier.seconds,
      }));
      const ofWindows = times * centres.length * model.forecast(centres[0]).seconds;
      return { tiers, shared: Math.max(0, secondsOf(tiers) - ofWindows) };
    });
    const tiers = costs.flatMap((cost) => cost.tiers);
    return { tiers, seconds: secondsOf(tiers), sharedSeconds: sum(costs.map(({ shared }) => shared)) };
  });
}

/** What would bring the case within the limit. */
function waysOut(document: Case, limit: number): string[] {
  const reusing = costOf(withReuse(document, true)).seconds;
  const ways = reusing <= limit ? [`With reuse on, it takes ${roughTime(reusing)}.`] : [];
  for (const most of FEWER_ELEMENTS) {
    const { seconds } = costOf(withResolutions(document, ({ resolution }) => Math.min(resolution, most)));
    if (seconds <= limit)
      return [...ways, `At most ${most} elements per period on every level would fit, in ${roughTime(seconds)}.`];
  }
  const fewer = document.study === "hmm" ? "Take away a scale, or coarsen the part." : "Take away a scale.";
  return [...ways, `Even 2 elements per period would not fit. ${fewer}`];
}

export function checkAffordable(document: Case, { tiers, seconds }: Cost, machines = 1): void {
  if (seconds <= machines * MAX_SECONDS) return;
  const dearest = tiers.reduce((most, tier) => (tier.seconds > most.seconds ? tier : most));
  const sentences = [
    `This nested run would take ${roughTime(seconds)} on one processor, past the limit of ${counted(machines, "hour")}.`,
    `Each quadrature point has a finer cell of its own, so level ${dearest.depth} solves`,
    `${roughCount(dearest.solved)} cells of ${dearest.elements.join(" × ")} elements.`,
    ...waysOut(document, machines * MAX_SECONDS),
  ];
  throw new InputError(sentences.join(" "), { path: ["resolution"] });
}
