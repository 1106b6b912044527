import { product } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { counted } from "../../base/text.ts";
import { type Raster, rasterise, resample } from "../../geometry/raster.ts";
import { halfSides, type Shape, shapeBounds } from "../../geometry/shapes.ts";
import { isotropicLaw, type Law, type Physics } from "../../materials/laws.ts";
import { meshRaster } from "../mesh/given-mesh.ts";
import { rasterWarnings } from "./raster-warnings.ts";
import { forEachRow, type Lattice, pixelsAt } from "./lattice.ts";
import type { Box, Dependence, Medium, Phase, PixelsSpec, SampleSummary, SampleTarget, ShapesSpec } from "./medium.ts";
import { DEFAULT_POISSON_RATIO, type Meshable, type MeshCellSpec, type MicroSpec, type SlowField } from "./medium.ts";

/** A shape is painted once for each period that it spans. */
const MAX_SHAPE_PERIODS = 16;

function moduliOf(phase: Phase, index: number, physics: Physics, law: Law): Float64Array {
  const moduli = new Float64Array(law.basis.length);
  if (phase.void) return moduli;
  const keys = physics.kind === "conduction" ? (["a"] as const) : (["E", "nu"] as const);
  const name = phase.name ? `phase ${index} (${phase.name})` : `phase ${index}`;
  const value = phase[keys[0]];
  if (value === undefined) {
    throw new InputError(`For ${physics.kind}, ${name} needs "${keys[0]}", or must be void.`, {
      path: ["phases", index, keys[0]],
    });
  }
  const objection = law.convert(Float64Array.of(value, phase.nu ?? DEFAULT_POISSON_RATIO), moduli);
  if (!objection) return moduli;
  const advice = value === 0 ? " For a hole, make the phase void." : "";
  throw new InputError(`${objection.problem} in ${name}.${advice}`, {
    path: ["phases", index, keys[objection.parameter]],
  });
}

function checkPhaseIndex(phase: number, phaseCount: number, path: Path): void {
  if (phase < phaseCount) return;
  throw new InputError(`There is no phase ${phase}: "phases" lists ${phaseCount}, numbered from 0.`, { path });
}

function checkShape(shape: Shape, period: readonly number[], path: Path): void {
  if (shape.type === "cylinder" && (period.length < 3 || shape.axis.every((step) => step === 0))) {
    throw new InputError("A cylinder needs a 3D cell, and an axis that is not zero.", { path });
  }
  if ("center" in shape) {
    if (shape.center.length < Math.min(2, period.length)) {
      throw new InputError("The centre needs a coordinate for each axis.", { path: [...path, "center"] });
    }
    if (halfSides(shape).length !== shape.center.length) {
      throw new InputError("The shape needs as many sizes as its centre has coordinates.", { path });
    }
  }
  const { min, max } = shapeBounds(shape);
  if (period.some((length, axis) => max[axis] - min[axis] > MAX_SHAPE_PERIODS * length)) {
    const problem = `The shape spans more than the limit of ${MAX_SHAPE_PERIODS} periods`;
    throw new InputError(`${problem}. Its lengths are in the units of the cell, which is ${period.join(" × ")}.`, {
      path,
    });
  }
  if (period.some((length, axis) => Math.abs(min[axis]) > 1e6 * length)) {
    throw new InputError("The shape lies more than a million periods from the cell.", { path });
  }
}

/** The phases of a cell's raster: that of a mesh has one more, for what is not meshed. */
export function withUnmeshed({ kind }: Pick<MicroSpec, "kind">, phases: Phase[]): Phase[] {
  return kind === "mesh" ? [...phases, { void: true }] : phases;
}

/** One period of a drawing or image, with one pixel per element. */
export function rasterOf(
  spec: ShapesSpec | PixelsSpec | MeshCellSpec,
  period: number[],
  size: number[],
  phaseCount: number,
): Raster {
  if (spec.kind === "mesh") return meshRaster(spec, period, size, phaseCount);
  if (spec.kind === "shapes") {
    checkPhaseIndex(spec.background, phaseCount, ["micro", "background"]);
    spec.shapes.forEach((shape, index) => {
      checkPhaseIndex(shape.phase, phaseCount, ["micro", "shapes", index, "phase"]);
      checkShape(shape, period, ["micro", "shapes", index]);
    });
    return rasterise(size, period, spec.background, spec.shapes);
  }
  if (spec.data.length !== product(spec.size)) {
    const needed = `An image of ${spec.size.join(" × ")} needs ${counted(product(spec.size), "value")}`;
    throw new InputError(`${needed}, but there are ${spec.data.length}.`, { path: ["micro", "data"] });
  }
  const data = new Uint8Array(spec.data.length);
  for (let pixel = 0; pixel < data.length; pixel++) {
    if (spec.data[pixel] >= phaseCount) checkPhaseIndex(spec.data[pixel], phaseCount, ["micro", "data", pixel]);
    data[pixel] = spec.data[pixel];
  }
  const image = { size: spec.size, data };
  return size.every((count, axis) => count === spec.size[axis]) ? image : resample(image, size);
}

