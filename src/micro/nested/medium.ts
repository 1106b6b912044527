// A nested material as its first level sees it: the moduli at a point are the tensor of the finer cell there.
import { filled, product, range, stridesOf, threeAxes } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { cubeOf } from "../../geometry/cells.ts";
import { heapDoubles, withArena } from "../../kernels/heap.ts";
import { anisotropicLaw, type Law, type Physics, physicsOf } from "../../materials/laws.ts";
import { mixedUnitsWarning } from "../../materials/units.ts";
import type { MediumSpec } from "../medium/build.ts";
import type { Box, Dependence, Medium, Meshable, PhasedSpec, SampleSummary } from "../medium/medium.ts";
import { degreeOf, isFitted, type SampleTarget, type SlowField } from "../medium/medium.ts";
import { secondsOf, type Tier, tiersWithin, type Variety } from "./cost.ts";
import { DrawnFilling } from "./drawn-filling.ts";
import { axesAt, type Filling } from "./filling.ts";
import { formulaLevels } from "./formula-filling.ts";
import { LevelGrid } from "./grid.ts";
import { NestedModel } from "./model.ts";
import type { Nest } from "./spec.ts";
import { TriangleModel } from "./triangle-model.ts";

/** With the keys of a structure's case that bear on the finer cells. */
type Spec = MediumSpec & { epsilon?: number; sampling?: { reuse: boolean } };

/** The boxes of the first level, for counting the cells within them. */
export interface Boxes extends Pick<Tier, "cells" | "solved"> {
  elements: readonly number[];
  /** That of x over all boxes. */
  slow: Variety;
  /** Whether they all start at y = 0. */
  aligned: boolean;
  at: readonly number[];
}

/** Points that share a coordinate hold it once. */
function compact(values: Float64Array): Float64Array {
  return values.every((value) => value === values[0]) ? values.subarray(0, 1) : values;
}

export class NestedMedium implements Medium {
  readonly physics: Physics;
  readonly law: Law;
  readonly period: number[];
  readonly resolution: number[];
  readonly pointsPerElement: number;
  readonly degree?: number;
  readonly dependence: Dependence[];
  readonly pixelated: boolean;
  readonly random = false;
  readonly warnings: string[];
  readonly raster: Medium["raster"];
  readonly rasterAt: Medium["rasterAt"];
  readonly survey: Medium["survey"];
  readonly meshable: Medium["meshable"];
  readonly nest: Nest;
  readonly filling: Filling;
  /** That of the first level, if it is a grid. */
  readonly element: LevelGrid["element"];
  /** If the material is c(x) times another: c, and that other. */
  factored: { factorAt(x: readonly number[]): number; medium: NestedMedium } | undefined;
  /** The entry of a tensor that each modulus is. */
  readonly entries: number[];

  constructor(spec: Spec, period: number[], resolution: number[], filling: Filling) {
    const { micro } = spec;
    const { size, dimension } = (this.physics = physicsOf(spec));
    const triangles = micro.kind === "formula" && isFitted(micro);
    this.law = anisotropicLaw(size);
    this.entries = range(size).flatMap((i) => range(i + 1).map((j) => i * size + j));
    this.period = period;
    this.resolution = resolution;
    this.filling = filling;
    this.pixelated = filling.pixelated;
    this.pointsPerElement = micro.kind === "formula" && micro.points !== "centre" ? 2 ** dimension : 1;
    this.element = `${triangles ? "P" : "Q"}${degreeOf(micro)}` as LevelGrid["element"];
    this.warnings = [...filling.warnings];
    const [slow, fast] = [axesAt(filling.needs, 0), axesAt(filling.needs, 1)];
    this.dependence = filling.repeats.map((repeats, axis) => ({
      slow: slow.includes(axis),
      fast: fast.includes(axis),
      repeats,
    }));
    if (filling instanceof DrawnFilling) {
      const { drawing } = filling;
      this.raster = drawing.raster;
      this.rasterAt = (at) => drawing.rasterAt(at);
      this.survey = (at) => drawing.survey(at);
      this.meshable = drawing.meshable && ((at) => this.meshableAt(filling, at));
    }
    if (!this.meshable && degreeOf(micro) > 1) this.degree = degreeOf(micro);
    const one = { cells: 1, solved: 1, elements: resolution, slow: () => 1, aligned: true };
    this.nest = {
      model: (...settings) => new NestedModel(this, ...settings),
      onTriangles: triangles ? (...settings) => new TriangleModel(this, ...settings) : undefined,
      finerSeconds: (at) => secondsOf(this.tiersIn({ ...one, at })),
    };
  }

  /** The finer levels of some boxes. */
  tiersIn({ cells, solved, elements, slow, aligned, at }: Boxes): Tier[] {
    const grid = new LevelGrid(elements, this.period, this.element);
    const atCentres = this.pointsPerElement === 1 && !this.nest.onTriangles;
    const inBox: Variety = (axes) =>
      atCentres ? product(axes.map((axis) => elements[axis])) : grid.distinctAlong(axes);
    const varieties = [slow, (axes: readonly number[]) => inBox(axes) * (aligned ? 1 : solved)];
    const points = atCentres ? product(elements) : grid.pointCount;
    return tiersWithin(this.filling, { cells, solved, points, varieties, at });
  }

