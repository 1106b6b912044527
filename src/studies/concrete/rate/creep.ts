// A specimen under a lasting load, whose mortar creeps and ages (Cusatis 2011, §4).
import { range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief } from "../../../base/text.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { Stepper } from "../../../linalg/explicit.ts";
import { compliance, SECONDS_PER_DAY } from "../../../materials/strut/creep.ts";
import { mortarResponse } from "../../../materials/strut/mortar.ts";
import { scaledInertia } from "../../../micro/particles/inertia.ts";
import { NODE_SIZE } from "../../../micro/particles/lattice.ts";
import { StrutCreep } from "../../../micro/particles/strut-creep.ts";
import { type Result, resultOf, type Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { ConcreteCase } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { StrutFilm } from "./film.ts";
import { type LatticeKeys, materialOf } from "./material.ts";
import { StrutModel } from "./model.ts";
import { prismRig } from "./prism-plan.ts";
import type { Rig } from "./rig.ts";
import type { CreepValues } from "./values.ts";
import { PACKING, secondsFor, watcher } from "./watch.ts";

/** The first reading is taken this many days after the load changes: about a minute and a half. */
const FIRST_READING = 1e-3;
/** The load changes within this share of that time, so that it counts as sudden. */
const LOADING_SHARE = 0.03;
const STEPS_PER_DECADE = 5;
/** The creep follows the stresses after this many steps of relaxation. */
const ROUND = 10;
/** Of the load, for the forces; and of the strain, for its change in the time that the slowest vibration takes. */
const TOLERANCE = 1e-3;
/** In such times. */
const RAMP = 4;
const PATIENCE = 100;
/** In multiples of the mortar's own strain under the load: beyond this, the specimen is coming apart. */
const RUNAWAY = 30;
const LEAST_STRESS = 1e-9;

type State = "settled" | "broken" | "restless";

/** Times after loading in equal ratios, which start afresh when the load comes off. */
function timesOf(days: number, unload = days): number[] {
  const spread = (from: number, to: number): number[] => {
    const first = Math.min(FIRST_READING, (to - from) / 100);
    const steps = Math.ceil(STEPS_PER_DECADE * Math.log10((to - from) / first));
    return [...range(steps).map((step) => from + first * ((to - from) / first) ** (step / steps)), to];
  };
  return [...spread(0, unload), ...(unload < days ? spread(unload, days) : [])];
}

/** A rigid platen that slides along the axis under a force, and the specimen relaxed to equilibrium under it. */
class CreepFrame {
  readonly model: StrutModel;
  /** Steps in one radian of the slowest vibration along the axis, roughly. */
  readonly pace: number;
  private readonly stepper: Stepper;
  private readonly creep: StrutCreep;
  private readonly force: number;

  constructor(arena: Arena, rig: Rig, material: LatticeKeys, stress: number, times: readonly number[]) {
    const mortar = mortarResponse(material, "chain", SECONDS_PER_DAY * times[0]);
    const { body, law } = (this.model = new StrutModel(arena, rig, { ...material, creep: "chain" }, mortar));
    const { nodes, move } = rig.moving;
    const free = [...move.map((velocity) => (velocity === 0 ? 0 : null)), 0, 0, 0];
    const only = range(3).filter((axis) => move[axis] !== null);
    const drive = this.model
      .supports()
      .grip({ nodes, centres: rig.mesh.positions, about: [0, 0, 0], move: free, only });
    this.force = stress * rig.area;
    for (const axis of [0, 1]) drive.loads[NODE_SIZE * nodes[0] + axis] = this.force * rig.axis[axis];
    this.pace = Math.ceil((3 * rig.length * rig.struts.length.length) / sum(rig.struts.length) / ROUND) * ROUND;
    const damping = Math.min(0.2, 2 / this.pace);
    this.stepper = new Stepper(arena, body, scaledInertia(body.lattice, law.elasticity), { drive, damping });
    const shortest = Math.min(...times.map((time, at) => time - (times[at - 1] ?? 0)));
    this.creep = new StrutCreep(body, law, material, shortest, times[times.length - 1]);
  }

  get strain(): number {
    const { body, rig } = this.model;
    const at = NODE_SIZE * rig.moving.nodes[0];
    return (body.q[at] * rig.axis[0] + body.q[at + 1] * rig.axis[1]) / rig.length;
  }

  /** Goes on to a day, on which this share of the load is on. The strain must stay below `limit`. */
  settle(days: number, share: number, limit: number): State {
    if (share === this.stepper.loadFactor) return this.relax(days, share, limit);
    const loaded = this.relax(this.creep.days + LOADING_SHARE * (days - this.creep.days), share, limit);
    return loaded === "settled" ? this.relax(days, share, limit) : loaded;
  }

  private relax(days: number, share: number, limit: number): State {
    const { model, stepper, creep, pace, force } = this;
    const from = stepper.loadFactor;
    const ramp = from === share ? 0 : RAMP * pace;
    model.law.setClock((SECONDS_PER_DAY * (days - creep.days)) / (RAMP * pace));
    creep.begin(days);
    let before = this.strain;
    for (let steps = ROUND; steps <= PATIENCE * pace; steps += ROUND) {
      stepper.loadFactor = steps < ramp ? from + ((share - from) * steps) / ramp : share;
      creep.follow();
      stepper.advance(ROUND);
      if (Math.abs(this.strain) > limit) return "broken";
      if (steps % pace !== 0) continue;
      const unbalanced = Math.max(
        ...[model.movingForce(), model.fixedForce()].map((own) => Math.abs(own / force - share)),
      );
      const moved = Math.abs(this.strain - before) / (limit / RUNAWAY);
      before = this.strain;
      if (steps <= ramp || unbalanced > TOLERANCE || moved > TOLERANCE) continue;
      creep.commit();
      return "settled";
    }
    return "restless";
  }
}

export async function run(document: ConcreteCase, context: RunContext): Promise<Result<object>> {
  const material = materialOf(document);
  const { stress, days, unload } = sectionOf(document, "creep");
  if (Math.abs(stress) < LEAST_STRESS) {
    const reason = `Give a stress of at least ${brief(LEAST_STRESS)} MPa: negative pushes, and positive pulls.`;
    throw new InputError(reason, { path: ["creep", "stress"] });
  }
  if (unload !== undefined && unload >= days)
    throw new InputError(`The load must come off before the end, day ${brief(days)}.`, { path: ["creep", "unload"] });
  context.progress(PACKING);
  const rig = prismRig(document, context.memo);
  const times = timesOf(days, unload);
  const frame = new CreepFrame(context.arena, rig, material, stress, times);
  context.forecast(secondsFor(rig, 2 * RAMP * frame.pace * times.length, -1));

  const film = new StrutFilm(frame.model);
  const trace = { plot: "creep", x: [] as number[], y: [] as number[] };
  const isLoaded = (time: number): boolean => time <= (unload ?? days);
  const mortarStrain = (time: number): number =>
    compliance(material, time) -
    (isLoaded(time) ? 0 : compliance({ ...material, age: material.age + unload! }, time - unload!));
  const soFar = (shown = times): Result<object> => {
    const scale = trace.y[0] / mortarStrain(times[0]);
    const [x, y] = [[...trace.x], [...trace.y]];
    const series: Series[] = [
      { plot: "creep", name: "Concrete", group: 0, x, y },
      {
        plot: "creep",
        name: "If it crept like its mortar",
        role: "curve",
        x,
        y: x.map((time) => scale * mortarStrain(time)),
      },
    ];
    const yLabel = stress > 0 ? "Extension, 10⁻⁶" : "Shortening, 10⁻⁶";
    return resultOf(
      {},
      {
        plots: [
          { id: "creep", title: "Strain under a lasting load", xLabel: "Days since loading", yLabel, logX: true },
        ],
        series,
        times: shown,
        timeAxis: { name: "Days since loading", symbol: "t" },
        concrete: { particles: [film.picture(`${brief(stress)} MPa`, trace)] },
      },
    );
  };
  const watch = watcher(context, "Creeping", soFar);
  const strains: number[] = [];
  let state: State = "settled";
  for (const time of times) {
    const limit = RUNAWAY * Math.abs(stress) * compliance(material, Math.min(time, unload ?? days));
    state = frame.settle(time, Number(isLoaded(time)), limit);
    if (state !== "settled") break;
    strains.push(frame.strain);
    film.shoot();
    trace.x.push(time);
    trace.y.push(1e6 * Math.sign(stress) * frame.strain);
    await watch(strains.length / times.length);
  }
  if (strains.length === 0) {
    const sign = state === "broken" ? "it breaks as the load goes on" : "it finds no equilibrium under that load";
    const reason = `The specimen does not carry ${brief(stress)} MPa: ${sign}. Lower the stress.`;
    throw new InputError(reason, { path: ["creep", "stress"] });
  }

  const loaded = strains.filter((_, at) => isLoaded(times[at])).at(-1)!;
  const last = times[strains.length - 1];
  const creep: CreepValues = {
    nodes: rig.mesh.nodeCount,
    struts: rig.struts.length.length,
    modulus: stress / strains[0],
    initial: strains[0],
    final: strains[strains.length - 1],
    coefficient: loaded / strains[0] - 1,
    days: last,
    broken: state === "broken",
  };
  const when = `between day ${brief(last)} and day ${brief(times[strains.length])}`;
  const warnings = {
    settled: [],
    broken: [`The specimen breaks under this load ${when}, and the run ends there.`],
    restless: [`No equilibrium was found ${when}, and the run ends there. The specimen may be about to break.`],
  }[state];
  return { ...soFar(times.slice(0, strains.length)), values: { creep }, warnings, converged: state !== "restless" };
}
