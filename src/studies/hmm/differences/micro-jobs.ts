// The micro problems as jobs for the pool.
import { extent } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { grouped } from "../../../base/text.ts";
import {
  type PolynomialFlux,
  polynomialFlux,
  type SpaceTimeBox,
  updatesOf,
} from "../../../micro/wave/polynomial-flux.ts";
import type { RunContext } from "../../study.ts";
import type { Materials } from "../materials.ts";
import { LineMedium, type Placing } from "./line-medium.ts";
import { PATH } from "./settings.ts";

/** To advance one node by one step. */
export const UPDATE_SECONDS = 3e-9;
/** Steps between two looks at whether the run has been cancelled. */
const STEPS_PER_LOOK = 2000;

export interface MicroJob extends Placing {
  material: number;
  degree: 1 | 3;
  p: number;
  q: number;
  eta: number;
  tau?: number;
}

export class MicroProblems {
  /** Nodes times steps, over all that were solved. */
  updates = 0;
  readonly materials: Materials;
  private readonly media: LineMedium[] = [];
  private readonly answers = new Map<string, PolynomialFlux>();

  constructor(materials: Materials) {
    this.materials = materials;
  }

  /** Works with one material, at a point of it, so that a fault names its entry in the case. */
  using<T>({ material, x }: Pick<MicroJob, "material" | "x">, work: (medium: LineMedium) => T): T {
    return this.materials.using(material, (own) => work((this.media[material] ??= new LineMedium(own, x))));
  }

  boxOf(job: MicroJob): SpaceTimeBox {
    const { p, q, eta, tau } = job;
    return this.using(job, (medium) => medium.boxAt(job, { p, q, eta, tau }));
  }

  updatesOf(job: MicroJob): number {
    if (this.using(job, ({ plain }) => plain)) return 0;
    const box = this.boxOf(job);
    return job.degree * updatesOf(box, box.h, extent(box.a)[1]);
  }

  solve(job: MicroJob, tick?: () => void): PolynomialFlux & { updates: number } {
    const plain = this.using(job, (medium) => medium.plain && medium.frozenAt(job.x, 1)[0]);
    if (plain) return { raw: [0, plain, 0, 0], corrected: [0, plain, 0, 0], updates: 0 };
    const box = this.boxOf(job);
    try {
      return {
        ...polynomialFlux(box, job.degree, tick),
        updates: job.degree * updatesOf(box, box.h, extent(box.a)[1]),
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError("The micro grid is too coarse for this kernel. Raise η, τ or the resolution.", {
        path: [...PATH, "eta"],
      });
    }
  }

  /** Equal jobs are solved once, also over several calls. */
  async solveAll(jobs: readonly MicroJob[], context: RunContext, label: string): Promise<PolynomialFlux[]> {
    const { answers } = this;
    const keyOf = (job: MicroJob): string => JSON.stringify(job, Object.keys(job).toSorted());
    const pending = [...new Map(jobs.map((job) => [keyOf(job), job])).values()].filter(
      (job) => !answers.has(keyOf(job)),
    );
    let [solved, steps] = [0, 0];
    const report = (): void =>
      context.progress({
        share: solved / pending.length,
        label: `${label} ${grouped(Math.min(solved + 1, pending.length))} of ${grouped(pending.length)}`,
      });
    await context.pool.run({
      document: this.materials.document,
      signal: context.signal,
      handler: (job: MicroJob) => this.solve(job, () => ++steps % STEPS_PER_LOOK === 0 && report()),
      jobs: pending,
      receive: (answer, job) => {
        answers.set(keyOf(job), answer);
        this.updates += answer.updates;
        solved++;
        report();
      },
    });
    return jobs.map((job) => answers.get(keyOf(job))!);
  }
}
