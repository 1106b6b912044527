// The conductivity of a structure at any iterate, from its windows: each solved at its own u, or read from a table.
import { extent, range, sum } from "../../../base/arrays.ts";
import { fromFailure } from "../../../base/errors.ts";
import { brief, briefPoint, counted, grouped } from "../../../base/text.ts";
import { differenceStep } from "../../../macro/nonlinear/iteration.ts";
import type { Response } from "../../../macro/nonlinear/problem.ts";
import type { Mean } from "../../../micro/window/means.ts";
import type { RunContext } from "../../study.ts";
import type { Sites } from "../changing.ts";
import type { Materials } from "../materials.ts";
import { type Answer, checkEnds, handlerFor, holdAt, type Request, type Sample, usesCorrectors } from "./samples.ts";
import { settingsOf } from "./settings.ts";
import { gapBetween, nodesRound, splineOn, widthFor } from "./table.ts";

const JOB_SECONDS = 0.015;
const PLAIN_SECONDS = 3e-5;
/** A window that fewer points share is not worth a table. */
const FEWEST_POINTS = 8;
/** A piece that is too rough is left to true windows after so many halvings, or if it holds so few points. */
const MAX_HALVINGS = 16;
const FEW_POINTS = 2;
const DEFAULT_WITHIN = 1e-4;
/** For the forecast: the nodes of a table, and how much longer a window takes for its accuracy and its derivative. */
const USUAL = { nodes: 40, correctors: 2, difference: 3.5 };
const CHECKS = 16;
const MAX_WARNINGS = 8;

/** The points whose windows differ in u alone. */
interface Group {
  material: number;
  x: number[];
  count: number;
  varies: boolean;
  /** By u. Those of a table's nodes are kept for good, and so is the one of a material without u. */
  kept: Map<number, Answer>;
}

interface Wanted {
  group: Group;
  u: number;
}

export class WindowLaw {
  readonly materials: Materials;
  readonly groups: Group[] = [];
  /** By material: the cost and mesh of one window. A plain material has none. */
  readonly forecasts = new Map<number, { seconds: number; elements: readonly number[] }>();
  readonly within: number;
  solves = 0;
  private readonly groupOf: Group[];
  private readonly sites: Sites;
  private readonly context: RunContext;
  private readonly mean: Mean | undefined;
  private readonly tabulate: boolean;
  private readonly latest = new WeakMap<Float64Array, Sample[]>();
  private width = NaN;

  /** `guess` is a value of u at each site that the materials will accept. */
  constructor(materials: Materials, { points, numbers }: Sites, guess: Float64Array, context: RunContext, mean?: Mean) {
    const { sampling, dimension: d } = materials.document;
    const known = new Map<string, Group>();
    this.materials = materials;
    this.sites = { points, numbers };
    this.context = context;
    this.mean = mean;
    this.tabulate = settingsOf(materials.document).tabulate;
    this.within = sampling.interpolateWithin ?? DEFAULT_WITHIN;
    this.groupOf = Array.from(numbers, (material, point) => {
      const x = Array.from(points.coordinates.subarray(point * d, (point + 1) * d));
      const { model, medium } = materials.get(material);
      const key = sampling.reuse || !model ? `${material} ${materials.keyAt(material, x)}` : String(point);
      if (model && !this.forecasts.has(material)) {
        holdAt(materials, material, guess[point]);
        this.forecasts.set(
          material,
          materials.using(material, () => model.forecast(x)),
        );
      }
      if (!known.has(key)) {
        known.set(key, { material, x, count: 0, varies: medium.u !== undefined, kept: new Map() });
        this.groups.push(known.get(key)!);
      }
      known.get(key)!.count++;
      return known.get(key)!;
    });
  }

  /** How many points read their tensor from a table. */
  get tabulated(): number {
    return sum(this.groups.map((group) => (this.hasTable(group) ? group.count : 0)));
  }

  /** The rough time of so many iterations, on one thread. */
  seconds(iterations: number): number {
    const perSolve = USUAL[usesCorrectors(this.materials.document) ? "correctors" : "difference"];
    const solvesOf = (group: Group): number =>
      !group.varies ? 1 : this.hasTable(group) ? USUAL.nodes : group.count * iterations;
    return perSolve * sum(this.groups.map((group) => solvesOf(group) * this.secondsOf(group)));
  }

  async at(s: Float64Array, withSlopes: boolean): Promise<Response> {
    checkEnds(this.materials, this.sites, s);
    const eta = differenceStep(s);
    const samples = await this.fromTables(s, eta);
    const left = range(s.length).filter((point) => !samples[point]);
    const wanted = left.map((point) => ({ group: this.groupOf[point], u: this.groupOf[point].varies ? s[point] : 0 }));
    const answers = await this.solve(wanted, withSlopes ? eta : 0, (group) => !group.varies);
    answers.forEach((answer, at) => {
      if ("failure" in answer) throw fromFailure(answer.failure);
      samples[left[at]] = answer;
    });

    const entries = samples[0].tensor.length;
    const tensors = new Float64Array(s.length * entries);
    const slopes = withSlopes ? new Float64Array(tensors.length) : undefined;
    samples.forEach(({ tensor, slope }, point) => {
      tensors.set(tensor, point * entries);
      if (slope) slopes?.set(slope, point * entries);
    });
    this.latest.set(tensors, samples);
    return { tensors, slopes };
  }

