// The macro problem of a case solved again: with other tensors, other windows or a finer mesh.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { nearestStiffnessPoint } from "../../fem/locate.ts";
import { refined } from "../../macro/mesh-spec.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import type { MicroSpec } from "../../micro/medium/medium.ts";
import { halvedMesh } from "../../micro/mesh/given-mesh.ts";
import type { Mean } from "../../micro/window/means.ts";
import type { RunContext } from "../study.ts";
import {
  changingMaterials,
  chosenSites,
  placeTensors,
  type Sites,
  solveInTime,
  type TensorSource,
} from "./changing.ts";
import { MacroRun, type MacroSolution, meshOfCase } from "./macro-run.ts";
import { hasUnitCells, type Material, type Materials, tensorsOfMedium } from "./materials.ts";
import { atMoment } from "./moment.ts";
import type { HmmCase } from "./schema.ts";
import { fromWindows } from "./windows.ts";

export { type Distance, distanceTo } from "./distance.ts";

type Sampling = HmmCase["sampling"];

export const UNIT_CELL: Sampling = { size: 1, method: { kind: "periodic" }, frozen: true, aligned: true, reuse: true };

export class Variations {
  /** False once any of them has not converged. */
  converged = true;
  readonly document: HmmCase;
  readonly solution: MacroSolution;
  readonly used: Material[];
  readonly materials: Materials;
  private readonly context: RunContext;

  constructor(materials: Materials, solution: MacroSolution, context: RunContext) {
    this.materials = materials;
    this.document = materials.document;
    this.solution = solution;
    this.context = context;
    this.used = Array.from(new Set(materials.ofCells(solution.run.space.mesh)), (number) => materials.get(number));
  }

  runOn(factor: number, changes: Partial<HmmCase["macro"]> = {}): MacroRun {
    const { document } = this;
    const macro = { ...document.macro, ...changes };
    const finer = meshOfCase({ ...document, macro: { ...macro, mesh: refined(macro.mesh, factor) } });
    return new MacroRun(this.context.arena, macro, finer, this.solution.run.space.kinematics);
  }

  /** The case's own solution with twice the steps in time. */
  withHalvedSteps(): Promise<MacroSolution> {
    const { macro } = this.document;
    const { run, film, tensors } = this.solution;
    const { mesh, kinematics } = run.space;
    const time = { ...macro.time!, step: macro.time!.end / (2 * film!.steps) };
    const finer = new MacroRun(this.context.arena, { ...macro, time }, mesh, kinematics);
    const label = "Shorter steps";
    const sites = { points: run.points, numbers: this.materials.ofPoints(mesh, run.points) };
    return solveInTime(
      finer,
      this.document,
      { source: this.windows(label), sites, label, atEnd: tensors },
      this.context,
    );
  }

  /** With the tensors that `source` makes of the materials, at every step if those change in time. */
  async solveWith(
    run: MacroRun,
    source: TensorSource,
    label: string,
    materials = this.materials,
    sites: Sites = { points: run.points, numbers: materials.ofPoints(run.space.mesh, run.points) },
  ): Promise<MacroSolution> {
    const { context, solution } = this;
    const course = { source, sites, label, atEnd: await source(materials, sites, context), inStepWith: solution.film };
    const other = await solveInTime(run, materials.document, course, context);
    if (other.unstable && !solution.unstable) {
      const problem = `The penalty holds the solution, but is too small for what it is compared with (${label.toLowerCase()}).`;
      throw new InputError(`${problem} Raise it, or use the safe one.`, { path: ["macro", "dg"] });
    }
    this.converged &&= other.relativeError < 1e-5;
    return other;
  }

