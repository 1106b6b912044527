// What the curves of a convergence study mean, in sentences.
import { brief } from "../../base/text.ts";
import type { Fit } from "./fit.ts";
import { measureName } from "./plots.ts";
import { isFloored, type Curve, type Findings, isEntry, type Measure } from "./table.ts";
import type { Plan } from "./plan.ts";
import type { Level, Refinable } from "./refinable.ts";

/** A slope is remarked on if it is below the expected one by this share of it, or above it by the second number. */
const SHORT_BY = 0.12;
const AHEAD_BY = 0.5;

const twoDigits = (value: number): string => brief(Number(value.toPrecision(2)));
const listed = (words: readonly string[]): string =>
  [words.slice(0, -1).join(", "), words.at(-1)].filter(Boolean).join(" and ");

export function levelName(subject: Refinable, level: Level): string {
  const micro = `micro mesh ${subject.meshName("micro", level)}${level.q > 1 ? ` of degree ${level.q}` : ""}`;
  if (subject.scale === "micro") return micro;
  return `macro mesh ${subject.meshName("macro", level)}${level.p > 1 ? ` of degree ${level.p}` : ""}, ${micro}`;
}

export function referenceNote(subject: Refinable, { kind, reference }: Plan): string {
  if (kind === "exact") return `Errors are relative to the exact ${subject.exact ? "solution" : "tensor"}.`;
  if (kind === "resolved") return "Errors are relative to a solution that resolves the microstructure.";
  return `Errors are relative to the solution with ${levelName(subject, reference!)}. The slopes allow for its own error.`;
}

/** What is left of the error when the curve's own mesh is perfect. */
function floorCause({ plan }: Findings, subject: Refinable, { strategy }: Curve): string {
  const held = strategy ? "" : `the error of the ${plan.across} mesh, which this curve holds fixed`;
  const rest = plan.kind === "finer" ? undefined : subject.causes[plan.kind];
  return `What is left is ${[held, rest].filter(Boolean).join(", or ")}.`;
}

function verdictOn(fit: Fit, floor: string | undefined, slow: string): string | undefined {
  const { limit, slope, expected } = fit;
  const left = floor ?? "What is left comes from rounding and the solvers' tolerance.";
  if (limit === "rounding") return "the error is down to rounding. Those levels are left out of the fit.";
  if (limit === "unsteady")
    return `the error does not fall steadily, so ${slope === undefined ? "there is no slope" : "the slope is rough"}. ${slow}`;
  if (limit === "plateau") return `the error levels off, and the plateau is left out of the fit. ${left}`;
  if (limit === "bending") return `the error begins to level off, and those levels are left out of the fit. ${left}`;
  if (limit === "reference")
    return "the finest levels are too near the reference to show an order, and are left out. Make the reference finer.";
  if (slope === undefined) return undefined;
  if (slope < expected * (1 - SHORT_BY))
    return `the error falls more slowly than expected. ${slow}${floor ? ` Or a plateau is near. ${floor}` : ""}`;
  return slope > expected + AHEAD_BY
    ? "the error falls faster than expected. Two errors may be cancelling, or the meshes are too coarse to show the order."
    : undefined;
}

/** One sentence for each verdict on a measure, naming the curves that it is about. */
export function verdictsOf(
  findings: Findings,
  subject: Refinable,
  curves: readonly Curve[],
  measure: Measure,
): string[] {
  const { plan } = findings;
  const verdicts = new Map<string, string[]>();
  curves.forEach((curve, index) => {
    const fit = curve.fits[measure];
    const floored = isFloored(findings, plan.curves[index]) && !(curve.strategy && plan.reference);
    const slow = subject.causes[plan.along] ?? "";
    const verdict = fit && verdictOn(fit, floored ? floorCause(findings, subject, curve) : undefined, slow);
    if (!verdict) return;
    const height = fit.plateau === undefined ? "" : ` (at ${twoDigits(fit.plateau)})`;
    verdicts.set(verdict, [...(verdicts.get(verdict) ?? []), curves.length > 1 ? curve.name + height : height.trim()]);
  });
  return Array.from(verdicts, ([verdict, names]) => {
    const where = curves.length > 1 ? `, for ${listed(names)}` : names[0] && ` ${names[0]}`;
    return `In ${measureName(measure)}${where}: ${verdict}`;
  });
}

export function verdictsByMeasure(
  findings: Findings,
  subject: Refinable,
  curves: readonly Curve[],
  measures: readonly Measure[],
): Record<Measure, string[]> {
  const wholes = measures.filter((measure) => !isEntry(measure));
  return Object.fromEntries(wholes.map((measure) => [measure, verdictsOf(findings, subject, curves, measure)]));
}
