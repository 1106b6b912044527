// The mean products ⟨χʳ·χˢ⟩ of a window's correctors. Times ε², they are the mass correction of FE-HMM-L (Stohrer 2013, Eq. 6.4).
import { product, range, stridesOf } from "../base/arrays.ts";
import { gaussRule, massRule } from "../fem/quadrature.ts";
import { basisAt } from "../fem/shape-functions.ts";
import { Space } from "../fem/space.ts";
import { cubeOf } from "../geometry/cells.ts";
import { heapDoubles } from "../kernels/heap.ts";
import { identity, inner, type Matrix, matrixOf } from "../linalg/dense.ts";
import type { Correctors } from "./box/correctors.ts";
import type { Filter } from "./filtered/kernel.ts";
import type { OpenMesh } from "./mesh/mesh-response.ts";
import { fluctuationOf } from "./mesh/solve-mesh.ts";
import { isClassical } from "./methods.ts";
import type { OpenBox } from "./model.ts";
import { filterOfPlan } from "./solve-box.ts";

/** Weighted sums of products of scalar fields, a point at a time. */
class Products {
  /** The fields at the point. */
  readonly values: Float64Array;
  private readonly sums: Matrix;
  private weight = 0;

  constructor(count: number) {
    this.values = new Float64Array(count);
    this.sums = matrixOf(count, count, () => 0);
  }

  add(weight: number): void {
    const { values, sums } = this;
    this.weight += weight;
    for (let r = 0; r < values.length; r++) {
      for (let s = 0; s < values.length; s++) sums[r][s] += weight * (values[r] * values[s]);
    }
  }

  get means(): Matrix {
    return this.sums.map((row) => row.map((total) => total / (this.weight || 1)));
  }
}

function onMesh({ problem, solution, coupling }: OpenMesh): Matrix {
  const { kinematics, cell } = problem;
  const fields = identity(kinematics.size).map((strain) => fluctuationOf(problem, solution, coupling, strain));
  const products = new Products(fields.length);
  new Space(cell.mesh, kinematics).forEachCell(massRule, ({ unknowns, values: { N, dOmega, nodeCount } }) => {
    for (let q = 0; q < dOmega.length; q++) {
      for (let j = 0; j < fields.length; j++) {
        let value = 0;
        for (let a = 0; a < nodeCount; a++) value += N[q * nodeCount + a] * fields[j][unknowns[a]];
        products.values[j] = value;
      }
      products.add(dOmega[q]);
    }
  });
  return products.means;
}

interface Weighting {
  filter?: Filter;
  /** By the first node of an element. */
  isSolid?(node: number): boolean;
  /** Adds to each corrector its linear field, which is zero at the centre. */
  whole?: boolean;
}

/** Of scalar correctors on a grid, exactly. */
export function gridMoments({ box, fields, nonconforming }: Correctors, weighting: Weighting = {}): Matrix {
  const { filter, isSolid, whole } = weighting;
  const { cells, size } = box;
  const d = cells.length;
  const cube = cubeOf(d);
  const [nodeStrides, cellStrides] = [stridesOf(cells.map((count) => count + 1)), stridesOf(cells)];
  const shifts = cube.corners.map((corner) => inner(corner, nodeStrides));
  const { points } = gaussRule(cube, 2);
  const centre = basisAt(
    cube,
    cells.map(() => 0.5),
  );
  const linearPart = (xi: number[]): number[] =>
    centre.values.map(
      (value, a) =>
        value +
        inner(
          centre.slopes[a],
          xi.map((own) => own - 0.5),
        ),
    );
  const shapes = points.map((xi) => (nonconforming ? linearPart(xi) : basisAt(cube, xi).values));
  const products = new Products(fields.length);
  const index = range(d);
  for (let element = 0, count = product(cells); element < count; element++) {
    for (let axis = 0; axis < d; axis++) index[axis] = Math.floor(element / cellStrides[axis]) % cells[axis];
    const first = inner(index, nodeStrides);
    if (isSolid && !isSolid(first)) continue;
    for (let q = 0; q < points.length; q++) {
      let weight = 1;
      for (let axis = 0; filter && axis < d; axis++) weight *= filter[axis][2 * index[axis] + ((q >> axis) & 1)];
      for (let j = 0; j < fields.length; j++) {
        let value = whole ? size[j] * ((index[j] + points[q][j]) / cells[j] - 0.5) : 0;
        for (let a = 0; a < shifts.length; a++) value += shapes[q][a] * fields[j][first + shifts[a]];
        products.values[j] = value;
      }
      products.add(weight);
    }
  }
  return products.means;
}

/**
 * For conduction, over the solid, and under the method's kernel if it has one. With `whole`, a wave's mean is taken with
 * its linear field, as Stohrer does (section 6.4); the kernel's vanishing moments must then remove that.
 */
export function momentsOf(open: OpenBox | OpenMesh, whole = false): Matrix {
  if ("problem" in open) return onMesh(open);
  const { operator, plan, solution, nonconforming } = open;
  if (solution.moments) return solution.moments(whole);
  const { box, channels } = operator;
  const fields = solution.correctors();
  const [heap, solid] = [heapDoubles(), channels[0][0].plane / 8];
  const filter = isClassical(plan.kind) ? undefined : filterOfPlan(plan, box.cells);
  return gridMoments({ box, fields, nonconforming }, { filter, whole, isSolid: (node) => heap[solid + node] !== 0 });
}
