// The FE² cell of a polycrystal: a square of grains whose rim follows u = E x (eqs. 51-64). It holds no history.
import { range } from "../../base/arrays.ts";
import { type GrainMesh, grainMesh } from "../../geometry/grains/grain-mesh.ts";
import { edgesOf, type Point } from "../../geometry/polygon.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { newton } from "../../linalg/newton.ts";
import { multiplySparse } from "../../linalg/sparse/pattern.ts";
import { type CohesiveLaw, CONTACT } from "../../materials/cohesive.ts";
import type { Grains } from "./grains.ts";
import { grainBlock, JointedSystem } from "./jointed-system.ts";
import { Joints, type Link } from "./joints.ts";

const MAX_ITERATIONS = 25;

/** A cell's history, and its answer for as long as no damage grows and no contact changes. It is never changed. */
export interface CellState {
  kappa: Float64Array;
  /** For each unit strain: the displacements, and the jumps. */
  modes: Float64Array[];
  jumps: Float64Array[];
  /** By point: whether it is in contact. */
  closed: Uint8Array;
  /** A change of strain of size 1 changes no opening, and no contact's traction over k, by more than this. */
  sensitivity: number;
  /** The secant stiffness, row-major. */
  tensor: Float64Array;
  damage: number;
  /** Per volume. */
  dissipated: number;
}

export interface CellAnswer {
  u: Float64Array;
  kappa: Float64Array;
  strain: Float64Array;
  stress: Float64Array;
  tangent: Float64Array;
  /** ∂u/∂ε */
  modes: Float64Array[];
  stable: boolean;
  iterations: number;
}

function isPositive(C: Float64Array): boolean {
  const minor = C[0] * C[4] - C[1] * C[3];
  const determinant = C[8] * minor - C[5] * (C[0] * C[7] - C[1] * C[6]) + C[2] * (C[3] * C[7] - C[4] * C[6]);
  return C[0] > 0 && minor > 0 && determinant > 0;
}

export class GrainCell {
  readonly grains: Grains;
  readonly mesh: GrainMesh;
  readonly side: number;
  readonly system: JointedSystem;
  readonly virgin: CellState;
  private readonly links: Link[];
  /** The columns of D, which are 0 off the rim. */
  private readonly rim: Float64Array[];
  private readonly forces: Float64Array;
  private readonly step: Float64Array;

  /** The grains fill the square from 0 to `side`. */
  constructor(arena: Arena, grains: Grains, side: number, divisions: number, law: CohesiveLaw) {
    const square = [0, 1, 2, 3].map((corner) => [side * Number(corner % 3 > 0), side * (corner >> 1)]);
    const borders = edgesOf(square).map(([from, to]) => ({ from, to }));
    const mesh = (this.mesh = grainMesh(grains.crystal, borders, divisions));
    this.grains = grains;
    this.side = side;
    const points: Point[] = [];
    this.links = mesh.pieces.flatMap(({ fan }) =>
      fan.points.map((point, node): Link => (node < fan.rimCount ? [[points.push(point) - 1, 1]] : [])),
    );
    const fixed = new Uint8Array(2 * points.length);
    this.rim = range(3).map(() => new Float64Array(fixed.length));
    for (const node of mesh.facets.flatMap(({ nodes }) => nodes)) {
      const at = 2 * this.links[node][0][0];
      const [x, y] = mesh.points[node].map((value) => value - side / 2);
      fixed.fill(1, at, at + 2);
      this.rim[0][at] = x;
      this.rim[1][at + 1] = y;
      this.rim[2].set([y / 2, x / 2], at);
    }
    const blocks = mesh.pieces.map((piece) => grainBlock(grains, piece, this.linkOf));
    const joints = new Joints(law, mesh.interfaces, mesh.points, this.linkOf);
    this.system = new JointedSystem(arena, { points, fixed, blocks, joints });
    this.forces = new Float64Array(fixed.length);
    this.step = new Float64Array(fixed.length);
    this.virgin = this.stateAt(new Float64Array(fixed.length), new Float64Array(joints.count));
  }

  readonly linkOf = (node: number): Link => this.links[node];

  private factor(): void {
    this.system.assemble();
    this.system.factor();
  }

