// How the runs compare, and what must be said about them.
import { brief, counted } from "../../../base/text.ts";
import type { Addition } from "../../additions.ts";
import { METHOD_LABELS } from "./plots.ts";
import type { FractureRunValues, FractureValues } from "./values.ts";

/** A zoom-in that lowers the load by more than this share of the peak has come too late. */
const LATE = 0.15;
/** D may differ by this share from the work of damage, the jumps apart, before the steps count as too long. */
const UNBALANCED = 0.15;
/** Adaptations that make more than this share of D spoil it. */
const JUMPY = 0.25;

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

function warningsOf(run: FractureRunValues): string[] {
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
    outcome === "failed" &&
      jumps > JUMPY * dissipated &&
      `${brief(jumps)} of the dissipation D = ${brief(dissipated)} are jumps at adaptations, where softer grains took the place of cells. The damage itself has dissipated ${brief(path.damageWork[steps])}.`,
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

export function remarksOn({ runs }: FractureValues, meshError: number): Addition {
  return {
    warnings: runs.flatMap(warningsOf),
    notes: runs.flatMap((run) => notesOf(run, meshError)),
    converged: runs.every(({ outcome }) => outcome !== "stopped"),
  };
}
