// The flux at every midpoint of the macro grid, from as few micro problems as the medium allows.
import { range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief, grouped } from "../../../base/text.ts";
import type { PolynomialFlux } from "../../../micro/wave/polynomial-flux.ts";
import type { RunContext } from "../../study.ts";
import { Grid, nodesAmong } from "../chebyshev.ts";
import type { WindowValues } from "../tally.ts";
import type { MicroJob, MicroProblems } from "./micro-jobs.ts";
import { PATH, type Settings } from "./settings.ts";

const DEFAULT_WITHIN = 1e-4;
const DEGREES = [8, 12, 16, 20, 24, 32, 40, 48, 64];
const CHECKS = 4;
/** Interpolation does not pay if it solves more of the flux points than this. */
const MOST_SHARE = 0.6;

/** The jobs that an interpolation rests on, and those that check it. */
interface Sparse {
  nodes: MicroJob[];
  checks: MicroJob[];
}

/** The flux points of one material. */
interface Group {
  cells: number[];
  jobs: MicroJob[];
  /** To be tried in turn. */
  sparse: Sparse[];
}

type Solver = (jobs: MicroJob[]) => Promise<number[][]>;

export interface Fluxes {
  /** f₁, or f₁ to f₃, by midpoint and in the units of the structure. */
  flux: Float64Array[];
  windows: WindowValues;
  notes: string[];
}

/** What the macro scheme takes of a micro problem's answer, in periods. */
export function fluxTaken({ raw, corrected }: PolynomialFlux, { uncorrected }: Settings): number[] {
  return uncorrected ? raw : corrected;
}

export function inStructureUnits(flux: readonly number[], period: number): number[] {
  return flux.map((value, power) => value * period ** (power - 1));
}

export class FluxPoints {
  /** The micro problem that is reported on. Where all of its material are alike, it serves them all. */
  readonly shown: MicroJob;
  private readonly problems: MicroProblems;
  private readonly settings: Settings;
  private readonly groups: Group[];
  private readonly within: number;

  /** `x` holds the midpoints, `numbers` their materials, and `at` lies in the cell `cell`. */
  constructor(
    problems: MicroProblems,
    settings: Settings,
    x: Float64Array,
    numbers: Int32Array,
    at: number,
    cell: number,
  ) {
    const { epsilon, sampling } = problems.materials.document;
    const { p, q, eta, tau, frozen, data } = settings;
    const common = { epsilon, frozen, degree: data === "cubic" ? (3 as const) : (1 as const), p, q, eta, tau };
    this.problems = problems;
    this.settings = settings;
    this.within = sampling.interpolateWithin ?? DEFAULT_WITHIN;
    this.shown = { ...common, material: numbers[cell], x: at };
    this.groups = [...new Set(numbers)].map((material) => {
      const cells = range(x.length).filter((own) => numbers[own] === material);
      const jobs = cells.map((own): MicroJob => ({ ...common, material, x: x[own] }));
      if (sampling.reuse && !problems.using(jobs[0], ({ varies }) => varies))
        return { cells, jobs: jobs.fill(material === this.shown.material ? this.shown : jobs[0]), sparse: [] };
      return { cells, jobs, sparse: sampling.interpolate ? this.sparseAmong(jobs) : [] };
    });
  }

  /** Nodes times steps that the micro problems are expected to take, on each of the threads. */
  updatesAhead(threads: number): number {
    const ofGroups = this.groups.map(({ jobs, sparse: [sparse] }) => {
      const count = sparse ? sparse.nodes.length + sparse.checks.length : new Set(jobs).size;
      return Math.ceil(count / threads) * this.problems.updatesOf(jobs[jobs.length >> 1]);
    });
    return sum(ofGroups);
  }

