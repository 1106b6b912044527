// A stiff piece in a soft matrix moves rigidly at little cost. Coarse grids weld it to its neighbours, so multigrid
// misses those motions, and each would take its own iterations (Jönsthövel et al. 2012). They are solved for directly,
// before and after the cycle.
import { range, threeAxes } from "../../base/arrays.ts";
import { type Arena, clearAt, heapDoubles } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import type { Preconditioner } from "../conjugate-gradients.ts";
import { type Clusters, stiffClusters } from "./clusters.ts";
import type { Faces } from "./layout.ts";
import type { GridOperator } from "./solver.ts";

/** Three shifts, then the turns about x, y and z. Those that a problem lacks have no stiffness, and stay at rest. */
const MOTIONS = 6;

/** Inverts a positive semidefinite block in place; a motion whose pivot is under its floor is left out. */
function invertBlock(block: Float64Array, floors: Float64Array): void {
  for (let k = 0; k < MOTIONS; k++) {
    const inverse = block[k * (MOTIONS + 1)] > floors[k] ? 1 / block[k * (MOTIONS + 1)] : 0;
    for (let i = 0; i < MOTIONS; i++) {
      for (let j = 0; i !== k && j < MOTIONS; j++) {
        if (j !== k) block[i * MOTIONS + j] -= block[i * MOTIONS + k] * block[k * MOTIONS + j] * inverse;
      }
    }
    for (let i = 0; i < MOTIONS; i++) {
      block[i * MOTIONS + k] *= -inverse;
      block[k * MOTIONS + i] *= inverse;
    }
    block[k * (MOTIONS + 1)] = inverse;
  }
}

export class RigidPieces implements Preconditioner {
  private readonly operator: GridOperator;
  private readonly faces: Faces;
  private readonly spacing: readonly number[];
  private readonly cycle: Preconditioner;
  private readonly rest: Address;
  private readonly change: Address;
  private readonly forces = new Float64Array(MOTIONS);
  private readonly amounts = new Float64Array(MOTIONS);
  private clusters!: Clusters;
  private compliances!: Float64Array;

  constructor(arena: Arena, operator: GridOperator, faces: Faces, spacing: readonly number[], cycle: Preconditioner) {
    this.operator = operator;
    this.faces = faces;
    this.spacing = spacing;
    this.cycle = cycle;
    this.rest = operator.layout.newVector(arena);
    this.change = operator.layout.newVector(arena);
  }

  expect(residual: Address): void {
    this.cycle.expect?.(residual);
  }

  update(): void {
    const { operator, amounts, forces, change, rest } = this;
    const { layout } = operator;
    const { planes, greatest, contrast } = operator.isotropicModuli!();
    const { start, steps, colours } = (this.clusters = stiffClusters(
      layout,
      this.faces,
      planes,
      greatest / Math.sqrt(contrast),
    ));
    this.cycle.update();
    if (colours.length < 2) return;
    const shortest = Math.min(...this.spacing);
    const lengths = threeAxes(this.spacing).map((length) => length / shortest);
    for (let at = 0; at < 3 * start[colours.length]; at++) steps[at] *= lengths[at % 3];
    const compliances = (this.compliances = new Float64Array(colours.length * MOTIONS ** 2));
    const motions = layout.components === 1 ? [0] : layout.dimension === 2 ? [0, 1, 5] : range(MOTIONS);
    for (const colour of new Set(colours)) {
      const pieces = range(colours.length).filter((piece) => colours[piece] === colour);
      for (const motion of motions) {
        amounts.fill(0)[motion] = 1;
        clearAt(change, layout.vectorBytes);
        for (const piece of pieces) this.move(piece, change);
        operator.apply(rest, change);
        for (const piece of pieces) {
          this.measure(piece, rest);
          compliances.set(forces, (piece * MOTIONS + motion) * MOTIONS);
        }
      }
    }
    // What rounding gives a piece that floats in a void.
    const noise = 1e-13 * greatest * shortest ** (layout.dimension - 2);
    for (let piece = 0; piece < colours.length; piece++) {
      let inertia = 0;
      for (let at = 3 * start[piece]; at < 3 * start[piece + 1]; at++) inertia += steps[at] ** 2;
      forces.fill(noise * (start[piece + 1] - start[piece])).fill(noise * inertia, 3);
      invertBlock(compliances.subarray(piece * MOTIONS ** 2, (piece + 1) * MOTIONS ** 2), forces);
    }
  }

  apply(out: Address, residual: Address): void {
    const { operator, rest, change } = this;
    const { vectorBytes } = operator.layout;
    // A single piece is welded to nothing.
    if (this.clusters.colours.length < 2) return this.cycle.apply(out, residual);
    clearAt(out, vectorBytes);
    this.settle(out, residual);
    operator.residual(rest, out, residual);
    this.cycle.apply(change, rest);
    kernels.addScaled(out, 1, change, vectorBytes);
    operator.residual(rest, out, residual);
    this.settle(out, rest);
  }

  /** Moves each piece rigidly until the residual's forces on it would balance. */
  private settle(x: Address, residual: Address): void {
    const { amounts, forces, compliances } = this;
    for (let piece = 0, at = 0; piece < this.clusters.colours.length; piece++) {
      this.measure(piece, residual);
      for (let i = 0; i < MOTIONS; i++) {
        amounts[i] = 0;
        for (let j = 0; j < MOTIONS; j++) amounts[i] += compliances[at++] * forces[j];
      }
      this.move(piece, x);
    }
  }

  /** Sets `forces` to a load's force and moment on a piece. */
  private measure(piece: number, load: Address): void {
    const { start, nodes, steps } = this.clusters;
    const { components, pitch } = this.operator.layout;
    const heap = heapDoubles();
    const forces = this.forces.fill(0);
    for (let c = 0; c < components; c++) {
      const [plane, p, q] = [(load + c * pitch) / 8, (c + 1) % 3, (c + 2) % 3];
      let [force, byP, byQ] = [0, 0, 0];
      for (let at = start[piece], end = start[piece + 1]; at < end; at++) {
        const own = heap[plane + nodes[at]];
        force += own;
        byP += own * steps[3 * at + p];
        byQ += own * steps[3 * at + q];
      }
      forces[c] = force;
      if (components === 1) return;
      forces[3 + p] += byQ;
      forces[3 + q] -= byP;
    }
  }

  /** Adds the rigid motion `amounts` of a piece to x. */
  private move(piece: number, x: Address): void {
    const { start, nodes, steps } = this.clusters;
    const { components, pitch } = this.operator.layout;
    const heap = heapDoubles();
    for (let c = 0; c < components; c++) {
      const [plane, p, q] = [(x + c * pitch) / 8, (c + 1) % 3, (c + 2) % 3];
      const [shift, aboutP, aboutQ] = [this.amounts[c], this.amounts[3 + p], this.amounts[3 + q]];
      for (let at = start[piece], end = start[piece + 1]; at < end; at++) {
        heap[plane + nodes[at]] += shift + aboutP * steps[3 * at + q] - aboutQ * steps[3 * at + p];
      }
    }
  }
}
