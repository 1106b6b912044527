// How the runs compare, and what must be said about them.
import { brief, counted, percent } from "../../../base/text.ts";
import type { Addition } from "../../additions.ts";
import { METHOD_LABELS } from "./plots.ts";
import type { FractureRunValues, FractureValues } from "./values.ts";

/** A zoom-in that lowers the load by more than this share of the peak has come too late. */
const LATE = 0.15;
/** D may differ by this share from the work of damage, the jumps apart, before the steps count as too long. */
const UNBALANCED = 0.15;
/** How far the adaptive run may be from the direct one without a warning. */
const ALLOWED_GAP = { peak: 0.1, dissipated: 0.2 };
/** The direct run has no jumps. Where they make more than this share of D, the gap in D can pass what is allowed. */
const JUMPY = 1 / 8;
const OTHER_WAY =
  "Where two boundaries are nearly as weak, the direct run's crack may take the other, and its D differ by a quarter or more. Only a comparison shows that.";

/** Whether the load has come down again. If not, `peak` is only the last load. */
function hasPeaked({ peak, steps }: FractureRunValues): boolean {
  return peak.force > 0 && peak.step < steps;
}

export function gapOf([own, direct]: readonly FractureRunValues[]): FractureValues["gap"] {
  if (!direct || direct.outcome === "running" || !hasPeaked(direct) || own.steps === 0) return undefined;
  // Plain FE² ends at its peak.
  if (own.method === "adaptive" && !hasPeaked(own)) return undefined;
  const crackLength = Math.min(own.crackLength, direct.crackLength);
  // With no crack to measure by, the ends of the runs are compared.
  const [first, second] = [own, direct].map(({ path, dissipated }) =>
    crackLength > 0
      ? path.dissipated[path.crackLength.findIndex((length) => length >= crackLength * (1 - 1e-9))]
      : dissipated,
  );
  return { peak: own.peak.force / direct.peak.force - 1, dissipated: second > 0 ? first / second - 1 : 0, crackLength };
}

function offBy(share: number): string {
  return `${percent(Math.abs(share))} too ${share > 0 ? "high" : "low"}`;
}

export function gapWarnings({ runs: [own, direct], gap }: Pick<FractureValues, "runs" | "gap">): string[] {
  if (!gap || own.method !== "adaptive") return [];
  // The gap is taken where the shorter crack ends, so it misses what the longer one goes on to dissipate.
  const atFailure =
    own.outcome === "failed" && direct.outcome === "failed" ? own.dissipated / direct.dissipated - 1 : 0;
  const misses = [
    Math.abs(gap.peak) > ALLOWED_GAP.peak && `${offBy(gap.peak)} in its peak load`,
    Math.abs(gap.dissipated) > ALLOWED_GAP.dissipated
      ? `${offBy(gap.dissipated)} in its dissipation D`
      : Math.abs(atFailure) > ALLOWED_GAP.dissipated &&
        `${offBy(atFailure)} in its dissipation D at failure, with a crack of ${brief(own.crackLength)} against ${brief(direct.crackLength)}`,
  ].filter(Boolean);
  if (misses.length === 0) return [];
  return [
    `Beside the direct run, the adaptive one is ${misses.join(", and ")}. Lower the threshold, or trust the direct run.`,
  ];
}

/** The jumps are only a sign of the gap in D, so they are not warned of if the gap itself `isMeasured`. */
function warningsOf(run: FractureRunValues, isMeasured: boolean): string[] {
  const { method, outcome, reason, steps, path, peak, adaptations, dissipated } = run;
  const subject = `The ${method === "fe2" ? "FE²" : method} run`;
  const late = adaptations.find(({ kind, forceJump }) => kind === "zoom" && -forceJump > LATE * peak.force);
  const jumps = adaptations.reduce((total, { dissipationJump }) => total + Math.abs(dissipationJump), 0);
  const imbalance = Math.abs(dissipated - path.damageWork[steps]) - jumps;
  return [
    outcome === "stopped" &&
      `${subject} stopped after ${counted(steps, "step")}, at the load factor ${brief(path.factor[steps])}, before the part had failed: ${reason}. Its path is kept up to there.`,
    outcome === "stopped" &&
      steps > 0 &&
      !hasPeaked(run) &&
      `${subject} ended with its load still rising, so its peak is only its last load.${run.crackLength > 0 ? " Cracked grains can go on bearing load where they are pressed together or held by the supports." : ""}`,
    late &&
      `At step ${late.step} the real grains could not bear the load that the cells had carried, so the zoom-in came late and the peak may be too high. Lower the threshold.`,
    outcome !== "stopped" &&
      !isMeasured &&
      adaptations.some(({ kind }) => kind === "zoom") &&
      jumps > JUMPY * Math.abs(dissipated) &&
      `The dissipation D = ${brief(dissipated)} is likely too high: it jumped by ${brief(jumps)} at adaptations, where softer grains took the place of cells. The damage itself has dissipated ${brief(path.damageWork[steps])}, which is usually nearer to the direct run. Lower the threshold, or compare with that run.`,
    outcome === "failed" &&
      imbalance > UNBALANCED * dissipated &&
      `${subject} dissipated ${brief(dissipated)} by its load curve, but ${brief(path.damageWork[steps])} by its damage. Take a shorter step.`,
  ].filter((warning) => typeof warning === "string");
}

function notesOf({ method, secantSteps, steps, outcome, path }: FractureRunValues, meshError: number): string[] {
  const worst = path.meshError.reduce((most, own) => Math.max(most, own), 0);
  return [
    secantSteps > 0 &&
      `${METHOD_LABELS[method]}: at ${secantSteps} of ${counted(steps, "step")} the path turned too sharply for Newton's method, and secant iterations took over.`,
    worst > meshError &&
      `${METHOD_LABELS[method]}: the estimate η reached ${brief(100 * worst)} %, since the coarse triangles that it marks are of the smallest size.`,
    outcome === "limit" && `${METHOD_LABELS[method]}: the load factor reached its limit before the part failed.`,
  ].filter((note) => typeof note === "string");
}

export function remarksOn(values: FractureValues, meshError: number): Addition {
  const { runs, gap } = values;
  const isUnchecked = runs.length === 1 && runs[0].outcome === "failed" && runs[0].adaptations.length > 0;
  return {
    warnings: [...runs.flatMap((run) => warningsOf(run, gap !== undefined)), ...gapWarnings(values)],
    notes: [...runs.flatMap((run) => notesOf(run, meshError)), ...(isUnchecked ? [OTHER_WAY] : [])],
    converged: runs.every(({ outcome }) => outcome !== "stopped"),
  };
}
