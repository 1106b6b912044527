// What the user should know about a sweep, in sentences.
import { extent } from "../../base/arrays.ts";
import { brief, counted } from "../../base/text.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { Point } from "./point.ts";
import type { Finding, Solution } from "./root.ts";
import type { SweptCase } from "./swept-case.ts";
import type { Curve, VaryValues } from "./table.ts";
import { isBounded } from "./theory.ts";

const MAX_MESSAGES = 3;

function precise(value: number): string {
  const rounded = Number(value.toPrecision(7));
  return Math.abs(rounded) < 1e7 ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

/** One sentence for the points whose messages differ only in their numbers, quoting the first. */
export function byCause(remarks: readonly { where: string; message: string }[], noun: string): string[] {
  const causes = new Map<string, typeof remarks>();
  for (const remark of remarks) {
    const cause = remark.message.replace(/-?\d[\d.,e-]*/g, "");
    causes.set(cause, [...(causes.get(cause) ?? []), remark]);
  }
  const sentences = [...causes.values()].map(([{ where, message }, ...others]) => {
    const more = others.length > 0 ? `, and ${counted(others.length, `more ${noun}`)}` : "";
    return `${where}${more}: ${message}`;
  });
  const rest = sentences.length - MAX_MESSAGES;
  return rest > 1 ? [...sentences.slice(0, MAX_MESSAGES), `There are ${rest} more such messages.`] : sentences;
}

export function warningsOn({ vary }: SweptCase, table: VaryValues, points: readonly Point[]): string[] {
  const doubts = points
    .filter(({ converged }) => converged)
    .flatMap(({ value, warnings }) => warnings.map((message) => ({ value, message })));
  const warnings = [table.problems, doubts].flatMap((remarks) =>
    byCause(
      remarks.map(({ value, message }) => ({ where: `${table.label} = ${brief(value)}`, message })),
      "point",
    ),
  );
  if (vary.against === "fraction" && !table.fractions) {
    warnings.push("Only a cell made of phases has a volume fraction, so the plot shows the swept number.");
  }
  return warnings;
}

/** How many points lie outside the Hashin-Shtrikman bounds by more than the solver's own error. */
function strays({ values, lower, upper }: Curve, tolerance: number): number {
  return values.filter((y, k) => {
    const slack = 10 * tolerance * Math.abs(y ?? 0);
    return y !== null && (y < (lower?.[k] ?? -Infinity) - slack || y > (upper?.[k] ?? Infinity) + slack);
  }).length;
}

function notesOnBounds(document: SweptCase, curve: Curve): string[] {
  if (document.study !== "cell" || isFlow(document) || !/^(?:tensor|constants)\b/.test(curve.output)) return [];
  if (!isBounded(curve.output)) return [`Bounds on the tensor do not bound ${curve.label}, so none are drawn.`];
  if (document.dimension === 1) return [];
  if (document.coupling !== "periodic") return ["The Hashin-Shtrikman bounds hold only under periodic coupling."];
  const notes: string[] = [];
  if (curve.values.some((y, k) => y !== null && (curve.upper?.[k] ?? null) === null)) {
    const where = curve.upper ? "where they are left out, that is not so" : "that is not so here";
    const bulk = document.physics === "elasticity" ? " Those on the bulk modulus K need only isotropic phases." : "";
    notes.push(`The Hashin-Shtrikman bounds need isotropic phases and an isotropic result; ${where}.${bulk}`);
  }
  const outside = strays(curve, document.tolerance);
  if (outside > 0) {
    const cause = "by the error of the mesh, or because the result is only nearly isotropic";
    notes.push(`${counted(outside, "point lies", "points lie")} outside the Hashin-Shtrikman bounds, ${cause}.`);
  }
  return notes;
}

export function notesOn(document: SweptCase, { curves, label }: VaryValues, points: readonly Point[]): string[] {
  const level = curves.filter(({ values }) => {
    const answers = values.filter((y) => y !== null);
    const [least, greatest] = extent(answers);
    return answers.length > 1 && least === greatest;
  });
  const readings = points.flatMap(({ theory }) => theory?.note ?? []);
  return [
    ...new Set([
      ...level.map((curve) => `${label} has no effect on ${curve.label} in this range.`),
      ...curves.flatMap((curve) => notesOnBounds(document, curve)),
      ...[...new Set(readings)].slice(0, MAX_MESSAGES),
    ]),
  ];
}

export function describeSolution({ achieved, miss, met, step }: Solution): string {
  if (met) return `gives ${precise(achieved)}.`;
  const cause =
    step === undefined
      ? "The search broke off at a value that has no answer"
      : `The output jumps past the target here, in a step of ${brief(step)}`;
  return `gives ${precise(achieved)}, which is ${brief(Math.abs(miss))} too ${miss > 0 ? "high" : "low"}. ${cause}.`;
}

export function notesOfSolutions({ label, solve }: VaryValues): string[] {
  return solve?.solutions.map((solution) => `${label} = ${solution.value} ${describeSolution(solution)}`) ?? [];
}

/** Says so if the target is not met exactly once. */
export function doubtAbout({ target, reach, crossings, solutions }: Finding, output: string): string | undefined {
  const [least, greatest] = reach.map(brief);
  if (crossings === 0)
    return `${precise(target)} is out of reach: in this range, ${output} runs from ${least} to ${greatest}.`;
  if (crossings === 1) return undefined;
  const listed = solutions.length < crossings ? `; these are the first ${solutions.length}` : "";
  return `The target is met ${crossings} times in this range${listed}.`;
}
