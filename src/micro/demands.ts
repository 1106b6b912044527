// Forecasts of what a method takes on a box, made before anything is allocated.
import { product, sum } from "../base/arrays.ts";
import { LIMITS } from "../base/limits.ts";
import { brief, grouped } from "../base/text.ts";
import { boxBytes } from "./box/operator.ts";
import { lanczosSteps, MAX_LANCZOS_STEPS } from "./filtered/diffusion.ts";
import { MAX_SPECTRAL_UNKNOWNS } from "./filtered/modified.ts";
import type { Medium } from "./medium/medium.ts";
import type { Scales } from "./medium/scales.ts";
import { isClassical, isWave, type Plan } from "./methods.ts";
import { waveSteps } from "./wave/averaged-wave.ts";

/** Seconds per node and stencil coefficient of one product, on one core of a desktop. */
const PRODUCT_SECONDS = 4e-10;
/** Seconds per unknown and load of a classical 2D solve, for conduction and for elasticity; twice that in 3D. */
const SOLVE_SECONDS = [1.6e-7, 3e-7];
const SECONDS_PER_BOX = 1e-4;
/** About how many fields the parabolic integral is separated into. */
const SEPARATED_FIELDS = 25;
const MAX_WAVE_STEPS = 1e7;

export interface Demands {
  seconds: number;
  /** Why the box cannot be solved, if it cannot. */
  obstacle?: string;
}

/** For a classical solve, `plan` and `scales` may be left out. */
export function demandsOf(medium: Medium, cells: readonly number[], plan?: Plan, scales?: () => Scales): Demands {
  const { dimension, components, size, kind } = medium.physics;
  const nodes = product(cells.map((count) => count + 1));
  const solve = kind === "elasticity" && dimension > 1 ? 120 : 40;
  let [products, bytes, obstacle] = [
    solve,
    boxBytes(medium, cells, !plan || isClassical(plan.kind)),
    undefined as string | undefined,
  ];

  if (plan && !isClassical(plan.kind)) {
    const inverseSquares = cells.map((count, axis) => (count / (plan.R * medium.period[axis])) ** 2);
    const rho = 4 * scales!().beta * sum(inverseSquares) * (2 / 3) ** (dimension - 1) * (plan.degree === 3 ? 20 : 1);
    bytes *= 1.6;
    if (isWave(plan.kind)) {
      products = 20 + 2 * waveSteps(rho, plan.T) * (plan.degree === 3 ? 6 : 1);
      if (waveSteps(rho, plan.T) > MAX_WAVE_STEPS)
        obstacle = `needs more than the limit of ${grouped(MAX_WAVE_STEPS)} time steps`;
    } else if (plan.route === "spectral") {
      const unknowns = components * product(cells.map((count) => count - Number(plan.box === "dirichlet")));
      products = (unknowns ** 2 / (3 ** dimension * size)) * 3;
      if (unknowns > MAX_SPECTRAL_UNKNOWNS) {
        obstacle = `has ${grouped(unknowns)} unknowns, past the spectral route's limit of ${grouped(MAX_SPECTRAL_UNKNOWNS)}`;
      }
    } else if (plan.kind === "parabolic" || plan.kind === "modified") {
      const steps = Math.min(lanczosSteps(rho, plan.T, 1e-6), MAX_LANCZOS_STEPS, 2 * nodes);
      products =
        20 + steps * (plan.route === "rkc" ? 0.7 / Math.sqrt(plan.theta) + 6 : plan.kind === "parabolic" ? 5 : 3);
      if (plan.route !== "rkc") bytes += 8 * nodes * components * size * (steps + SEPARATED_FIELDS);
    } else {
      products = 20 + 2 * solve * (plan.kind === "dyadic" ? plan.k + 1 : plan.k);
    }
  }
  if (bytes > LIMITS.boxBytes)
    obstacle = `needs about ${brief(bytes / 1e9)} GB, past the limit of ${LIMITS.boxBytes / 1e9} GB`;
  if (dimension > 1 && (!plan || isClassical(plan.kind))) {
    const perUnknown = SOLVE_SECONDS[Number(components > 1)] * (dimension - 1);
    return { seconds: SECONDS_PER_BOX + perUnknown * nodes * components * size, obstacle };
  }
  // A row of a 1D stencil is so short that the work round it counts as much.
  const coefficients = Math.max(9, 3 ** dimension * components ** 2);
  return { seconds: SECONDS_PER_BOX + PRODUCT_SECONDS * products * nodes * coefficients * size, obstacle };
}

/** The largest size up to R, in quarters of a period, that `fits`; 0 if none does. */
export function largestFitting(R: number, fits: (size: number) => boolean): number {
  let [low, high] = [0, Math.ceil(4 * R)];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (fits(middle / 4)) low = middle;
    else high = middle;
  }
  return low / 4;
}
