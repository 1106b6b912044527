// The result of a convergence study, from what has been found so far.
import { brief } from "../../base/text.ts";
import { isBroken } from "../../geometry/broken.ts";
import { type Result, resultOf } from "../result.ts";
import { byCause } from "../vary/remarks.ts";
import { SOLVER_ERROR } from "./fit.ts";
import type { Answer } from "./levels.ts";
import { orderMapOf } from "./order-map.ts";
import { DEGREE_OF, keyOf } from "./plan.ts";
import { leadingCurve, plotsOf } from "./plots.ts";
import type { Level, Refinable } from "./refinable.ts";
import { levelName, referenceNote, verdictsByMeasure } from "./remarks.ts";
import {
  type ConvergenceValues,
  type Curve,
  curvesOf,
  described,
  type Findings,
  isFloored,
  isOwnMesh,
  sizeAlong,
} from "./table.ts";

/** Two meshes of one part may differ by this share of it without remark. */
const MISSED = 0.02;

/** By curve and level, as in the values. */
export interface Timings {
  seconds: number[][];
  reference?: number;
}

export type ConvergenceResult = Result<{ convergence: ConvergenceValues }> & { measured: { convergence: Timings } };

/** From the three finest solutions that differ in nothing but their own mesh. */
function mapOf(findings: Findings, curves: readonly Curve[]): ReturnType<typeof orderMapOf> {
  const { plan, scale, reference, compared } = findings;
  const { levels } = leadingCurve(curves);
  if (!isOwnMesh(findings, plan.curves[0]) || levels.length < 2) return undefined;
  // Where the mesh makes no error, a map would show that of the solver.
  const { limit } = leadingCurve(curves).fits.H1 ?? {};
  if ((limit === "plateau" || limit === "rounding") && levels[0].errors.H1 < SOLVER_ERROR) return undefined;
  const alike = reference && !isFloored(findings, leadingCurve(plan.curves));
  const solutions = [...levels.map((level) => compared.get(keyOf(level))!.solution), ...(alike ? [reference] : [])];
  const three = solutions.slice(-3);
  const sizes = three.map((solution) => sizeAlong(scale, solution));
  // Recovery gains an order from its patches, and cells that share no node form none.
  const expected = levels[0][DEGREE_OF[scale]] + (isBroken(three[0].mesh) ? 0 : 1);
  return sizes[2] < sizes[1] ? orderMapOf(three, sizes, expected) : undefined;
}

function alikeWarning({ plan, compared }: Findings, curves: readonly Curve[]): string[] {
  const solved = (levels: readonly Level[]): number => levels.filter((level) => compared.has(keyOf(level))).length;
  if (curves.every(({ levels }, k) => levels.length === solved(plan.curves[k].levels))) return [];
  return [
    "Some levels are left out, since their mesh is nearly that of the one before. Arcs and small features can keep a mesh fine.",
  ];
}

/** The map and the verdicts wait for the `final` result. */
export function reportOf(
  findings: Findings,
  subject: Refinable,
  answerAt: (level: Level) => Answer | undefined,
  referenceSeconds: number | undefined,
  final: boolean,
): ConvergenceResult {
  const { plan, reference, compared } = findings;
  const curves = curvesOf(findings);
  const measures = [...new Set(curves.flatMap(({ fits }) => Object.keys(fits)))];
  const answered = plan.levels.flatMap((level) => {
    const answer = answerAt(level);
    return answer
      ? [{ ...answer, level: levelName(subject, level), missed: compared.get(keyOf(level))?.missed ?? 0 }]
      : [];
  });
  const problems = answered
    .filter(({ solution }) => !solution?.converged)
    .map(({ level, failure, solution }) => ({
      level,
      message: failure?.reason ?? `Not converged. ${solution!.warnings.at(-1) ?? ""}`,
    }));
  const doubts = answered.flatMap(({ level, solution, missed }) => {
    const gap =
      missed > MISSED
        ? [`${brief(Math.round(100 * missed))} % of the solid is on one mesh only, and is left out of the error.`]
        : [];
    return solution?.converged ? [...solution.warnings, ...gap].map((message) => ({ level, message })) : [];
  });
  const sentences = (remarks: typeof problems): string[] =>
    byCause(
      remarks.map(({ level, message }) => ({ where: `With ${level}`, message })),
      "level",
    );
  const map = final ? mapOf(findings, curves) : undefined;
  const verdicts = final ? verdictsByMeasure(findings, subject, curves, measures) : {};
  const table: ConvergenceValues = {
    against: plan.along === "macro" ? "H" : "h",
    reference: { kind: plan.kind, ...plan.reference, ...(reference && described(reference, plan.along)) },
    measures,
    readings: subject.readings,
    curves,
    verdicts,
    problems,
    ...(map && { localOrder: map.figures }),
  };
  const nothing = final && measures.length === 0 ? ["The solution is zero, so there is no relative error."] : [];
  const seconds = curves.map(({ levels }) => levels.map((level) => answerAt(level)!.seconds));
  const result = resultOf(
    { convergence: table },
    {
      ...plotsOf(table),
      // A level that the case does not allow is the user's to mend; anything else is the solver's shortfall.
      converged: answered.every(({ solution, failure }) => solution?.converged ?? failure!.input),
      warnings: [
        ...sentences(problems),
        ...sentences(doubts),
        ...nothing,
        ...(final ? alikeWarning(findings, curves) : []),
        ...(subject.caveats ?? []),
      ],
      notes: [referenceNote(subject, plan), ...Object.values(verdicts).flat()],
      ...(map && { orderMap: map.picture }),
    },
  );
  return { ...result, measured: { convergence: { seconds, reference: referenceSeconds } } };
}
