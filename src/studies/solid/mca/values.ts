/** A cell's clusters as a picture; of a 3D cell, the cut through its middle. */
export interface ClusterPicture {
  name: string;
  period: number[];
  shape: number[];
  /** By pixel, the first axis fastest; −1 in a pore. */
  labels: number[];
}

/** The part, or the cell beneath one cluster, at the end of the path. Its lists run by cluster. */
export interface ScaleNode {
  /** Its place in `pictures`; −1 for the part. */
  picture: number;
  /** The norm of the strain, and the mean plastic strain. */
  strain: number[];
  plastic: number[];
  /** The node beneath each, or −1. */
  beneath: number[];
}

export interface McaRun {
  /** Its place in `values.solid.runs`. */
  run: number;
  scales: number;
  /** 0 if the part is solved by finite elements. */
  partClusters: number;
  /** Of all scales together. */
  unknowns: number;
  /** At the end: that of the load curve, and the greatest norm of the strain of any point. */
  force: number;
  peakStrain: number;
  /** Signed and relative, against the run on finite elements that has as many scales. */
  peakError?: number;
  endError?: number;
}

/** `measured.mca.reused`, in the order of `values.mca.runs`: which offline stages were at hand. */
export interface Reuse {
  cells: boolean;
  part: boolean;
}

/** `values.mca` */
export interface McaValues {
  runs: McaRun[];
  /** The rest is of the case's own run, if that has clusters on the part. The share of the elastic energy that they hold. */
  resolved?: number;
  /** s after each step, for the reference medium s C₀. */
  stiffening?: number[];
  /** The Frobenius norms of the blocks D[I,J]. */
  interaction?: number[][];
  pictures?: ClusterPicture[];
  /** The part comes first. */
  nodes?: ScaleNode[];
}
