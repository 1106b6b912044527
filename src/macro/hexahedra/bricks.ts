// One-point hexahedra with hourglass control, as a body for the explicit stepper.
//
// A brick's displacement along each axis is a sum of eight modes: mode m is the product of those of ξ, η and ζ whose bit
// it has. Modes 1, 2 and 4 give the strain at the centre. The other four are resisted as in Belytschko and Bindeman
// (1993), without their shear, so that pure bending is exact.
import { product } from "../../base/arrays.ts";
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import type { Body } from "../../linalg/explicit.ts";
import { type Inertia, unitStepInertia } from "../../linalg/inertia.ts";
import { NODE_SIZE } from "../../micro/particles/lattice.ts";
import type { BrickMesh } from "./brick-mesh.ts";

export interface Isotropic {
  E: number;
  nu: number;
}

/** What is left of the hourglass stiffness of a broken brick. */
const LEAST_INTEGRITY = 1e-4;

/** From the corners' values to eight times the modes' amplitudes (`sign` 1), or the transpose of that (−1). */
function butterfly(values: Float64Array, start: number, sign: number): void {
  for (let bit = 1; bit < 8; bit *= 2) {
    for (let low = 0; low < 8; low++) {
      if (low & bit) continue;
      const a = values[start + low];
      const b = values[start + low + bit];
      values[start + low] = a + sign * b;
      values[start + low + bit] = b - sign * a;
    }
  }
}

/** Its nodes have a particle's six unknowns, so that the same grips hold both; their rotations stay zero. */
export class Bricks implements Body {
  readonly mesh: BrickMesh;
  readonly size: number;
  readonly position: Address;
  readonly forces: Address;
  /** By brick, in Voigt order. */
  readonly strains: Float64Array;
  readonly stresses: Float64Array;
  /** By brick, the share of its hourglass stiffness that is left. */
  private readonly integrity: Float64Array;
  private readonly E: number;
  private readonly shear: number;
  private readonly lame: number;
  /** By brick, axis and mode: eight times the amplitude. */
  private readonly modes: Float64Array;
  private readonly modalForces = new Float64Array(24);
  /** What turns an entry of `modes` into a derivative along each axis. */
  private readonly slopes: Float64Array;

  constructor(arena: Arena, mesh: BrickMesh, { E, nu }: Isotropic) {
    this.mesh = mesh;
    this.size = (NODE_SIZE * mesh.nodes.length) / 3;
    [this.position, this.forces] = [0, 1].map(() => arena.doubles(this.size));
    [this.strains, this.stresses] = [0, 1].map(() => new Float64Array(6 * mesh.count));
    this.integrity = new Float64Array(mesh.count).fill(1);
    this.modes = new Float64Array(24 * mesh.count);
    this.slopes = Float64Array.from(mesh.edges, (edge) => 1 / (4 * edge));
    this.E = E;
    this.shear = E / (2 * (1 + nu));
    this.lame = (E * nu) / ((1 + nu) * (1 - 2 * nu));
  }

  /** Artificial masses for a step of 1, if the bricks may become `stiffening` times stiffer. It moves the nodes. */
  scaledInertia(stiffening: number): Inertia {
    const shares = new Float64Array(this.size);
    for (const node of this.mesh.cells) for (let axis = 0; axis < 3; axis++) shares[NODE_SIZE * node + axis]++;
    const { masses, stableStep } = unitStepInertia(this, shares);
    return { masses: masses.map((mass) => stiffening * mass), stableStep };
  }

