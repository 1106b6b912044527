// Direct tension of a notched specimen through a hinged grip, at steady speeds and with jumps (Cusatis 2011, §7).
import { range } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief } from "../../../base/text.ts";
import { type Arena, withArena } from "../../../kernels/heap.ts";
import type { Memo } from "../../memo.ts";
import { type Result, resultOf, type Series } from "../../result.ts";
import type { JobHandler, RunContext } from "../../study.ts";
import type { ConcreteCase } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { NOTCHED_PRISM } from "../specimens.ts";
import { frameCount, StrutFilm } from "./film.ts";
import { Loading, relaxedSteps } from "./loading.ts";
import { type LatticeKeys, materialOf, maxwellWarnings } from "./material.ts";
import { doubtsAbout, hasPeaked, LoadCurve } from "./record.ts";
import { type Rig, rigOf } from "./rig.ts";
import { checkSchedule, lastJump, type Schedule, speedsOf } from "./speeds.ts";
import type { NotchedRun, NotchedValues } from "./values.ts";
import { PACKING, secondsFor, stage, watcher } from "./watch.ts";

const FRAMES = 100;
/** If the load at the end is above this share of the peak, much of the work of fracture is missing. */
const MOST_LEFT = 0.1;
const MOST_LOST = 0.05;
/** In lengths of the specimen. Rotations are small, and a long way turns the least residual force into work. */
const MOST_TRAVEL = 0.1;
const N_PER_M = 1000;

interface Outcome {
  x: number[];
  y: number[];
  values: NotchedRun;
  peaked: boolean;
  doubts: string[];
}

class NotchedBench {
  readonly rig: Rig;
  readonly material: LatticeKeys;
  readonly travel: number;
  readonly frames: number;

  constructor(document: ConcreteCase, memo: Memo) {
    const { specimen = NOTCHED_PRISM, travel } = sectionOf(document, "notched");
    this.material = materialOf(document);
    this.rig = rigOf(document, specimen, "notched", memo);
    if (travel > MOST_TRAVEL * this.rig.length) {
      const most = `Keep it within ${brief(MOST_TRAVEL * this.rig.length)} mm, a tenth of the specimen's length.`;
      throw new InputError(`The lattice holds only for small displacements. ${most}`, { path: ["notched", "travel"] });
    }
    this.travel = travel;
    this.frames = frameCount(this.rig, FRAMES);
  }

  start(arena: Arena, schedule: Schedule): LoadCurve {
    const { rig, material, travel } = this;
    const plan = { sign: 1, schedule, travel, hinged: true, eventSeconds: (speed: number) => travel / speed };
    return new LoadCurve(new Loading(arena, rig, material, plan));
  }

  steady(speed: number): Outcome {
    return withArena((arena) => {
      const curve = this.start(arena, { speed, jumps: [] });
      for (let frame = 1; frame <= this.frames; frame++) curve.extendTo((frame * this.travel) / this.frames);
      return this.outcomeOf(curve, speed);
    });
  }

  outcomeOf(curve: LoadCurve, speed: number): Outcome {
    const { loading, travel: x } = curve;
    const y = curve.forces.measured;
    const work = x.slice(1).reduce((total, to, at) => total + ((to - x[at]) * (y[at] + y[at + 1])) / 2, 0);
    const values = {
      speed,
      peak: loading.peaks.measured,
      load: y[y.length - 1],
      work: (N_PER_M * work) / this.rig.area,
      energy: loading.energy(),
    };
    return { x, y, values, peaked: hasPeaked(loading), doubts: doubtsAbout(loading) };
  }
}

export function createHandler(document: ConcreteCase, _arena: Arena, memo: Memo): JobHandler<number, Outcome> {
  let bench: NotchedBench | undefined;
  return (speed) => (bench ??= new NotchedBench(document, memo)).steady(speed);
}

function warningsOf(outcomes: readonly Outcome[]): string[] {
  if (!outcomes.every(({ peaked }) => peaked))
    return ["The load still rises at the end, so its greatest value is no peak. Raise notched.travel."];
  const most = (shareOf: (run: NotchedRun) => number): number =>
    Math.max(...outcomes.map(({ values }) => shareOf(values)));
  const left = most(({ load, peak }) => load / peak);
  const lost = most(({ energy }) => Math.abs(energy.damped + energy.kinetic) / energy.external);
  const warnings = [];
  if (left > MOST_LEFT) {
    const short = `${Math.round(100 * left)} % of the peak load is left at the end, so the work of fracture is too low.`;
    warnings.push(`${short} Raise notched.travel.`);
  }
  if (lost > MOST_LOST) {
    const wasted = `${Math.round(100 * lost)} % of the work went into motion and not into cracks, so the work of fracture is off.`;
    warnings.push(`${wasted} The specimen snaps, or the travel is too long for lattice.steps.`);
  }
  return warnings;
}

