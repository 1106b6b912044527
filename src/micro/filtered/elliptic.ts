// The correctors that come from solves with K + shift · M. Equation numbers are those of Paganoni (2020).
import { range } from "../../base/arrays.ts";
import { copyAt } from "../../kernels/heap.ts";
import { kernels } from "../../kernels/kernels.ts";
import { combined } from "../box/work.ts";
import { type Finding, fromCorrectors, type Task } from "./task.ts";

/** The classical corrector, averaged over the inner window only (§2.4.1). */
export function oversampled(task: Task): Finding {
  const solved = task.work.correctors(task.system.faces, 0, task.tolerance, task.tick);
  return fromCorrectors(task, solved.fields, solved);
}

/** The share of χ at 2ⁱT in the Richardson extrapolation χ_{T,k+1} = (2ᵏ χ_{2T,k} − χ_{T,k})/(2ᵏ − 1). */
export function richardsonWeights(level: number): number[] {
  let weights = [1];
  for (let k = 1; k < level; k++) {
    const lower = weights;
    weights = range(k + 1).map((i) => (2 ** k * (lower[i - 1] ?? 0) - (lower[i] ?? 0)) / (2 ** k - 1));
  }
  return weights;
}

/** (K + M/T) χ = b (Eq. 2.49), extrapolated to level k. */
export function regularised(task: Task): Finding {
  const { work, plan, system, tolerance, tick } = task;
  const fields = work.operator.loads.map(() => work.vector());
  const reports = richardsonWeights(plan.k).map((weight, i) => {
    const solved = work.correctors(system.faces, 1 / (2 ** i * plan.T), tolerance, tick);
    fields.forEach((field, j) => kernels.addScaled(field, weight, solved.fields[j], system.bytes));
    return solved;
  });
  return fromCorrectors(task, fields, combined(reports));
}

/**
 * (K + 2⁻ⁿM) vₙ = 2⁻ⁿM vₙ₋₁ from v₋₁ = g, for n = 0 … k (Eqs. 2.56-2.58). The sum is subtracted from ⟨a⟩; the thesis
 * prints a plus. Σ 2ⁿvₙ tends to the corrector. The plan's shift takes the place of 2⁰.
 */
export function dyadic({ work, plan, system, average, tolerance, tick }: Task): Finding {
  const { bytes, mass, faces } = system;
  const { loads } = work.operator;
  const previous = loads.map((load) => system.fieldOf(work.vector(), load));
  const [current, correctors] = [0, 1].map(() => loads.map(() => work.vector()));
  const load = work.vector();
  const tensor = average.mean;
  const reports = range(plan.k + 1).flatMap((n) => {
    const shift = plan.shift! / 2 ** n;
    const solver = work.solver(faces, shift);
    const own = current.map((v, j) => {
      kernels.scaledProduct(load, shift, mass, previous[j], bytes);
      return solver.solve(v, load, tolerance * shift, tick);
    });
    for (const i of range(loads.length)) {
      for (const j of range(loads.length)) {
        tensor[i][j] -= (average.product(previous[i], current[j]) + average.product(current[i], current[j])) / shift;
      }
    }
    current.forEach((v, j) => {
      kernels.addScaled(correctors[j], 1 / shift, v, bytes);
      copyAt(previous[j], v, bytes);
    });
    return own;
  });
  return { tensor, ...combined(reports), correctors: () => correctors };
}
