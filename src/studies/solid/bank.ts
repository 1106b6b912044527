// All points of a run, dealt out to the threads once. Each point's state stays on its thread.
import { range } from "../../base/arrays.ts";
import { addCost, type NonlinearMicroModel } from "../../micro/solid/model.ts";
import type { Response, SolidPoints, Trial, Variable } from "../../micro/solid/model.ts";
import { type Crew, crewOf, type RunContext } from "../study.ts";
import type { SolidSettings } from "./settings.ts";
import { type Opened, Share, type ShareJob, type Verdict } from "./share.ts";
import { type Group, kitOf, type SolidMaterials } from "./sites.ts";

function gathered(all: Float64Array, places: readonly number[], width: number): Float64Array {
  const own = new Float64Array(places.length * width);
  for (let k = 0; k < places.length; k++)
    for (let i = 0; i < width; i++) own[k * width + i] = all[places[k] * width + i];
  return own;
}

function scatter(all: Float64Array, places: readonly number[], own: Float64Array): void {
  const width = own.length / places.length;
  for (let k = 0; k < places.length; k++)
    for (let i = 0; i < width; i++) all[places[k] * width + i] = own[k * width + i];
}

/** Neighbours go to different threads, so that each has its part of a plastic zone. */
function dealt(groups: readonly Group[], together: readonly boolean[], threads: number): Group[][] {
  const hands = range(threads).map((): Group[] => []);
  let next = 0;
  groups.forEach((group, k) => {
    if (together[k]) return void hands[0].push(group);
    const { points, coordinates, weights, at } = group;
    for (let first = 0; first < Math.min(threads, points.length); first++) {
      const own = range(Math.ceil((points.length - first) / threads)).map((turn) => first + turn * threads);
      hands[(next + first) % threads].push({
        ...group,
        points: own.map((place) => points[place]),
        coordinates: gathered(coordinates, own, at.length),
        weights: gathered(weights, own, 1),
        sizes: group.sizes && gathered(group.sizes, own, 1),
      });
    }
    next += points.length;
  });
  return hands.filter((hand) => hand.length > 0);
}

export interface BankOrder {
  materials: SolidMaterials;
  groups: Group[];
  settings: SolidSettings;
  /** The length of a strain. */
  size: number;
  threads: number;
}

export class Bank implements SolidPoints {
  readonly count: number;
  readonly size: number;
  readonly variables: Variable[];
  readonly definite: boolean;
  /** What the model of each group of each thread has said of itself. */
  readonly opened: Opened[];
  private readonly crew: Crew<ShareJob>;
  private readonly share: Share;
  private readonly hands: Group[][];
  private verdict: Verdict | undefined;

  private constructor(size: number, crew: Crew<ShareJob>, share: Share, hands: Group[][], opened: Opened[]) {
    const variables = new Map(opened.flatMap((own) => own.variables.map((variable) => [variable.id, variable])));
    this.count = hands.flat().reduce((total, { points }) => total + points.length, 0);
    this.size = size;
    this.variables = [...variables.values()];
    this.definite = opened.every(({ definite }) => definite);
    this.opened = opened;
    this.crew = crew;
    this.share = share;
    this.hands = hands;
  }

  static async open({ materials, groups, settings, size, threads }: BankOrder, context: RunContext): Promise<Bank> {
    const { pool, arena, signal } = context;
    const kits = await Promise.all(groups.map((group) => kitOf(materials, group, settings)));
    const together = kits.map((kit) => kit.together === true || Boolean(settings.nonlocal));
    const hands = dealt(groups, together, pool.crew ? threads : 1);
    const share = new Share(materials, arena);
    const handler = (job: ShareJob): Promise<unknown> => share.perform(job);
    const crew = crewOf(pool, { document: materials.document, handler, signal });
    const opened = (await crew.ask(hands.map((hand) => ({ settings, groups: hand })))) as Opened[][];
    return new Bank(size, crew, share, hands, opened.flat());
  }

  get threads(): number {
    return this.hands.length;
  }

  /** The model of the first group on this thread, with every commit carried out. */
  get ownModel(): NonlinearMicroModel {
    return this.share.models[0];
  }

  /** Those of all groups on this thread. */
  get ownModels(): readonly NonlinearMicroModel[] {
    return this.share.models;
  }

  async trial(trial: Trial, response: Response): Promise<void> {
    const { hands, verdict, size } = this;
    this.verdict = undefined;
    const jobs = hands.map((hand) => ({
      verdict,
      trials: hand.map(({ points }) => ({ ...trial, strain: gathered(trial.strain, points, size) })),
    }));
    const answers = ((await this.crew.ask(jobs)) as Response[][]).flat();
    hands.flat().forEach(({ points }, k) => this.merge(response, answers[k], points, this.opened[k].variables));
  }

  commit(): void {
    this.decide("commit");
  }

  rollBack(): void {
    this.decide("rollBack");
  }

  /** Frees what the helpers hold. */
  async close(settings: SolidSettings): Promise<void> {
    await this.crew.ask(this.hands.map(() => ({ settings, groups: [] })));
  }

  /** A lone thread acts at once. Among several, the verdict waits for the next trial, which spares a round of messages. */
  private decide(verdict: Verdict): void {
    if (this.hands.length > 1) this.verdict = verdict;
    else for (const model of this.share.models) model[verdict]();
  }

  private merge(all: Response, own: Response, points: readonly number[], variables: readonly Variable[]): void {
    for (const key of ["stress", "tangent", "imbalance"] as const) scatter(all[key], points, own[key]);
    variables.forEach(({ id }, column) => {
      const place = this.variables.findIndex((variable) => variable.id === id);
      for (let k = 0; k < points.length; k++)
        all.variables[points[k] * this.variables.length + place] = own.variables[k * variables.length + column];
    });
    own.descent.forEach((worst, k) => (all.descent[k] = Math.max(all.descent[k] ?? 0, worst)));
    all.unstable += own.unstable;
    addCost(all.cost, own.cost);
  }
}