  /** What the windows said that gave these tensors at the values `s`. Each warning once, with its first place. */
  remarksOn(tensors: Float64Array, s: Float64Array): { converged: boolean; warnings: string[] } {
    const samples = this.latest.get(tensors)!;
    const found = new Map<string, number[]>();
    samples.forEach(({ warnings }, point) => {
      for (const warning of warnings) (found.get(warning) ?? found.set(warning, []).get(warning)!).push(point);
    });
    const warnings = Array.from(found, ([warning, [first, ...others]]) => {
      const where = `first at ${briefPoint(this.groupOf[first].x)} with u = ${brief(s[first])}`;
      const some = `${grouped(others.length + 1)} of ${counted(s.length, "window")}, ${where}`;
      return `In ${others.length + 1 === s.length ? "every window" : some}: ${warning}`;
    });
    return { converged: samples.every(({ converged }) => converged), warnings: warnings.slice(0, MAX_WARNINGS) };
  }

  /** The greatest distance of a few tabulated tensors, spread over u, from their true windows; nothing if there is no table. */
  async tableError(tensors: Float64Array, s: Float64Array): Promise<number | undefined> {
    const points = range(s.length).filter((point) => this.hasTable(this.groupOf[point]));
    if (points.length === 0) return undefined;
    points.sort((a, b) => s[a] - s[b]);
    const chosen = range(CHECKS).map((k) => points[Math.floor(((k + 0.5) / CHECKS) * points.length)]);
    const answers = await this.solve(
      chosen.map((point) => ({ group: this.groupOf[point], u: s[point] })),
      0,
      () => false,
    );
    const samples = this.latest.get(tensors)!;
    return Math.max(
      ...answers.map((answer, k) => ("failure" in answer ? 1 : gapBetween(samples[chosen[k]].tensor, answer.tensor))),
    );
  }

  private hasTable({ varies, count }: Group): boolean {
    return this.tabulate && varies && count >= FEWEST_POINTS;
  }

  private secondsOf({ material }: Group): number {
    return this.forecasts.get(material)?.seconds ?? PLAIN_SECONDS;
  }

  /** By point, with holes where no table serves. */
  private async fromTables(s: Float64Array, eta: number): Promise<Sample[]> {
    const samples: Sample[] = [];
    const [least, most] = extent(s);
    if (!(most > least)) return samples;
    this.width = widthFor(Math.max(most - least, 1e4 * eta), this.width);
    let pending = range(s.length).filter((point) => this.hasTable(this.groupOf[point]));
    for (let halvings = 0; halvings <= MAX_HALVINGS && pending.length > 0; halvings++) {
      const pieces = this.piecesOf(pending, s, this.width / 2 ** halvings);
      const wanted = pieces.flatMap(({ group, nodes }) => nodes.map((u) => ({ group, u })));
      const answers = await this.solve(wanted, eta, () => true);
      pending = pieces.flatMap(({ nodes, points }, k) => {
        const spline = splineOn(nodes, answers.slice(3 * k, 3 * k + 3), this.within);
        if (!spline) return points.length > FEW_POINTS ? points : [];
        for (const point of points) samples[point] = spline(s[point]);
        return [];
      });
    }
    return samples;
  }

  private piecesOf(
    points: readonly number[],
    s: Float64Array,
    width: number,
  ): { group: Group; nodes: number[]; points: number[] }[] {
    const byGroup = new Map<Group, Map<number, number[]>>();
    for (const point of points) {
      const group = this.groupOf[point];
      const byPiece = byGroup.get(group) ?? byGroup.set(group, new Map()).get(group)!;
      const piece = Math.floor(s[point] / width);
      (byPiece.get(piece) ?? byPiece.set(piece, []).get(piece)!).push(point);
    }
    return [...byGroup].flatMap(([group, byPiece]) =>
      Array.from(byPiece.values(), (own) => ({ group, nodes: nodesRound(s[own[0]], width), points: own })),
    );
  }

  /** Solves each different window once, over the pool. */
  private async solve(wanted: readonly Wanted[], eta: number, keeps: (group: Group) => boolean): Promise<Answer[]> {
    const { materials, context, mean } = this;
    const passing = new Map<Group, Map<number, Answer>>();
    const storeOf = (group: Group): Map<number, Answer> =>
      keeps(group) ? group.kept : (passing.get(group) ?? passing.set(group, new Map()).get(group)!);
    const asked = new Map<Group, Set<number>>();
    const jobs = new Map<Request[], Group[]>();
    let job: Request[] = [];
    let seconds = Infinity;
    for (const { group, u } of wanted) {
      const values = asked.get(group) ?? asked.set(group, new Set()).get(group)!;
      if (storeOf(group).has(u) || values.has(u)) continue;
      values.add(u);
      if (seconds >= JOB_SECONDS) {
        [job, seconds] = [[], 0];
        jobs.set(job, []);
      }
      job.push({ material: group.material, x: group.x, u, eta, mean });
      jobs.get(job)!.push(group);
      seconds += 2 * this.secondsOf(group);
    }

    const total = sum(Array.from(asked.values(), ({ size }) => size));
    let done = 0;
    if (total > 0) {
      await context.pool.run<Request[], Answer[]>({
        document: materials.document,
        signal: context.signal,
        handler: handlerFor(materials),
        jobs: [...jobs.keys()],
        receive: (answers, requests) => {
          answers.forEach((answer, k) => {
            storeOf(jobs.get(requests)![k]).set(requests[k].u, answer);
            this.solves += "solves" in answer ? answer.solves : 0;
          });
          done += answers.length;
          context.progress({ share: done / total, label: `window ${grouped(done)} of ${grouped(total)}` });
        },
      });
    }
    return wanted.map(({ group, u }) => storeOf(group).get(u)!);
  }
}
