// How a run with implicit-explicit steps is driven: the part's damage, its stiffness, and the length of each step.
import { range, sum } from "../../../base/arrays.ts";
import type { StepRule } from "../../../linalg/step-control.ts";
import { AssemblyFreeBody, type PartWork } from "../../../macro/solid/assembly-free.ts";
import { WeakenedPoints } from "../../../macro/solid/weakened-points.ts";
import { NonlocalAverage } from "../../../micro/damage/nonlocal.ts";
import { DAMAGE, FAILED } from "../../../micro/damage/three-cells.ts";
import { CLUSTERS, ERROR, LONGEST_STEP, OVERSHOOT, stepGrowth } from "../../../micro/deflated/stepping.ts";
import type { SolidPoints, Variable } from "../../../micro/solid/model.ts";
import type { Drive, DriveOrder } from "../kits.ts";
import type { PathRun } from "../runs.ts";
import { constantSteps, deflatedSettings } from "./settings.ts";

/** Damage may grow by about this in one adaptive step. */
const DAMAGE_STEP = 0.05;
/** A cell breaks without notice, once its cracks join. */
export const LONGEST_WITH_DAMAGE = 0.02;
/** As a share of the first step. */
const SHORTEST = 1 / 20;
/** Far more than that of an open crack in one small element. */
const ABSURD_STRAIN = 300;
const MOST_STEPS = 3000;
/** Points times steps, for each of which the strain is kept. */
const MOST_RECORDS = 5e6;

/** Of one committed step. */
export interface StepRecord {
  time: number;
  length: number;
  /** The greatest of any point that has not failed. */
  error: number;
  damageChange: number;
  /** The greatest of all. */
  damage: number;
  /** Means over the body. */
  overshoot: number;
  stress: number;
  clusters: number;
}

export interface Log {
  records: StepRecord[];
  work?: PartWork;
}

export const LOGS = new WeakMap<PathRun, Log>();

function weakened({ run, experiment, points }: DriveOrder): SolidPoints {
  const { integrator } = deflatedSettings(run.settings);
  const { nonlocal: length = 0 } = run.settings;
  const { part, groups, materials } = experiment;
  const undamaged = groups.filter(({ material }) => length > 0 || materials.isPlain(material));
  if (undamaged.length === 0 || !points.variables.some(({ id }) => id === DAMAGE.id)) return points;
  return new WeakenedPoints(points, {
    points: undamaged.flatMap((group) => group.points),
    average: part && length > 0 ? new NonlocalAverage(part.points.coordinates, part.table.weights, length) : undefined,
    explicit: integrator !== "newton",
  });
}

/** A linear step always has an answer. Under a force that the solid cannot carry, it is one of absurd strains. */
function guarded(points: SolidPoints, onRollBack: () => void): SolidPoints {
  const { count, size, variables, definite } = points;
  return {
    count,
    size,
    variables,
    definite,
    async trial(trial, response) {
      await points.trial(trial, response);
      if (trial.strain.some((entry) => Math.abs(entry) > ABSURD_STRAIN)) response.imbalance[0] = NaN;
    },
    commit: () => points.commit(),
    rollBack() {
      onRollBack();
      return points.rollBack();
    },
  };
}

function recorder({ run, experiment }: DriveOrder, records: StepRecord[]): () => void {
  const weights = experiment.part?.table.weights ?? Float64Array.of(1);
  const volume = sum(weights);
  const before = new Float64Array(weights.length);
  return () => {
    const { variables, stress } = run.last!;
    const { size } = experiment;
    const reader = ({ id }: Variable): ((point: number) => number) => {
      const column = run.variables.findIndex((own) => own.id === id);
      return (point) => (column < 0 ? 0 : variables[point * run.variables.length + column]);
    };
    const [damageAt, errorAt, overshootAt, clustersAt] = [DAMAGE, ERROR, OVERSHOOT, CLUSTERS].map(reader);
    const { time } = run.steps.at(-1)!;
    const length = time - (records.at(-1)?.time ?? 0);
    const record = { time, length, error: 0, damage: 0, damageChange: 0, overshoot: 0, stress: 0, clusters: 0 };
    let cells = 0;
    weights.forEach((weight, point) => {
      const damage = damageAt(point);
      let squared = 0;
      for (let at = point * size; at < (point + 1) * size; at++) squared += stress[at] ** 2;
      if (damage < FAILED) {
        record.error = Math.max(record.error, errorAt(point));
        record.damageChange = Math.max(record.damageChange, damage - before[point]);
      }
      record.damage = Math.max(record.damage, damage);
      record.overshoot += (weight / volume) * (1 - damage) * overshootAt(point);
      record.stress += (weight / volume) * Math.sqrt(squared);
      record.clusters += clustersAt(point);
      if (clustersAt(point) > 0) cells++;
      before[point] = damage;
    });
    records.push({ ...record, clusters: record.clusters / (cells || 1) });
  };
}

/** `pace` follows the step that the march wants, of which `growth` gives a multiple. */
function ownRule(
  { run, experiment, rule, points }: DriveOrder,
  records: readonly StepRecord[],
  pace: { wanted: number },
): StepRule | undefined {
  const settings = deflatedSettings(run.settings);
  const { ends } = experiment;
  const steps = constantSteps(settings);
  const maxSteps = Math.min(MOST_STEPS, Math.ceil(MOST_RECORDS / points.count));
  if (run.settings.replayed) return undefined;
  if (steps) {
    const stops = ends.flatMap((end) => range(steps).map((k) => end - 1 + (k + 1) / steps));
    return { ...rule, stops, first: 1 / steps, longest: 1 / steps, shortest: 1e-3 / steps, maxSteps };
  }
  if (settings.integrator !== "adaptive") return undefined;
  const { first } = settings;
  const shortest = SHORTEST * first;
  const longest = points.variables.some(({ id }) => id === DAMAGE.id) ? LONGEST_WITH_DAMAGE : LONGEST_STEP;
  const growth = (): number => {
    const { time, length, error, damageChange } = records.at(-1)!;
    const factor = Math.min(stepGrowth(error, settings.tolerance), DAMAGE_STEP / damageChange);
    // Where the path turns, nothing is known of the flow to come.
    const next = ends.includes(time) ? first : length * factor;
    const last = pace.wanted;
    pace.wanted = Math.min(longest, Math.max(shortest, next));
    return pace.wanted / last;
  };
  // No step is rejected for its error. One that has no answer is tried once more, as the shortest.
  return { stops: ends, first, longest, shortest, cut: 0, growth, maxSteps };
}

export function drive(order: DriveOrder): Drive {
  const { run, experiment, arena } = order;
  const { integrator, solver, first } = deflatedSettings(run.settings);
  const isAssemblyFree = integrator === "adaptive" || integrator === "constant";
  const body = experiment.part && isAssemblyFree ? new AssemblyFreeBody(arena, experiment.part, solver) : undefined;
  const records: StepRecord[] = [];
  LOGS.set(run, { records, work: body?.work });
  const pace = { wanted: first };
  const points = guarded(weakened(order), () => (pace.wanted = SHORTEST * first));
  return { points, body, rule: ownRule(order, records, pace), onCommit: recorder(order, records) };
}