  /** C = Dᵀ (K_bb − K_bi K_ii⁻¹ K_ib) D / V with the last factor, by three solves. */
  private condensed(): { modes: Float64Array[]; tensor: Float64Array } {
    const { system, rim, step: pull } = this;
    const tensor = new Float64Array(9);
    const modes: Float64Array[] = [];
    rim.forEach((column, j) => {
      multiplySparse(pull, system.pattern, system.matrix, column);
      const mode = pull.slice();
      system.solve(mode);
      for (let i = 0; i < mode.length; i++) mode[i] = column[i] - mode[i];
      modes.push(mode);
      for (let i = 0; i <= j; i++) tensor[3 * i + j] = tensor[3 * j + i] = inner(pull, modes[i]) / this.side ** 2;
    });
    return { modes, tensor };
  }

  /** With the history `kappa`, and the contacts of `u`. */
  stateAt(u: Float64Array, kappa: Float64Array): CellState {
    const { joints } = this.system;
    this.system.evaluate(this.forces, u, kappa, "frozen");
    const closed = new Uint8Array(joints.count).map((_, point) => Number(joints.jumps[2 * point] < 0));
    this.factor();
    const { modes, tensor } = this.condensed();
    const jumps = modes.map((mode) => {
      const own = new Float64Array(2 * joints.count);
      joints.writeJumps(own, mode);
      return own;
    });
    let squared = 0;
    for (let q = 0; q < joints.count; q++) {
      const weight = closed[q] ? CONTACT : 1;
      let own = 0;
      for (const unit of jumps) own += (weight * unit[2 * q]) ** 2 + unit[2 * q + 1] ** 2;
      squared = Math.max(squared, own);
    }
    const damage = joints.law.damage(kappa.reduce((most, own) => Math.max(most, own), 0));
    const dissipated = joints.dissipated(kappa) / this.side ** 2;
    return { kappa, modes, jumps, closed, sensitivity: Math.sqrt(squared), tensor, damage, dissipated };
  }

  /** The displacements of a cell that answers linearly. */
  displacementsOf({ modes }: Pick<CellState, "modes">, strain: ArrayLike<number>): Float64Array {
    const u = new Float64Array(this.system.size);
    for (let row = 0; row < 3; row++) for (let i = 0; i < u.length; i++) u[i] += modes[row][i] * strain[row];
    return u;
  }

  /** The equilibrium under `strain`, found from an `earlier` one of the same history if there is one. Nothing if it fails. */
  solve(state: CellState, strain: Float64Array, tolerance: number, earlier?: CellAnswer): CellAnswer | undefined {
    const { system, forces, step } = this;
    const change = earlier ? strain.map((value, row) => value - earlier.strain[row]) : strain;
    const u = this.displacementsOf(earlier ?? state, change);
    for (let i = 0; earlier && i < u.length; i++) u[i] += earlier.u[i];
    let taken = 0;
    const { status, history } = newton(
      {
        residual() {
          system.evaluate(forces, u, state.kappa, "full");
          return system.imbalance(forces);
        },
        solve: () => {
          this.factor();
          step.set(forces);
          system.solve(step);
          taken = 0;
          return Math.sqrt(inner(step, step));
        },
        update(fraction) {
          for (let i = 0; i < u.length; i++) u[i] -= (fraction - taken) * step[i];
          taken = fraction;
        },
      },
      { maxIterations: MAX_ITERATIONS, residualTolerance: tolerance, maxHalvings: 6, patience: 4, maxGrowths: 10 },
    );
    if (status !== "converged") return undefined;
    const stress = Float64Array.from(this.rim, (column) => inner(column, forces) / this.side ** 2);
    const kappa = system.joints.kappa.slice();
    const found = { u, kappa, strain: strain.slice(), stress, iterations: history.length };
    // The factor of the last iteration is as good as a new one, and after none at all so is the earlier tangent.
    if (history.length === 0 && earlier) return { ...earlier, ...found };
    if (history.length === 0) this.factor();
    const { modes, tensor: tangent } = this.condensed();
    const stable = isPositive(tangent) && system.negativeCount() === 0;
    return { ...found, tangent, modes, stable };
  }
}
