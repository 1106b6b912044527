import { filled, product, range, threeAxes, unflatten } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Layout } from "../../geometry/generators/pattern.ts";
import type { Raster } from "../../geometry/raster.ts";
import { type Law, type Physics, unsymmetricLaw } from "../../materials/laws.ts";
import { phaseExpansion } from "./expansion.ts";
import { placed, placeOfU, slowAxes, valuesAt } from "./grading.ts";
import { forEachRow, type Lattice, pixelsAt } from "./lattice.ts";
import type { Box, Dependence, Medium, Meshable, MicroSpec, Phase, PhasedSpec, PhaseValues } from "./medium.ts";
import {
  degreeOf,
  isFitted,
  type MediumOptions,
  type SampleSummary,
  type SampleTarget,
  type SlowField,
} from "./medium.ts";
import { byPhase, drawingByPhase, layoutOf } from "./phase-layout.ts";
import { lawOf, moduliOf } from "./phase-moduli.ts";
import { layoutWarnings, rasterWarnings } from "./raster-warnings.ts";

/** The phases of a cell's raster: that of a mesh has one more, for what is not meshed. */
export function withUnmeshed({ kind }: Pick<MicroSpec, "kind">, phases: Phase[]): Phase[] {
  return kind === "mesh" ? [...phases, { void: true }] : phases;
}

/** One period of a cell of phases, with one pixel per element, at the slow position `at`. */
export function rasterOf(
  spec: PhasedSpec,
  period: number[],
  size: number[],
  phaseCount: number,
  at?: readonly number[],
): Raster {
  const layout = layoutOf(spec, period, phaseCount, at);
  return byPhase(layout, layout.paint(size));
}

/** The cell at one slow position. Its materials are its grains if it has any, and otherwise its phases. */
interface Snapshot {
  layout: Layout;
  materials: Raster;
  byPhase: Float64Array[];
  byMaterial: Float64Array[];
  /** Made when they are first needed. */
  expansions?: { byPhase: number[][]; byMaterial: number[][] };
}

/** `counts` is the number of elements of each material. */
function summaryOf(moduli: readonly Float64Array[], counts: ArrayLike<number>, elements: number): SampleSummary {
  const solids = moduli.filter((own, material) => own[0] > 0 && counts[material] > 0);
  const over = (pick: (k: number) => number): number[] => range(moduli[0].length).map(pick);
  const present = range(moduli.length).filter((material) => counts[material] > 0);
  return {
    composition: {
      shares: present.map((material) => counts[material] / elements),
      moduli: range(moduli[0].length).map((k) => present.map((material) => moduli[material][k])),
    },
    means: over((k) => moduli.reduce((mean, own, material) => mean + own[k] * (counts[material] / elements), 0)),
    least: over((k) => solids.reduce((least, own) => Math.min(least, own[k]), Infinity)),
    greatest: over((k) => solids.reduce((greatest, own) => Math.max(greatest, own[k]), solids[0]?.[k] ?? 0)),
    hasVoid: moduli.some((own, material) => own[0] === 0 && counts[material] > 0),
  };
}

function writeRow(
  out: Float64Array,
  to: number,
  values: Float64Array,
  materials: Uint8Array,
  from: number,
  columns: Int32Array,
  counts: Int32Array,
): void {
  for (let i = 0; i < columns.length; i++) {
    const material = materials[from + columns[i]];
    out[to + i] = values[material];
    counts[material]++;
  }
}

/** A medium of pixels, each of one phase. It is periodic; if it is graded, x is held fixed within each period. */
export class PhaseMedium implements Medium {
  readonly physics: Physics;
  readonly law: Law;
  readonly period: number[];
  readonly resolution: number[];
  readonly pointsPerElement = 1;
  readonly degree?: number;
  readonly pixelated = true;
  readonly random = false;
  readonly dependence: Dependence[];
  readonly raster?: Raster;
  readonly warnings: string[] = [];
  readonly meshable?: (at: readonly number[]) => Meshable;
  readonly expansionAt: Medium["expansionAt"];
  u?: number;
  private readonly spec: PhasedSpec;
  private readonly listed: Phase[];
  private readonly lattice: Lattice;
  private readonly graded: boolean;
  /** Present unless the geometry is graded. */
  private readonly fixed?: Pick<Snapshot, "layout" | "materials">;
  private last?: Snapshot & { key: string };

