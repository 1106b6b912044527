import { extent, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { pathOf } from "../../base/paths.ts";
import { brief } from "../../base/text.ts";
import { throttled } from "../cost.ts";
import type { Case } from "../registry.ts";
import { type Result, resultOf } from "../result.ts";
import type { Batch, RunContext, Study } from "../study.ts";
import { labelOf } from "./labels.ts";
import { type CaseNumber, grainOf, nearestPath, sweptNumbers, withNumbers } from "./numbers.ts";
import { outputOf, outputsIn } from "./outputs.ts";
import { type Point, pointSeconds, pointSolver } from "./point.ts";
import { doubtAbout, notesOfSolutions, notesOn, warningsOn } from "./remarks.ts";
import { type Finding, solveFor } from "./root.ts";
import { outputsOf } from "./schema.ts";
import { stopsOf } from "./stops.ts";
import { bareProblem, type SweptCase, withoutSweep } from "./swept-case.ts";
import { plotsOf, tableOf, type VaryValues } from "./table.ts";

/** About how many more points a search for a target takes. */
const SEARCH_POINTS = 10;
const MAX_FORECASTS = 24;

export type VaryResult = Result<{ vary: VaryValues }>;

/** Runs the `vary` of a case. Making one checks its path and range. */
export class Sweep {
  private readonly document: SweptCase;
  private readonly study: Study<Case>;
  private readonly context: RunContext;
  private readonly numbers: CaseNumber[];
  private readonly stops: number[];
  private readonly label: string;
  private readonly outputs: string[];
  /** By value. The thread remembers them, so that another output, range or target solves only what is new. */
  private points = new Map<number, Point>();

  constructor(document: SweptCase, study: Study<Case>, context: RunContext) {
    const { vary } = document;
    const [first, ...others] = [vary.path].flat();
    this.document = document;
    this.study = study;
    this.context = context;
    this.numbers = sweptNumbers(document, vary);
    this.stops = stopsOf(vary, grainOf(this.numbers));
    this.label =
      labelOf(document, this.numbers[0], pathOf(first)) + (others.length > 0 ? ` (and ${others.length} more)` : "");
    this.outputs = outputsOf(vary, document.study);
  }

  async run(): Promise<VaryResult> {
    const { document, context, stops, numbers } = this;
    const problem = withNumbers(bareProblem(withoutSweep(document)), numbers, 0);
    const subject = JSON.stringify([numbers.map(({ path }) => path), problem]);
    this.points = context.memo.about(subject).value("points", () => this.points);
    const missing = stops.filter((value) => !this.points.has(value));
    context.forecast(await this.forecast(missing));

    const show = throttled(100, () => context.partial?.(this.result()));
    let done = stops.length - missing.length;
    await this.solve(
      missing,
      (point) => {
        // Some constants exist only for some tensors, so those are checked at the end.
        this.checkOutputs(
          [point],
          this.outputs.filter((output) => !output.startsWith("constants.")),
        );
        done++;
        show();
        context.progress({ share: done / stops.length, label: `Sweep: point ${done} of ${stops.length}` });
      },
      { of: "vary", seconds: () => this.secondsOfEach(missing) },
    );
    const points = this.swept();
    if (points.every(({ failure }) => failure)) {
      const { value, failure } = points[0];
      const message = `No point of the sweep has an answer. ${this.label} = ${brief(value)}: ${failure!.reason}`;
      throw failure!.input ? new InputError(message, { path: ["vary"] }) : new Error(message);
    }
    this.checkOutputs(points, this.outputs);
    return this.result(await this.search());
  }

  private swept(): Point[] {
    return this.stops.flatMap((value) => this.points.get(value) ?? []);
  }

  /** From the study's forecasts for the least, the middle and the greatest value, by Simpson's rule. */
  private async forecast(missing: readonly number[]): Promise<number> {
    const searches = this.document.vary.target === undefined ? 0 : SEARCH_POINTS;
    if (missing.length + searches === 0) return 0;
    const sorted = (missing.length > 0 ? missing : this.stops).toSorted((a, b) => a - b);
    const seconds: number[] = [];
    for (const value of [sorted[0], sorted[sorted.length >> 1], sorted.at(-1)!]) {
      seconds.push(await pointSeconds(this.document, this.study, value));
    }
    const mean = (sum(seconds) + 3 * seconds[1]) / 6;
    const longest = missing.length > 0 ? extent(seconds)[1] : 0;
    return Math.max(longest, (mean * missing.length) / this.context.pool.threads) + searches * mean;
  }

  /** A forecast may have to build a mesh, so in a long sweep neighbouring values share one. */
  private async secondsOfEach(values: readonly number[]): Promise<number[]> {
    const sorted = values.toSorted((a, b) => a - b);
    const stride = Math.ceil(sorted.length / MAX_FORECASTS);
    const seconds = new Map<number, number>();
    for (let first = 0; first < sorted.length; first += stride) {
      const group = sorted.slice(first, first + stride);
      const forecast = await pointSeconds(this.document, this.study, group[group.length >> 1]);
      for (const value of group) seconds.set(value, forecast);
    }
    return values.map((value) => seconds.get(value)!);
  }

  private solve(
    values: readonly number[],
    onPoint: (point: Point) => void,
    shardable?: Batch<number, Point>["shardable"],
  ): Promise<void> {
    const { document, context } = this;
    return context.pool.run<number, Point>({
      document,
      handler: pointSolver(document, this.study),
      jobs: values,
      shardable,
      signal: context.signal,
      receive: (point, value) => {
        this.points.set(value, point);
        onPoint(point);
      },
    });
  }

  private checkOutputs(points: readonly Point[], outputs: readonly string[]): void {
    const answers = points.flatMap(({ values, converged }) => (converged ? [values!] : []));
    const unknown = outputs.find((output) => answers.every((values) => outputOf(values, output) === null));
    if (unknown === undefined || answers.length === 0) return;
    const advice = nearestPath(unknown, outputsIn(answers[0]));
    throw new InputError(`The result has no number "${unknown}". ${advice}`, { path: ["vary", "outputs"] });
  }

  private async search(): Promise<Finding | undefined> {
    const { document, context } = this;
    const { target } = document.vary;
    const answerOf = ({ values, converged }: Point): number | null =>
      converged ? outputOf(values, this.outputs[0]) : null;
    const samples = this.swept().flatMap((point) =>
      answerOf(point) === null ? [] : { x: point.value, y: answerOf(point)! },
    );
    if (target === undefined || samples.length === 0) return undefined;
    context.partial?.(this.result());
    let trials = 0;
    const evaluate = async (value: number): Promise<number | null> => {
      context.progress({ share: 1 - 0.8 ** trials++, label: `Solving for ${brief(target)}: trying ${brief(value)}` });
      if (!this.points.has(value)) await this.solve([value], () => undefined);
      return answerOf(this.points.get(value)!);
    };
    return solveFor(samples, { evaluate, target, tolerance: document.tolerance, grain: grainOf(this.numbers) });
  }

  private result(solve?: Finding): VaryResult {
    const { document, label } = this;
    const points = this.swept();
    const table = { ...tableOf(document, label, points), ...(solve && { solve }) };
    const doubt = solve && doubtAbout(solve, table.curves[0].label);
    return resultOf(
      { vary: table },
      {
        ...plotsOf(document, table),
        // A value that the case does not allow is the user's to mend; anything else is the solver's shortfall.
        converged: points.every(({ converged, failure }) => converged || failure?.input),
        warnings: [...warningsOn(document, table, points), ...(doubt ? [doubt] : [])],
        notes: [...notesOn(document, table, points), ...notesOfSolutions(table)],
      },
    );
  }
}
