// The reduced mesh of a clustered cell. Deng, Apelian and Bostanabad (2023, appendix A) say only that a coarse mesh is
// built on the clusters, and that each has one strain and history. This construction is a reconstruction.
import { product, range, unflatten } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import type { StrainTable, TableElement } from "../../fem/strain-table.ts";
import { UpdatedStiffness } from "../../fem/updated-stiffness.ts";
import { DelaunayWeights } from "../../geometry/delaunay-weights.ts";
import { nodesOf } from "../../geometry/mesh.ts";
import { type FineLayout, type Layout, moduliOf, patternOfTable, placesOf } from "./layout.ts";

/** Against the cell's size squared: enough to break ties, and too little to change a sound triangle. */
const LIFT = 1e-7;
const LEAST_WEIGHT = 1e-9;

export function membersOf(clusterOf: Int32Array): number[][] {
  const members: number[][] = [];
  clusterOf.forEach((cluster, element) => (members[cluster] ??= []).push(element));
  return members;
}

export function centroidOf({ centres, volumes, solid }: FineLayout, elements: readonly number[]): number[] {
  const d = solid.kinematics.dimension;
  const total = (of: (element: number) => number): number => elements.reduce((all, k) => all + volumes[k] * of(k), 0);
  const volume = total(() => 1);
  return range(d).map((axis) => total((element) => centres[element * d + axis]) / volume);
}

/** `cluster` is −1 for one that is held. */
type Vertex = { at: number[]; cluster: number };

function gridPoints(shape: readonly number[]): number[][] {
  return range(product(shape)).map((flat) => unflatten(flat, shape));
}

/** The corners of a box, then the centroids with their periodic images, or with held points on the cell's sides. */
function verticesOf({ solid, boundary }: FineLayout, centroids: number[][]): Vertex[] {
  const { period } = solid.cell;
  const d = period.length;
  const [near, far] = boundary === "periodic" ? [-3, 4] : [0, 1];
  const corners = range(2 ** d).map((bits) => period.map((side, axis) => side * ((bits >> axis) & 1 ? far : near)));
  const held = (at: number[]): Vertex => ({ at, cluster: -1 });
  const across = centroids.length ** (1 / d);
  if (boundary === "periodic") {
    const margin = Math.min(1, 3 / across);
    const images = gridPoints(period.map(() => 3)).flatMap((shift) =>
      centroids.map((at, cluster) => ({ at: at.map((x, axis) => x + (shift[axis] - 1) * period[axis]), cluster })),
    );
    const isNear = ({ at }: Vertex): boolean => at.every((x, axis) => Math.abs(x / period[axis] - 0.5) <= 0.5 + margin);
    return [...corners.map(held), ...images.filter(isNear)];
  }
  const last = Math.max(1, Math.round(across));
  const isEnd = (step: number): boolean => step === 0 || step === last;
  const sides = gridPoints(period.map(() => last + 1))
    .filter((steps) => steps.some(isEnd) && !steps.every(isEnd))
    .map((steps) => steps.map((step, axis) => (step / last) * period[axis]));
  return [...corners.map(held), ...sides.map(held), ...centroids.map((at, cluster) => ({ at, cluster }))];
}

/** The rows of P: for each node, its weight on each free vertex, and the cluster of each such vertex. */
function interpolation(fine: FineLayout, centroids: number[][]): { rows: Map<number, number>[]; used: number[] } {
  const { mesh, period } = fine.solid.cell;
  const vertices = verticesOf(fine, centroids);
  const unit = Math.max(...period);
  const random = uniformNumbers(1);
  const ofClusters = centroids.map(random);
  const delaunay = new DelaunayWeights(
    mesh.dimension,
    Float64Array.from(vertices.flatMap(({ at }) => at.map((x) => x / unit))),
    vertices.map(({ cluster }) => LIFT * (cluster < 0 ? random() : ofClusters[cluster])),
  );
  const nodes = mesh.coordinates.map((x) => x / unit);
  // A periodic cell may shift as a whole, so one of its vertices is held.
  let pinned = fine.boundary === "periodic" ? undefined : -1;
  const numbers = new Map<number, number>();
  const own = Array.from(fine.masters, (master, node) => {
    const row = new Map<number, number>();
    if (master !== node) return row;
    delaunay.locate(nodes, node);
    delaunay.simplex.forEach((vertex, k) => {
      const { cluster } = vertices[vertex];
      if (cluster < 0 || delaunay.weights[k] < LEAST_WEIGHT || cluster === (pinned ??= cluster)) return;
      if (!numbers.has(cluster)) numbers.set(cluster, numbers.size);
      const number = numbers.get(cluster)!;
      row.set(number, (row.get(number) ?? 0) + delaunay.weights[k]);
    });
    return row;
  });
  return { rows: own.map((row, node) => own[fine.masters[node]] ?? row), used: [...numbers.keys()] };
}

