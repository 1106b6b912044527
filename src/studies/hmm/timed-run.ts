import { extent } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { HeatMarch } from "../../macro/continuous/heat.ts";
import { stressesOf } from "../../macro/continuous/steady.ts";
import { type TimeSpec, TransientProblem } from "../../macro/continuous/transient.ts";
import type { HeatBalance } from "../../macro/exchange.ts";
import { blankFilm, cellModuli, type Film, shoot } from "./film.ts";
import type { MacroRun, MacroSolution, Watch } from "./macro-run.ts";
import type { HmmCase } from "./schema.ts";

/** Steps heat or a wave on continuous elements, and films it. */
export class TimedRun {
  private readonly run: MacroRun;
  private readonly problem: TransientProblem;
  private readonly end: number;

  constructor(arena: Arena, run: MacroRun, macro: HmmCase["macro"], time: TimeSpec) {
    this.run = run;
    this.problem = new TransientProblem(arena, run.space, macro, time);
    this.end = time.end;
  }

  solve(tensors: Float64Array, watch: Watch = {}): MacroSolution {
    const { problem, end } = this;
    const { space, wave } = this.run;
    const film = blankFilm(problem.prepare(tensors, watch.inStepWith?.steps), end, space.size, watch.inStepWith);
    if (wave) return this.solveWave(tensors, film, watch);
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
    const { problem, end } = this;
    const { space, points } = this.run;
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
    if (shoot(film, n, u))
      film.moduli?.push(cellModuli(this.run.points.cellStart, tensors, this.run.space.kinematics.size));
    onStep?.(n / film.steps, () => this.snapshot(march.u.slice(), tensors));
  }

  private heatAtEnd({ u, balance }: HeatMarch, tensors: Float64Array, film: Film): MacroSolution {
    return { ...this.snapshot(u, tensors, balance), film, relativeError: u.every(Number.isFinite) ? 0 : Infinity };
  }

  private solveWave(tensors: Float64Array, film: Film, { onStep }: Watch): MacroSolution {
    const { steps } = film;
    const energies: number[] = [];
    const u = this.problem.runWave({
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
    const rise = u.map((value) => value - this.run.level);
    return this.run.finished({ u, ...stressesOf(this.run.space, tensors, rise), relativeError: 0, balance }, tensors);
  }
}
