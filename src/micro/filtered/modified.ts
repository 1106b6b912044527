// The modified elliptic corrector (Paganoni 2020, Eqs. 3.15 and 5.2): Kχ = M(g − exp(−TB) g), that is χ = ∫₀ᵀ u dt.
import { range } from "../../base/arrays.ts";
import { clearAt, heapDoubles } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { denseEigenbasis } from "../../linalg/eigenbasis.ts";
import { numberNodes } from "../../linalg/grid/direct.ts";
import { combined } from "../box/work.ts";
import { applyFunction, decayIntegral, diffusionOf, evolveDiffusion } from "./diffusion.ts";
import { type Finding, fromCorrectors, type Task } from "./task.ts";

/** The dense eigenproblem of the spectral route takes about two seconds at this size. */
export const MAX_SPECTRAL_UNKNOWNS = 1200;

/** Krylov approach 2 (Eq. 5.16): χ = f(B) g, with no solve. */
function byLanczos(task: Task): Finding {
  const diffusion = diffusionOf(task);
  return fromCorrectors(
    task,
    applyFunction(task, diffusion, (z) => decayIntegral(z, task.plan.T)),
    diffusion,
  );
}

/** Krylov approach 1 (Eq. 5.15): the exponential by Lanczos, then one solve with K. */
function byLanczosAndSolve(task: Task): Finding {
  const { work, plan, system, tolerance, tick } = task;
  const diffusion = diffusionOf(task);
  const fields = applyFunction(task, diffusion, (z) => Math.exp(-z * plan.T));
  const solver = work.solver(system.faces, 0);
  const load = work.vector();
  const reports = fields.map((field, j) => {
    kernels.scaledProduct(load, -1, system.mass, field, system.bytes);
    kernels.addScaled(load, 1, work.operator.loads[j], system.bytes);
    return solver.solve(field, load, tolerance, tick);
  });
  return fromCorrectors(task, fields, combined([diffusion, ...reports]));
}

/** Spectral truncation (Eq. 5.8): only the lowest `modes` eigenpairs enter the exponential; by default all. */
function bySpectrum(task: Task): Finding {
  const { work, plan, system, tick } = task;
  const { layout, loads } = work.operator;
  const { numbers } = numberNodes(layout, system.faces);
  const { components, pitch } = layout;
  const size = components * (numbers.reduce((last, number) => Math.max(last, number), -1) + 1);
  const transfer = (vector: Address, unknowns: Float64Array, direction: "read" | "write"): Float64Array => {
    const heap = heapDoubles();
    numbers.forEach((number, node) => {
      for (let c = 0; number >= 0 && c < components; c++) {
        const at = (vector + c * pitch) / 8 + node;
        if (direction === "read") unknowns[number * components + c] = heap[at];
        else heap[at] = unknowns[number * components + c];
      }
    });
    return unknowns;
  };

  const [unit, image] = [work.vector(), work.vector()];
  const matrix = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    transfer(unit, new Float64Array(size).fill(system.factor, row, row + 1), "write");
    system.applyUnscaled(image, unit);
    transfer(image, matrix.subarray(row * size, (row + 1) * size), "read");
    tick();
  }
  const { values, toModes, fromModes } = denseEigenbasis(matrix, size);
  const rising = range(size).toSorted((a, b) => values[a] - values[b]);
  const factors = values.map((z) => (z > 1e-12 * values[rising[size - 1]] ? 1 / z : 0));
  for (const mode of rising.slice(0, plan.modes)) factors[mode] = decayIntegral(values[mode], plan.T);

  const fields = loads.map((load) => {
    const field = system.fieldOf(work.vector(), load);
    const amplitudes = toModes(transfer(field, new Float64Array(size), "read"));
    clearAt(field, system.bytes);
    transfer(field, fromModes(amplitudes.map((amplitude, mode) => amplitude * factors[mode])), "write");
    return field;
  });
  return fromCorrectors(task, fields, { converged: true, iterations: size });
}

export function modified(task: Task): Finding {
  const { route } = task.plan;
  const finding = (route === "spectral" ? bySpectrum : route === "lanczos-solve" ? byLanczosAndSolve : byLanczos)(task);
  return { ...finding, evolve: (strain, frameCount) => evolveDiffusion(task, strain, frameCount) };
}
