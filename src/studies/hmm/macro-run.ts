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
} from "../../macro/continuous/steady.ts";
import { ExchangeProblem } from "../../macro/continuous/steady-exchange.ts";
import { checkBoxMemory, type DirectCost, directCost } from "../../macro/direct-cost.ts";
import type { HeatBalance } from "../../macro/exchange.ts";
import { buildMesh } from "../../macro/mesh-spec.ts";
import { periodicMasters } from "../../macro/periodic.ts";
import { withFormulaRegions } from "../../macro/regions.ts";
import { type Discretisation, solverKitOf, timeKit } from "./choices/kits.ts";
import type { Film } from "./film.ts";
import type { HmmCase } from "./schema.ts";
import type { TimedRun } from "./timed-run.ts";

export type { Film };

export interface MacroSolution extends SteadySolution {
  run: MacroRun;
  tensors: Float64Array;
  film?: Film;
  /** Present if there are Robin boundaries, except for a wave. */
  balance?: HeatBalance;
  /** The solver's matrix is not positive definite, so the solution is polluted. */
  unstable?: boolean;
}

/** A solver whose matrix is not that of continuous elements may tell its own cost. */
export type Costed = Discretisation & { cost?: DirectCost };

export interface Watch {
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
  readonly unknowns: number;
  /** Of a 2D part, and otherwise 1. Matrices and loads are per unit of it; the energy norm includes it. */
  readonly thickness: number;
  /** In 3D, the seconds that the solver will take. */
  readonly cost: DirectCost | undefined;
  /** Present for continuous elements in time. */
  readonly timed: TimedRun | undefined;
  private readonly steady: Discretisation["problem"] | undefined;
  private cachedLocator: Locator | undefined;

  constructor(arena: Arena, macro: HmmCase["macro"], mesh: Mesh, kinematics: Kinematics) {
    const chosen: Costed | undefined = solverKitOf(macro)?.discretise?.(arena, macro, mesh, kinematics);
    this.cost = mesh.dimension === 3 ? (chosen?.cost ?? directCost(mesh, kinematics.components)) : undefined;
    this.space = chosen?.space ?? new Space(mesh, kinematics, periodicMasters(mesh, macro.boundary));
    this.unknowns = chosen?.unknowns ?? this.space.size;
    this.points = materialPointsOf(this.space);
    this.loading = chosen?.loading ?? loadingOf(this.space, macro);
    this.wave = macro.time?.scheme === "leapfrog";
    this.thickness = mesh.dimension === 2 ? (macro.thickness ?? 1) : 1;
    if (chosen) this.steady = chosen.problem;
    else if (macro.time) this.timed = new (timeKit().TimedRun)(arena, this, macro, macro.time);
    else this.steady = new (this.loading.exchange ? ExchangeProblem : SteadyProblem)(arena, this.space, this.loading);
  }

  /** The ambient value of the Robin boundaries, or 0. Errors are relative to the rise above it. */
  get level(): number {
    return this.loading.exchange?.level ?? 0;
  }

  get locator(): Locator {
    return (this.cachedLocator ??= new Locator(this.space.mesh));
  }

  solve(tensors: Float64Array, watch: Watch = {}): MacroSolution {
    return this.timed ? this.timed.solve(tensors, watch) : this.finished(this.steady!.solve(tensors), tensors);
  }

  /** Brings in the thickness. */
  finished(solution: SteadySolution & { balance?: HeatBalance }, tensors: Float64Array): MacroSolution {
    const { thickness } = this;
    const heats = Object.entries(solution.balance ?? {}).map(([key, heat]) => [key, heat * thickness]);
    const balance = solution.balance && (Object.fromEntries(heats) as HeatBalance);
    return { ...solution, energy: solution.energy * Math.sqrt(thickness), balance, run: this, tensors };
  }
}
