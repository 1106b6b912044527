// P1-nonconforming functions on the rectangles of a box. A field holds one coefficient per vertex, the first axis fastest,
// and is not tied across the faces. Gradients are constant in an element, so only its mean tensor counts.
import { sum } from "../../base/arrays.ts";
import { heapDoubles } from "../../kernels/heap.ts";
import { inner, type Matrix } from "../../linalg/dense.ts";
import type { BoxOperator } from "../box/operator.ts";

export type Coupling = "periodic" | "dirichlet";

/** The correctors of the two unit gradients, as a solver leaves them. */
export interface SolvedFields {
  fields: Float64Array[];
  converged: boolean;
  iterations: number;
}

export class NonconformingGrid {
  readonly nx: number;
  readonly ny: number;
  readonly hx: number;
  readonly hy: number;
  readonly vertexCount: number;
  /** A₁₁, A₁₂ and A₂₂ by element: the means over its Gauss points. They are zero in a void. */
  readonly tensors: Float64Array[];

  /** Takes the moduli of the box as it was last assembled. */
  constructor(operator: BoxOperator) {
    const { box, spacing, channels } = operator;
    const [nx, ny] = box.cells;
    [this.nx, this.ny] = box.cells;
    [this.hx, this.hy] = spacing;
    this.vertexCount = (nx + 1) * (ny + 1);
    const heap = heapDoubles();
    this.tensors = [0, 1, 2].map((entry) => {
      const means = new Float64Array(nx * ny);
      for (const { plane, tensor } of channels.flat()) {
        const weight = tensor[entry >> 1][(entry + 1) >> 1] / channels[0].length;
        for (let j = 0; weight !== 0 && j < ny; j++) {
          const row = plane / 8 + j * (nx + 1);
          for (let i = 0; i < nx; i++) means[j * nx + i] += weight * heap[row + i];
        }
      }
      return means;
    });
  }

  /** The means of A₁₁ and A₂₂ over the box. */
  meanDiagonal(): number[] {
    return [0, 2].map((entry) => sum(this.tensors[entry]) / (this.nx * this.ny));
  }

  /** Bounds on the eigenvalues of the solid's tensors, relative to a diagonal one. */
  rangeAgainst([alongX, alongY]: readonly number[]): [least: number, greatest: number] {
    const [a11, a12, a22] = this.tensors;
    const across = Math.sqrt(alongX) * Math.sqrt(alongY);
    let least = Infinity;
    let greatest = 0;
    for (let e = 0; e < a11.length; e++) {
      if (a11[e] === 0) continue;
      const middle = (a11[e] / alongX + a22[e] / alongY) / 2;
      const radius = Math.sqrt((a11[e] / alongX - middle) ** 2 + (a12[e] / across) ** 2);
      least = Math.min(least, middle - radius);
      greatest = Math.max(greatest, middle + radius);
    }
    return [Math.max(least, Number.EPSILON * greatest), greatest];
  }

  /** Writes ⟨A (mean + ∇ψ)·∇φ⟩ for each vertex function φ. */
  writeForces(forces: Float64Array, psi: Float64Array, meanX: number, meanY: number): void {
    const { nx, ny } = this;
    const [a11, a12, a22] = this.tensors;
    const [perX, perY] = [0.5 / this.hx, 0.5 / this.hy];
    const share = 1 / (nx * ny);
    forces.fill(0);
    for (let j = 0; j < ny; j++) {
      for (let e = j * nx, low = e + j, high = low + nx + 1; e < (j + 1) * nx; e++, low++, high++) {
        const rising = psi[high + 1] - psi[low];
        const falling = psi[low + 1] - psi[high];
        const gx = meanX + perX * (rising + falling);
        const gy = meanY + perY * (rising - falling);
        const qx = share * perX * (a11[e] * gx + a12[e] * gy);
        const qy = share * perY * (a12[e] * gx + a22[e] * gy);
        forces[high + 1] += qx + qy;
        forces[low] -= qx + qy;
        forces[low + 1] += qx - qy;
        forces[high] -= qx - qy;
      }
    }
  }

  /** mean + ∇ψ and A times that, each by axis and then element. */
  response(psi: Float64Array, [meanX, meanY]: readonly number[]): { gradient: Float64Array[]; flux: Float64Array[] } {
    const { nx, ny, hx, hy } = this;
    const [a11, a12, a22] = this.tensors;
    const [gx, gy, qx, qy] = [0, 1, 2, 3].map(() => new Float64Array(nx * ny));
    for (let j = 0; j < ny; j++) {
      for (let e = j * nx, low = e + j, high = low + nx + 1; e < (j + 1) * nx; e++, low++, high++) {
        const rising = psi[high + 1] - psi[low];
        const falling = psi[low + 1] - psi[high];
        gx[e] = meanX + (rising + falling) / (2 * hx);
        gy[e] = meanY + (rising - falling) / (2 * hy);
        qx[e] = a11[e] * gx[e] + a12[e] * gy[e];
        qy[e] = a12[e] * gx[e] + a22[e] * gy[e];
      }
    }
    return { gradient: [gx, gy], flux: [qx, qy] };
  }

  /** ⟨A (eₖ + ∇ψₖ)·(eⱼ + ∇ψⱼ)⟩, whose error is the square of the correctors'. */
  tensorOf(correctors: readonly Float64Array[]): Matrix {
    const responses = correctors.map((psi, j) => this.response(psi, [1 - j, j]));
    const work = (j: number, k: number): number =>
      sum(responses[j].flux.map((flux, axis) => inner(flux, responses[k].gradient[axis]))) / (this.nx * this.ny);
    const across = work(0, 1);
    return [
      [work(0, 0), across],
      [across, work(1, 1)],
    ];
  }
}
