import { type Address, kernels } from "../../kernels/kernels.ts";
import type { Oscillator } from "../../linalg/leapfrog.ts";
import { readVector } from "../box/correctors.ts";
import { type Finding, fromCorrectors, type Task } from "../filtered/task.ts";
import { AveragedWave } from "./averaged-wave.ts";

/**
 * M w″ = b − K w on the grid, averaged in time first and in space after: the wave corrector (Paganoni 2020, Eq. 2.52)
 * and the micro model of Arjmand and Stohrer (2016), which differ in their kernel and form.
 */
export function wave(task: Task): Finding {
  const { work, plan, system, tick } = task;
  const { loads, stencil, layout } = work.operator;
  const [position, velocity, acceleration] = [0, 1, 2].map(() => work.vector());
  const averaged = new AveragedWave(plan, system.spectralBound(acceleration));
  const drivenBy = (load: Address): Oscillator => ({
    bytes: system.bytes,
    position,
    velocity,
    acceleration,
    accelerate() {
      stencil.residual(acceleration, position, load);
      system.fieldOf(acceleration, acceleration);
    },
  });

  const means = loads.map((load) => {
    const mean = work.vector();
    averaged.run(drivenBy(load), mean, tick);
    return mean;
  });
  return {
    ...fromCorrectors(task, means, { converged: true, iterations: averaged.steps * loads.length }),
    evolve(strain, frameCount) {
      const load = work.vector();
      strain.forEach((amount, j) => kernels.addScaled(load, amount, loads[j], system.bytes));
      return averaged.film(drivenBy(load), work.vector(), (vector) => readVector(layout, vector), frameCount);
    },
  };
}
