/** Of `sampling.reducedBasis`. Part of the case format. */
export const REDUCED_DEFAULTS = { tolerance: 1e-8, interpolation: 1e-6, training: 800, seed: 1 };
