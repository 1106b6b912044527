import { product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { isotropicLaw, type Law, type Physics } from "../../materials/laws.ts";
import { forEachRow, pixelsAt } from "./lattice.ts";
import type { Box, Dependence, Medium, RandomSpec, SampleSummary, SampleTarget, SlowField } from "./medium.ts";
import { DEFAULT_POISSON_RATIO } from "./medium.ts";
import { randomField, type Torus } from "./random-field.ts";

/** Periods after which a random field repeats, by dimension, unless the case or the study needs more. */
export const DEFAULT_EXTENT = [1024, 32, 8];

/** One realisation of a random conductivity or Young's modulus, constant in each element. */
export class RandomMedium implements Medium {
  readonly physics: Physics;
  readonly law: Law;
  readonly period: number[];
  readonly resolution: number[];
  readonly pointsPerElement = 1;
  readonly pixelated = true;
  readonly random = true;
  readonly dependence: Dependence[];
  readonly warnings: string[] = [];
  readonly torus: Torus;
  private readonly draw: () => Float64Array;
  private field: Float64Array | undefined;
  /** The moduli where the field is 1. */
  private readonly unit: Float64Array;

  constructor(spec: RandomSpec, physics: Physics, period: number[], resolution: number[], sample: number) {
    const extent = spec.extent ?? DEFAULT_EXTENT[physics.dimension - 1];
    const shape = resolution.map((count) => 2 ** Math.max(1, Math.ceil(Math.log2(count * extent) - 1e-9)));
    if (product(shape) > LIMITS.pixels) {
      const problem = `A random field of ${shape.join(" × ")} values is past the limit of ${grouped(LIMITS.pixels)}.`;
      throw new InputError(`${problem} Lower the resolution, the largest box or the field's extent.`, {
        path: ["resolution"],
      });
    }
    this.physics = physics;
    this.law = isotropicLaw(physics);
    this.period = period;
    this.resolution = resolution;
    this.dependence = period.map(() => ({ slow: false, fast: true, repeats: false }));
    this.torus = { shape, spacing: period.map((length, axis) => length / resolution[axis]) };
    this.draw = () => randomField(spec, this.torus, sample);
    this.unit = new Float64Array(this.law.basis.length);
    const objection = this.law.convert(Float64Array.of(1, spec.nu ?? DEFAULT_POISSON_RATIO), this.unit);
    if (objection) throw new InputError(`${objection.problem}.`, { path: ["micro", "nu"] });
    if (spec.length < Math.max(...this.torus.spacing) * (1 - 1e-9)) {
      this.warnings.push("The elements are longer than the field's length, so the mesh does not resolve it.");
    }
  }

  get values(): Float64Array {
    return (this.field ??= this.draw());
  }

  sample(box: Box, _slow: SlowField, { data, starts, strides }: SampleTarget): SampleSummary {
    const { values, unit } = this;
    let [total, least, greatest] = [0, Infinity, 0];
    forEachRow(this.torus, box, strides, (from, to, columns) => {
      for (let i = 0; i < columns.length; i++) {
        const value = values[from + columns[i]];
        for (let k = 0; k < unit.length; k++) data[starts[k][0] + to + i] = value * unit[k];
        total += value;
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
    });
    const times = (value: number): number[] => Array.from(unit, (modulus) => modulus * value);
    return { means: times(total / product(box.cells)), least: times(least), greatest: times(greatest), hasVoid: false };
  }

  moduliAt(y: readonly Float64Array[]): Float64Array[] {
    const { values } = this;
    const pixels = pixelsAt(this.torus, y);
    return Array.from(this.unit, (modulus) => Float64Array.from(pixels, (pixel) => modulus * values[pixel]));
  }
}