/** The fine elements with B P in place of B. */
function projectedTable({ table, solid }: FineLayout, P: readonly Map<number, number>[]): StrainTable {
  const { cells, dimension: d } = solid.cell.mesh;
  const elements = table.elements.map((element, index): TableElement => {
    const nodes = nodesOf(cells, index);
    const vertices: number[] = [];
    for (const node of nodes)
      for (const vertex of P[node].keys()) if (!vertices.includes(vertex)) vertices.push(vertex);
    const [from, to, lines] = [nodes.length * d, vertices.length * d, element.pointCount * table.rows];
    const B = new Float64Array(lines * to);
    nodes.forEach((node, a) =>
      P[node].forEach((weight, vertex) => {
        const column = vertices.indexOf(vertex) * d;
        for (let line = 0; line < lines; line++)
          for (let axis = 0; axis < d; axis++)
            B[line * to + column + axis] += weight * element.B[line * from + a * d + axis];
      }),
    );
    const unknowns = new Int32Array(to).map((_, at) => vertices[Math.floor(at / d)] * d + (at % d));
    return { ...element, unknowns, B };
  });
  return { ...table, elements };
}

/** One point for each cluster, with B̄ = Σ W B P / V. */
function clusterTable(
  { rows, elements, weights }: StrainTable,
  members: number[][],
  volumes: Float64Array,
): StrainTable {
  const means = members.map((own, cluster): TableElement => {
    const columns = new Map<number, number>();
    for (const element of own)
      for (const unknown of elements[element].unknowns) if (!columns.has(unknown)) columns.set(unknown, columns.size);
    const mean = new Float64Array(rows * columns.size);
    for (const element of own) {
      const { unknowns, B, firstPoint, pointCount } = elements[element];
      unknowns.forEach((unknown, i) => {
        const column = columns.get(unknown)!;
        for (let q = 0; q < pointCount; q++)
          for (let row = 0; row < rows; row++)
            mean[row * columns.size + column] +=
              (weights[firstPoint + q] / volumes[cluster]) * B[(q * rows + row) * unknowns.length + i];
      });
    }
    return { unknowns: Int32Array.from(columns.keys()), B: mean, firstPoint: cluster, pointCount: 1 };
  });
  return { rows, elements: means, weights: volumes };
}

/** K_s = β (Pᵀ K P − Σ V B̄ᵀ C B̄) stiffens the motions that strain no cluster in the mean. */
export function reducedLayout(fine: FineLayout, clusterOf: Int32Array, beta: number): Layout {
  const d = fine.solid.kinematics.dimension;
  const members = membersOf(clusterOf);
  const centroids = members.map((own) => centroidOf(fine, own));
  const volumes = Float64Array.from(members, (own) => own.reduce((all, element) => all + fine.volumes[element], 0));
  const { rows: P, used } = interpolation(fine, centroids);
  const projected = projectedTable(fine, P);
  const table = clusterTable(projected, members, volumes);
  const pattern = patternOfTable(table, used.length * d);
  const materials = members.map(([element]) => fine.materials[fine.table.elements[element].firstPoint]);
  const [whole, means] = [new UpdatedStiffness(projected, pattern), new UpdatedStiffness(table, pattern)];
  whole.update(moduliOf(fine.materials));
  means.update(moduliOf(materials));
  return {
    table,
    pattern,
    places: placesOf(used, Float64Array.from(centroids.flat()), d),
    materials,
    lengths: volumes.map((volume) => volume ** (1 / d)),
    stabiliser: whole.matrix.map((entry, at) => beta * (entry - means.matrix[at])),
    clusterOf,
    fluctuation(q) {
      const w = new Float64Array(P.length * d);
      P.forEach((row, node) =>
        row.forEach((weight, vertex) => {
          for (let axis = 0; axis < d; axis++) w[node * d + axis] += weight * q[vertex * d + axis];
        }),
      );
      return w;
    },
  };
}
