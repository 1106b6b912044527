import { extent } from "../../base/arrays.ts";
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
import type { HeatMarch } from "../../macro/continuous/heat.ts";
import { ExchangeProblem } from "../../macro/continuous/steady-exchange.ts";
import { TransientProblem } from "../../macro/continuous/transient.ts";
import { checkBoxMemory, type DirectCost, directCost } from "../../macro/direct-cost.ts";
import type { HeatBalance } from "../../macro/exchange.ts";
import { buildMesh } from "../../macro/mesh-spec.ts";
import { periodicMasters } from "../../macro/periodic.ts";
import { withFormulaRegions } from "../../macro/regions.ts";
import { type Discretisation, solverKitOf } from "./choices/kits.ts";
import { blankFilm, cellModuli, type Film, shoot } from "./film.ts";
import type { HmmCase } from "./schema.ts";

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
  private readonly end: number;
  private readonly problem: Discretisation["problem"] | TransientProblem;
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
    this.end = macro.time?.end ?? 0;
    if (chosen) this.problem = chosen.problem;
    else if (macro.time) this.problem = new TransientProblem(arena, this.space, macro, macro.time);
    else this.problem = new (this.loading.exchange ? ExchangeProblem : SteadyProblem)(arena, this.space, this.loading);
  }

  /** The ambient value of the Robin boundaries, or 0. Errors are relative to the rise above it. */
  get level(): number {
    return this.loading.exchange?.level ?? 0;
  }

  get locator(): Locator {
    return (this.cachedLocator ??= new Locator(this.space.mesh));
  }

  solve(tensors: Float64Array, watch: Watch = {}): MacroSolution {
    const { problem, space, end } = this;
    if (!(problem instanceof TransientProblem)) return this.finished(problem.solve(tensors), tensors);
    const film = blankFilm(problem.prepare(tensors, watch.inStepWith?.steps), end, space.size, watch.inStepWith);
    if (this.wave) return this.solveWave(problem, tensors, film, watch);
    const march = problem.march(film.steps);
    this.record(march, tensors, film, watch);
    while (march.n < film.steps) {
      march.advance();
      this.record(march, tensors, film, watch);
    }
    return this.heatAtEnd(march, tensors, film);
  }

  /** The heat equation with a material that changes. `tensorsAt` is asked for the start, and for the end of each step. */
  async solveChanging(tensorsAt: (t: number) => Promise<Float64Array>, watch: Watch = {}): Promise<MacroSolution> {
    const { space, points, end } = this;
    const problem = this.problem as TransientProblem;
    const { size } = space.kinematics;
    let tensors = await tensorsAt(0);
    const steps = problem.prepare(tensors, watch.inStepWith?.steps);
    const film = blankFilm(steps, end, space.size + size * points.cellStart.length, watch.inStepWith);
    const march = problem.march(steps);
    film.moduli = [];
    this.record(march, tensors, film, watch);
    while (march.n < steps) {
      tensors = await tensorsAt(end * ((march.n + 1) / steps));
      march.advance(problem.stiffnessOf(tensors));
      this.record(march, tensors, film, watch);
    }
    return this.heatAtEnd(march, tensors, film);
  }

  private record(march: HeatMarch, tensors: Float64Array, film: Film, { onStep }: Watch): void {
    const { n, u } = march;
    if (shoot(film, n, u)) film.moduli?.push(cellModuli(this.points.cellStart, tensors, this.space.kinematics.size));
    onStep?.(n / film.steps, () => this.snapshot(march.u.slice(), tensors));
  }

  private heatAtEnd({ u, balance }: HeatMarch, tensors: Float64Array, film: Film): MacroSolution {
    return { ...this.snapshot(u, tensors, balance), film, relativeError: u.every(Number.isFinite) ? 0 : Infinity };
  }

  private solveWave(problem: TransientProblem, tensors: Float64Array, film: Film, { onStep }: Watch): MacroSolution {
    const { steps } = film;
    const energies: number[] = [];
    const u = problem.runWave({
      steps,
      visit: (n, now, energy) => {
        if (shoot(film, n, now) && energy) energies.push(energy());
        onStep?.(n / steps, () => this.snapshot(now.slice(), tensors));
      },
    });
    const [least, greatest] = extent(energies);
    if (greatest > 0) film.energyDrift = (greatest - least) / greatest;
    // Only an unstable run makes the leapfrog energy negative.
    const sound = u.every(Number.isFinite) && !(least < -1e-9 * greatest);
    return { ...this.snapshot(u, tensors), film, relativeError: sound ? 0 : Infinity };
  }

  private snapshot(u: Float64Array, tensors: Float64Array, balance?: HeatBalance): MacroSolution {
    const rise = u.map((value) => value - this.level);
    return this.finished({ u, ...stressesOf(this.space, tensors, rise), relativeError: 0, balance }, tensors);
  }

  /** Brings in the thickness. */
  finished(solution: SteadySolution & { balance?: HeatBalance }, tensors: Float64Array): MacroSolution {
    const { thickness } = this;
    const heats = Object.entries(solution.balance ?? {}).map(([key, heat]) => [key, heat * thickness]);
    const balance = solution.balance && (Object.fromEntries(heats) as HeatBalance);
    return { ...solution, energy: solution.energy * Math.sqrt(thickness), balance, run: this, tensors };
  }
}
