// The errors of a convergence study, curve by curve, with their fitted orders.
import { range } from "../../base/arrays.ts";
import { frobenius, frobeniusDistance, type Matrix } from "../../linalg/dense.ts";
import { type Fit, fitOf, orderOf, ROUNDING, type Step } from "./fit.ts";
import { type Distance, NORMS } from "./norms.ts";
import type { LocalOrders } from "./order-map.ts";
import { DEGREE_OF, exponentOf, keyOf, type Plan, type PlannedCurve, type Strategy } from "./plan.ts";
import type { Level, Scale, Solution } from "./refinable.ts";

/** Entries below this share of the greatest are taken to be zero, and have no curve. */
const LEAST_ENTRY = 1e-3;
/** Levels whose element sizes differ by less tell nothing of an order. */
const LEAST_RATIO = 1.1;

/** One of `NORMS`, "tensor", or an entry of the tensor such as "A12". */
export type Measure = string;

export interface Described extends Pick<Solution, "H" | "h" | "readings"> {
  unknowns: number;
  tensor?: Matrix;
}

export interface Row extends Level, Described {
  errors: Record<Measure, number>;
  /** From the level before. */
  orders: Record<Measure, number>;
}

export interface Curve {
  name: string;
  strategy?: Strategy;
  levels: Row[];
  fits: Record<Measure, Fit>;
}

export interface ConvergenceValues {
  against: "H" | "h";
  reference: { kind: Plan["kind"] } & Partial<Level & Described>;
  measures: Measure[];
  /** The label of each reading. */
  readings: Record<string, string>;
  curves: Curve[];
  /** By measure, what its curves show in words. */
  verdicts: Record<Measure, string[]>;
  /** The levels that failed or did not converge. */
  problems: { level: string; message: string }[];
  localOrder?: LocalOrders;
}

/** What a table is made from. */
export interface Findings {
  plan: Plan;
  scale: Scale;
  reference?: Solution;
  trueTensor?: Matrix;
  /** By the key of the level. */
  compared: Map<string, Distance & { solution: Solution }>;
}

export const isEntry = (measure: Measure): boolean => /^A\d\d$/.test(measure);

export function sizeAlong(along: Scale, { H, h }: Pick<Solution, "H" | "h">): number {
  return along === "macro" ? H! : h;
}

export function described({ H, h, u, loads, tensor, readings }: Solution, along: Scale): Described {
  return { ...(H && { H }), h, unknowns: u.length / loads, readings, ...(along === "micro" && { tensor }) };
}

function tensorErrors(tensor: Matrix, truth: Matrix): Record<Measure, number> {
  const greatest = Math.max(...truth.flat().map(Math.abs));
  if (!(greatest > 0)) return {};
  const entries = truth.flatMap((row, i) =>
    row.flatMap((entry, j) =>
      j >= i && Math.abs(entry) > LEAST_ENTRY * greatest
        ? [[`A${i + 1}${j + 1}`, Math.abs(tensor[i][j] / entry - 1)]]
        : [],
    ),
  );
  return { tensor: frobeniusDistance(tensor, truth) / frobenius(truth), ...Object.fromEntries(entries) };
}

/** Whether the reference is finer on the scale that the curve holds, or is another kind of solution. */
export function isFloored(
  { plan, scale }: Pick<Findings, "plan" | "scale">,
  { levels: [first] }: PlannedCurve,
): boolean {
  const { reference, across } = plan;
  if (scale === "micro") return false;
  return !reference || reference[across] !== first[across] || reference[DEGREE_OF[across]] !== first[DEGREE_OF[across]];
}

/** Whether the curve refines the mesh on which the solution lives. Finer cells change only its coefficient. */
export function isOwnMesh({ plan, scale }: Findings, { levels: [{ depth = 1 }] }: PlannedCurve): boolean {
  return plan.along === scale && (scale === "macro" || depth === 1);
}

/** Errors go as H^(p+1) or H^p, plus h^2q (Abdulle 2005). Inside the cell, h takes the place of H. */
function expectedOrder(findings: Findings, planned: PlannedCurve, measure: Measure): number {
  const { scale } = findings;
  const { strategy } = planned;
  const [first] = planned.levels;
  if (!isOwnMesh(findings, planned) || !NORMS.some((norm) => norm === measure)) return 2 * first.q;
  return first[DEGREE_OF[scale]] + Number(measure === "L2" && strategy !== "H1");
}

function nearnessOf(findings: Findings, { strategy }: PlannedCurve, row: Row, measure: Measure): number {
  const { plan, reference, trueTensor } = findings;
  if (!plan.reference || !reference || (trueTensor && (measure === "tensor" || isEntry(measure)))) return 0;
  // Along the H¹ strategy the error in L² is that of the micro mesh.
  if (strategy === "H1" && measure === "L2") return (reference.h / row.h) ** (1 / exponentOf(strategy, row));
  const degree = DEGREE_OF[plan.along];
  // A higher degree gains at least as much as more elements with as many nodes would.
  return (sizeAlong(plan.along, reference) / sizeAlong(plan.along, row)) * (row[degree] / plan.reference[degree]);
}

function curveOf(findings: Findings, planned: PlannedCurve): Curve {
  const { plan, compared, reference, trueTensor = reference?.tensor } = findings;
  const { along } = plan;
  const levels: Row[] = [];
  for (const level of planned.levels) {
    const { solution, errors } = compared.get(keyOf(level)) ?? {};
    if (!solution) continue;
    const before = levels.at(-1);
    if (before && sizeAlong(along, before) < LEAST_RATIO * sizeAlong(along, solution)) continue;
    const ofTensor = along === "micro" && trueTensor && tensorErrors(solution.tensor, trueTensor);
    levels.push({ ...level, ...described(solution, along), errors: { ...errors, ...ofTensor }, orders: {} });
  }
  const measures = Object.keys(levels[0]?.errors ?? {}).filter((own) => levels.every(({ errors }) => own in errors));
  const fits = measures.map((measure) => {
    const power = isOwnMesh(findings, planned) && (measure === "H1" || measure === "energy") ? 2 : 1;
    const steps = levels.map((row): Step => ({
      size: sizeAlong(along, row),
      error: row.errors[measure],
      nearness: nearnessOf(findings, planned, row, measure),
    }));
    for (const k of range(steps.length).slice(1)) {
      const pair = steps.slice(k - 1, k + 1);
      if (pair.some(({ error, nearness }) => error < ROUNDING || nearness >= 1)) continue;
      const near =
        isFloored(findings, planned) && !planned.strategy ? pair.map((step) => ({ ...step, nearness: 0 })) : pair;
      levels[k].orders[measure] = orderOf(near, power);
    }
    const floored = isFloored(findings, planned) && !(planned.strategy && plan.reference);
    return [measure, fitOf(steps, { expected: expectedOrder(findings, planned, measure), power, floored })];
  });
  const { name, strategy } = planned;
  return { name, ...(strategy && { strategy }), levels, fits: Object.fromEntries(fits) };
}

export function curvesOf(findings: Findings): Curve[] {
  return findings.plan.curves.map((planned) => curveOf(findings, planned));
}