  /** With other windows, whose elements may be halved, or with a mean over them. */
  withWindows(run: MacroRun, sampling: Sampling, label: string, halve = false, mean?: Mean): Promise<MacroSolution> {
    const { document, materials } = this;
    const { interpolate: interpolated, interpolateWithin } = document.sampling;
    const ofPoints = materials.ofPoints(run.space.mesh, run.points);
    const resolutionOf = (number: number): number[] | undefined =>
      ofPoints.includes(number)
        ? materials.get(number).medium.resolution.map((count) => (halve ? 2 * count : count))
        : undefined;
    const microOf = (micro: MicroSpec): MicroSpec => (halve && micro.kind === "mesh" ? halvedMesh(micro) : micro);
    // The unit cell has the elements of the windows, so that the two differ by their sampling alone.
    const elements = document.sampling.model === "nonconforming" && !mean && { model: document.sampling.model };
    const varied: HmmCase = {
      ...document,
      micro: microOf(document.micro),
      resolution: resolutionOf(0),
      materials: document.materials?.map((entry, index) => ({
        ...entry,
        micro: entry.micro && microOf(entry.micro),
        resolution: resolutionOf(index + 1),
      })),
      sampling: { ...sampling, ...elements, reuse: true, interpolate: interpolated, interpolateWithin },
      tolerance: sampling === UNIT_CELL ? Math.min(document.tolerance, 1e-10) : document.tolerance,
    };
    return this.solveWith(run, this.windows(label, mean), label, materials.with(varied));
  }

  /** With a mean of each material over its unit cell, or if some material has none, over the case's windows. */
  withMean(mean: Mean): Promise<MacroSolution> {
    const { elements: _elements, ...own } = this.document.sampling;
    const sampling = hasUnitCells(this.used) ? UNIT_CELL : own;
    return this.withWindows(this.solution.run, sampling, `The ${mean} mean`, false, mean);
  }

  /** With the tensor of the unit cell, or the one that the case gives. */
  async homogenizedOn(run: MacroRun): Promise<MacroSolution> {
    const { document } = this;
    const { tensor } = document.compare!;
    if (tensor === undefined) return this.withWindows(run, UNIT_CELL, "Unit cell");
    const law = document.physics === "conduction" ? { a: tensor } : { C: Array.isArray(tensor) ? tensor : [[tensor]] };
    const micro = { kind: "formula" as const, ...law, aperiodic: true };
    const source: TensorSource = (materials, { points }) => {
      const medium = buildMedium(atMoment(materials.document, document.macro.time?.end ?? 0));
      return tensorsOfMedium(medium, points.coordinates, document.epsilon);
    };
    try {
      const given = this.materials.with({ micro, resolution: 1, materials: undefined });
      return await this.solveWith(run, source, "Homogenized solution", given);
    } catch (error) {
      throw error instanceof InputError && error.place.path?.[0] === "micro"
        ? new InputError(error.reason, { path: ["compare", "tensor"] })
        : error;
    }
  }

  /**
   * On another mesh, each point with the tensor of the case's own window nearest to it. A material that varies with x is
   * sampled anew, since how well the mesh follows it is part of the mesh's error.
   */
  withOwnTensors(run: MacroRun): Promise<MacroSolution> {
    const { materials, document } = this;
    const { run: own, tensors } = this.solution;
    const { dimension, size } = run.space.kinematics;
    let source = 0;
    const nearest = range(run.points.count).map((point) => {
      // A point just outside a coarser mesh of a curved part takes after the one before it.
      const place = own.locator.locate([
        ...run.points.coordinates.subarray(point * dimension, (point + 1) * dimension),
      ]);
      if (place) source = own.points.cellStart[place.cell] + nearestStiffnessPoint(place.type, place.xi);
      return source;
    });
    const numbers = materials.ofPoints(own.space.mesh, own.points);
    const sites = chosenSites({ points: own.points, numbers }, nearest);
    const graded = range(nearest.length).filter((point) =>
      materials.get(sites.numbers[point]).medium.dependence.some(({ slow }) => slow),
    );
    for (const point of graded) {
      const start = point * dimension;
      sites.points.coordinates.set(run.points.coordinates.subarray(start, start + dimension), start);
    }
    const label = "Finer mesh";
    const carried: TensorSource = async (_materials, _sites, context) => {
      const kept = new Float64Array(nearest.length * size ** 2).map(
        (_, at) => tensors[nearest[Math.floor(at / size ** 2)] * size ** 2 + (at % size ** 2)],
      );
      if (graded.length === 0) return kept;
      return placeTensors(kept, graded, await this.windows(label)(materials, chosenSites(sites, graded), context));
    };
    const found = changingMaterials(document, numbers).length > 0 ? this.windows(label) : carried;
    return this.solveWith(run, found, label, materials, sites);
  }

  private windows(label: string, mean?: Mean): TensorSource {
    return fromWindows(label, (table) => (this.converged &&= table.converged), mean);
  }
}