  async solve(context: RunContext): Promise<Fluxes> {
    const { problems, settings } = this;
    const count = sum(this.groups.map(({ cells }) => cells.length));
    const flux = range(this.shown.degree).map(() => new Float64Array(count));
    const windows: WindowValues = { total: 0, solved: 0, elements: [] };
    const notes: string[] = [];
    const solve: Solver = async (jobs) =>
      (await problems.solveAll(jobs, context, "Micro problem")).map((answer) => fluxTaken(answer, settings));

    for (const group of this.groups) {
      const { cells, jobs } = group;
      const interpolated = await this.interpolate(group, solve);
      const solved = interpolated?.solved ?? new Set(jobs).size;
      if (interpolated) {
        windows.interpolated = (windows.interpolated ?? 0) + jobs.length;
        windows.interpolationError = Math.max(windows.interpolationError ?? 0, interpolated.error);
        notes.push(`The flux at ${grouped(jobs.length)} points was interpolated, and checked at ${CHECKS} of them.`);
      } else if (solved > 1 && problems.materials.document.sampling.interpolate) {
        notes.push(`The flux could not be interpolated to ${brief(this.within)} from few points, so all were solved.`);
      }
      const found = interpolated?.found ?? (await solve(jobs));
      const [period, plain] = problems.using(jobs[0], (own) => [own.periodOf(jobs[0].epsilon), own.plain] as const);
      found.forEach((own, at) => {
        if (!(own[1] > 0)) {
          const problem = `The micro problem at x = ${brief(jobs[at].x)} gives f₁ = ${brief(own[1])}, which carries no wave.`;
          throw new InputError(`${problem} Its box is too small for its kernel: raise η.`, { path: [...PATH, "eta"] });
        }
        const scaled = inStructureUnits(own, period);
        flux.forEach((list, power) => (list[cells[at]] = scaled[power + 1]));
      });
      if (plain) continue;
      windows.total += jobs.length;
      windows.solved += solved;
      if (windows.elements.length === 0) windows.elements = [problems.boxOf(jobs[0]).a.length];
    }
    return { flux, windows, notes };
  }

  private async interpolate(
    { jobs, sparse }: Group,
    solve: Solver,
  ): Promise<{ found: number[][]; solved: number; error: number } | undefined> {
    const solved = new Set<MicroJob>();
    for (const { nodes, checks } of sparse) {
      const answers = await solve([...nodes, ...checks]);
      for (const job of [...nodes, ...checks]) solved.add(job);
      const grid = new Grid([nodes.map(({ x }) => x)]);
      const valueAt = ({ x }: MicroJob): number[] => grid.valueAt(answers.slice(0, nodes.length), [x]);
      const gaps = checks.flatMap((job, at) => {
        const truth = answers[nodes.length + at];
        return valueAt(job).map((value, power) => Math.abs((value - truth[power]) / truth[1]));
      });
      const error = Math.max(...gaps);
      if (error <= this.within) return { found: jobs.map(valueAt), solved: solved.size, error };
    }
    return undefined;
  }

  /**
   * The fewest Chebyshev points that follow the cell's harmonic mean at every flux point, so that no narrow feature is
   * missed; and then twice as many, which include them, for as long as that pays.
   */
  private sparseAmong(jobs: MicroJob[]): Sparse[] {
    if (!this.problems.using(jobs[0], ({ hasCell, plain }) => hasCell && !plain)) return [];
    const places = jobs.map(({ x }) => x);
    const means = jobs.map((job) => this.problems.using(job, (medium) => medium.cellAt(job.x, 64).mean));
    const plans: Sparse[] = [];
    let least = 0;
    for (const degree of DEGREES.filter((own) => own + 1 + CHECKS <= MOST_SHARE * jobs.length)) {
      if (degree < least) continue;
      const nodes = nodesAmong(places, degree).map((x) => places.indexOf(x));
      const grid = new Grid([nodes.map((at) => places[at])]);
      const data = nodes.map((at) => [means[at]]);
      const gaps = places.map((x, at) => Math.abs(grid.valueAt(data, [x])[0] / means[at] - 1));
      if (gaps.some((gap) => gap > this.within / 2)) continue;
      // In each quarter of the others, the point that is followed worst.
      const others = range(jobs.length).filter((at) => !nodes.includes(at));
      const checks = range(CHECKS).map((part) =>
        others
          .filter((_, at) => Math.floor((CHECKS * at) / others.length) === part)
          .reduce((worst, at) => (gaps[at] > gaps[worst] ? at : worst)),
      );
      plans.push({ nodes: nodes.map((at) => jobs[at]), checks: checks.map((at) => jobs[at]) });
      least = 2 * degree;
    }
    return plans;
  }
}
