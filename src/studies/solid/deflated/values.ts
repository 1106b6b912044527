import type { PartWork } from "../../../macro/solid/assembly-free.ts";

/** Of any run of the case, in the order of `test.runs` or `solid.runs`. It is empty for those of other models. */
export interface CurveSummary {
  /** The clusters of a cell at the end, in the mean. */
  clusters?: number;
  /** The mean norm of the stress at the end. */
  last?: number;
  /** The greatest of any point. */
  damage?: number;
  /** The greatest mean distance of the stress in equilibrium from the true law's, relative to the greatest stress. */
  overshoot?: number;
  part?: PartWork;
}

/** `values.deflated` */
export interface DeflatedValues {
  runs: CurveSummary[];
}

export const PLOT_IDS = { steps: "step-lengths", clusters: "cluster-counts" };

/** On a lone cell: the plastic strain of the reference run, if that has no clusters. */
export const REFERENCE_FIELD = "reference-plastic";