/** The test with the jumps is filmed. Each steady speed is a job, also those that the jumps lead to. */
export async function run(document: ConcreteCase, context: RunContext): Promise<Result<object>> {
  const { memo, pool, signal } = context;
  const keys = sectionOf(document, "notched");
  const schedule = { speed: keys.speeds[0], jumps: keys.jumps };
  for (const speed of keys.speeds) checkSchedule({ speed, jumps: [] }, keys.travel, ["notched", "speeds"]);
  const unreached = checkSchedule(schedule, keys.travel, ["notched", "jumps"]);
  context.progress(PACKING);
  const bench = new NotchedBench(document, memo);
  const { rig, material, travel, frames } = bench;
  const visited = speedsOf(schedule, travel);
  const jumps = visited.length > 1;
  const speeds = [...new Set([...keys.speeds, ...(jumps ? visited : [])])].sort((a, b) => a - b);
  const keyOf = (speed: number): string => JSON.stringify([speed, travel, material]);
  const jobs = speeds.filter((speed) => !memo.recall(keyOf(speed)) && (jumps || speed !== schedule.speed));
  const rounds = 1 + Math.ceil(jobs.length / pool.threads);
  context.forecast(secondsFor(rig, rounds * relaxedSteps(rig, material, { sign: 1, travel }), 1));

  const curve = bench.start(context.arena, schedule);
  const film = new StrutFilm(curve.loading.model);
  const trace = { plot: "load", x: [] as number[], y: [] as number[] };
  const lineOf = (name: string, group: number, { x, y }: Pick<Outcome, "x" | "y">): Series => {
    return { plot: "load", name, group, role: "curve", x: [...x], y };
  };
  const soFar = (): Result<object> => {
    const own = { x: curve.travel, y: [...curve.forces.measured] };
    const steady = speeds.flatMap((speed, group) => {
      const known = !jumps && speed === schedule.speed ? own : memo.recall<Outcome>(keyOf(speed));
      return known ? [lineOf(`${brief(speed)} mm/s`, group, known)] : [];
    });
    return resultOf(
      {},
      {
        plots: [{ id: "load", title: "Load on the specimen", xLabel: "Displacement, mm", yLabel: "Load, N" }],
        series: [...steady, ...(jumps ? [lineOf("With jumps", speeds.length, own)] : [])],
        times: range(frames + 1).map((frame) => (frame * travel) / frames),
        timeAxis: { name: "Displacement, mm", symbol: "u" },
        concrete: { particles: [film.picture(jumps ? "With jumps" : `${brief(schedule.speed)} mm/s`, trace)] },
      },
    );
  };
  const watch = watcher(
    stage(context, 0, 1 / rounds),
    "Pulling the specimen",
    soFar,
    lastJump(schedule, travel) / travel,
  );
  for (let frame = 0; frame <= frames; frame++) {
    if (frame > 0) curve.extendTo((frame * travel) / frames);
    film.shoot();
    trace.x.push(curve.loading.travel);
    trace.y.push(curve.loading.forces.measured);
    await watch(frame / frames);
  }
  const filmed = bench.outcomeOf(curve, schedule.speed);
  if (!jumps) memo.remember(keyOf(schedule.speed), filmed);
  let done = 0;
  await pool.run<number, Outcome>({
    document,
    handler: (speed) => bench.steady(speed),
    jobs,
    signal,
    together: true,
    receive(outcome, speed) {
      memo.remember(keyOf(speed), outcome);
      stage(context, 1 / rounds, 1).progress({ share: ++done / jobs.length, label: "Pulling at steady speeds" });
      context.partial?.(soFar());
    },
  });

  const outcomes = speeds.map((speed) => memo.recall<Outcome>(keyOf(speed))!);
  const runs = outcomes.map(({ values }) => values);
  const [slow, fast] = [Math.min(...keys.speeds), Math.max(...keys.speeds)].map((speed) => runs[speeds.indexOf(speed)]);
  const notched: NotchedValues = {
    nodes: rig.mesh.nodeCount,
    struts: rig.struts.length.length,
    ligament: rig.area,
    runs,
    ratios: fast === slow ? undefined : { peak: fast.peak / slow.peak, work: fast.work / slow.work },
    withJumps: jumps ? filmed.values : undefined,
    crack: film.widestCrack(curve.loading.peakOpenings),
    opening: film.widestCrack()?.opening ?? 0,
  };
  const doubts = [...new Set([filmed, ...outcomes].flatMap((outcome) => outcome.doubts))];
  const lasting = maxwellWarnings(material, travel / speeds[0]);
  const warnings = [...unreached, ...lasting, ...warningsOf([filmed, ...outcomes]), ...doubts];
  return { ...soFar(), values: { notched }, warnings, converged: doubts.length === 0 };
}
