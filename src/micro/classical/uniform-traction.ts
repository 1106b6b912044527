import { filled, product, range, unflatten } from "../../base/arrays.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { linearFieldOf, rigidModesAt } from "../../fem/kinematics.ts";
import { Combination } from "../../kernels/combination.ts";
import { type Arena, clearAt, heapDoubles } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { identity, inner, type Matrix, matrixOf } from "../../linalg/dense.ts";
import type { BoxOperator } from "../box/operator.ts";
import { balancedStresses } from "./blocked.ts";

/** The loads of Neumann coupling: cʲ = ∫ Bᵀ eʲ, a uniform flux or traction on the faces of the box. */
export class UniformTraction {
  private readonly operator: BoxOperator;
  private readonly unitLoads: Address[];
  private readonly mixedLoads: Address[] = [];
  private readonly outputs: { plane: Address; combination: Combination }[] = [];
  private readonly arena: Arena;

  /** With `weights`, one plane per Gauss point, the loads are ∫ weight · Bᵀ eʲ instead. */
  constructor(arena: Arena, operator: BoxOperator, weights?: readonly Address[]) {
    const { layout, element, medium } = operator;
    this.arena = arena;
    this.operator = operator;
    const channels = weights?.map((plane, q) => ({ plane, points: [q] })) ?? [
      { plane: layout.newPlanes(arena, 1), points: range(element.pointCount) },
    ];
    if (!weights)
      layout.fillProduct(
        channels[0].plane,
        layout.cells.map((count) => filled(count, 1)),
      );
    this.unitLoads = identity(medium.physics.size).map((stress) => {
      const load = layout.newVector(arena);
      for (let component = 0; component < layout.components; component++) {
        const terms = channels.flatMap((channel) => operator.forceTerms(channel, stress, component, 1));
        this.outputs.push({ plane: load + component * layout.pitch, combination: new Combination(arena, terms) });
      }
      return load;
    });
  }

  /** An orthonormal basis of the mean stresses that the box can carry, and their loads. */
  bearable(): { stresses: Matrix; loads: Address[] } {
    const { layout, summary } = this.operator;
    for (const { plane, combination } of this.outputs) combination.writeTo(plane, layout.planeBytes);
    const all = { stresses: identity(this.unitLoads.length), loads: this.unitLoads };
    const stresses = summary.hasVoid ? this.balancedStresses() : all.stresses;
    if (stresses.length === all.stresses.length) return all;
    const loads = stresses.map((stress, index) => {
      const load = (this.mixedLoads[index] ??= layout.newVector(this.arena));
      clearAt(load, layout.vectorBytes);
      stress.forEach((weight, j) => kernels.addScaled(load, weight, this.unitLoads[j], layout.vectorBytes));
      return load;
    });
    return { stresses, loads };
  }

  /** The stresses whose tractions leave every solid piece, and every node in a void, in equilibrium. */
  private balancedStresses(): Matrix {
    const { layout, cornerShifts, channels, medium, spacing, box } = this.operator;
    const heap = heapDoubles();
    const pieces = new DisjointSets(layout.nodeCount);
    this.operator.forEachElement((node) => {
      if (heap[channels[0][0].plane / 8 + node] > 0) for (const shift of cornerShifts) pieces.join(node, node + shift);
    });

    const size = this.unitLoads.length;
    const length = Math.max(...box.size);
    /** For each piece, by rigid mode and unit stress: the work of the traction. */
    const work = new Map<number, Matrix>();
    let loadSquared = 0;
    for (let node = 0; node < layout.nodeCount; node++) {
      const index = unflatten(node, layout.nodes);
      if (index.every((step, axis) => step > 0 && step < layout.cells[axis])) continue;
      const position = index.map((step, axis) => (step * spacing[axis]) / length);
      const modes = rigidModesAt(medium.physics, position);
      const piece = pieces.find(node);
      const totals = work.get(piece) ?? modes.map(() => filled(size, 0));
      work.set(piece, totals);
      this.unitLoads.forEach((load, j) => {
        const force = range(layout.components).map((component) => heap[(load + component * layout.pitch) / 8 + node]);
        loadSquared = Math.max(loadSquared, inner(force, force));
        modes.forEach((mode, m) => (totals[m][j] += inner(mode, force)));
      });
    }
    return balancedStresses(size, [...work.values()].flat(), loadSquared);
  }
}

/** Σ weights · solutions, less the linear field of unit strain `j` and the mean rotation. */
export function lessLinearField(
  operator: BoxOperator,
  solved: Float64Array[],
  weights: number[],
  j: number,
): Float64Array {
  const { layout, spacing, medium, element, cornerShifts } = operator;
  const { components: m, dimension: d, nodes, strides } = layout;
  const field = new Float64Array(solved[0].length);
  weights.forEach((weight, k) => {
    for (let i = 0; i < field.length; i++) field[i] += weight * solved[k][i];
  });
  const gradient = linearFieldOf(medium.physics, filled(medium.physics.size, 0).with(j, 1));
  if (m > 1) {
    const mean = matrixOf(m, d, () => 0);
    const slopes = element.type.corners.map((corner) => corner.map((end, axis) => (2 * end - 1) / spacing[axis]));
    const share = 2 / (cornerShifts.length * product(layout.cells));
    operator.forEachElement((node) => {
      for (let a = 0; a < cornerShifts.length; a++) {
        for (let c = 0; c < m; c++) {
          for (let axis = 0; axis < d; axis++)
            mean[c][axis] += share * slopes[a][axis] * field[(node + cornerShifts[a]) * m + c];
        }
      }
    });
    for (const c of range(m)) for (const axis of range(d)) gradient[c][axis] += (mean[c][axis] - mean[axis][c]) / 2;
  }
  const position = new Float64Array(d);
  for (let node = 0; node < layout.nodeCount; node++) {
    for (let axis = 0; axis < d; axis++)
      position[axis] = (Math.floor(node / strides[axis]) % nodes[axis]) * spacing[axis];
    for (let c = 0; c < m; c++) field[node * m + c] -= inner(gradient[c], position);
  }
  return field;
}
