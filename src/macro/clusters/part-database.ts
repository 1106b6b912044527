// The offline stage at the scale of the part: its clusters, and how each strains the others.
import { range } from "../../base/arrays.ts";
import type { Loads } from "../solid/load-path.ts";
import type { ReferencePart } from "./reference-part.ts";

export interface PartClusters {
  /** The cluster of each material point. */
  labels: Int32Array;
  /** The points of each cluster, and its volume. */
  members: number[][];
  volumes: Float64Array;
  /** The volume of each point. */
  weights: Float64Array;
}

/** A strain of the reference part, split by its cause: only the second changes when C₀ is rescaled. */
export interface ReferenceStrain {
  ofSupports: Float64Array;
  ofForces: Float64Array;
}

export function partClusters(labels: Int32Array, weights: Float64Array): PartClusters {
  const members: number[][] = [];
  labels.forEach((cluster, point) => (members[cluster] ??= []).push(point));
  const volumes = Float64Array.from(members, (points) => points.reduce((total, point) => total + weights[point], 0));
  return { labels, members, volumes, weights };
}

/** ⟨·⟩_I of a field with `size` numbers at each point. */
export function clusterMeans({ labels, volumes, weights }: PartClusters, field: Float64Array): Float64Array {
  const size = field.length / labels.length;
  const means = new Float64Array(volumes.length * size);
  for (let point = 0; point < labels.length; point++) {
    const share = weights[point] / volumes[labels[point]];
    for (let row = 0; row < size; row++) means[labels[point] * size + row] += share * field[point * size + row];
  }
  return means;
}

/** ε̃ at every point. */
export function referenceStrain(reference: ReferencePart, { prescribed, load }: Loads): ReferenceStrain {
  return {
    ofSupports: reference.strainsOf(reference.displaced(new Float64Array(load.length), prescribed)),
    ofForces: reference.strainsOf(reference.displaced(load.slice())),
  };
}

/**
 * The row-major D: column (J, a) is minus the mean strains under the unit eigenstress e_a in cluster J, with all
 * supports at rest. `monitor` is told the share that is done.
 */
export function partInteraction(
  reference: ReferencePart,
  clusters: PartClusters,
  monitor?: (share: number) => void,
): Float64Array {
  const { size, unknowns } = reference;
  const order = clusters.members.length * size;
  const D = new Float64Array(order * order);
  const units = range(size).map((row) => new Float64Array(size).fill(1, row, row + 1));
  const load = new Float64Array(unknowns);
  clusters.members.forEach((points, cluster) => {
    monitor?.(cluster / clusters.members.length);
    units.forEach((unit, row) => {
      load.fill(0);
      for (const point of points) reference.addForces(load, point, unit, 0, 1);
      const column = clusterMeans(clusters, reference.strainsOf(reference.displaced(load)));
      for (let i = 0; i < order; i++) D[i * order + cluster * size + row] = column[i];
    });
  });
  return D;
}

/** The share of a strain field's energy in the reference medium that its cluster means have. */
export function resolvedShare({ tensors, size }: ReferencePart, clusters: PartClusters, strain: Float64Array): number {
  const { labels, weights } = clusters;
  const means = clusterMeans(clusters, strain);
  let [resolved, whole] = [0, 0];
  for (let point = 0; point < labels.length; point++) {
    const [own, mean] = [point * size, labels[point] * size];
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const modulus = weights[point] * tensors[(own + i) * size + j];
        whole += modulus * strain[own + i] * strain[own + j];
        resolved += modulus * means[mean + i] * means[mean + j];
      }
    }
  }
  return whole > 0 ? resolved / whole : 1;
}
