import { Arena, withArena } from "../kernels/heap.ts";
import { withAdditions } from "./additions.ts";
import { checksOf } from "./checks.ts";
import { Memo } from "./memo.ts";
import type { Case, CaseOf, StudyName } from "./registry.ts";
import type { Result } from "./result.ts";
import {
  type Focus,
  type JobHandler,
  type Pool,
  type Progress,
  type RunContext,
  serialPool,
  type Study,
} from "./study.ts";
import { isSwept, type SweptCase, withoutSweep } from "./vary/swept-case.ts";

const LOADERS: { [Name in StudyName]: () => Promise<Study<CaseOf<Name>>> } = {
  cell: () => import("./cell/run.ts"),
  hmm: () => import("./hmm/run.ts"),
  resonance: () => import("./resonance/run.ts"),
};

export function loadStudy(name: StudyName): Promise<Study<Case>> {
  return LOADERS[name]() as Promise<Study<Case>>;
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
  /** Given the curve of `vary` before it is joined with the result of the case itself. */
  onCurve?: (curve: Result<object>) => void;
}

/** The handler with which another thread does the jobs of this case: the points of its sweep, or its study's own. */
export async function createHandler(document: Case, arena: Arena, memo: Memo): Promise<JobHandler<never>> {
  const study = await loadStudy(document.study);
  if (!isSwept(document)) return study.createHandler!(document, arena, memo);
  return (await import("./vary/point.ts")).pointSolver(document, study);
}

async function runWithSweep(
  document: SweptCase,
  study: Study<Case>,
  context: RunContext,
  onCurve: RunOptions["onCurve"],
): Promise<Result<object>> {
  const { Sweep } = await import("./vary/run.ts");
  const sweep = new Sweep(document, study, context);
  if (context.focus?.curve) return sweep.run();
  const own = await study.run(withoutSweep(document), context);
  const curve = await sweep.run();
  onCurve?.(curve);
  return withAdditions(own, [curve]);
}

/** Runs a case that `parseCase` has returned. Bad input rejects with an `InputError`. */
export async function runCase(document: Case, options: RunOptions = {}): Promise<Result<object>> {
  const { pool = serialPool, memo = new Memo(0), signal, focus, onForecast, onProgress, onPartial } = options;
  const study = await loadStudy(document.study);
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
    const result = await (isSwept(document)
      ? runWithSweep(document, study, context, options.onCurve)
      : study.run(document, context));
    return { ...result, checks: checksOf(document, result.values) };
  } finally {
    arena.release();
    memo.trim();
  }
}

/** The micro fields behind one point of a case's result. */
export async function inspectCase(document: Case, focus: Focus, memo = new Memo(0)): Promise<Result<object>> {
  const { inspect } = await loadStudy(document.study);
  if (!inspect) throw new Error(`The ${document.study} study has no points to inspect.`);
  return withArena((arena) => {
    arena.onRelease(() => memo.trim());
    return inspect(document, focus, arena, memo);
  });
}
