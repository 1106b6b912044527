import type { Field, Result } from "./result.ts";

/** What an optional part of a study adds to its result; `fields` lie on the structure's mesh. */
export type Addition = Partial<Omit<Result<object>, "structure" | "micro" | "checks" | "times">> & { fields?: Field[] };

function withAddition<Values>(result: Result<Values>, addition: Addition): Result<Values> {
  const { values, series = [], plots = [], warnings = [], notes = [], converged = true, measured, fields } = addition;
  const { structure } = result;
  return {
    ...result,
    values: { ...result.values, ...values },
    series: [...result.series, ...series],
    plots: [...result.plots, ...plots],
    warnings: [...result.warnings, ...warnings],
    notes: [...result.notes, ...notes],
    converged: result.converged && converged,
    ...(measured && { measured: { ...result.measured, ...measured } }),
    ...(structure && fields && { structure: { ...structure, fields: [...structure.fields, ...fields] } }),
  };
}

export function withAdditions<Values>(result: Result<Values>, additions: readonly Addition[]): Result<Values> {
  return additions.reduce(withAddition<Values>, result);
}
