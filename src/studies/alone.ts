// A whole run as one job of another, such as a point of a sweep or a level of a convergence study.
import { Arena } from "../kernels/heap.ts";
import { Memo } from "./memo.ts";
import { type RunContext, serialPool } from "./study.ts";

/** On this thread and unwatched, unless `context` says otherwise. Its memory is released at once. */
export async function runAlone<T>(
  run: (context: RunContext) => Promise<T>,
  context: Partial<Omit<RunContext, "arena" | "memo">> = {},
): Promise<T> {
  const [arena, memo] = [new Arena(), new Memo(0)];
  try {
    return await run({
      pool: serialPool,
      forecast: () => undefined,
      progress: () => undefined,
      ...context,
      arena,
      memo,
    });
  } finally {
    arena.release();
    memo.trim();
  }
}

/** The run's own forecast; it is stopped as soon as it has given that. 0 if it fails before. */
export async function forecastOf(run: (context: RunContext) => Promise<unknown>): Promise<number> {
  let expected = 0;
  const forecast = (seconds: number): void => {
    expected = seconds;
    throw new Error("Only the forecast is wanted.");
  };
  try {
    await runAlone(run, { forecast });
  } catch {
    // A failure is reported when it is solved.
  }
  return expected;
}
