import { Arena, withArena } from "../kernels/heap.ts";
import { Memo } from "./memo.ts";
import type { Case, CaseOf, StudyName } from "./registry.ts";
import type { Check, Result } from "./result.ts";
import { type Focus, type Pool, type Progress, serialPool, type Study } from "./study.ts";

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
}

function checksOf({ checks = [] }: Case, values: object): Check[] {
  return checks.map(({ label, value, expected, tolerance, origin }) => {
    const found = value.split(".").reduce<unknown>((within, key) => (within as Record<string, unknown>)?.[key], values);
    const computed = typeof found === "number" ? found : null;
    return {
      label,
      computed,
      expected,
      tolerance,
      origin,
      pass: computed !== null && Math.abs(computed - expected) <= tolerance,
    };
  });
}

/** Runs a case that `parseCase` has returned. Bad input rejects with an `InputError`. */
export async function runCase(document: Case, options: RunOptions = {}): Promise<Result<object>> {
  const { pool = serialPool, memo = new Memo(0), signal, focus, onForecast, onProgress, onPartial } = options;
  const study = await loadStudy(document.study);
  const arena = new Arena();
  try {
    const result = await study.run(document, {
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
    });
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
