import { filled } from "../base/arrays.ts";
import { uniformNumbers } from "../base/random.ts";
import { doublesAt } from "../kernels/heap.ts";
import { kernels } from "../kernels/kernels.ts";
import { BoxWork } from "./box/work.ts";
import type { Medium, SlowField } from "./medium/medium.ts";
import { sampledScales, type Scales } from "./medium/scales.ts";

/** Enough to find the peaks of a smooth 2D medium to a per cent. */
export const SCALE_SAMPLES = 20_000;

/** By dimension, the fewest elements per period on which λ₀ is computed, so that T hardly depends on the mesh. */
const EIGENVALUE_ELEMENTS = [32, 32, 8];

/** The least non-zero eigenvalue of M⁻¹K on a periodic box without voids, by inverse iteration. */
export function leastEigenvalue(work: BoxWork): number {
  const { layout, stencil, volume } = work.operator;
  const { components, pitch, planeBytes, nodeCount } = layout;
  const system = work.system("periodic");
  const { mass, bytes } = system;
  const solver = work.solver("periodic", 0);
  const [x, load] = [work.vector(), work.vector()];
  const next = uniformNumbers(1);
  for (let c = 0; c < components; c++)
    doublesAt(x + c * pitch, nodeCount).forEach((_, node, plane) => (plane[node] = next()));
  system.constrain(x);

  let value = Infinity;
  for (let iteration = 0; iteration < 80; iteration++) {
    for (let c = 0; c < components; c++) {
      const mean = kernels.dot(x + c * pitch, mass, planeBytes) / volume;
      doublesAt(x + c * pitch, nodeCount).forEach((entry, node, plane) => (plane[node] = entry - mean));
    }
    stencil.apply(load, x);
    const [energy, normSquared] = [kernels.dot(x, load, bytes), kernels.weightedDot(x, x, mass, bytes)];
    const settled = Math.abs(energy / normSquared - value) < 1e-5 * value;
    value = energy / normSquared;
    if (settled) break;
    // Scaled so that the next iterate has about the energy of a corrector, which is what the solver's tolerance refers to.
    const size = Math.sqrt((work.operator.summary.least[0] * volume * value) / normSquared);
    kernels.scaledProduct(load, size, mass, x, bytes);
    solver.solve(x, load, 1e-4);
  }
  return value;
}

/** The scales of a periodic medium, with λ₀ computed on its unit cell. With voids the rule of thumb stands. */
export function cellScales(medium: Medium, slow: SlowField): Scales {
  const { period, resolution } = medium;
  const origin = filled(period.length, 0);
  const sampled = sampledScales(medium, { origin, size: period }, slow, SCALE_SAMPLES);
  const least = EIGENVALUE_ELEMENTS[period.length - 1];
  const work = new BoxWork(
    medium,
    period,
    resolution.map((count) => count * Math.ceil(least / count)),
  );
  try {
    return work.assemble(origin, slow).operator.summary.hasVoid
      ? sampled
      : { ...sampled, lambda0: leastEigenvalue(work) };
  } finally {
    work.release();
  }
}
