import { product, range } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { type Matrix, matrixOf, symmetrise, weightedSum } from "../../linalg/dense.ts";
import { BoxOperator } from "../box/operator.ts";
import { type Filter, GAUSS_OFFSETS } from "./kernel.ts";

/** ∫ φ μ for each node of an axis: the row sums of the filtered mass matrix. */
function nodalWeights(weights: Float64Array): Float64Array {
  const nodal = new Float64Array(weights.length / 2 + 1);
  weights.forEach((weight, at) => {
    nodal[at >> 1] += weight * (1 - GAUSS_OFFSETS[at & 1]);
    nodal[(at >> 1) + 1] += weight * GAUSS_OFFSETS[at & 1];
  });
  return nodal;
}

/** Filtered averages ⟨·⟩ over a box. They are products with the operator of the medium times the filter. */
export class FilteredAverage {
  /** Its moduli are those of the box times the filter, scaled to a mean of 1. */
  readonly weighted: BoxOperator;
  /** That scaled filter, one plane per Gauss point. */
  readonly weights: Address[];
  private readonly source: BoxOperator;
  private readonly nodal: Address;
  private readonly work: Address;
  private filter: Filter = [];
  private ready = new Set<string>();

  constructor(arena: Arena, source: BoxOperator) {
    const { medium, box, layout, element } = source;
    this.source = source;
    this.weighted = new BoxOperator(arena, medium, box.size, box.cells, element.pointCount);
    this.weights = range(element.pointCount).map(() => layout.newPlanes(arena, 1));
    this.nodal = layout.newVector(arena);
    this.work = layout.newVector(arena);
  }

  /** Takes up the box as it is now assembled. The costlier parts are made when first needed. */
  update(filter: Filter): this {
    const { source, weighted, weights } = this;
    const { layout } = source;
    const pointCount = weights.length * product(layout.cells);
    weights.forEach((plane, q) => {
      const byAxis = filter.map((own, axis) => own.filter((_, at) => (at & 1) === ((q >> axis) & 1)));
      layout.fillProduct(plane, byAxis, pointCount);
    });
    const means = source.channels.map((byPoint, k) =>
      weights.reduce((total, plane, q) => {
        const moduli = byPoint[q % byPoint.length].plane;
        kernels.scaledProduct(weighted.channels[k][q].plane, 1, plane, moduli, layout.planeBytes);
        return total + kernels.dot(plane, moduli, layout.planeBytes) / pointCount;
      }, 0),
    );
    weighted.box = source.box;
    weighted.summary = { ...source.summary, means };
    this.filter = filter;
    this.ready = new Set();
    return this;
  }

  /** ⟨D⟩ */
  get mean(): Matrix {
    return weightedSum(this.source.medium.law.basis, this.weighted.summary.means);
  }

  /** ⟨u·v⟩ of two nodal fields. Nodal weights match the lumped mass; the consistent ones would leave a false floor. */
  product(u: Address, v: Address): number {
    const { layout } = this.source;
    this.once("nodal", () => {
      for (const c of range(layout.components))
        layout.fillProduct(this.nodal + c * layout.pitch, this.filter.map(nodalWeights));
    });
    return kernels.weightedDot(u, v, this.nodal, layout.vectorBytes);
  }

  /** The flux form ⟨eⁱ·D(eʲ + Bχʲ)⟩, which need not be symmetric, or the energy form ⟨(eⁱ + Bχⁱ)·D(eʲ + Bχʲ)⟩. */
  tensor(form: "flux" | "energy", correctors: readonly Address[]): Matrix {
    const { weighted, work, mean } = this;
    const { loads, stencil, volume, layout } = weighted;
    const dot = (a: Address, b: Address): number => kernels.dot(a, b, layout.vectorBytes) / volume;
    this.once("loads", () => weighted.assembleLoads());
    const flux = matrixOf(loads.length, loads.length, (i, j) => mean[i][j] - dot(loads[i], correctors[j]));
    if (form === "flux") return flux;
    this.once("stiffness", () => weighted.assembleStiffness());
    return symmetrise(
      correctors.map((corrector, j) => {
        stencil.residual(work, corrector, loads[j]);
        return correctors.map((other, i) => flux[i][j] - dot(other, work));
      }),
    );
  }

  private once(part: string, make: () => void): void {
    if (!this.ready.has(part)) make();
    this.ready.add(part);
  }
}
