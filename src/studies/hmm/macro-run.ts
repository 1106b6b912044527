import { extent, range } from "../../base/arrays.ts";
import { type Kinematics, kinematicsOf } from "../../fem/kinematics.ts";
import { Locator } from "../../fem/locate.ts";
import { Space } from "../../fem/space.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import { type Loading, loadingOf } from "../../macro/conditions.ts";
import {
  type MaterialPoints,
  materialPointsOf,
  SteadyProblem,
  type SteadySolution,
  stressesOf,
} from "../../macro/continuous/steady.ts";
import { TransientProblem } from "../../macro/continuous/transient.ts";
import { checkBoxMemory, directCost } from "../../macro/direct-cost.ts";
import { buildMesh } from "../../macro/mesh-spec.ts";
import { periodicMasters } from "../../macro/periodic.ts";
import { withFormulaRegions } from "../../macro/regions.ts";
import type { HmmCase } from "./schema.ts";

const MAX_FRAMES = 120;
/** Numbers kept over all frames, however long the run. */
const FRAME_BUDGET = 1e7;

/** The solution at some of the steps of a run in time. */
export interface Film {
  steps: number;
  /** The step and the time of each frame. */
  at: number[];
  times: number[];
  frames: Float32Array[];
  /** For a wave: by what share its discrete energy varied. Without loads that is rounding. */
  energyDrift?: number;
}

export interface MacroSolution extends SteadySolution {
  run: MacroRun;
  tensors: Float64Array;
  film?: Film;
}

interface Watch {
  /** Takes its frames at the same times as this film. */
  inStepWith?: Film;
  onStep?: (share: number, sofar: () => MacroSolution) => void;
}

/** The mesh of a case, with all its regions. */
export function meshOfCase({ macro, dimension, physics }: HmmCase): Mesh {
  checkBoxMemory(macro.mesh, kinematicsOf(physics, dimension).components);
  return withFormulaRegions(buildMesh(macro.mesh, dimension, macro.element), macro.regions);
}

/** The macro problem of a case on one mesh, steady or in time, ready for any tensors. */
export class MacroRun {
  readonly space: Space;
  readonly points: MaterialPoints;
  readonly loading: Loading;
  readonly wave: boolean;
  /** Of a 2D part, and otherwise 1. Matrices and loads are per unit of it; the energy norm includes it. */
  readonly thickness: number;
  /** In 3D, the seconds that the solver will take. */
  readonly cost: ReturnType<typeof directCost> | undefined;
  private readonly end: number;
  private readonly problem: SteadyProblem | TransientProblem;
  private cachedLocator: Locator | undefined;

  constructor(arena: Arena, macro: HmmCase["macro"], mesh: Mesh, kinematics: Kinematics) {
    this.cost = mesh.dimension === 3 ? directCost(mesh, kinematics.components) : undefined;
    this.space = new Space(mesh, kinematics, periodicMasters(mesh, macro.boundary));
    this.points = materialPointsOf(this.space);
    this.loading = loadingOf(this.space, macro);
    this.wave = macro.time?.scheme === "leapfrog";
    this.thickness = mesh.dimension === 2 ? (macro.thickness ?? 1) : 1;
    this.end = macro.time?.end ?? 0;
    this.problem = macro.time
      ? new TransientProblem(arena, this.space, macro, macro.time)
      : new SteadyProblem(arena, this.space, this.loading);
  }

  get locator(): Locator {
    return (this.cachedLocator ??= new Locator(this.space.mesh));
  }

  solve(tensors: Float64Array, watch: Watch = {}): MacroSolution {
    const solution = this.solvePerThickness(tensors, watch);
    return { ...solution, energy: solution.energy * Math.sqrt(this.thickness) };
  }

  private solvePerThickness(tensors: Float64Array, { inStepWith, onStep }: Watch): MacroSolution {
    const { problem, space, end } = this;
    if (problem instanceof SteadyProblem) return { ...problem.solve(tensors), run: this, tensors };

    const steps = problem.prepare(tensors, inStepWith?.steps);
    const count = Math.max(1, Math.min(steps, MAX_FRAMES, Math.floor(FRAME_BUDGET / space.size)));
    const at =
      inStepWith?.at.map((step) => (step * steps) / inStepWith.steps) ??
      range(count + 1).map((frame) => Math.round((frame * steps) / count));
    const film: Film = { steps, at, times: at.map((step) => (step * end) / steps), frames: [] };
    const energies: number[] = [];
    const solutionOf = (u: Float64Array): MacroSolution => ({
      u,
      ...stressesOf(space, tensors, u),
      relativeError: 0,
      run: this,
      tensors,
    });
    const u = problem.run({
      steps,
      visit(n, now, energy) {
        if (n === at[film.frames.length]) {
          film.frames.push(Float32Array.from(now));
          if (energy) energies.push(energy());
        }
        onStep?.(n / steps, () => solutionOf(now.slice()));
      },
    });
    const [least, greatest] = extent(energies);
    if (greatest > 0) film.energyDrift = (greatest - least) / greatest;
    // Only an unstable run makes the leapfrog energy negative.
    const sound = u.every(Number.isFinite) && !(least < -1e-9 * greatest);
    return { ...solutionOf(u), film, relativeError: sound ? 0 : Infinity };
  }
}
