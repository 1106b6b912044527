// Why an iteration did not converge, and what may help.
import { brief, counted } from "../../../base/text.ts";
import type { Attempt, Outcome } from "../../../macro/nonlinear/iteration.ts";
import type { Settings } from "./settings.ts";

export const METHOD_NAMES = { newton: "Newton's method", "fixed-point": "The fixed-point iteration" };

function isContracting({ updates }: Attempt): boolean {
  const last = updates.slice(-4);
  return last.length > 1 && last.slice(1).every((update, k) => update < 0.99 * last[k]);
}

function causeOf({ attempt, refusal }: Outcome): string {
  const { status, method, updates, residuals, firstResidual } = attempt;
  const steps = counted(updates.length, "step");
  const last = brief(updates.at(-1) ?? NaN);
  const reach =
    method === "newton"
      ? `Its tangent holds only near the solution, and a step moved u by as much as ${brief(Math.max(...updates))}.`
      : "The conductivity changes too much from one iterate to the next.";
  if (status === "diverged") {
    const worst = Math.max(...residuals);
    const course =
      worst > firstResidual
        ? `grew from ${brief(firstResidual)} to as much as ${brief(worst)}`
        : "rose again and again";
    return `diverged: in ${steps} its residual ${course}. ${reach}`;
  }
  if (status === "undefined") {
    const where = refusal?.reason ?? "The residual overflowed.";
    return `diverged: step ${Math.max(1, updates.length)} left the range in which the material is defined. ${where}${updates.length > 0 ? ` ${reach}` : ""}`;
  }
  if (status === "stalled")
    return `stalled after ${steps}: not even a small share of its update of ${last} lowers the residual. That happens far from a solution, and where a(u) jumps.`;
  if (status === "singular")
    return `broke down in step ${updates.length + 1}, since its matrix is singular: the conductivity has all but vanished somewhere, or changes too steeply for this mesh.`;
  const trend = isContracting(attempt) ? "but is falling, so more steps may do" : "and is not falling";
  return `did not converge in ${steps}: its update is still ${last}, ${trend}.`;
}

export function failureOf(outcome: Outcome): string {
  return `${METHOD_NAMES[outcome.attempt.method]} ${causeOf(outcome)}`;
}

/** For a case that no run has solved. */
export function adviceFor({ method, halving, fallback }: Settings): string {
  const untried = [
    !halving && "let it halve its steps",
    method !== "newton" && "choose Newton's method",
    method === "newton" && !fallback && "allow the fixed-point fallback",
  ].filter(Boolean);
  const remedies = [...untried, "start nearer to the solution", "or weaken the load"].join(", ");
  const none =
    untried.length > 0 ? "" : " If the conductivity falls quickly with u, a large load has no solution at all.";
  return `What is shown is the iterate with the least residual, and no solution. You could ${remedies}.${none}`;
}

/** log(δₖ₊₁/δₖ) / log(δₖ/δₖ₋₁) for the last three updates that stand clear of rounding and of the tangent's own error. */
export function orderOf({ updates, status }: Attempt): number | undefined {
  const clear = updates.filter((update) => update > 1e-9 * Math.max(...updates));
  const [a, b, c] = clear.slice(-3);
  return status === "converged" && c < b && b < a ? Math.log(c / b) / Math.log(b / a) : undefined;
}