/** A periodic medium of pixels, each of one phase. */
export class PhaseMedium implements Medium {
  readonly physics: Physics;
  readonly law: Law;
  readonly period: number[];
  readonly resolution: number[];
  readonly pointsPerElement = 1;
  readonly pixelated = true;
  readonly random = false;
  readonly dependence: Dependence[];
  readonly raster: Raster;
  readonly warnings: string[] = [];
  readonly meshable?: () => Meshable;
  private readonly lattice: Lattice;
  /** By modulus, then phase. */
  private readonly table: Float64Array[];

  constructor(
    spec: ShapesSpec | PixelsSpec | MeshCellSpec,
    listed: Phase[],
    physics: Physics,
    period: number[],
    resolution: number[],
  ) {
    if (listed.length === 0) {
      throw new InputError(`A cell of ${spec.kind} needs a list of phases, such as [{"a":1},{"a":10}].`, {
        path: ["phases"],
      });
    }
    const phases = withUnmeshed(spec, listed);
    this.physics = physics;
    this.law = isotropicLaw(physics);
    this.period = period;
    this.resolution = resolution;
    this.lattice = { shape: resolution, spacing: period.map((length, axis) => length / resolution[axis]) };
    this.dependence = period.map(() => ({ slow: false, fast: true, repeats: true }));
    const byPhase = phases.map((phase, index) => moduliOf(phase, index, physics, this.law));
    this.table = this.law.basis.map((_, k) => Float64Array.from(byPhase, (moduli) => moduli[k]));
    this.raster = rasterOf(spec, period, resolution, listed.length);

    if (spec.kind === "mesh" || (spec.kind === "shapes" && (spec.element ?? "pixels") !== "pixels")) {
      this.meshable = () => ({ source: spec, moduli: byPhase.slice(0, listed.length) });
      return;
    }
    if (this.raster.data.every((phase) => phases[phase].void)) {
      throw new InputError("The whole cell is void. Give some of it a material.", { path: ["phases"] });
    }
    this.warnings.push(...rasterWarnings(spec, phases, physics, this.raster, period, byPhase));
    if (spec.kind === "pixels" && resolution.some((count, axis) => count % spec.size[axis] !== 0)) {
      this.warnings.push(
        `The image of ${spec.size.join(" × ")} pixels is resampled to ${resolution.join(" × ")}, ` +
          "so the results are those of the resampled image.",
      );
    }
  }

  moduliAt(y: readonly Float64Array[]): Float64Array[] {
    const pixels = pixelsAt(this.lattice, y);
    return this.table.map((byPhase) => Float64Array.from(pixels, (pixel) => byPhase[this.raster.data[pixel]]));
  }

  sample(box: Box, _slow: SlowField, { data, starts, strides }: SampleTarget): SampleSummary {
    const { raster, table } = this;
    const counts = new Int32Array(table[0].length);
    table.forEach((byPhase, k) => {
      forEachRow(this.lattice, box, strides, (from, to, columns) => {
        for (let i = 0, at = starts[k][0] + to; i < columns.length; i++, at++) {
          const phase = raster.data[from + columns[i]];
          data[at] = byPhase[phase];
          if (k === 0) counts[phase]++;
        }
      });
    });
    const solids = table.map((byPhase) => byPhase.filter((modulus, phase) => modulus > 0 && counts[phase] > 0));
    const elements = product(box.cells);
    return {
      means: table.map((byPhase) =>
        byPhase.reduce((mean, modulus, phase) => mean + modulus * (counts[phase] / elements), 0),
      ),
      least: solids.map((moduli) => Math.min(...moduli)),
      greatest: solids.map((moduli) => Math.max(0, ...moduli)),
      hasVoid: table[0].some((modulus, phase) => modulus === 0 && counts[phase] > 0),
    };
  }
}
