// The threads of a structure's run, each with its `Hand`.
import { filled } from "../../../base/arrays.ts";
import { type Crew, crewOf, type RunContext } from "../../study.ts";
import { type Errand, Hand, type Job } from "./hand.ts";
import type { Setup } from "./setup.ts";

type Order<Name extends Errand> = Parameters<Hand[Name]>[0];
type Answer<Name extends Errand> = ReturnType<Hand[Name]>;

export class Team {
  readonly threads: number;
  readonly own: Hand;
  private readonly crew: Crew<Job>;

  constructor(setup: Setup, { pool, arena, signal }: RunContext) {
    this.own = new Hand(setup, arena);
    this.threads = pool.crew ? pool.threads : 1;
    this.crew = crewOf(pool, { document: setup.document, handler: this.own.perform, signal });
  }

  /** Order k goes to thread k, the first being this one. */
  askEach<Name extends Errand>(errand: Name, orders: readonly Order<Name>[]): Promise<Answer<Name>[]> {
    return this.crew.ask(orders.map((order) => [errand, order] as Job)) as Promise<Answer<Name>[]>;
  }

  async askOne<Name extends Errand>(thread: number, errand: Name, order: Order<Name>): Promise<Answer<Name>> {
    const answers = await this.crew.ask([...filled(thread, null), [errand, order] as Job]);
    return answers[thread] as Answer<Name>;
  }
}
