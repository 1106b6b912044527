// The experiment "structure": adaptive hexahedra and their baselines, loaded side by side, frame by frame.
import { range, sum } from "../../../base/arrays.ts";
import { counted } from "../../../base/text.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { throttled } from "../../cost.ts";
import type { Result } from "../../result.ts";
import type { JobHandler, RunContext } from "../../study.ts";
import { facetGeometry } from "../facet-picture.ts";
import type { ParticleGeometry } from "../picture.ts";
import type { ConcreteCase } from "../schema.ts";
import { HexahedraFilm, hexahedraGeometry, ParticleFilm } from "./film.ts";
import type { FullReport } from "./full-model.ts";
import { type Calibration, Hand, type HexahedraName } from "./hand.ts";
import { HexahedraModel } from "./hexahedra-model.ts";
import { planOf, type Schedule } from "./plan.ts";
import { resultFrom, type Standings } from "./report.ts";
import { Setup } from "./setup.ts";
import { Team } from "./team.ts";
import { MODEL_LABELS, type StructureValues } from "./values.ts";

const PROGRESS_MS = 50;
const PARTIAL_MS = 200;
/** On the study's own thread the full model stops this often, so that it can be cancelled. */
const UPDATES_BETWEEN_BREATHS = 5e6;

export function createHandler(document: ConcreteCase, arena: Arena): JobHandler<never> {
  return new Hand(new Setup(document), arena).perform;
}

async function calibrated({ realizations }: Setup, team: Team, context: RunContext): Promise<Calibration> {
  const cells: Calibration[] = [];
  while (cells.length < realizations) {
    context.progress({ share: 0, label: `Finding the elastic limits of cell ${cells.length + 1} of ${realizations}` });
    cells.push(
      ...(await team.askEach("calibrate", range(realizations).slice(cells.length, cells.length + team.threads))),
    );
  }
  const total = (key: keyof Calibration): number => sum(cells.map((cell) => cell[key]));
  const [E, nu, tension, compression] = (["E", "nu", "tension", "compression"] as const).map(
    (key) => total(key) / realizations,
  );
  return { E, nu, tension, compression, seconds: total("seconds") };
}

/** The full particle model has the last thread to itself, if there are several. */
class FullRun {
  film!: ParticleFilm;
  private readonly team: Team;
  private readonly schedule: Schedule;
  private chunk = Infinity;

  constructor(team: Team, schedule: Schedule) {
    this.team = team;
    this.schedule = schedule;
  }

  async nextFrame(onPause: () => void): Promise<FullReport> {
    const { team, schedule } = this;
    const thread = team.threads - 1;
    if (!this.film) {
      const geometry = await team.askOne(thread, "openFull", schedule);
      this.film = new ParticleFilm({ id: "particles", label: MODEL_LABELS.particles, geometry });
      if (thread === 0) this.chunk = Math.ceil((9 * UPDATES_BETWEEN_BREATHS) / geometry.facets!.length);
    }
    let left = schedule.steps / schedule.frames;
    for (; left > this.chunk; left -= this.chunk) {
      await team.askOne(thread, "advanceFull", this.chunk);
      onPause();
    }
    const report = await team.askOne(thread, "lookAtFull", left);
    this.film.shoot(report.frame);
    return report;
  }
}

export async function run(document: ConcreteCase, context: RunContext): Promise<Result<StructureValues>> {
  const setup = new Setup(document);
  const team = new Team(setup, context);
  const plan = planOf(setup, team.threads);
  context.forecast(plan.seconds);
  const cell = await calibrated(setup, team, context);

  const { baselines } = setup.settings;
  const { steps, frames, travel } = plan.hexahedra;
  const full = baselines.includes("particles") ? new FullRun(team, plan.particles) : undefined;
  const threads = Math.max(1, team.threads - (full ? 1 : 0));
  const geometry = hexahedraGeometry(setup.bricks);
  const cellGeometries: ParticleGeometry[] = [];
  const cellOf = (brick: number): ParticleGeometry => {
    const realization = setup.realizationOf(brick);
    const { mesh, facets } = team.own.kind(realization).model;
    return (cellGeometries[realization] ??= facetGeometry(mesh, facets));
  };
  const names: HexahedraName[] = baselines.includes("everywhere") ? ["adaptive", "everywhere"] : ["adaptive"];
  const runs = names.map((name) => ({
    name,
    model: new HexahedraModel(context.arena, { name, setup, cell, schedule: plan.hexahedra, team, threads }),
    film: new HexahedraFilm(name, geometry, cellOf),
  }));
  const [adaptive] = runs;
  const standings = {} as Standings;

  const resultNow = (): Result<StructureValues> => ({
    ...resultFrom(setup, plan, cell, standings, adaptive.model.insertions),
    times: range(frames + 1).map((frame) => (travel * frame) / frames),
    timeAxis: { name: "Displacement", symbol: "δ" },
    concrete: {
      hexahedra: runs.map(({ name, film }) => film.picture(standings[name]!.curve)),
      particles: [
        ...adaptive.film.rvePictures(standings.adaptive.curve),
        ...(full ? [full.film.picture(standings.particles!.curve)] : []),
      ],
    },
  });
  let done = 0;
  const announce = (): void => {
    const label = `Loading, with ${counted(adaptive.model.insertions.length, "RVE")} in ${counted(setup.bricks.count, "element")}`;
    context.progress({ share: done / (steps * runs.length), label });
  };
  const pause = throttled(PROGRESS_MS, announce);
  const publish = throttled(PARTIAL_MS, () => context.partial?.(resultNow()));
  const hexahedraFrame = async (): Promise<void> => {
    for (const { name, model, film } of runs) {
      for (let step = 0; step < steps / frames; step++, done++) {
        await model.step();
        pause();
      }
      film.shoot((standings[name] = await model.report()));
    }
  };

  for (let frame = 1; frame <= frames; frame++) {
    announce();
    // Both end before a failure is passed on, since the run's memory goes with it.
    const [fine, coarse] = await Promise.allSettled([full?.nextFrame(pause), hexahedraFrame()]);
    if (coarse.status === "rejected") throw coarse.reason;
    if (fine.status === "rejected") throw fine.reason;
    if (fine.value) standings.particles = fine.value;
    if (context.partial && frame < frames) publish();
  }
  return resultNow();
}
