import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import { demandsOf, largestFitting } from "../../micro/demands.ts";
import { methodName, type Plan } from "../../micro/methods.ts";
import { referenceSize } from "./extent.ts";
import type { ResonanceCase } from "./schema.ts";
import type { Workbench } from "./workbench.ts";

/** No box is near to fitting at this size. */
const BEYOND_REACH = 1e8;

/** Why the plan could not be solved on a box of R periods, with T in proportion. */
function obstacleTo({ medium, boxes, scales }: Workbench, plan: Plan, R: number): string | undefined {
  return demandsOf(medium, boxes.boxOf(R).cells, { ...plan, R, T: (plan.T * R) / plan.R }, scales).obstacle;
}

export function largestSize(bench: Workbench, plan: Plan): number {
  return Math.max(
    plan.R,
    largestFitting(BEYOND_REACH, (R) => !obstacleTo(bench, plan, R)),
  );
}

/** Refuses a sweep whose largest box, with these plans, or whose reference cannot be solved, and names the size that could. */
export function checkFits(
  document: ResonanceCase,
  bench: Workbench,
  plans: readonly Plan[],
  solvesReference: boolean,
): void {
  const { methods, micro, split } = document;
  const { boxes, aperiodic } = bench;
  const largest = plans[0].R;
  const boxesToSolve = plans.map((plan, index) => ({
    name: methodName(methods[index]),
    plan,
    sizeAt: (R: number) => R,
  }));
  if (aperiodic && (split || solvesReference)) {
    boxesToSolve.push({
      name: "The reference",
      plan: bench.reference().plan,
      sizeAt: (R) => referenceSize({ sizes: [R] }),
    });
  }

  /** For a sweep that ends at another size. */
  const obstacleAt = (size: number): string | undefined => {
    for (const { name, plan, sizeAt } of boxesToSolve) {
      const R = sizeAt(boxes.snapped(size));
      const obstacle = obstacleTo(bench, plan, R);
      if (obstacle) return `${name} at R = ${brief(R)} ${obstacle}.`;
    }
    return undefined;
  };
  const obstacle = obstacleAt(largest);
  if (obstacle) {
    const fitting = largestFitting(largest, (size) => !obstacleAt(size));
    const advice = fitting > 0 ? `Sizes up to R = ${fitting} would fit at this resolution.` : "Lower the resolution.";
    throw new InputError(`${obstacle} ${advice}`, { path: ["sizes"] });
  }
  if (micro.kind === "random" && micro.extent !== undefined && micro.extent < largest) {
    throw new InputError(`The field repeats after ${micro.extent} periods, within the largest box.`, {
      path: ["micro", "extent"],
    });
  }
}
