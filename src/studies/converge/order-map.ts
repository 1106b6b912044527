// The order of convergence of the recovered stress from place to place, from three solutions on finer and finer meshes.
import { extent, isWhole, range, sum } from "../../base/arrays.ts";
import { strainAt } from "../../fem/kinematics.ts";
import { PatchRecovery } from "../../fem/patch-recovery.ts";
import { type Samples, samplesBy } from "../../fem/patch-samples.ts";
import { Sampler } from "../../fem/sampler.ts";
import { cornerCountOf } from "../../geometry/cells.ts";
import { centreOf, countOf, type Mesh, nodeCountOf, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { cellsUnder } from "../../geometry/scan.ts";
import type { OrderMap } from "../result.ts";
import { orderOf } from "./fit.ts";
import { spaceOf } from "./norms.ts";
import type { Solution } from "./refinable.ts";

/** Along the longer side of the picture. */
const PIXELS = 360;
/** Differences below this share of the greatest stress are those of the solvers. */
const NOISE = 1e-9;

export interface LocalOrders {
  /** Over the elements that have an order. */
  median: number;
  least: number;
  /** The centre of the element with the least. */
  leastAt: number[];
  /** If not, each element is judged together with its neighbours, and the orders still scatter. */
  nested: boolean;
}

/** By load, then row. */
function strainSamples(solution: Solution): Samples {
  const { mesh, u, loads } = solution;
  const space = spaceOf(solution);
  const { size, components: m } = space.kinematics;
  const strain = new Float64Array(size);
  const local: number[] = [];
  return samplesBy(space, loads * size, ({ index, values: cell }, sample, values, at) => {
    for (let load = 0; load < loads; load++) {
      for (let a = 0; a < cell.nodeCount; a++) {
        const node = mesh.cells.nodes[mesh.cells.start[index] + a];
        for (let c = 0; c < m; c++) local[a * m + c] = u[(node * loads + load) * m + c];
      }
      strainAt(strain, space.kinematics, cell, sample, local);
      values.set(strain, at + load * size);
    }
  });
}

/** The recovered strain at a node of the coarsest mesh, on the side of one region. */
function recoveredStrain(
  solution: Solution,
  coarsest: Mesh,
): (node: number, region: number) => Float64Array | undefined {
  const { mesh } = solution;
  const recovery = new PatchRecovery(mesh, strainSamples(solution));
  const sampler = new Sampler(mesh);
  const known = new Map<string, Float64Array | undefined>();
  return (node, region) => {
    const key = `${node} ${region}`;
    if (!known.has(key)) {
      const found = sampler.find(coarsest.coordinates, node * mesh.dimension, region);
      known.set(key, found ? recovery.at(sampler.cell, sampler.referencePoint) : undefined);
    }
    return known.get(key);
  };
}

/** |C(a − b)|² over all loads, for the row-major tensor C. */
function squaredStress(tensor: Float32Array, a: Float64Array, b?: Float64Array): number {
  const size = Math.sqrt(tensor.length);
  let squared = 0;
  for (let at = 0; at < a.length; at++) {
    const first = at - (at % size);
    let stress = 0;
    for (let k = 0; k < size; k++) stress += tensor[(at % size) * size + k] * (a[first + k] - (b?.[first + k] ?? 0));
    squared += stress ** 2;
  }
  return squared;
}

/** Per cell, the sum of the entries of the cells round each of its nodes. */
function withNeighbours(mesh: Mesh, entries: readonly number[][]): number[][] {
  const atNodes = range(nodeCountOf(mesh)).map(() => entries[0].map(() => 0));
  entries.forEach((own, cell) => {
    for (const node of nodesOf(mesh.cells, cell)) own.forEach((entry, k) => (atNodes[node][k] += entry));
  });
  return entries.map((own, cell) =>
    own.map((_, k) => sum(Array.from(nodesOf(mesh.cells, cell), (node) => atNodes[node][k]))),
  );
}

/** Per cell of the coarsest mesh, from the distances of the first two solutions from the third at its corners. */
function cellOrders(solutions: readonly Solution[], sizes: readonly number[], nested: boolean): Float32Array {
  const [{ mesh, tensors }] = solutions;
  const count = countOf(mesh.cells);
  const entries = tensors.length / count;
  const strains = solutions.map((solution) => recoveredStrain(solution, mesh));
  const squares = range(count).map((cell) => {
    const tensor = tensors.subarray(cell * entries, (cell + 1) * entries);
    const corners = [...nodesOf(mesh.cells, cell).subarray(0, cornerCountOf(typeOfCell(mesh, cell)))]
      .map((node) => strains.map((strain) => strain(node, mesh.regions?.[cell] ?? 0)))
      .filter((three): three is Float64Array[] => !three.includes(undefined));
    return range(3).map((k) =>
      sum(corners.map((three) => squaredStress(tensor, three[k], k < 2 ? three[2] : undefined))),
    );
  });
  const noise = NOISE ** 2 * extent(squares.map((three) => three[2]))[1];
  return Float32Array.from(nested ? squares : withNeighbours(mesh, squares), (three) => {
    const steps = [0, 1].map((k) => ({ size: sizes[k], error: Math.sqrt(three[k]), nearness: sizes[2] / sizes[k] }));
    return three[0] > noise && three[1] > noise ? Math.max(0, orderOf(steps, 1)) : NaN;
  });
}

/** A 3D mesh is cut through the middle of its shortest side. */
function pictureOf(mesh: Mesh, orders: Float32Array, expected: number): OrderMap {
  const { dimension: d, coordinates } = mesh;
  const bounds = range(d).map((axis) => extent(coordinates.filter((_, at) => at % d === axis)));
  const sides = bounds.map(([low, high]) => high - low);
  const cut = d === 3 ? sides.lastIndexOf(Math.min(...sides)) : undefined;
  const counts = sides.map((side, axis) => (axis === cut ? 1 : Math.ceil((PIXELS * side) / Math.max(...sides))));
  const step = sides.map((side, axis) => side / counts[axis]);
  const under = cellsUnder(mesh, { start: bounds.map(([low], axis) => low + step[axis] / 2), step, counts });
  const axes = range(d).filter((axis) => axis !== cut);
  return {
    expected,
    axes: axes.map((axis) => ({ axis, from: bounds[axis][0], to: bounds[axis][1], pixels: counts[axis] })),
    orders: Float32Array.from(under, (cell) => (cell < 0 ? NaN : orders[cell])),
  };
}

/** Nothing, if the solutions agree everywhere. */
export function orderMapOf(
  solutions: readonly Solution[],
  sizes: readonly number[],
  expected: number,
): { picture: OrderMap; figures: LocalOrders } | undefined {
  const [{ mesh }] = solutions;
  const counts = solutions.map((solution) => countOf(solution.mesh.cells));
  const nested = [1, 2].every((k) => isWhole((counts[k] / counts[k - 1]) ** (1 / mesh.dimension)));
  const orders = cellOrders(solutions, sizes, nested);
  const sorted = orders.filter((order) => !Number.isNaN(order)).toSorted();
  if (sorted.length === 0) return undefined;
  const leastAt = centreOf(mesh, nodesOf(mesh.cells, orders.indexOf(sorted[0])));
  return {
    picture: pictureOf(mesh, orders, expected),
    figures: { median: sorted[sorted.length >> 1], least: sorted[0], leastAt, nested },
  };
}
