// One point of a sweep: the whole study, run on one thread with the swept numbers set.
import { type Failure, toFailure } from "../../base/errors.ts";
import { validate } from "../../case/schema-tools.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { forecastOf, runAlone } from "../alone.ts";
import type { CellValues } from "../cell/run.ts";
import type { Case } from "../registry.ts";
import type { Study } from "../study.ts";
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

export function pointSolver(document: SweptCase, study: Study<Case>): (value: number) => Promise<Point> {
  const caseAt = caseMaker(document);
  return async (value) => {
    try {
      const own = caseAt(value);
      const { values, converged, warnings } = await runAlone((context) => study.run(own, context));
      const theory = own.study === "cell" && !isFlow(own) ? theoryOf(own, values as CellValues) : undefined;
      return { value, values, converged, warnings, theory };
    } catch (error) {
      return { value, failure: toFailure(error), converged: false, warnings: [] };
    }
  };
}

export function pointSeconds(document: SweptCase, study: Study<Case>, value: number): Promise<number> {
  return forecastOf((context) => study.run(caseMaker(document)(value), context));
}
