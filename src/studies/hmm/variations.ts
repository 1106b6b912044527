// The macro problem of a case solved again: with other tensors, other windows or a finer mesh.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { interpolate, nearestStiffnessPoint } from "../../fem/locate.ts";
import { nodeAt, nodeCountOf } from "../../geometry/mesh.ts";
import { normsOf } from "../../macro/continuous/errors.ts";
import { refined } from "../../macro/mesh-spec.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import { isAperiodic, type MicroSpec } from "../../micro/medium/medium.ts";
import { halvedMesh } from "../../micro/mesh/given-mesh.ts";
import type { RunContext } from "../study.ts";
import { MacroRun, type MacroSolution, meshOfCase } from "./macro-run.ts";
import { type Material, Materials, tensorsOfMedium } from "./materials.ts";
import type { HmmCase } from "./schema.ts";
import { solveWindows, WindowTable } from "./windows.ts";

type Sampling = HmmCase["sampling"];

export const UNIT_CELL: Sampling = { size: 1, method: { kind: "periodic" }, frozen: true, aligned: true, reuse: true };

/** Relative to the other solution, in L² and the H¹ seminorm; and the L² distance itself. */
export interface Distance {
  L2: number;
  H1: number;
  absoluteL2: number;
}

/** Measured on the mesh of `other`, which is the finer if they differ. */
export function distanceTo(solution: MacroSolution, other: MacroSolution): Distance {
  const { space } = other.run;
  const { components } = space.kinematics;
  const own = solution.run === other.run ? solution.u : other.u.slice();
  for (let node = 0; solution.run !== other.run && node < nodeCountOf(space.mesh); node++) {
    // A finer mesh of a curved part has nodes just outside the coarser one; those count as agreeing.
    const location = solution.run.locator.locate(nodeAt(space.mesh, node));
    if (location) own.set(interpolate(location, solution.u, components), node * components);
  }
  const [gap, size] = [own.map((value, i) => value - other.u[i]), other.u].map((u) => normsOf(space, u));
  return { L2: gap.L2 / (size.L2 || 1), H1: gap.H1 / (size.H1 || 1), absoluteL2: gap.L2 };
}

export function hasUnitCells(used: readonly Material[]): boolean {
  return used.every(({ document }) => !isAperiodic(document.micro));
}

export class Variations {
  /** False once any of them has not converged. */
  converged = true;
  readonly document: HmmCase;
  readonly solution: MacroSolution;
  readonly used: Material[];
  private readonly materials: Materials;
  private readonly context: RunContext;

  constructor(materials: Materials, solution: MacroSolution, context: RunContext) {
    this.materials = materials;
    this.document = materials.document;
    this.solution = solution;
    this.context = context;
    this.used = Array.from(new Set(materials.ofCells(solution.run.space.mesh)), (number) => materials.get(number));
  }

  runOn(factor: number, element = this.document.macro.element): MacroRun {
    const { document } = this;
    const { macro } = document;
    const finer = meshOfCase({ ...document, macro: { ...macro, mesh: refined(macro.mesh, factor), element } });
    return new MacroRun(this.context.arena, macro, finer, this.solution.run.space.kinematics);
  }

  solveOn(run: MacroRun, tensors: Float64Array, label: string): MacroSolution {
    const other = run.solve(tensors, {
      inStepWith: this.solution.film,
      onStep: (share) => this.context.progress({ share, label }),
    });
    this.converged &&= other.relativeError < 1e-5;
    return other;
  }

  /** With other windows, whose elements may be halved. */
  async withWindows(run: MacroRun, sampling: Sampling, label: string, halve = false): Promise<MacroSolution> {
    const { document, materials, context } = this;
    const ofPoints = materials.ofPoints(run.space.mesh, run.points);
    const resolutionOf = (number: number): number[] | undefined =>
      ofPoints.includes(number)
        ? materials.get(number).medium.resolution.map((count) => (halve ? 2 * count : count))
        : undefined;
    const microOf = (micro: MicroSpec): MicroSpec => (halve && micro.kind === "mesh" ? halvedMesh(micro) : micro);
    const varied: HmmCase = {
      ...document,
      micro: microOf(document.micro),
      resolution: resolutionOf(0),
      materials: document.materials?.map((entry, index) => ({
        ...entry,
        micro: entry.micro && microOf(entry.micro),
        resolution: resolutionOf(index + 1),
      })),
      sampling,
      tolerance: sampling === UNIT_CELL ? Math.min(document.tolerance, 1e-10) : document.tolerance,
    };
    const table = new WindowTable(run.points, new Materials(varied, context.arena), ofPoints, true);
    await solveWindows(table, context, label);
    this.converged &&= table.converged;
    return this.solveOn(run, table.tensors(run.space.kinematics.size), label);
  }

  /** With the tensor of the unit cell, or the one that the case gives. */
  async homogenizedOn(run: MacroRun): Promise<MacroSolution> {
    const { document } = this;
    const { tensor } = document.compare!;
    if (tensor === undefined) return this.withWindows(run, UNIT_CELL, "Unit cell");
    try {
      const given = buildMedium({ ...document, resolution: 1, micro: { kind: "formula", a: tensor, aperiodic: true } });
      return this.solveOn(
        run,
        tensorsOfMedium(given, run.points.coordinates, document.epsilon),
        "Homogenized solution",
      );
    } catch (error) {
      throw error instanceof InputError && error.place.path?.[0] === "micro"
        ? new InputError(error.reason, { path: ["compare", "tensor"] })
        : error;
    }
  }

  /** On another mesh, each point with the tensor of the case's own window nearest to it. */
  withOwnTensors(run: MacroRun): MacroSolution {
    const { run: own, tensors } = this.solution;
    const { dimension, size } = run.space.kinematics;
    const carried = new Float64Array(run.points.count * size * size);
    let source = 0;
    for (const point of range(run.points.count)) {
      // A point just outside a coarser mesh of a curved part takes after the one before it.
      const place = own.locator.locate([
        ...run.points.coordinates.subarray(point * dimension, (point + 1) * dimension),
      ]);
      if (place) source = own.points.cellStart[place.cell] + nearestStiffnessPoint(place.type, place.xi);
      carried.set(tensors.subarray(source * size * size, (source + 1) * size * size), point * size * size);
    }
    return this.solveOn(run, carried, "Finer mesh");
  }
}