  /**
   * Lowers the hourglass stiffness of a cracking brick to this share, for good. Its neighbours in the crack's plane share
   * its opening edge and must bend with it, so theirs is lowered too; otherwise they would hold the crack shut.
   */
  soften(brick: number, share: number): void {
    const { integrity, strains } = this;
    const { neighbours } = this.mesh;
    const left = Math.max(LEAST_INTEGRITY, share);
    let across = 0;
    for (let axis = 1; axis < 3; axis++) if (strains[6 * brick + axis] > strains[6 * brick + across]) across = axis;
    integrity[brick] = Math.min(integrity[brick], left);
    for (let side = 0; side < 6; side++) {
      const next = neighbours[6 * brick + side];
      if (next >= 0 && side >> 1 !== across) integrity[next] = Math.min(integrity[next], left);
    }
  }

  /** As a linear elastic body. */
  respond(): void {
    this.findStrains();
    this.findForces();
  }

  /** The strains, and the stresses by Hooke's law. The caller may then put others in their place. */
  findStrains(): void {
    const { modes, strains, stresses, slopes, shear, lame } = this;
    const { cells, count } = this.mesh;
    const heap = heapDoubles();
    const q = this.position / 8;
    for (let brick = 0; brick < count; brick++) {
      const at = 24 * brick;
      for (let axis = 0; axis < 3; axis++) {
        for (let corner = 0; corner < 8; corner++) {
          modes[at + 8 * axis + corner] = heap[q + NODE_SIZE * cells[8 * brick + corner] + axis];
        }
        butterfly(modes, at + 8 * axis, 1);
      }
      let trace = 0;
      for (let i = 0; i < 3; i++) {
        const j = (i + 1) % 3;
        const k = (i + 2) % 3;
        trace += strains[6 * brick + i] = slopes[i] * modes[at + 8 * i + (1 << i)];
        strains[6 * brick + 3 + i] =
          slopes[k] * modes[at + 8 * j + (1 << k)] + slopes[j] * modes[at + 8 * k + (1 << j)];
      }
      for (let i = 6 * brick; i < 6 * brick + 3; i++) {
        stresses[i] = lame * trace + 2 * shear * strains[i];
        stresses[i + 3] = shear * strains[i + 3];
      }
    }
  }

  findForces(): void {
    const { modes, modalForces, stresses, slopes, integrity } = this;
    const { cells, count, edges } = this.mesh;
    const volume = product(edges);
    const heap = heapDoubles();
    const f = this.forces / 8;
    heap.fill(0, f, f + this.size);
    for (let brick = 0; brick < count; brick++) {
      const at = 24 * brick;
      // A linear mode has the mean square 1/3.
      const kept = (integrity[brick] * volume) / 3;
      modalForces.fill(0);
      for (let i = 0; i < 3; i++) {
        const j = (i + 1) % 3;
        const k = (i + 2) % 3;
        const own = 8 * i + (1 << i);
        modalForces[own] = volume * slopes[i] * stresses[6 * brick + i];
        modalForces[8 * j + (1 << k)] = volume * slopes[k] * stresses[6 * brick + 3 + i];
        modalForces[8 * k + (1 << j)] = volume * slopes[j] * stresses[6 * brick + 3 + i];

        const bending = kept * this.E * slopes[i] * slopes[i];
        modalForces[own + (1 << j)] = bending * modes[at + own + (1 << j)];
        modalForces[own + (1 << k)] = bending * modes[at + own + (1 << k)];
        modalForces[8 * i + 7] = (bending * modes[at + 8 * i + 7]) / 3;

        // The shear γ_jk that varies along axis i.
        const first = 8 * j + 7 - (1 << j);
        const second = 8 * k + 7 - (1 << k);
        const twist = kept * this.shear * (slopes[k] * modes[at + first] + slopes[j] * modes[at + second]);
        modalForces[first] += slopes[k] * twist;
        modalForces[second] += slopes[j] * twist;
      }
      for (let axis = 0; axis < 3; axis++) {
        butterfly(modalForces, 8 * axis, -1);
        for (let corner = 0; corner < 8; corner++) {
          heap[f + NODE_SIZE * cells[8 * brick + corner] + axis] += modalForces[8 * axis + corner];
        }
      }
    }
  }
}
