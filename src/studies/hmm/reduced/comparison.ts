// The same structure by plain FE-HMM, with every window solved in full on the mesh of the basis.
import { range } from "../../../base/arrays.ts";
import { grouped } from "../../../base/text.ts";
import { ReducedModel } from "../../../micro/reduced/reduced-model.ts";
import type { RunContext } from "../../study.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { distanceTo } from "../variations.ts";
import { handlerFor, WindowTable } from "../windows.ts";
import type { ReducedValues } from "./values.ts";

/** The full solves must be tighter than the errors that they are to show. */
const TOLERANCE = 1e-12;

export async function compareInFull(
  materials: Materials,
  solution: MacroSolution,
  context: RunContext,
): Promise<{ values: NonNullable<ReducedValues["comparison"]>; seconds: number }> {
  const { run, film } = solution;
  const { size, dimension } = run.space.kinematics;
  const numbers = materials.ofPoints(run.space.mesh, run.points);
  const tight = materials.with({ tolerance: Math.min(materials.document.tolerance, TOLERANCE) });
  const table = new WindowTable(run.points, tight, numbers, true);
  const { distinct } = table.counts;
  const start = performance.now();
  await context.pool.run({
    document: tight.document,
    signal: context.signal,
    handler: handlerFor(tight),
    jobs: table.jobs(0.002).map((job) => ({ ...job, inFull: true })),
    receive(estimates, job) {
      table.record(job, estimates);
      const label = `Plain FE-HMM: window ${grouped(table.solvedCount)} of ${grouped(distinct)}`;
      context.progress({ share: table.solvedCount / distinct, label });
    },
  });
  const seconds = (performance.now() - start) / 1000;

  const tensors = table.tensors(size);
  let [tensor, overBound] = [0, 0];
  numbers.forEach((number, point) => {
    const { model } = materials.get(number);
    if (!(model instanceof ReducedModel)) return;
    const reduced = model.certifiedAt([...run.points.coordinates.subarray(point * dimension, (point + 1) * dimension)]);
    for (const i of reduced.route === "full" ? [] : range(size)) {
      const full = tensors[(point * size + i) * size + i];
      const error = Math.abs(reduced.tensor[i][i] - full);
      if (full > 0) tensor = Math.max(tensor, error / full);
      overBound = Math.max(overBound, error / (reduced.bounds[i] + 2 * TOLERANCE * full));
    }
  });
  const { L2, H1 } = distanceTo(solution, run.solve(tensors, { inStepWith: film }));
  return { values: { tensor, overBound, L2, H1 }, seconds };
}
