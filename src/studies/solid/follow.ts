// The key `follow`: the growth of damage chooses each step, and the load goes back where the crack needs less of it.
import { CrackControl } from "../../macro/solid/crack-control.ts";
import { DAMAGE, FAILED } from "../../micro/damage/three-cells.ts";
import { PLASTIC_STRAIN } from "../../micro/solid/model.ts";
import type { Drive, DriveOrder } from "./kits.ts";
import { MAX_RECORDS } from "./settings.ts";

/** Over the case's `steps`: by so much may the damage of a point grow in one step. */
const DAMAGE_STEP = 4;
const COARSEST = 0.2;
/** The crack takes over once damage grows by this share of that. */
const TAKE_OVER = 0.25;
const [SHRINK, GROWTH] = [0.5, 1.3];
/** Of the longest step. */
const SHORTEST = 1e-5;
/** In usual steps, the greatest rise of the load. */
const FARTHEST = 3;
const MAX_STEPS = 3000;
/** The part has broken when its load is this share of the peak. */
const BROKEN = 0.02;

export function followCrack({ run, experiment, arena, points, rule }: DriveOrder): Drive {
  const { count, size, variables } = points;
  const { steps } = run.settings;
  const [damageAt, plasticAt] = [DAMAGE, PLASTIC_STRAIN].map(({ id }) => variables.findIndex((own) => own.id === id));
  const allowed = Math.min(COARSEST, DAMAGE_STEP / steps);
  const body = new CrackControl(arena, experiment.part!, FARTHEST / steps);
  let before = { strain: new Float64Array(count * size), variables: new Float64Array(count * variables.length) };
  let [growth, peak, isOver] = [1, 0, false];

  /** The breaking points are to go on straining as they did, each weighed by the square of its growth of damage. */
  const steer = (): number => {
    const now = run.last!;
    const gain = (point: number, column: number): number =>
      now.variables[point * variables.length + column] - before.variables[point * variables.length + column];
    const normal = now.strain.map((entry, at) => entry - before.strain[at]);
    let [fastest, flowing] = [0, 0];
    for (let point = 0; point < count; point++) {
      const own = normal.subarray(point * size, (point + 1) * size);
      const isAlive = now.variables[point * variables.length + damageAt] < FAILED;
      const damage = isAlive ? gain(point, damageAt) : 0;
      const weight = damage > 0 && gain(point, plasticAt) > 0 ? damage ** 2 : 0;
      fastest = Math.max(fastest, damage);
      if (weight > 0) flowing = Math.max(flowing, damage);
      for (let i = 0; i < size; i++) own[i] *= weight;
    }
    body.steer(flowing > TAKE_OVER * allowed ? normal : undefined);
    before = now as typeof before;
    return fastest;
  };

  return {
    body,
    expand: (state) => body.expand(state),
    onCommit() {
      const [{ place = 0, stress }, earlier] = [run.steps.at(-1)!, run.steps.at(-2)];
      const rise = Math.abs(place - (earlier?.place ?? 0));
      growth = Math.max(SHRINK, Math.min(GROWTH, allowed / steer(), 1 / steps / rise));
      peak = Math.max(peak, Math.abs(stress[0]));
      isOver = place >= 1 - 1e-9 || Math.abs(stress[0]) < BROKEN * peak;
    },
    rule: {
      ...rule,
      stops: [Infinity],
      first: 1 / steps,
      longest: 1 / steps,
      shortest: SHORTEST / steps,
      growth: () => growth,
      maxSteps: Math.min(MAX_STEPS, Math.floor(MAX_RECORDS / count)),
      isOver: () => isOver,
    },
  };
}
