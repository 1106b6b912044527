import { product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { cubeOf } from "../../geometry/cells.ts";
import { isotropicLaw, type Law, type Physics } from "../../materials/laws.ts";
import { forEachRow, pixelsAt } from "./lattice.ts";
import type { Box, Dependence, Medium, SampleSummary, SampleTarget, SlowField } from "./medium.ts";
import { DEFAULT_POISSON_RATIO } from "./medium.ts";
import { ellipseTorus, type FieldSpec, semiAxesOf } from "./random-ellipse.ts";
import { randomField, type Torus } from "./random-field.ts";

/** Periods after which a random field repeats, by dimension, unless the case or the study needs more. */
export const DEFAULT_EXTENT = [1024, 32, 8];

/**
 * One realisation of a random conductivity or Young's modulus, constant in each element; the field of a
 * moving ellipse has a lattice of its own, and is taken at the Gauss points.
 */
export class RandomMedium implements Medium {
  readonly physics: Physics;
  readonly law: Law;
  readonly period: number[];
  readonly resolution: number[];
  readonly pointsPerElement: number;
  readonly pixelated: boolean;
  readonly random = true;
  readonly dependence: Dependence[];
  readonly warnings: string[] = [];
  readonly torus: Torus;
  /** Periods after which it repeats, by axis. */
  readonly extent: number[];
  private readonly offsets: number[][];
  private readonly draw: () => Float64Array;
  private field: Float64Array | undefined;
  /** The moduli where the field is 1. */
  private readonly unit: Float64Array;

  constructor(spec: FieldSpec, physics: Physics, period: number[], resolution: number[], sample: number) {
    const extent = spec.extent ?? DEFAULT_EXTENT[physics.dimension - 1];
    const semiAxes = semiAxesOf(spec, physics.dimension);
    const elements = period.map((length, axis) => length / resolution[axis]);
    this.torus = semiAxes
      ? ellipseTorus(semiAxes, period, spec.extent)
      : {
          shape: resolution.map((count) => 2 ** Math.max(1, Math.ceil(Math.log2(count * extent) - 1e-9))),
          spacing: elements,
        };
    const { shape, spacing } = this.torus;
    if (product(shape) > LIMITS.pixels) {
      const problem = `A random field of ${shape.join(" × ")} values is past the limit of ${grouped(LIMITS.pixels)}.`;
      if (semiAxes)
        throw new InputError(`${problem} Widen the ellipse, or lower the extent.`, { path: ["micro", "ellipse"] });
      throw new InputError(`${problem} Lower the resolution, the largest box or the field's extent.`, {
        path: ["resolution"],
      });
    }
    this.physics = physics;
    this.law = isotropicLaw(physics);
    this.period = period;
    this.resolution = resolution;
    this.dependence = period.map(() => ({ slow: false, fast: true, repeats: false }));
    this.extent = shape.map((count, axis) => (count * spacing[axis]) / period[axis]);
    this.pixelated = !semiAxes;
    this.offsets = gaussRule(cubeOf(physics.dimension), semiAxes ? 2 : 1).points;
    this.pointsPerElement = this.offsets.length;
    this.draw = () => randomField(spec, this.torus, sample);
    this.unit = new Float64Array(this.law.basis.length);
    const objection = this.law.convert(Float64Array.of(1, spec.nu ?? DEFAULT_POISSON_RATIO), this.unit);
    if (objection) throw new InputError(`${objection.problem}.`, { path: ["micro", "nu"] });
    if (elements.some((side, axis) => (semiAxes?.[axis] ?? spec.length) < side * (1 - 1e-9))) {
      this.warnings.push("The elements are longer than the field's length, so the mesh does not resolve it.");
    }
  }

  get values(): Float64Array {
    return (this.field ??= this.draw());
  }

  sample(box: Box, _slow: SlowField, { data, starts, strides }: SampleTarget): SampleSummary {
    const { values, unit } = this;
    let [total, least, greatest] = [0, Infinity, 0];
    this.offsets.forEach((offset, q) => {
      const origin = box.origin.map((start, axis) => start + ((offset[axis] - 0.5) * box.size[axis]) / box.cells[axis]);
      forEachRow(this.torus, { ...box, origin }, strides, (from, to, columns) => {
        for (let i = 0; i < columns.length; i++) {
          const value = values[from + columns[i]];
          for (let k = 0; k < unit.length; k++) data[starts[k][q] + to + i] = value * unit[k];
          total += value;
          least = Math.min(least, value);
          greatest = Math.max(greatest, value);
        }
      });
    });
    const mean = total / (product(box.cells) * this.pointsPerElement);
    const times = (value: number): number[] => Array.from(unit, (modulus) => modulus * value);
    return { means: times(mean), least: times(least), greatest: times(greatest), hasVoid: false };
  }

  moduliAt(y: readonly Float64Array[]): Float64Array[] {
    const { values } = this;
    const pixels = pixelsAt(this.torus, y);
    return Array.from(this.unit, (modulus) => Float64Array.from(pixels, (pixel) => modulus * values[pixel]));
  }
}
