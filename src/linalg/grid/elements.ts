import { product, threeAxes } from "../../base/arrays.ts";
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import { type Address, type ElementSweep, kernels } from "../../kernels/kernels.ts";
import type { GridLayout } from "./layout.ts";

/** The scratch that a 3D sweep needs. */
const SCRATCH_DOUBLES = 1600;
const OMEGA = 3;

/** Per axis, the slope of a mode of an element's corners, times the root of its volume. */
export function modalSlopes(spacing: readonly number[]): number[] {
  return spacing.map((length) => (2 * Math.sqrt(product(spacing))) / (length * 2 ** spacing.length));
}

/**
 * The stiffness of a 2D or 3D grid of isotropic elements, applied from their moduli: one plane of conductivities, or
 * one of bulk and one of shear moduli. Each element's stand at its first node, and all other entries are zero.
 */
export class ElementGrid {
  readonly layout: GridLayout;
  private readonly plan: Address;
  private readonly sweep: ElementSweep;

  /** `scale` is the plane by which a smoother in single precision multiplies the residual. */
  constructor(arena: Arena, layout: GridLayout, slopes: readonly number[], moduli: Address, scale: Address = 0) {
    const { dimension, components, entryBytes, planeBytes, pitch, strides } = layout;
    const [, row, layer] = threeAxes(strides, 0).map((stride) => entryBytes * stride);
    const scratch = dimension === 3 ? arena.doubles(SCRATCH_DOUBLES) : 0;
    this.layout = layout;
    this.plan = arena.integers([...new Int32Array(8), moduli, scale, planeBytes, pitch, row, layer, scratch]);
    heapDoubles().set(slopes, this.plan / 8);
    const physics = components === 1 ? "Conduction" : "Elasticity";
    this.sweep = kernels[`sweep${physics}${dimension as 2 | 3}${entryBytes === 4 ? "Single" : ""}`];
  }

  /** out = A x, in double precision. */
  apply(out: Address, x: Address): void {
    this.sweep(out, x, 0, this.plan);
  }

  /** out = b − A x */
  residual(out: Address, x: Address, b: Address): void {
    this.relax(out, x, b, 0);
  }

  /** out = x + omega · scale · (b − A x), in single precision. */
  relax(out: Address, x: Address, b: Address, omega: number): void {
    heapDoubles()[this.plan / 8 + OMEGA] = omega;
    this.sweep(out, x, b, this.plan);
  }
}
