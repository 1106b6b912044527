// The parabolic corrector (Paganoni 2020, Eqs. 3.11 and 3.13): a = ⟨a⟩ − 2 ∫₀ᵀ ⟨uⁱ·uʲ⟩ dt.
import { type Address, kernels } from "../../kernels/kernels.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { chebyshevStep } from "../../linalg/runge-kutta-chebyshev.ts";
import { applyFunction, decayIntegral, diffusionOf, evolveDiffusion } from "./diffusion.ts";
import type { Finding, Task } from "./task.ts";

function subtractProducts({ average }: Task, tensor: Matrix, weight: number, fields: readonly Address[]): void {
  fields.forEach((u, i) => {
    for (let j = 0; j <= i; j++) tensor[j][i] = tensor[i][j] -= weight * average.product(u, fields[j]);
  });
}

/**
 * Columns l with Σ l[r] l[s] ≈ ∫₀ᵀ exp(−(θᵣ + θₛ)t) dt, by pivoted Cholesky, to rounding where it matters for modes of
 * these amplitudes. A dozen or two suffice, which turns the double sum over Ritz pairs into that many products.
 */
function separateInTime(rates: Float64Array, amplitudes: Float64Array, T: number): Float64Array[] {
  const remaining = rates.map((rate) => decayIntegral(2 * rate, T));
  const total = remaining.reduce((energy, own, r) => energy + own * amplitudes[r] ** 2, 0);
  const columns: Float64Array[] = [];
  while (columns.length < rates.length) {
    const weighted = remaining.map((own, r) =>
      own > 1e-14 * decayIntegral(2 * rates[r], T) ? own * amplitudes[r] ** 2 : 0,
    );
    const pivot = weighted.reduce((best, value, r) => (value > weighted[best] ? r : best), 0);
    if (!(weighted[pivot] > 1e-14 * total)) break;
    const root = Math.sqrt(remaining[pivot]);
    const column = rates.map((rate, r) => {
      const explained = columns.reduce((part, earlier) => part + earlier[r] * earlier[pivot], 0);
      return (decayIntegral(rate + rates[pivot], T) - explained) / root;
    });
    column.forEach((entry, r) => (remaining[r] -= entry * entry));
    columns.push(column);
  }
  return columns;
}

/** Exact in time, from one Lanczos run per load. */
function byLanczos(task: Task): Finding {
  const { work, plan, average } = task;
  const diffusion = diffusionOf(task);
  const { expansions, converged, iterations } = diffusion;
  const all = (key: "values" | "amplitudes"): Float64Array =>
    Float64Array.from(expansions.flatMap((own) => [...own[key]]));
  const columns = separateInTime(all("values"), all("amplitudes"), plan.T);
  let end = 0;
  const fields = expansions.map(({ values, synthesise }) => {
    const own = columns.map(() => work.vector());
    end += values.length;
    synthesise(
      own,
      columns.map((column) => column.subarray(end - values.length, end)),
    );
    return own;
  });
  const tensor = average.mean;
  columns.forEach((_, column) =>
    subtractProducts(
      task,
      tensor,
      2,
      fields.map((own) => own[column]),
    ),
  );
  return {
    tensor,
    converged,
    iterations,
    correctors: () => applyFunction(task, diffusion, (z) => decayIntegral(z, plan.T)),
  };
}

/** Pairs of equal RKC2 steps that grow with t, and Simpson's rule on each pair. RKC2 stands in for the thesis's ROCK4. */
function bySteps(task: Task): Finding {
  const { work, plan, system, average, tick } = task;
  const fields = work.operator.loads.map((load) => system.fieldOf(work.vector(), load));
  const integrals = fields.map(() => work.vector());
  const scratch = [0, 1, 2, 3].map(() => work.vector());
  const rho = system.spectralBound(scratch[0]);
  const tensor = average.mean;
  let iterations = 0;
  for (let t = 0; t < plan.T * (1 - 1e-12); iterations += 2) {
    const dt = Math.min(plan.theta * (t + 5 / rho), (plan.T - t) / 2);
    [1, 4, 1].forEach((simpson, node) => {
      if (node > 0) for (const u of fields) chebyshevStep(system, rho, dt, u, scratch);
      subtractProducts(task, tensor, (2 * simpson * dt) / 3, fields);
      fields.forEach((u, j) => kernels.addScaled(integrals[j], (simpson * dt) / 3, u, system.bytes));
    });
    t += 2 * dt;
    tick();
  }
  return { tensor, converged: true, iterations, correctors: () => integrals };
}

export function parabolic(task: Task): Finding {
  const finding = task.plan.route === "rkc" ? bySteps(task) : byLanczos(task);
  return { ...finding, evolve: (strain, frameCount) => evolveDiffusion(task, strain, frameCount) };
}
