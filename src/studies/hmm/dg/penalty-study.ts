// The same tensors under other penalties: the threshold of stability, and the curves against the penalty.
import { extent } from "../../../base/arrays.ts";
import { type KnownSolution, normsOf, relativeErrors } from "../../../macro/continuous/errors.ts";
import { conservationOf } from "../../../macro/dg/conservation.ts";
import type { DgSolution } from "../../../macro/dg/problem.ts";
import type { Result, Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { knownSolution, smoothRule } from "../readings.ts";
import type { HmmCase } from "../schema.ts";
import { DG_PLOTS } from "./values.ts";

/** The search goes down from the safe penalty in steps of this factor, and then halves the last step's logarithm. */
const STRIDE = 4;
const MOST_STRIDES = 30;
const HALVINGS = 14;
/** Within this factor above the threshold, the least eigenvalue is so small that the jumps may be magnified at will. */
const MARGIN = 1.25;
/** The penalties of the curves, and the one that stands for the continuous limit, as multiples of the threshold. */
const MULTIPLES = [0.1, 0.14, 0.2, 0.27, 0.35, 0.45, 0.56, 0.68, 0.8, 0.92, 1.05, 1.3, 2, 3, 5, 10, 30, 100, 300];
const LIMIT = 1e6;
/** Per entry of the matrix, to form it and hand it to the solver; and per unknown, for a point's norms. */
const ENTRY_SECONDS = 5e-8;
const NORM_SECONDS = 1e-5;
const SOLVES_PER_POINT = 50;

type Curve = "eigenvalue" | "jump" | "limit" | "L2" | "H1";

const ERROR_CURVES: [Curve, string][] = [
  ["L2", "L² error"],
  ["H1", "H¹ error"],
  ["limit", "Off the limit"],
  ["jump", "Jumps"],
];

export class PenaltyStudy {
  private readonly document: HmmCase;
  private readonly solution: DgSolution;
  private readonly context: RunContext;

  constructor(document: HmmCase, solution: DgSolution, context: RunContext) {
    this.document = document;
    this.solution = solution;
    this.context = context;
  }

  /** For the threshold, and perhaps the curves. */
  seconds(curves: boolean): number {
    const { cost, setting } = this.solution.dg.problem;
    const factor = cost.elimination + ENTRY_SECONDS * setting.pattern.columns.length;
    const point = 3 * factor + SOLVES_PER_POINT * cost.solve + NORM_SECONDS * setting.space.size;
    return (HALVINGS + 2) * factor + (curves ? MULTIPLES.length * point : 0);
  }

  /** Whether a somewhat smaller penalty would be stable too. The safe one has such a margin built in. */
  hasMargin(): boolean {
    const { problem, forms } = this.solution.dg;
    return problem.alpha >= forms.safe || problem.system.breakdownAt(forms, problem.alpha / MARGIN) === undefined;
  }

  /** The least penalty at which Cholesky's method succeeds, to four digits; 0 if it does with next to none. */
  async threshold(): Promise<number> {
    const { problem, forms } = this.solution.dg;
    const holds = (alpha: number, share: number): Promise<boolean> =>
      this.step(share, "Threshold of the penalty", () => problem.system.breakdownAt(forms, alpha) === undefined);
    let high = STRIDE * forms.safe;
    for (let strides = 0; high > 0 && (await holds(high / STRIDE, 0)); strides++)
      high = strides < MOST_STRIDES ? high / STRIDE : 0;
    let low = high / STRIDE;
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = Math.sqrt(low) * Math.sqrt(high);
      if (await holds(middle, halving / HALVINGS)) high = middle;
      else low = middle;
    }
    return high;
  }

  /** The errors and the least eigenvalue, from a tenth of the threshold to far above it. */
  async curves(threshold: number): Promise<Pick<Result, "plots" | "series">> {
    const { document } = this;
    const { problem, forms } = this.solution.dg;
    const unit = threshold || forms.safe || 1;
    const known = document.exact?.oscillating ? undefined : knownSolution(document, 1);
    const limit = problem.system.solve(forms, LIMIT * unit);
    const x = MULTIPLES.map((multiple) => multiple * unit);
    const points: Partial<Record<Curve, number>>[] = [];
    for (const [at, alpha] of x.entries()) {
      const measure = (): (typeof points)[0] => this.measure(alpha, limit.definite ? limit.rise : undefined, known);
      points.push(await this.step(at / x.length, `Penalty ${at + 1} of ${x.length}`, measure));
    }

    const curveOf = (plot: string, key: Curve, name: string, group: number): Series[] => {
      const y = points.map((point) => point[key] ?? NaN);
      return y.some(Number.isFinite) ? [{ plot, name, x, y, group }] : [];
    };
    const errors = ERROR_CURVES.flatMap(([key, name], group) => curveOf(DG_PLOTS.error, key, name, group));
    const eigenvalues = curveOf(DG_PLOTS.eigenvalue, "eigenvalue", "Least eigenvalue", 0);
    const border = (plot: string, y: number[]): Series[] =>
      threshold > 0 && y[0] < y[1] ? [{ plot, name: "stable from here", x: [unit, unit], y, role: "guide" }] : [];
    const level = (name: string, y: number): Series => {
      return { plot: DG_PLOTS.eigenvalue, name, x: extent(x), y: [y, y], role: "guide" };
    };
    const floor = 1e-12;
    const heights = errors.flatMap(({ y }) => y.map((value) => Math.max(value, floor)));
    const xLabel = problem.setting.rule === "fixed" ? "Penalty α" : "Multiple of the safe penalty";
    return {
      plots: [
        {
          id: DG_PLOTS.error,
          title: "Error against the penalty",
          xLabel,
          yLabel: "Relative",
          logX: true,
          logY: true,
          floor,
        },
        {
          id: DG_PLOTS.eigenvalue,
          title: "Least eigenvalue against the penalty",
          xLabel,
          yLabel: "min B(v, v) / ‖v‖²",
          logX: true,
        },
      ],
      series: [
        ...errors,
        ...border(DG_PLOTS.error, extent(heights)),
        ...eigenvalues,
        ...border(DG_PLOTS.eigenvalue, extent([1, ...(eigenvalues[0]?.y ?? [])])),
        level("continuous limit", 1),
        level("zero", 0),
      ],
    };
  }

  /** Jumps are relative to the broken H¹ seminorm of the case's limit, and the errors to the known solution. */
  private measure(alpha: number, limit?: Float64Array, known?: KnownSolution): Partial<Record<Curve, number>> {
    const { problem, forms } = this.solution.dg;
    const { system, setting, level } = problem;
    const { space } = setting;
    const { rise } = system.solve(forms, alpha);
    const size = normsOf(space, limit ?? rise);
    const gap = limit?.map((value, i) => rise[i] - value);
    const u = rise.map((value) => value + level);
    return {
      eigenvalue: system.leastEigenvalue(forms, alpha),
      jump: conservationOf(setting, forms, alpha, rise).jumpNorm / (size.H1 || 1),
      limit: gap && normsOf(space, gap).L2 / (size.L2 || 1),
      ...(known && relativeErrors(space, u, { ...known, level }, smoothRule)),
    };
  }

  /** A batch of one job stays on this thread, where the matrices are, and lets a cancellation in. */
  private async step<Answer>(share: number, label: string, work: () => Answer): Promise<Answer> {
    const { document, context } = this;
    let answer: Answer;
    context.progress({ share, label });
    await context.pool.run<number, Answer>({
      document,
      signal: context.signal,
      jobs: [share],
      handler: work,
      receive: (own) => (answer = own),
    });
    return answer!;
  }
}
