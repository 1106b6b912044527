// The isotropic reference medium of the cluster equations, and its projection from an effective tangent.

/** κ is the bulk modulus of the dimension: λ + μ in the plane. */
export interface Moduli {
  kappa: number;
  mu: number;
}

const SETTLED = 1e-3;
const MAX_PASSES = 30;
/** From then on the old and the new medium are averaged, which ends most cycles. */
const PLAIN_PASSES = 8;

export function dimensionOfRows(size: number): number {
  return size > 4 ? 3 : 2;
}

/** Whether the rows are those of a displacement gradient, as at finite strain. */
export function isGradient(size: number): boolean {
  return size === 4 || size === 9;
}

/** Row-major, for engineering shear. For gradients it is λ δ_ij δ_kl + 2μ δ_ik δ_jl, which resists rotation too. */
export function writeIsotropic(C: Float64Array, size: number, { kappa, mu }: Moduli): Float64Array {
  const d = dimensionOfRows(size);
  const full = isGradient(size);
  const isNormal = (row: number): boolean => (full ? row % (d + 1) === 0 : row < d);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) C[i * size + j] = isNormal(i) && isNormal(j) ? kappa - (2 * mu) / d : 0;
    C[i * size + i] += full || i < d ? 2 * mu : mu;
  }
  return C;
}

/**
 * The isotropic medium that answers like C in dilatation and along the deviator of `strain` (Liu, Fleming and Liu 2018,
 * Eqs. 40-56, with the factor ½ that Eq. 52 lacks). Without a deviator, μ is the mean over all directions.
 */
export function projected(C: ArrayLike<number>, size: number, strain?: Float64Array): Moduli {
  const d = dimensionOfRows(size);
  let normal = 0;
  let trace = 0;
  let mean = 0;
  for (let i = 0; i < size; i++) trace += (i < d ? 1 : 2) * C[i * size + i];
  for (let i = 0; i < d; i++) for (let j = 0; j < d; j++) normal += C[i * size + j];
  for (let i = 0; strain && i < d; i++) mean += strain[i] / d;
  let energy = 0;
  let squared = 0;
  for (let i = 0; strain && i < size; i++) {
    const e = i < d ? strain[i] - mean : strain[i];
    squared += i < d ? e * e : (e * e) / 2;
    for (let j = 0; j < size; j++) energy += e * C[i * size + j] * (j < d ? strain[j] - mean : strain[j]);
  }
  const mu = squared > 1e-16 * mean * mean ? energy / (2 * squared) : (trace - normal / d) / (2 * (size - 1));
  return { kappa: normal / d ** 2, mu };
}

export function floored({ kappa, mu }: Moduli, least: number): Moduli {
  return { kappa: Math.max(kappa, least), mu: Math.max(mu, least) };
}

/**
 * Box I of the paper. `answer` solves in a medium and gives the one that its solution suggests, or nothing if it fails.
 * The medium that is given back is the last one solved in.
 */
export function selfConsistent(
  start: Moduli,
  answer: (medium: Moduli) => Moduli | undefined,
  within = SETTLED,
  maxPasses = MAX_PASSES,
): Moduli | undefined {
  for (let pass = 1, medium = start; ; pass++) {
    const next = answer(medium);
    if (!next) return undefined;
    const change = Math.max(Math.abs(next.kappa / medium.kappa - 1), Math.abs(next.mu / medium.mu - 1));
    if (change < within || pass === maxPasses) return medium;
    const isAveraged = pass >= PLAIN_PASSES;
    medium = isAveraged ? { kappa: (medium.kappa + next.kappa) / 2, mu: (medium.mu + next.mu) / 2 } : next;
  }
}
