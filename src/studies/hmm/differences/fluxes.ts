// The flux at every midpoint of the macro grid, from as few micro problems as the medium allows.
import { range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief, counted, grouped } from "../../../base/text.ts";
import type { PolynomialFlux } from "../../../micro/wave/polynomial-flux.ts";
import type { RunContext } from "../../study.ts";
import { Grid, nodesAmong } from "../chebyshev.ts";
import type { WindowValues } from "../tally.ts";
import type { MicroJob, MicroProblems } from "./micro-jobs.ts";
import { PATH, type Settings } from "./settings.ts";

const DEFAULT_WITHIN = 1e-4;
const DEGREES = [8, 12, 16, 20, 24, 32, 40, 48, 64];
const CHECKS = 4;

/** The flux points of one material. */
interface Group {
  cells: number[];
  jobs: MicroJob[];
  /** Those of the jobs that an interpolation rests on and is checked by. */
  sparse?: { nodes: MicroJob[]; checks: MicroJob[] };
}

export interface Fluxes {
  /** f₁, or f₁ to f₃, by midpoint and in the units of the structure. */
  flux: Float64Array[];
  windows: WindowValues;
  notes: string[];
}

/** What the macro scheme takes of a micro problem's answer, in periods. */
export function fluxTaken({ raw, corrected }: PolynomialFlux, { correction }: Settings): number[] {
  return correction ? corrected : raw;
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
        return { cells, jobs: jobs.fill(material === this.shown.material ? this.shown : jobs[0]) };
      return { cells, jobs, sparse: sampling.interpolate ? this.sparseAmong(jobs) : undefined };
    });
  }

  /** Nodes times steps that the micro problems are expected to take, on each of the threads. */
  updatesAhead(threads: number): number {
    const ofGroups = this.groups.map(({ jobs, sparse }) => {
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
    const solve = async (jobs: MicroJob[]): Promise<number[][]> =>
      (await problems.solveAll(jobs, context, "Micro problem")).map((answer) => fluxTaken(answer, settings));

    for (const { cells, jobs, sparse } of this.groups) {
      let found: number[][] | undefined;
      let solved = new Set(jobs).size;
      if (sparse) {
        const { nodes, checks } = sparse;
        const answers = await solve([...nodes, ...checks]);
        const grid = new Grid([nodes.map(({ x }) => x)]);
        const valueAt = ({ x }: MicroJob): number[] => grid.valueAt(answers.slice(0, nodes.length), [x]);
        const gaps = checks.flatMap((job, at) => {
          const truth = answers[nodes.length + at];
          return valueAt(job).map((value, power) => Math.abs((value - truth[power]) / truth[1]));
        });
        const error = Math.max(...gaps);
        if (error <= this.within) {
          [found, solved] = [jobs.map(valueAt), answers.length];
          windows.interpolated = (windows.interpolated ?? 0) + jobs.length;
          windows.interpolationError = Math.max(windows.interpolationError ?? 0, error);
          notes.push(
            `The flux at ${grouped(jobs.length)} points was interpolated from ${counted(nodes.length, "micro problem")}, and checked by ${checks.length} more.`,
          );
        }
      }
      if (!found && solved > 1 && problems.materials.document.sampling.interpolate)
        notes.push(`The flux could not be interpolated to ${brief(this.within)} from few points, so all were solved.`);
      found ??= await solve(jobs);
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

  /** The fewest Chebyshev points that follow the cell's harmonic mean at every flux point, so no narrow feature is missed. */
  private sparseAmong(jobs: MicroJob[]): Group["sparse"] {
    if (!this.problems.using(jobs[0], ({ hasCell, plain }) => hasCell && !plain)) return undefined;
    const places = jobs.map(({ x }) => x);
    const means = jobs.map((job) => this.problems.using(job, (medium) => medium.cellAt(job.x, 64).mean));
    for (const degree of DEGREES.filter((own) => 2 * (own + 1 + CHECKS) <= jobs.length)) {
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
      return { nodes: nodes.map((at) => jobs[at]), checks: checks.map((at) => jobs[at]) };
    }
    return undefined;
  }
}
