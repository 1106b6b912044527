// The waves that a multiscale wave is compared with. They run beside it, from one frame of its film to the next.
import { InputError } from "../../../base/errors.ts";
import type { WaveProblem } from "../../../macro/wave/problem.ts";
import { stepsUnder } from "../../../macro/wave/steps.ts";
import type { WaveSystem } from "../../../macro/wave/system.ts";
import { buildMedium } from "../../../micro/medium/build.ts";
import { isAperiodic, type MicroSpec } from "../../../micro/medium/medium.ts";
import type { Mean } from "../../../micro/window/means.ts";
import type { RunContext } from "../../study.ts";
import type { Sites } from "../changing.ts";
import { hasUnitCells, type Material, type Materials, tensorsOfMedium } from "../materials.ts";
import { resolvedTensors } from "../other-solutions.ts";
import type { HmmCase } from "../schema.ts";
import { UNIT_CELL } from "../variations.ts";
import { solveWindows, WindowTable } from "../windows.ts";
import { momentsAtPoints, WaveMaterials } from "./coefficients.ts";
import { resolvedPlan, resolvedWave } from "./resolved.ts";
import { type Reader, readerOf, RunningWave } from "./running.ts";
import { COMPANIONS, type CompanionName } from "./values.ts";

/** In 1D, the unit cell of a formula has at least so many cubic elements, so that its speed is right over a long run. */
const EXACT_ELEMENTS = 32;

export interface Company {
  materials: Materials;
  /** The macro problem, on which all but the resolved wave are solved. */
  problem: WaveProblem;
  /** Of the case's own wave. */
  steps: number;
  /** The points of the cut, and their reader on the macro mesh. */
  cut: number[][];
  read: Reader;
}

export function usedMaterials({ materials, problem }: Pick<Company, "materials" | "problem">): Material[] {
  return Array.from(new Set(materials.ofCells(problem.space.mesh)), (number) => materials.get(number));
}

/** The case with the periodic unit cell as its window. */
export function unitCellCase(document: HmmCase): HmmCase {
  const exact = <Made extends { micro?: MicroSpec; resolution?: number | number[] }>(made: Made): Made => {
    const { micro } = made;
    if (document.dimension > 1 || micro?.kind !== "formula" || micro.nested) return made;
    const [given] = [made.resolution ?? 64].flat();
    const resolution = given * Math.ceil(EXACT_ELEMENTS / given);
    return { ...made, micro: { ...micro, element: "Q3", points: undefined }, resolution };
  };
  return {
    ...exact(document),
    materials: document.materials?.map(exact),
    sampling: UNIT_CELL,
    tolerance: Math.min(document.tolerance, 1e-10),
    // The other threads take their kind of windows from here.
    macro: { ...document.macro, solver: "wave", wave: undefined },
  };
}

/** The tensor that the case gives as the homogenized one. */
function givenTensors(document: HmmCase, { points }: Sites): Float64Array {
  const micro = { kind: "formula" as const, a: document.compare!.tensor, aperiodic: true };
  try {
    return tensorsOfMedium(buildMedium({ ...document, micro, resolution: 1 }), points.coordinates, document.epsilon);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { path: ["compare", "tensor"] }) : error;
  }
}

/** Refuses companions that cannot be had. */
export function checkCompanions(
  company: Pick<Company, "materials" | "problem">,
  names: readonly CompanionName[],
): void {
  const { document } = company.materials;
  const used = usedMaterials(company);
  const given = document.compare?.tensor !== undefined;
  if (given && used.length > 1)
    throw new InputError("One homogenized tensor cannot stand for several materials.", { path: ["compare", "tensor"] });
  if (names.includes("resolved")) resolvedPlan(document, used, company.problem.space.mesh);
  if (!used.some((material) => isAperiodic(material.document.micro))) return;
  if (names.includes("homogenized") && !given) {
    throw new InputError("An aperiodic medium has no unit cell, so give its homogenized tensor.", {
      path: ["compare", "tensor"],
    });
  }
  if (names.includes("boussinesq"))
    throw new InputError("An aperiodic medium has no unit cell, and so no Boussinesq equation.", { path: ["micro"] });
}

