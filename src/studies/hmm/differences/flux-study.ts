// The error of the flux at one point, against the size of the box and against ε (Engquist et al. 2011, §4.4).
import { sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { subscript } from "../../../base/text.ts";
import type { PeriodicCell } from "../../../micro/bloch/cell.ts";
import type { Addition } from "../../additions.ts";
import type { Plot, Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { fluxTaken } from "./fluxes.ts";
import type { MicroJob, MicroProblems } from "./micro-jobs.ts";
import { PATH, type Settings } from "./settings.ts";

const SIZES = [2, 2.5, 3, 4, 5, 6.5, 8, 10, 13, 16, 20];
const KERNELS = [
  [1, -1],
  [3, 3],
  [9, 9],
  [19, 19],
];
/** As shares of the line's length. */
const PERIODS = [0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001];
const POWERS = [1, 2, 3];
const FLOOR = 1e-12;

function kernelName({ p, q }: MicroJob): string {
  return p < 2 && q < 0 ? "Plain mean" : `p = ${p}, q = ${q}`;
}

export class FluxStudy {
  private readonly problems: MicroProblems;
  private readonly settings: Settings;
  /** By kernel, then size. x is frozen, so that the limit is known. */
  private readonly bySize: MicroJob[][] = [];
  private readonly byPeriod: MicroJob[] = [];

  constructor(problems: MicroProblems, settings: Settings, shown: MicroJob, length: number) {
    this.problems = problems;
    this.settings = settings;
    const asked = (["againstSize", "againstPeriod"] as const).find((key) => settings[key]);
    if (asked && !problems.using(shown, ({ hasCell, plain }) => hasCell && !plain))
      throw new InputError("The error of the flux is known only where the medium has a unit cell.", {
        path: [...PATH, asked],
      });
    const cubic = { ...shown, degree: 3 as const };
    if (settings.againstSize) {
      const own = KERNELS.some(([p, q]) => p === shown.p && q === shown.q) ? [] : [[shown.p, shown.q]];
      const tauOf = (eta: number): number | undefined => shown.tau && (shown.tau * eta) / shown.eta;
      this.bySize = [...KERNELS, ...own].map(([p, q]) =>
        SIZES.map((eta) => ({ ...cubic, p, q, eta, tau: tauOf(eta), frozen: true })),
      );
    }
    if (!settings.againstPeriod) return;
    const unit = problems.using(shown, (medium) => medium.periodOf(1));
    this.byPeriod = PERIODS.map((share) => ({ ...cubic, epsilon: (share * length) / unit })).filter((job) =>
      this.fits(job),
    );
  }

  updatesAhead(threads: number): number {
    return sum([...this.bySize.flat(), ...this.byPeriod].map((job) => this.problems.updatesOf(job))) / threads;
  }

  async run(cell: PeriodicCell, context: RunContext): Promise<Addition> {
    const limit = [0, cell.mean, 0, 6 * cell.beta];
    // In periods, so f₂ is over ε and f₃ over ε².
    const errorsOf = async (jobs: MicroJob[]): Promise<number[][]> =>
      (await this.problems.solveAll(jobs, context, "Flux study")).map((answer) =>
        fluxTaken(answer, this.settings).map((value, power) => Math.abs(value - limit[power])),
      );
    const axes = { logX: true, logY: true, floor: FLOOR };
    const [plots, series]: [Plot[], Series[]] = [[], []];

    const bySize = await errorsOf(this.bySize.flat());
    for (const power of this.bySize.length > 0 ? POWERS : []) {
      const name = `f${subscript(`${power}`)}`;
      const relative = power !== 2 && limit[power] > FLOOR * cell.mean;
      const yLabel = relative ? `Relative error of ${name}` : `|${name}| / ε${power === 3 ? "²" : ""}Ā`;
      plots.push({ id: `flux-${power}`, title: `Error of ${name} against η/ε`, xLabel: "η/ε", yLabel, ...axes });
      this.bySize.forEach((jobs, group) => {
        const y = jobs.map((_, at) => bySize[group * SIZES.length + at][power] / limit[relative ? power : 1]);
        series.push({ plot: `flux-${power}`, name: kernelName(jobs[0]), x: SIZES, y, group });
      });
    }

    const byPeriod = await errorsOf(this.byPeriod);
    if (byPeriod.length === 0) return { plots, series };
    const x = this.byPeriod.map((job) => this.problems.using(job, (medium) => medium.periodOf(job.epsilon)));
    const title = "Distance from the frozen flux against ε";
    plots.push({ id: "flux-period", title, xLabel: "ε", yLabel: "Distance / ε²", ...axes });
    ["|f₁ − Ā|", "|f₂|", "|f₃ − 6βε²|"].forEach((name, group) => {
      const y = byPeriod.map((errors, at) => errors[group + 1] * x[at] ** (group - 2));
      series.push({ plot: "flux-period", name, x, y, group });
    });
    return { plots, series };
  }

  /** At a large ε the box may reach to where the medium's formula no longer makes sense. */
  private fits(job: MicroJob): boolean {
    try {
      return this.problems.updatesOf(job) > 0;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}
