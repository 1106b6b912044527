// The values of the experiments on cells, in N, mm and MPa.
import type { Matrix } from "../../../linalg/dense.ts";
import type { OttosenSurface, Strengths } from "../../../materials/solid/ottosen.ts";
import type { Section } from "../schema.ts";

export type LoadName = Section<"paths">["loads"][number];

/** What one cell is made of. `nodes` counts the images of a paired cell's surface nodes too. */
export interface CellCounts {
  particles: number;
  nodes: number;
  tetrahedra: number;
  facets: number;
}

/** Means over the cells of one size. A deviation is the standard deviation among them, and 0 for a single one. */
export interface SizeValues extends CellCounts {
  size: number;
  samples: number;
  /** Of the stiffness's isotropic part. */
  E: number;
  EDeviation: number;
  nu: number;
  nuDeviation: number;
  bulk: number;
  shear: number;
  /** Of Young's modulus along the cells' axes. */
  axialDeviation: number;
  /** ∂μ_ij/∂κ_ij in N, averaged over i ≠ j and over i = j. */
  bending: number;
  torsion: number;
  stiffness: Matrix;
  /** ∂μ_ij/∂κ_kl, both pairs by rows. */
  curvatureStiffness: Matrix;
}

export interface ElasticValues {
  /** Those of the largest size, once one is done. */
  E?: number;
  nu?: number;
  /** Without fluctuations, for evenly spread facets. */
  frozen: { E: number; nu: number };
  /** Rising. */
  sizes: SizeValues[];
}

/** Means over the cells of one size under one load. Compression counts as positive, except in the two tensors. */
export interface PathValues extends CellCounts {
  load: LoadName;
  size: number;
  samples: number;
  /** The slope of the curve at its start, and its height at the end. */
  slope: number;
  last: number;
  /** Left out unless every cell has passed its peak. */
  peak?: number;
  peakDeviation?: number;
  strainAtPeak?: number;
  /** The widest crack at the end. */
  opening: number;
  /** The work that the facets do not give back, per volume. */
  dissipated: number;
  /** At the end: σ in Voigt order, and μ for a load with curvature. */
  stress: number[];
  coupleStress?: Matrix;
}

export interface PathsValues {
  /** By load, then size. */
  paths: PathValues[];
  facetUpdates: number;
  /** The worst of all cells: the share of the work that is unaccounted for, and the share that damping took. */
  imbalance: number;
  damped: number;
}

/** The surface through the elastic limits, of which `biaxial` is 1.1 times `compression`. */
export interface SurfaceValues extends CellCounts, OttosenSurface, Required<Strengths> {
  E: number;
  nu: number;
  /** c1 f_c, c2 f_c and c3 f_c², and the same as Rezakhani, Zhou and Cusatis (2017) print them. */
  scaled: number[];
  paper: number[];
  /** Elastic limits (σ₁, σ₂) under plane stress. The fit uses none of them. */
  probes: number[][];
  /** The one in equibiaxial compression, once it is done. */
  measuredBiaxial?: number;
}