/** Finds the systems of the companions that live on the macro mesh. */
class MacroCompanions {
  converged = true;
  private readonly company: Company;
  private readonly context: RunContext;
  private readonly sites: Sites;
  private cells: Promise<WindowTable> | undefined;

  constructor(company: Company, context: RunContext) {
    const { space, points } = company.problem;
    this.company = company;
    this.context = context;
    this.sites = { points, numbers: company.materials.ofPoints(space.mesh, points) };
  }

  async system(name: Exclude<CompanionName, "resolved" | "plain">): Promise<WaveSystem> {
    const { materials, problem } = this.company;
    const { document } = materials;
    const systemOf = (tensors: Float64Array, correction?: Float64Array): WaveSystem =>
      problem.system(problem.gradientForm(tensors), correction && problem.gradientForm(correction));
    if (name === "underResolved") return systemOf(resolvedTensors(materials, this.sites));
    if (name === "homogenized" && document.compare?.tensor !== undefined)
      return systemOf(givenTensors(document, this.sites));
    if (name === "arithmetic" || name === "harmonic") {
      const own = hasUnitCells(usedMaterials(this.company)) ? unitCellCase(document) : document;
      return systemOf((await this.windows(own, `The ${name} mean`, name)).tensors(document.dimension));
    }
    const table = await (this.cells ??= this.windows(unitCellCase(document), "Unit cell"));
    const moments = name === "boussinesq" ? momentsAtPoints(table, this.sites) : undefined;
    return systemOf(
      table.tensors(document.dimension),
      moments?.map((m) => m * document.epsilon ** 2),
    );
  }

  private async windows(document: HmmCase, label: string, mean?: Mean): Promise<WindowTable> {
    const { points, numbers } = this.sites;
    const table = new WindowTable(points, new WaveMaterials(document, this.context.arena), numbers, true, mean);
    await solveWindows(table, this.context, label);
    this.converged &&= table.converged;
    return table;
  }
}

/** It takes the steps of the case's own wave if they are safe, and else a multiple of them, so it lands on every frame. */
export function companionOf(
  name: CompanionName,
  { problem, system }: { problem: WaveProblem; system: WaveSystem },
  company: Company,
): RunningWave {
  const { end, space, scheme } = problem;
  const limit = system.stepLimit(scheme.order);
  try {
    const given = problem === company.problem && company.materials.document.macro.time!.step !== undefined;
    const steps = given && end / company.steps <= limit ? company.steps : stepsUnder(limit, { end }, "", company.steps);
    const read = problem === company.problem ? company.read : readerOf(space.mesh, company.cut);
    return new RunningWave({ ...COMPANIONS[name], problem, system, steps, read });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`For the wave "${COMPANIONS[name].name}", ${error.reason}`, error.place);
  }
}

export type Companions = Partial<Record<CompanionName, RunningWave>>;

/** The named waves at t = 0. Call `shootAt` on each for every time of the film. `converged` is said of their cells. */
export async function companionsOf(
  company: Company,
  names: readonly Exclude<CompanionName, "plain">[],
  context: RunContext,
): Promise<{ waves: Companions; converged: boolean }> {
  const { materials, problem } = company;
  const onMacroMesh = new MacroCompanions(company, context);
  const waves: Companions = {};
  for (const name of names) {
    context.progress({ share: 0, label: `Setting up: ${COMPANIONS[name].name}` });
    const begun = performance.now();
    const posed =
      name === "resolved"
        ? resolvedWave(
            materials,
            resolvedPlan(materials.document, usedMaterials(company), problem.space.mesh),
            context.arena,
          )
        : { problem, system: await onMacroMesh.system(name) };
    waves[name] = companionOf(name, posed, company);
    waves[name].seconds += (performance.now() - begun) / 1000;
  }
  return { waves, converged: onMacroMesh.converged };
}
