// What a network adds to a result.
import type { ErrorFigures } from "../../../micro/neural/error-measure.ts";
import type { Losses } from "../../../micro/neural/shape.ts";
import type { NetworkFile } from "./saved.ts";

export const PLOTS = {
  losses: "network-losses",
  fit: "network-fit",
  histogram: "network-histogram",
  steps: "network-steps",
  study: "network-study",
};

/** On the part, at the greatest load: the von Mises stress of the network and of FE², and ε. */
export const FIELDS = { own: "network-stress", cell: "network-cell-stress", error: "network-error" };

/** Of a part with several materials, counts are sums and losses the worst. */
export interface NetworkRunValues {
  /** Its place in `values.solid.runs` or `values.test.runs`. */
  run: number;
  weights: number;
  /** Both 0 for a network from a file. */
  samples: number;
  solves: number;
  losses: Losses;
  /** The greatest strain component over the training range, and the points at which that is above 1. */
  reach: number;
  outside: number;
  /** In per cent: the stress against true cells at the strains of some points. */
  spotError?: number;
  /** In per cent, against FE² at every point. */
  error?: ErrorFigures;
}

export interface StudyRow {
  curve: string;
  value: number;
  losses: Losses;
  iterations: number;
  /** ε_mean in per cent, if FE² is among the runs. */
  error?: number;
}

/** `values.network` */
export interface NetworkValues {
  runs: NetworkRunValues[];
  study?: StudyRow[];
}

/** Strains in shares of the range: three components of each. */
export interface Cloud {
  solved: number[];
  images: number[];
}

/** By point of a flat part: the von Mises stress of the network and of FE², ε, and the share of the range used. */
export interface PointMaps {
  own: number[];
  cell?: number[];
  error?: number[];
  reach: number[];
}

/** `measured.network`, of the first network run. A partial result has only `cloud`. */
export interface NetworkMeasured {
  cloud?: Cloud;
  /** When they were done, which was in an earlier run if `kept`. */
  seconds?: { sampling: number; training: number; kept: boolean };
  file?: NetworkFile;
  maps?: PointMaps;
}
