// Any study on a nested material: what it refuses, what it will cost, and what it adds to the result.
import { sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { withArena } from "../../../kernels/heap.ts";
import { setNestedBuilder } from "../../../micro/medium/build.ts";
import type { Tier } from "../../../micro/nested/cost.ts";
import type { Filling } from "../../../micro/nested/filling.ts";
import { finerLevelsOf } from "../../../micro/nested/levels.ts";
import { nestedMedium } from "../../../micro/nested/medium.ts";
import { type Addition, withAdditions } from "../../additions.ts";
import type { Case } from "../../registry.ts";
import type { Result } from "../../result.ts";
import type { RunContext, Study } from "../../study.ts";
import { checkAffordable, type Cost, costOf } from "./cost.ts";
import { firstLevelsOf, unitCellOf } from "./first-level.ts";
import { nestedRefusal } from "./refusal.ts";
import { roughCount } from "./wording.ts";

export interface NestedValues {
  /** The structure's own counts as one. */
  scales: number;
  /** Over all levels: the cells of the full cascade, and at most how many of them one thread solves. */
  cells: number;
  solved: number;
  levels: Omit<Tier, "seconds">[];
}

/** Whether its finer cells are few, however many points ask for them. */
function isUniform({ branches }: Filling): boolean {
  return branches.every(({ cell }) => cell.shared && cell.needs.length === 0);
}

function hasFurtherVariables(document: Case): boolean {
  const others = document.study === "hmm" ? (document.materials ?? []) : [];
  return [document, ...others].some(
    ({ micro, phases = [] }) => micro && finerLevelsOf({ micro, phases }).some(({ made }) => !made),
  );
}

function checkCombinations(document: Case): void {
  const many = "would need a finer cell at each of its points, since those differ from place to place or reuse is off.";
  if (document.study === "resonance" && !isUniform(unitCellOf(document).medium.filling))
    throw new InputError(`Each box of the sweep ${many} Solve this material as a cell or in a part.`, {
      path: ["study"],
    });
  if (document.study !== "hmm") return;
  const refusal = nestedRefusal(document);
  if (refusal) throw refusal;
  if (document.sampling.interpolate && hasFurtherVariables(document)) {
    const problem = "The windows of a formula in several fast variables are not interpolated.";
    throw new InputError(`${problem} Switch interpolation off.`, { path: ["sampling", "interpolate"] });
  }
  if (!document.compare?.resolved && !("convergence" in document && document.convergence?.reference === "resolved"))
    return;
  if (withArena((arena) => firstLevelsOf(document, arena).some(({ medium }) => !isUniform(medium.filling)))) {
    const path = document.compare?.resolved ? ["compare", "resolved"] : ["convergence", "reference"];
    throw new InputError(`A resolved solution ${many}`, { path });
  }
}

/** Where a figure of the study means less than its name says. */
function caveatsOf(document: Case): string[] {
  const { micro, phases, physics } = document;
  if (document.study === "hmm") {
    const { resolved, arithmetic, harmonic, split } = document.compare ?? {};
    const caveats = [
      resolved && "The resolved solution resolves the first scale only; the finer ones are homogenized in it.",
      (arithmetic || harmonic) && "The means are taken over the first cell, with the finer ones homogenized.",
      split && "The split refines the first cell only. A convergence study shows the error of the finer ones.",
    ];
    return caveats.filter((caveat) => typeof caveat === "string");
  }
  const expands = (micro.kind === "formula" ? [micro] : phases).some(({ alpha }) => alpha !== undefined);
  return expands && physics === "elasticity" ? ["Thermal expansion is not passed up from finer cells."] : [];
}

function additionOf(document: Case, { tiers }: Cost): Addition {
  if (tiers.length === 0 || document.study === "resonance") return {};
  const [cells, solved] = [sum(tiers.map((tier) => tier.cells)), sum(tiers.map((tier) => tier.solved))];
  const scales = 1 + Math.max(...tiers.map(({ depth }) => depth));
  const nested: NestedValues = { scales, cells, solved, levels: tiers.map(({ seconds: _seconds, ...tier }) => tier) };
  const count = solved < cells ? `, of which reuse leaves ${roughCount(solved)} to solve` : "";
  const bounds =
    document.study === "cell" ? " The bounds are those of the first cell, with the finer ones homogenized." : "";
  return {
    values: { nested },
    notes: [`Over ${scales} scales, the number of cells is ${roughCount(cells)}${count}.${bounds}`],
    warnings: caveatsOf(document),
  };
}

/** A context in which a run's forecast has the finer cells in it, and refuses too many. */
export function counting(document: Case, context: RunContext): { context: RunContext; cost(): Cost } {
  let known: Cost | undefined;
  const cost = (): Cost => (known ??= costOf(document));
  function forecast(seconds: number): void {
    checkAffordable(document, cost(), context.pool.shards);
    context.forecast(seconds + (document.study === "cell" ? 0 : cost().sharedSeconds));
  }
  return { context: { ...context, forecast }, cost };
}

/** The study's own count of windows does not know that those which differ by a factor share one solve. */
function withScaledWindows(result: Result<object>, { tiers }: Cost): Result<object> {
  const first = tiers.filter(({ depth }) => depth === 1);
  if (!first.some(({ cells, solved }) => solved < cells)) return result;
  const note = "Windows of a nested formula that differ only by a factor in x share one solve.";
  return { ...result, notes: result.notes.map((own) => (own.endsWith("was solved on its own.") ? note : own)) };
}

/** The study with nested media available on this thread. */
export function nestedStudy(study: Study<Case>): Study<Case> {
  setNestedBuilder(nestedMedium);
  return {
    ...study,
    async load(document) {
      await study.load?.(document);
      checkCombinations(document);
    },
    async run(document, given): Promise<Result<object>> {
      // A nonlinear solid counts its own cells.
      if (document.study === "hmm" && document.macro.solver === "solid") return study.run(document, given);
      const { context, cost } = counting(document, given);
      const result = await study.run(document, context);
      return withAdditions(withScaledWindows(result, cost()), [additionOf(document, cost())]);
    },
  };
}
