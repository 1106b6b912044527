import { Arena, withArena } from "../kernels/heap.ts";
import { isNested } from "../micro/nested/spec.ts";
import { isFlow } from "../micro/pores/kinds.ts";
import { withAdditions } from "./additions.ts";
import { checksOf } from "./checks.ts";
import type { Refinable } from "./converge/refinable.ts";
import { isRefined, type RefinedCase } from "./converge/refined-case.ts";
import { Memo } from "./memo.ts";
import type { Case, CaseOf, StudyName } from "./registry.ts";
import type { Result } from "./result.ts";
import {
  type Focus,
  type Inspector,
  type JobHandler,
  type Pool,
  type Progress,
  type RunContext,
  serialPool,
  type Study,
} from "./study.ts";
import { bareProblem, isSwept, without, withoutSweep } from "./vary/swept-case.ts";

const LOADERS: { [Name in StudyName]: () => Promise<Study<CaseOf<Name>>> } = {
  cell: () => import("./cell/run.ts"),
  hmm: () => import("./hmm/run.ts"),
  resonance: () => import("./resonance/run.ts"),
  concrete: () => import("./concrete/run.ts"),
};

const INSPECTORS: { [Name in StudyName]?: () => Promise<{ inspect: Inspector<CaseOf<Name>> }> } = {
  hmm: () => import("./hmm/inspect.ts"),
  resonance: () => import("./resonance/run.ts"),
};

export function loadStudy(name: StudyName): Promise<Study<Case>> {
  return LOADERS[name]() as Promise<Study<Case>>;
}

/** The case's study, with all the code that the case needs. */
export async function studyFor(document: Case): Promise<Study<Case>> {
  if (isFlow(document)) return (await import("./flow/run.ts")).flowStudy(document);
  let study = await loadStudy(document.study);
  if (isNested(document)) study = (await import("./hmm/nested/run.ts")).nestedStudy(study);
  await study.load?.(document);
  return study;
}

export interface RunOptions {
  pool?: Pool;
  /** Pass the same one to successive runs, and they reuse each other's work. */
  memo?: Memo;
  signal?: AbortSignal;
  focus?: Focus;
  onForecast?: (seconds: number) => void;
  onProgress?: (progress: Progress) => void;
  onPartial?: (result: Result<object>) => void;
  /** Given the curves of `vary`, or else of `convergence`, before they are joined with the result of the case itself. */
  onCurve?: (curve: Result<object>) => void;
}

/** How a study offers itself to the convergence study. */
const REFINABLES: { [Name in RefinedCase["study"]]: () => Promise<{ refinable(document: CaseOf<Name>): Refinable }> } =
  {
    cell: () => import("./cell/refinable.ts"),
    hmm: () => import("./hmm/refinable.ts"),
  };

async function refinableOf(document: RefinedCase): Promise<Refinable> {
  const { refinable } = await REFINABLES[document.study]();
  return refinable(bareProblem(withoutSweep(document)) as never);
}

/** The handler with which another thread does the jobs of this case: its points, its levels, or its study's own. */
export async function createHandler(document: Case, arena: Arena, memo: Memo): Promise<JobHandler<never>> {
  const study = await studyFor(document);
  if (isSwept(document)) return (await import("./vary/point.ts")).pointSolver(document, study);
  if (isRefined(document)) return (await import("./converge/levels.ts")).levelSolver(await refinableOf(document));
  return study.createHandler!(document, arena, memo);
}

/** The sweep and the convergence study that the case asks for, with their settings checked. */
async function repeatsOf(
  document: Case,
  study: Study<Case>,
  context: RunContext,
): Promise<{ run(): Promise<Result<object>> }[]> {
  const [swept, refined] = [without(document, "convergence"), without(document, "vary")];
  const repeats = [];
  if (isSwept(swept)) repeats.push(new (await import("./vary/run.ts")).Sweep(swept, study, context));
  if (isRefined(refined)) {
    const { ConvergenceStudy } = await import("./converge/run.ts");
    repeats.push(new ConvergenceStudy(refined, await refinableOf(refined), context));
  }
  return repeats;
}

async function runWithRepeats(
  document: Case,
  study: Study<Case>,
  context: RunContext,
  onCurve: RunOptions["onCurve"],
): Promise<Result<object>> {
  const repeats = await repeatsOf(document, study, context);
  if (context.focus?.curve && repeats.length > 0) return repeats[0].run();
  const own = await study.run(withoutSweep(document), context);
  const curves: Result<object>[] = [];
  for (const repeat of repeats) curves.push(await repeat.run());
  if (curves.length > 0) onCurve?.(curves[0]);
  const orderMap = curves.at(-1)?.orderMap;
  return { ...withAdditions(own, curves), ...(orderMap && { orderMap }) };
}

/** Runs a case that `parseCase` has returned. Bad input rejects with an `InputError`. */
export async function runCase(document: Case, options: RunOptions = {}): Promise<Result<object>> {
  const { pool = serialPool, memo = new Memo(0), signal, focus, onForecast, onProgress, onPartial } = options;
  const study = await studyFor(document);
  const arena = new Arena();
  try {
    const context: RunContext = {
      pool,
      arena,
      memo,
      signal,
      focus,
      partial: onPartial,
      forecast: (seconds) => onForecast?.(seconds),
      progress(progress) {
        onProgress?.(progress);
        signal?.throwIfAborted();
      },
    };
    const result = await runWithRepeats(document, study, context, options.onCurve);
    return { ...result, checks: checksOf(document, result.values) };
  } finally {
    arena.release();
    memo.trim();
  }
}

/** The micro fields behind one point of a case's result. */
export async function inspectCase(document: Case, focus: Focus, memo = new Memo(0)): Promise<Result<object>> {
  if (focus.history && document.study === "hmm" && document.macro.solver === "fracture") {
    const [{ openCell }] = await Promise.all([import("./hmm/fracture/open-cell.ts"), studyFor(document)]);
    return withArena((arena) => openCell(document, focus, arena));
  }
  if (focus.history && document.study === "hmm") {
    const [{ replay }, { runAlone }] = await Promise.all([import("./hmm/solid/replay.ts"), import("./alone.ts")]);
    await studyFor(document);
    return runAlone((context) => replay(document, focus, { ...context, memo }));
  }
  const zoom = isFlow(document) ? import("./flow/zoom.ts") : focus.nested && import("./hmm/nested/zoom.ts");
  const inspector = zoom ?? INSPECTORS[document.study]?.();
  const inspect = (await inspector)?.inspect as Inspector<Case> | undefined;
  if (!inspect) throw new Error(`The ${document.study} study has no points to inspect.`);
  await studyFor(document);
  return withArena((arena) => {
    arena.onRelease(() => memo.trim());
    return inspect(document, focus, arena, memo);
  });
}
