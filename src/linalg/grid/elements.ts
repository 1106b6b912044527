import { filled, product, threeAxes } from "../../base/arrays.ts";
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import { type Address, type ElementSweep, kernels } from "../../kernels/kernels.ts";
import type { GridLayout } from "./layout.ts";

/** The scratch that a 3D sweep needs. */
const SCRATCH_DOUBLES = 1600;

/** Per axis, the slope of a mode of an element's corners, times the root of its volume. */
export function modalSlopes(spacing: readonly number[]): number[] {
  return spacing.map((length) => (2 * Math.sqrt(product(spacing))) / (length * 2 ** spacing.length));
}

/** The kernels' `ElementPlan`. `scale` is the plane by which a smoother multiplies the residual. */
export function elementPlan(
  arena: Arena,
  layout: GridLayout,
  slopes: readonly number[],
  moduli: Address,
  scale: Address = 0,
): Address {
  const { dimension, entryBytes, planeBytes, pitch, strides } = layout;
  const [, row, layer] = threeAxes(strides, 0).map((stride) => entryBytes * stride);
  const scratch = dimension === 3 ? arena.doubles(SCRATCH_DOUBLES) : 0;
  const plan = arena.integers([...filled(8, 0), moduli, scale, planeBytes, pitch, row, layer, scratch]);
  heapDoubles().set(slopes, plan / 8);
  return plan;
}

/**
 * The stiffness of a 2D or 3D grid of isotropic elements, applied from their moduli: one plane of conductivities, or
 * one of bulk and one of shear moduli. Each element's stand at its first node, and all other entries are zero.
 */
export class ElementGrid {
  private readonly plan: Address;
  private readonly sweep: ElementSweep;

  constructor(arena: Arena, layout: GridLayout, spacing: readonly number[], moduli: Address) {
    this.plan = elementPlan(arena, layout, modalSlopes(spacing), moduli);
    this.sweep = kernels[`sweep${layout.components === 1 ? "Conduction" : "Elasticity"}${layout.dimension as 2 | 3}`];
  }

  /** out = A x */
  apply(out: Address, x: Address): void {
    this.sweep(out, x, 0, this.plan);
  }

  /** out = b − A x */
  residual(out: Address, x: Address, b: Address): void {
    this.sweep(out, x, b, this.plan);
  }
}
