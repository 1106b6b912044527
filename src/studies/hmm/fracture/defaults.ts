import type { FractureKeys } from "./schema.ts";

/** The grain size, strength, fracture energy, threshold and smallest element follow from the case if they are left out. */
export const FRACTURE_DEFAULTS = {
  /** "direct" resolves every grain from the start, and "fe2" none ever. */
  method: "adaptive",
  /** A direct run of the same grains follows. */
  compare: false,
  seed: 1,
  /** m: the elements along each grain boundary. */
  divisions: 2,
  /** Grains along a side of the FE² cell. */
  cellGrains: 3,
  /** n of the cohesive law. */
  exponent: 0.5,
  /** η̄ of the ZZ estimate. */
  meshError: 0.05,
  /** How many grain sizes round a crack are resolved whatever e_h says. */
  margin: 1,
  /** A cell answers linearly until an opening in it has grown by this share of κ_f. */
  skip: 0.02,
  /** Δl as a share of κ_f. */
  step: 0.1,
  /** The part has failed when its load is down to this share of the peak. */
  until: 0.02,
  maxSteps: 3000,
} satisfies FractureKeys;