  /** One row-major tensor per point. */
  tensorsAt(y: readonly Float64Array[], x: readonly Float64Array[]): Float64Array {
    const count = y[0].length;
    const tensors = new Float64Array(count * this.physics.size ** 2);
    const points = { count, variables: [x.map(compact), [...y]], scale: 1 };
    if (count > 0) withArena((arena) => this.filling.write(arena, points, tensors, this.nest.monitor));
    return tensors;
  }

  moduliAt(y: readonly Float64Array[], x: readonly Float64Array[]): Float64Array[] {
    const tensors = this.tensorsAt(y, x);
    return this.entries.map((entry) => y[0].map((_, point) => tensors[point * this.physics.size ** 2 + entry]));
  }

  sample({ origin, size, cells }: Box, { at, slope }: SlowField, target: SampleTarget): SampleSummary {
    const offsets = gaussRule(cubeOf(cells.length), this.pointsPerElement === 1 ? 1 : 2).points;
    const strides = stridesOf(cells);
    const shares = cells.map((count, axis) =>
      new Float64Array(product(cells) * offsets.length).map((_, point) => {
        const index = Math.floor(point / offsets.length / strides[axis]) % count;
        return (index + offsets[point % offsets.length][axis]) / count;
      }),
    );
    const moduli = this.moduliAt(
      shares.map((along, axis) => along.map((share) => origin[axis] + share * size[axis])),
      shares.map((along, axis) => along.map((share) => at[axis] + slope * (share - 0.5) * size[axis])),
    );
    // The finer solves may have grown the kernels' memory, which empties the target's view of it.
    const data = target.data.length > 0 ? target.data : heapDoubles();
    const [nx, ny] = threeAxes(cells);
    const [, rowStride, layerStride] = threeAxes(target.strides, 0);
    const { length } = moduli;
    const [means, least, greatest] = [0, Infinity, -Infinity].map((start) => filled(length, start));
    moduli.forEach((values, k) => {
      for (let point = 0; point < values.length; point++) {
        const element = Math.floor(point / offsets.length);
        const row = Math.floor(element / nx);
        const node = (element % nx) + (row % ny) * rowStride + Math.floor(row / ny) * layerStride;
        data[target.starts[k][point % offsets.length] + node] = values[point];
        means[k] += values[point] / values.length;
        if (moduli[0][point] === 0) continue;
        least[k] = Math.min(least[k], values[point]);
        greatest[k] = Math.max(greatest[k], values[point]);
      }
    });
    const hasVoid = moduli[0].includes(0);
    return {
      means: means.map((mean, k) => (least[k] === greatest[k] && !hasVoid ? least[k] : mean)),
      least,
      greatest: greatest.map((value) => (Number.isFinite(value) ? value : 0)),
      hasVoid,
    };
  }

  /** A mesh of the cell's own takes one tensor for each phase or grain. A forecast, which reads no moduli, solves none. */
  private meshableAt(filling: DrawnFilling, at: readonly number[]): Meshable {
    const drawn = filling.drawing.meshable!(at);
    const site = { variables: [[...at], at.map(() => 0)], scale: 1 };
    const moduliOf = (own: Float64Array, region: number): Float64Array => {
      const branch = filling.branches.find(({ phase }) => phase === (drawn.phaseOf?.[region] ?? region));
      if (!branch) return own;
      const tensor = withArena((arena) => filling.tensorOf(arena, branch, site, drawn.phaseOf && region));
      return Float64Array.from(this.entries, (entry) => tensor[entry]);
    };
    return {
      ...drawn,
      get moduli() {
        return drawn.moduli.map(moduliOf);
      },
    };
  }
}

export function nestedMedium(spec: Spec, period: number[], resolution: number[]): NestedMedium {
  const { micro, phases, epsilon = 0, sampling } = spec;
  const context = { physics: physicsOf(spec), depth: 1, slopes: [epsilon], reuse: sampling?.reuse ?? true };
  const mediumOf = (filling: Filling): NestedMedium => new NestedMedium(spec, period, resolution, filling);
  if (micro.kind === "formula") {
    const { filling, slow } = formulaLevels(micro, period, context);
    const medium = mediumOf(filling);
    medium.factored = slow && { factorAt: slow.factorAt, medium: mediumOf(slow.filling) };
    return medium;
  }
  const filling = new DrawnFilling(micro as PhasedSpec, phases, period, resolution, context);
  const drifting = filling.branches.find(({ cell }) => !cell.anchored);
  if (drifting && filling.drawing.meshable) {
    const problem = "A fitted or given mesh takes one tensor for each phase, so the finer cells must be collocated.";
    throw new InputError(problem, { path: [...drifting.cell.plan.path, "collocated"] });
  }
  const medium = mediumOf(filling);
  const mixed = mixedUnitsWarning(spec);
  if (mixed) medium.warnings.push(mixed);
  return medium;
}
