// Macro solvers and micro models other than the plain ones. Their code is fetched only for a case that chooses them.
import type { Kinematics } from "../../../fem/kinematics.ts";
import type { Space } from "../../../fem/space.ts";
import type { Mesh } from "../../../geometry/mesh.ts";
import type { Bounds } from "../../../geometry/polygon.ts";
import type { Arena } from "../../../kernels/heap.ts";
import type { Loading } from "../../../macro/conditions.ts";
import type { SteadySolution } from "../../../macro/continuous/steady.ts";
import type { Medium } from "../../../micro/medium/medium.ts";
import type { LinearMicroModel } from "../../../micro/model.ts";
import type { Addition } from "../../additions.ts";
import type { Result } from "../../result.ts";
import type { Focus, JobHandler, RunContext } from "../../study.ts";
import type { Sites } from "../changing.ts";
import type { Comparisons } from "../comparisons.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { isNonlinear } from "../nonlinear/dependence.ts";
import type { HmmValues } from "../run.ts";
import type { HmmCase } from "../schema.ts";
import type { WindowTable } from "../window-table.ts";
import type { ModelName, SolverName } from "./schema.ts";

export interface Discretisation {
  /** Holds the solution. One that jumps lives on a broken mesh, so that it is read and drawn like any other. */
  space: Space;
  loading: Loading;
  /** Takes a tensor for each material point of `space`. */
  problem: { solve(tensors: Float64Array): SteadySolution };
  /** If they are not the nodal values of `space`. */
  unknowns?: number;
}

export interface Kit {
  /** What the method adds to the result of a solved case. */
  report?(materials: Materials, solution: MacroSolution, context: RunContext): Addition | Promise<Addition>;
}

export interface SolverKit extends Kit {
  /** Takes the place of the whole run, for a method that asks more of its windows than one tensor. */
  solveCase?(document: HmmCase, context: RunContext): Promise<[MacroSolution, Result<HmmValues>]>;
  /** The same for a method whose mesh changes, and which so has no one solution to compare with others. */
  run?(document: HmmCase, context: RunContext): Promise<Result<HmmValues>>;
  /** For the jobs that such a run gives to the pool. */
  createHandler?(document: HmmCase, arena: Arena): JobHandler<never>;
  /** For a material that only this solver can take; nothing for any other. */
  microModel?(document: HmmCase, arena: Arena): { medium: Medium; model: MicroModel } | undefined;
  /** Takes the place of the comparisons, which solve linear problems. */
  compare?(materials: Materials, solution: MacroSolution, context: RunContext): Promise<Comparisons>;
  /** What it adds to an opened window of the material with this number. */
  atWindow?(materials: Materials, number: number, focus: Focus): Addition;
  /** Fills in windows that earlier runs have solved. What it returns is called when the table is full. */
  recallWindows?(table: WindowTable, sites: Sites, context: RunContext): (() => void) | undefined;
  /** Without it, the continuous elements serve. */
  discretise?(arena: Arena, macro: HmmCase["macro"], mesh: Mesh, kinematics: Kinematics): Discretisation;
}

export interface MicroModel extends LinearMicroModel {
  /** The model that solves each window, if this one only approximates it. */
  inFull?: LinearMicroModel;
}

export interface ModelKit extends Kit {
  /** `document` is the case as if this medium filled all of it. `extent` finds the box round the medium's regions. */
  build(arena: Arena, medium: Medium, document: HmmCase, extent: () => Bounds): MicroModel;
  /** Fills in the windows that are better found on this thread, from what they share. The pool solves the rest. */
  fill?(table: WindowTable, context: RunContext): Promise<void>;
  /** The seconds that the model will take besides those of its windows. */
  seconds?(table: WindowTable, threads: number): number;
}

const SOLVERS: Record<Exclude<SolverName, "continuous">, () => Promise<{ kit: SolverKit }>> = {
  wave: () => import("../wave/kit.ts"),
  differences: () => import("../differences/kit.ts"),
  solid: () => import("../solid/kit.ts"),
  fracture: () => import("../fracture/kit.ts"),
  dg: () => import("../dg/kit.ts"),
  nonconforming: () => import("../nonconforming/solver-kit.ts"),
  nonlinear: () => import("../nonlinear/kit.ts"),
};

const MODELS: Record<Exclude<ModelName, "direct">, () => Promise<{ kit: ModelKit }>> = {
  "reduced-basis": () => import("../reduced/kit.ts"),
  nonconforming: () => import("../nonconforming/model-kit.ts"),
};

const solvers = new Map<SolverName, SolverKit>();
const models = new Map<ModelName, ModelKit>();
let inTime: typeof import("../timed-run.ts") | undefined;

/** Refuses choices that do not suit the case, and fetches the code of the others. */
export async function loadKits(document: HmmCase): Promise<void> {
  const { solver = "continuous" } = document.macro;
  const { model = "direct" } = document.sampling;
  if (document.macro.time) inTime ??= await import("../timed-run.ts");
  if (solver === "continuous" && model === "direct" && !isNonlinear(document)) return;
  (await import("./refusals.ts")).checkChoices(document);
  if (solver !== "continuous") solvers.set(solver, (await SOLVERS[solver]()).kit);
  if (model !== "direct") models.set(model, (await MODELS[model]()).kit);
}

function loaded<Name extends string, Own>(kits: Map<Name, Own>, name: Name): Own {
  const kit = kits.get(name);
  if (!kit) throw new Error(`The code for "${name}" has not been loaded.`);
  return kit;
}

export function solverKitOf({ solver = "continuous" }: HmmCase["macro"]): SolverKit | undefined {
  return solver === "continuous" ? undefined : loaded(solvers, solver);
}

export function modelKitOf({ model = "direct" }: HmmCase["sampling"]): ModelKit | undefined {
  return model === "direct" ? undefined : loaded(models, model);
}

export function timeKit(): NonNullable<typeof inTime> {
  if (!inTime) throw new Error("The code for runs in time has not been loaded.");
  return inTime;
}