  constructor(
    spec: PhasedSpec,
    listed: Phase[],
    physics: Physics,
    period: number[],
    resolution: number[],
    options: MediumOptions = {},
  ) {
    if (listed.length === 0) {
      const cell = spec.kind === "generated" ? "A generated cell" : `A cell of ${spec.kind}`;
      throw new InputError(`${cell} needs a list of phases, such as [{"a":1},{"a":10}].`, { path: ["phases"] });
    }
    const d = physics.dimension;
    this.spec = spec;
    this.listed = listed;
    this.physics = physics;
    this.law = options.unsymmetric ? unsymmetricLaw(d) : lawOf(physics, listed);
    this.period = period;
    this.resolution = resolution;
    this.lattice = { shape: resolution, spacing: period.map((length, axis) => length / resolution[axis]) };
    const drawn = spec.kind === "shapes" || spec.kind === "generated";
    const inGeometry = slowAxes(drawn ? spec : undefined, d, ["micro"]);
    const moving = placeOfU(drawn ? spec : undefined, ["micro"]);
    if (moving) throw new InputError("A phase's properties may depend on u, but not its shape.", { path: moving });
    if (placeOfU(listed)) this.u = options.u ?? 0;
    const inPhases = slowAxes(listed, d, ["phases"]);
    this.dependence = range(d).map((axis) => ({ slow: inGeometry[axis] || inPhases[axis], fast: true, repeats: true }));
    this.graded = this.dependence.some(({ slow }) => slow);
    if (spec.kind === "mesh" || isFitted(spec)) this.meshable = (at) => this.meshableAt(at);
    else if (degreeOf(spec) > 1) this.degree = degreeOf(spec);
    if (physics.kind === "elasticity" && listed.every((phase) => phase.void || phase.alpha !== undefined)) {
      this.expansionAt = (y, at) => {
        const pixels = pixelsAt(this.lattice, y);
        const { data } = this.snapshotAt(at).materials;
        const { byMaterial } = this.expansionsAt(at);
        return range(physics.size).map((row) => y[0].map((_, point) => byMaterial[data[pixels[point]]][row]));
      };
    }
    if (!inGeometry.includes(true)) {
      this.fixed = this.geometryAt(filled(d, 0));
      this.raster = byPhase(this.fixed.layout, this.fixed.materials);
    }
    if (!this.graded && this.u === undefined) this.warnings.push(...this.doubtsAt(filled(d, 0)));
  }

  rasterAt(at: readonly number[]): Raster {
    if (this.raster) return this.raster;
    const { layout, materials } = this.snapshotAt(at);
    return byPhase(layout, materials);
  }

  survey(at: readonly number[]): string[] {
    return this.graded || this.u !== undefined ? this.doubtsAt(at) : [];
  }

  moduliAt(y: readonly Float64Array[], x: readonly Float64Array[]): Float64Array[] {
    const pixels = pixelsAt(this.lattice, y);
    const found = this.law.basis.map(() => new Float64Array(pixels.length));
    for (const points of this.graded ? this.byPeriod(y) : [range(pixels.length)]) {
      const centre = x.map((along) => points.reduce((total, point) => total + along[point], 0) / points.length);
      const { materials, byMaterial } = this.snapshotAt(centre);
      found.forEach((values, k) => {
        for (const point of points) values[point] = byMaterial[materials.data[pixels[point]]][k];
      });
    }
    return found;
  }

  sample(box: Box, slow: SlowField, target: SampleTarget): SampleSummary {
    if (this.graded && slow.slope !== 0) return this.sampleAlongSlope(box, slow, target);
    const { data, starts, strides } = target;
    const { materials, byMaterial } = this.snapshotAt(slow.at);
    const [counts, spare] = [0, 1].map(() => new Int32Array(byMaterial.length));
    starts.forEach(([start], k) => {
      const values = Float64Array.from(byMaterial, (moduli) => moduli[k]);
      forEachRow(this.lattice, box, strides, (from, to, columns) =>
        writeRow(data, start + to, values, materials.data, from, columns, k === 0 ? counts : spare),
      );
    });
    return summaryOf(byMaterial, counts, product(box.cells));
  }

  private sampleAlongSlope(box: Box, { at, slope }: SlowField, { data, starts, strides }: SampleTarget): SampleSummary {
    const { origin, size, cells } = box;
    const places = range(product(cells)).map((element) => unflatten(element, cells));
    const along = (coordinate: (length: number, axis: number) => number): Float64Array[] =>
      cells.map((count, axis) =>
        Float64Array.from(places, (place) => coordinate(((place[axis] + 0.5) * size[axis]) / count, axis)),
      );
    const moduli = this.moduliAt(
      along((length, axis) => origin[axis] + length),
      along((length, axis) => at[axis] + slope * (length - size[axis] / 2)),
    );
    const [, rowStride, layerStride] = threeAxes(strides, 0);
    const byElement = places.map(([i, j = 0, l = 0], element) => {
      starts.forEach(([start], k) => (data[start + i + j * rowStride + l * layerStride] = moduli[k][element]));
      return Float64Array.from(moduli, (values) => values[element]);
    });
    return summaryOf(byElement, filled(places.length, 1), places.length);
  }

