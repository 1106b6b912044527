// Groups of nearby elements: by position, informed by the elastic stress, and split during the run (Deng, Apelian and
// Bostanabad 2023, section 3.2).
import { range, sum } from "../../base/arrays.ts";
import { type Clustering, kMeans } from "../../linalg/k-means.ts";
import { nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import type { PointMaterial } from "../../materials/solid/implicit-explicit.ts";
import type { FineLayout } from "./layout.ts";
import { centroidOf, membersOf } from "./reduced.ts";

const STRESS_GROUPS = 3;
/** The Calinski-Harabasz index is searched from 2 clusters to this many. */
const MOST_SEARCHED = 10;

/** Whole shares of `total` in proportion to the weights, by the largest remainders. */
export function apportioned(total: number, weights: readonly number[]): number[] {
  const exact = weights.map((weight) => (total * weight) / sum(weights));
  const shares = exact.map(Math.floor);
  const order = range(shares.length).toSorted((a, b) => (exact[b] % 1) - (exact[a] % 1));
  for (const k of order.slice(0, total - sum(shares))) shares[k]++;
  return shares;
}

/** N_i = k i^sf / Σ j^sf, from the least stressed group up (Eq. 40). */
export function groupCounts(total: number, splitFactor: number): number[] {
  return apportioned(
    total,
    range(STRESS_GROUPS).map((i) => (i + 1) ** splitFactor),
  );
}

function groupedBy(elements: readonly number[], keyOf: (element: number) => unknown): number[][] {
  const groups = new Map<unknown, number[]>();
  for (const element of elements) {
    const key = keyOf(element);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(element);
  }
  return [...groups.values()];
}

/** The elements of each material. */
export function materialGroups({ table, materials }: FineLayout): number[][] {
  const materialOf = (element: number): PointMaterial => materials[table.elements[element].firstPoint];
  return groupedBy(range(table.elements.length), materialOf);
}

function centresOf({ centres, solid }: FineLayout, elements: readonly number[]): Float64Array {
  const d = solid.kinematics.dimension;
  return new Float64Array(elements.length * d).map((_, at) => centres[elements[Math.floor(at / d)] * d + (at % d)]);
}

function byPosition(fine: FineLayout, elements: readonly number[], count: number, seed: number): number[][] {
  const { labels } = kMeans(centresOf(fine, elements), fine.solid.kinematics.dimension, count, { seed });
  return membersOf(labels).map((places) => places.map((place) => elements[place]));
}

/** CH = (V_between / V_within) (n − m) / (m − 1) (Eq. 42). */
export function calinskiHarabasz(points: Float64Array, { count, labels, centres }: Clustering): number {
  const n = labels.length;
  const d = points.length / n;
  const mean = range(d).map((axis) => sum(points.filter((_, at) => at % d === axis)) / n);
  let [between, within] = [0, 0];
  points.forEach((x, at) => {
    const centre = centres[labels[Math.floor(at / d)] * d + (at % d)];
    between += (centre - mean[at % d]) ** 2;
    within += (x - centre) ** 2;
  });
  return within > 0 && count > 1 ? ((between / within) * (n - count)) / (count - 1) : 0;
}

function naturalCount(fine: FineLayout, elements: readonly number[], seed: number): number {
  const points = centresOf(fine, elements);
  const counts = range(MOST_SEARCHED - 1).map((k) => k + 2);
  const scores = counts.map((m) =>
    calinskiHarabasz(points, kMeans(points, points.length / elements.length, m, { seed })),
  );
  return counts[scores.indexOf(Math.max(...scores))];
}

/** Groups of like stress are thin rings, on which the reduced mesh is erratic; one pass makes the clusters compact. */
function compacted(fine: FineLayout, clusters: number[][]): number[][] {
  const centroids = clusters.map((own) => centroidOf(fine, own));
  const d = centroids[0].length;
  const nearest = (element: number): number => {
    let [best, least] = [0, Infinity];
    centroids.forEach((centroid, cluster) => {
      let squared = 0;
      for (let axis = 0; axis < d; axis++) squared += (fine.centres[element * d + axis] - centroid[axis]) ** 2;
      if (squared < least) [best, least] = [cluster, squared];
    });
    return best;
  };
  return groupedBy(clusters.flat(), nearest);
}

export interface ClusterOrder {
  count: number;
  seed: number;
  /** For stress-informed clusters: the elastic stress of each element, and the split factor. */
  informed?: { intensity: Float64Array; splitFactor: number };
}

function byStress(fine: FineLayout, elements: number[], { count, seed, informed }: ClusterOrder): number[][] {
  const { intensity, splitFactor } = informed!;
  const sorted = elements.toSorted((a, b) => intensity[a] - intensity[b]);
  const end = (group: number): number => Math.round((group * sorted.length) / STRESS_GROUPS);
  const clusters = groupCounts(count, splitFactor).flatMap((share, i) => {
    const group = sorted.slice(end(i), end(i + 1));
    if (group.length === 0) return [];
    const floor = share < MOST_SEARCHED ? naturalCount(fine, group, seed) : 0;
    return byPosition(fine, group, Math.max(share, floor), seed);
  });
  return compacted(fine, clusters);
}

function labelled(clusters: readonly number[][], elements: number): Int32Array {
  const clusterOf = new Int32Array(elements);
  clusters.forEach((own, cluster) => own.forEach((element) => (clusterOf[element] = cluster)));
  return clusterOf;
}

/** The cluster of each element. Each material has at least one, and its share of the others. */
export function clustered(fine: FineLayout, order: ClusterOrder): Int32Array {
  const groups = materialGroups(fine);
  const spare = Math.max(0, Math.min(order.count, fine.volumes.length) - groups.length);
  const shares = apportioned(
    spare,
    groups.map(({ length }) => length - 1 + Number.EPSILON),
  );
  const clusters = groups.flatMap((elements, k) =>
    order.informed
      ? byStress(fine, elements, { ...order, count: 1 + shares[k] })
      : byPosition(fine, elements, 1 + shares[k], order.seed),
  );
  return labelled(clusters, fine.volumes.length);
}

/** By cluster, the greatest jump of a value to a cluster with which it shares a node. */
export function jumps({ solid, masters }: FineLayout, clusterOf: Int32Array, values: readonly number[]): number[] {
  const { mesh } = solid.cell;
  const least = new Float64Array(nodeCountOf(mesh)).fill(Infinity);
  const most = least.map(() => -Infinity);
  const forEachCorner = (visit: (cluster: number, node: number) => void): void =>
    clusterOf.forEach((cluster, element) => {
      for (const node of nodesOf(mesh.cells, element)) visit(cluster, masters[node] < 0 ? node : masters[node]);
    });
  forEachCorner((cluster, node) => {
    least[node] = Math.min(least[node], values[cluster]);
    most[node] = Math.max(most[node], values[cluster]);
  });
  const greatest = values.map(() => 0);
  forEachCorner((cluster, node) => {
    greatest[cluster] = Math.max(greatest[cluster], most[node] - values[cluster], values[cluster] - least[node]);
  });
  return greatest;
}

export interface Split {
  clusterOf: Int32Array;
  /** By cluster: the one whose history it takes, and whether it is a child, which is never split again. */
  parents: number[];
  isChild: boolean[];
}

/** Halves up to `wanted` clusters: those with the most plastic strain and with its greatest jump, in turn (Algorithm 1). */
export function split(
  fine: FineLayout,
  { clusterOf, isChild }: Omit<Split, "parents">,
  plastic: readonly number[],
  wanted: number,
): Split | undefined {
  const members = membersOf(clusterOf);
  const open = range(members.length).filter((cluster) => !isChild[cluster] && members[cluster].length > 1);
  const rankings = [plastic, jumps(fine, clusterOf, plastic)].map((score) =>
    open.filter((cluster) => score[cluster] > 0).toSorted((a, b) => score[b] - score[a]),
  );
  const inTurn = open.flatMap((_, rank) => rankings.flatMap((ranking) => ranking.slice(rank, rank + 1)));
  const chosen = [...new Set(inTurn)].slice(0, wanted);
  if (chosen.length === 0) return undefined;
  const parents = range(members.length);
  for (const cluster of chosen) {
    const [first, ...second] = byPosition(fine, members[cluster], 2, 1);
    members[cluster] = first;
    members.push(...second);
    parents.push(...second.map(() => cluster));
  }
  return {
    clusterOf: labelled(members, clusterOf.length),
    parents,
    isChild: parents.map((parent) => Boolean(isChild[parent]) || chosen.includes(parent)),
  };
}
