// A prism pulled or pushed at a constant speed, with inertia and without (Cusatis 2011, §6).
import { range } from "../../../base/arrays.ts";
import { brief, grouped } from "../../../base/text.ts";
import { inner } from "../../../linalg/dense.ts";
import { type Plot, type Result, resultOf, type Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { ConcreteCase } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { frameCount, StrutFilm } from "./film.ts";
import { type Forces, Loading, type Plan, relaxedSteps } from "./loading.ts";
import { maxwellWarnings } from "./material.ts";
import { MOST_STEPS, PrismBench } from "./prism-plan.ts";
import { doubtsAbout, hasPeaked, LoadCurve } from "./record.ts";
import { checkSchedule, eventSeconds, lastJump } from "./speeds.ts";
import type { EnergyAccount, PrismValues } from "./values.ts";
import { PACKING, secondsFor, watcher } from "./watch.ts";

export const PROFILE = "profile";

const FRAMES = 120;
/** A frame costs about as much as this many steps. */
const STEPS_PER_FRAME = 8;

const ENERGIES = { external: "Work of the grip", stored: "Stored", dissipated: "Dissipated", kinetic: "Kinetic" };

/** The test that the `prism` section describes. Its two runs go in lockstep, and the one with inertia is filmed. */
export class PrismRun {
  /** Expected, on one thread. */
  readonly seconds: number;
  private readonly bench: PrismBench;
  private readonly plan: Plan;
  private readonly frames: number;
  private readonly warnings: string[];
  private readonly notes: string[] = [];
  private readonly withInertia: boolean;
  private readonly energies: EnergyAccount[] = [];

  constructor(document: ConcreteCase, bench: PrismBench) {
    const keys = sectionOf(document, "prism");
    const { rig, material } = bench;
    this.bench = bench;
    this.plan = bench.plan(keys, keys.inertia);
    this.frames = frameCount(rig, FRAMES);
    const schedule = { speed: keys.rate, jumps: keys.jumps };
    const path = ["prism", keys.jumps.length > 0 ? "jumps" : "rate"];
    this.warnings = checkSchedule(schedule, this.plan.travel / rig.length, path);
    this.warnings.push(...maxwellWarnings(material, eventSeconds(keys.rate)));
    const steps = keys.inertia ? bench.dynamicSteps(this.plan) : 0;
    this.withInertia = keys.inertia && steps <= MOST_STEPS;
    if (steps > MOST_STEPS) {
      const test = keys.step ? `a time step of ${brief(keys.step)} s` : "so slow a test";
      this.warnings.push(
        `Only the run without inertia was made. With it, ${test} takes ${grouped(steps)} time steps, and at most ${grouped(MOST_STEPS)} are taken.`,
      );
    }
    const allSteps =
      relaxedSteps(rig, material, this.plan) + (this.withInertia ? steps : 0) + STEPS_PER_FRAME * this.frames;
    this.seconds = secondsFor(rig, allSteps, this.plan.sign);
  }

  async run(context: RunContext): Promise<Result<{ prism?: PrismValues }>> {
    const { plan, frames } = this;
    const { rig, material, machine } = this.bench;
    const curveOf = (own: Plan): LoadCurve => new LoadCurve(new Loading(context.arena, rig, material, own));
    const relaxed = curveOf(plan);
    const dynamic = this.withInertia ? curveOf({ ...plan, machine }) : undefined;
    const { loading } = dynamic ?? relaxed;
    const film = new StrutFilm(loading.model);
    const trace = { plot: "stress", x: [] as number[], y: [] as number[] };
    const soFar = (): Result<object> => ({
      ...resultOf({}, { plots: this.plots(), series: this.series(relaxed, dynamic, film, trace.x) }),
      times: range(frames + 1).map((frame) => (frame * plan.travel) / frames / rig.length),
      timeAxis: { name: "Nominal strain", symbol: "ε" },
      concrete: { particles: [film.picture(dynamic ? "With inertia" : "Without inertia", trace, Boolean(dynamic))] },
    });
    const watch = watcher(context, "Loading the specimen", soFar, lastJump(plan.schedule, plan.travel) / plan.travel);
    for (let frame = 0; frame <= frames; frame++) {
      for (const curve of frame > 0 ? [relaxed, dynamic] : []) curve?.extendTo((frame * plan.travel) / frames);
      film.shoot();
      this.energies.push(loading.energy());
      trace.x.push(loading.travel / rig.length);
      trace.y.push(loading.forces[dynamic ? "moving" : "measured"] / rig.area);
      await watch(frame / frames);
    }

    const runs = [relaxed, ...(dynamic ? [dynamic] : [])].map((curve) => curve.loading);
    const doubts = runs.flatMap(doubtsAbout);
    if (!runs.every(hasPeaked))
      this.warnings.push(
        "The stress still rises at the end, so its greatest value is no strength. Raise prism.strain.",
      );
    if (loading.peakedInRamp)
      this.notes.push(`The peak came within the ramp of ${brief(machine.ramp)} s, before the grip had its full speed.`);
    return {
      ...soFar(),
      values: { prism: this.values(relaxed, dynamic?.loading, film) },
      warnings: [...this.warnings, ...doubts],
      notes: this.notes,
      converged: doubts.length === 0,
    };
  }

  private values(relaxed: LoadCurve, dynamic: Loading | undefined, film: StrutFilm): PrismValues {
    const { mesh, struts, area, length, axis, moving } = this.bench.rig;
    const { peaks, atPeak } = relaxed.loading;
    const top = inner([...mesh.positions.subarray(3 * moving.nodes[0], 3 * moving.nodes[0] + 3)], axis);
    const crack = film.widestCrack();
    return {
      nodes: mesh.nodeCount,
      struts: struts.length.length,
      length,
      area,
      modulus: (relaxed.stiffness * length) / area,
      inertiaFree: { peak: peaks.measured / area, strain: atPeak.travel / length, energy: relaxed.loading.energy() },
      dynamic: dynamic && {
        moving: dynamic.peaks.moving / area,
        fixed: dynamic.peaks.fixed / area,
        platen: dynamic.peaks.platen / area,
        measured: dynamic.peaks.measured / area,
        strain: dynamic.atPeak.travel / length,
        fixedAtPeak: dynamic.atPeak.fixed / area,
        step: dynamic.stepper.step,
        steps: dynamic.stepper.steps,
        energy: dynamic.energy(),
      },
      crackDepth: crack && top - inner(crack.at, axis),
    };
  }

  private plots(): Plot[] {
    const yLabel = `${this.plan.sign > 0 ? "Tensile" : "Compressive"} stress, MPa`;
    const xLabel = "Nominal strain";
    return [
      { id: "stress", title: "Stress at the grips", xLabel, yLabel },
      {
        id: PROFILE,
        title: "Stress along the specimen",
        xLabel: "From the fixed end, mm",
        yLabel: "Axial stress, MPa",
      },
      { id: "energy", title: "Energy", xLabel, yLabel: "Energy, N·mm" },
    ];
  }

  private series(relaxed: LoadCurve, dynamic: LoadCurve | undefined, film: StrutFilm, strains: number[]): Series[] {
    const { area, length } = this.bench.rig;
    const line = ({ travel, forces }: LoadCurve, force: keyof Forces, name: string, group: number): Series => ({
      plot: "stress",
      name,
      group,
      role: "curve",
      x: travel.map((own) => own / length),
      y: forces[force].map((own) => own / area),
    });
    const ramped = dynamic && this.bench.machine.ramp > 0;
    return [
      ...(dynamic ? [line(dynamic, "moving", "σA, moving end", 1), line(dynamic, "fixed", "σR, fixed end", 0)] : []),
      line(relaxed, "measured", "σ*, no inertia", 2),
      ...(ramped ? [line(dynamic, "platen", "Platen's inertia", 4), line(dynamic, "measured", "σA + platen", 3)] : []),
      film.profile(PROFILE, dynamic ? "With inertia" : "Without inertia", dynamic ? 1 : 2),
      ...Object.entries(ENERGIES).map(([key, name], group): Series => {
        const y = this.energies.map((account) => account[key as keyof EnergyAccount]);
        return { plot: "energy", name, group, role: "curve", x: [...strains], y };
      }),
    ];
  }
}

export function run(document: ConcreteCase, context: RunContext): Promise<Result<object>> {
  context.progress(PACKING);
  const test = new PrismRun(document, new PrismBench(document, context.memo));
  context.forecast(test.seconds);
  return test.run(context);
}