  /** The numbers of the points, grouped by the period that they lie in along the graded axes. */
  private byPeriod(y: readonly Float64Array[]): number[][] {
    const axes = range(y.length).filter((axis) => this.dependence[axis].slow);
    const groups = new Map<string, number[]>();
    for (let point = 0; point < y[0].length; point++) {
      const key = axes.map((axis) => Math.floor(y[axis][point] / this.period[axis] + 1e-9)).join();
      if (groups.has(key)) groups.get(key)!.push(point);
      else groups.set(key, [point]);
    }
    return [...groups.values()];
  }

  private geometryAt(x: readonly number[]): Pick<Snapshot, "layout" | "materials"> {
    const layout = layoutOf(this.spec, this.period, this.listed.length, x);
    return { layout, materials: layout.paint(this.resolution) };
  }

  private snapshotAt(at: readonly number[]): Snapshot {
    const { physics, law, u } = this;
    const key = `${this.dependence.map(({ slow }, axis) => (slow ? at[axis] : 0))} ${u}`;
    if (this.last?.key === key) return this.last;
    const take = (): Snapshot => {
      const phases = valuesAt<PhaseValues[]>(withUnmeshed(this.spec, this.listed), at, ["phases"], u);
      const moduli = phases.map((phase, index) => moduliOf(phase, index, physics, law));
      const { layout, materials } = this.fixed ?? this.geometryAt(at);
      const byGrain = layout.grains?.map(({ phase, turn }) => moduliOf(phases[phase], phase, physics, law, turn));
      return { layout, materials, byPhase: moduli, byMaterial: byGrain ?? moduli };
    };
    this.last = { ...(this.graded || u !== undefined ? placed(at, take, u) : take()), key };
    return this.last;
  }

  private expansionsAt(at: readonly number[]): NonNullable<Snapshot["expansions"]> {
    const snapshot = this.snapshotAt(at);
    if (snapshot.expansions) return snapshot.expansions;
    const phases = valuesAt<PhaseValues[]>(withUnmeshed(this.spec, this.listed), at, ["phases"], this.u);
    const ofPhase = (phase: number, turn?: number[]): number[] =>
      phaseExpansion(phases[phase], phase, this.physics, turn);
    const ofPhases = phases.map((_, phase) => ofPhase(phase));
    const ofGrains = snapshot.layout.grains?.map(({ phase, turn }) => ofPhase(phase, turn));
    return (snapshot.expansions = { byPhase: ofPhases, byMaterial: ofGrains ?? ofPhases });
  }

  private meshableAt(at: readonly number[]): Meshable {
    const { spec, period, listed, law } = this;
    const { layout, byPhase: ofPhases, byMaterial } = this.snapshotAt(at);
    const moduli = ofPhases.slice(0, listed.length);
    const expansions = this.expansionAt && this.expansionsAt(at);
    const ofListed = { moduli, expansions: expansions?.byPhase };
    if (spec.kind === "mesh" || spec.kind === "pixels") return { source: spec as Meshable["source"], ...ofListed };
    const directed = !law.isotropic || (expansions && listed.some(({ alpha }) => Array.isArray(alpha)));
    const turned = directed && layout.grains?.some(({ turn }) => turn);
    const drawing = turned ? layout.drawing : drawingByPhase(layout);
    if (!drawing || (spec.kind === "generated" && period.length !== 2)) {
      throw new InputError("Fitted elements need a 2D pattern that is made of shapes. Choose pixels.", {
        path: ["micro", "element"],
      });
    }
    const source = { kind: "shapes" as const, ...drawing, element: spec.element, period, aperiodic: spec.aperiodic };
    return turned
      ? {
          source,
          moduli: byMaterial,
          expansions: expansions?.byMaterial,
          phaseOf: layout.grains!.map(({ phase }) => phase),
        }
      : { source, ...ofListed };
  }

  private doubtsAt(at: readonly number[]): string[] {
    const { spec, physics, period, law } = this;
    const { layout, byPhase: moduli } = this.snapshotAt(at);
    if (this.meshable) return [];
    const phases = withUnmeshed(spec, this.listed);
    const raster = this.rasterAt(at);
    if (raster.data.every((phase) => phases[phase].void)) {
      throw new InputError("The whole cell is void. Give some of it a material.", { path: ["phases"] });
    }
    return [
      ...layoutWarnings(spec, layout, raster, period, at),
      ...rasterWarnings(phases, physics, law, raster, moduli),
    ];
  }
}
