// One point of a sweep: the whole study, run on one thread with the swept numbers set.
import { type Failure, toFailure } from "../../base/errors.ts";
import { validate } from "../../case/schema-tools.ts";
import { Arena } from "../../kernels/heap.ts";
import type { CellValues } from "../cell/run.ts";
import { Memo } from "../memo.ts";
import type { Case } from "../registry.ts";
import type { Result } from "../result.ts";
import { type RunContext, serialPool, type Study } from "../study.ts";
import { sweptNumbers, withNumbers } from "./numbers.ts";
import { bareProblem, type SweptCase, withoutSweep } from "./swept-case.ts";
import { type Theory, theoryOf } from "./theory.ts";

export interface Point {
  value: number;
  /** The study's values, unless it ended in a failure. */
  values?: object;
  failure?: Failure;
  converged: boolean;
  warnings: string[];
  theory?: Theory;
}

function caseMaker(document: SweptCase): (value: number) => Case {
  const numbers = sweptNumbers(document, document.vary);
  const bare = bareProblem(withoutSweep(document));
  return (value) => {
    for (const { schema } of numbers) validate(schema, value);
    return withNumbers(bare, numbers, value);
  };
}

async function runAlone(document: Case, study: Study<Case>, forecast: RunContext["forecast"]): Promise<Result<object>> {
  const [arena, memo] = [new Arena(), new Memo(0)];
  try {
    return await study.run(document, { pool: serialPool, arena, memo, forecast, progress: () => undefined });
  } finally {
    arena.release();
    memo.trim();
  }
}

export function pointSolver(document: SweptCase, study: Study<Case>): (value: number) => Promise<Point> {
  const caseAt = caseMaker(document);
  return async (value) => {
    try {
      const own = caseAt(value);
      const { values, converged, warnings } = await runAlone(own, study, () => undefined);
      const theory = own.study === "cell" ? theoryOf(own, values as CellValues) : undefined;
      return { value, values, converged, warnings, theory };
    } catch (error) {
      return { value, failure: toFailure(error), converged: false, warnings: [] };
    }
  };
}

/** The study's own forecast for one point, which is stopped as soon as it has given that; 0 if it fails before. */
export async function pointSeconds(document: SweptCase, study: Study<Case>, value: number): Promise<number> {
  let expected = 0;
  try {
    await runAlone(caseMaker(document)(value), study, (seconds) => {
      expected = seconds;
      throw new Error("Only the forecast is wanted.");
    });
  } catch {
    // A failure is reported when the point is solved.
  }
  return expected;
}
