import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { uniformNumbers } from "../../base/random.ts";
import { brief, grouped } from "../../base/text.ts";
import { assembleMass, patternOfSpace } from "../../fem/assembly.ts";
import { ConstrainedSystem } from "../../fem/constrained-system.ts";
import type { Space } from "../../fem/space.ts";
import { type Arena, doublesAt } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { leapfrog } from "../../linalg/leapfrog.ts";
import { multiplySparse, type Pattern } from "../../linalg/sparse/pattern.ts";
import { type Conditions, dependsOnTime, type Loading, loadingOf, loadOnRise, prescribedRise } from "../conditions.ts";
import { withExchange } from "../exchange.ts";
import { componentFormulas, type ComponentSources, usesTime } from "../macro-formula.ts";
import { HeatMarch } from "./heat.ts";
import { assembleStiffness } from "./steady.ts";

/** The first two solve the heat equation u′ − ∇·a∇u = f, and leapfrog the wave equation u″ − ∇·a∇u = f. */
export type Scheme = "backward-euler" | "crank-nicolson" | "leapfrog";

export interface TimeSpec {
  scheme: Scheme;
  initial: ComponentSources;
  velocity: ComponentSources;
  end: number;
  step?: number;
}

export interface Stepping {
  steps: number;
  /** `u` is reused. `energy` gives the discrete energy that leapfrog conserves. */
  visit(n: number, u: Float64Array, energy?: () => number): void;
}

const PATH = ["macro", "time"];
const DEFAULT_STEPS = 100;
/** A step that is chosen automatically takes this share of the stability limit. */
const COURANT = 0.8;

/** A wave whose step is left out may need more. */
export function stepsAsked({ end, step }: TimeSpec): number {
  return step === undefined ? DEFAULT_STEPS : Math.max(1, Math.ceil(end / step - 1e-9));
}

/** Heat or waves on the same stiffness matrix as the steady problem, with the consistent mass matrix. */
export class TransientProblem {
  private readonly arena: Arena;
  private readonly space: Space;
  private readonly time: TimeSpec;
  private readonly loadingAt: (t: number) => Loading;
  private readonly transferChanges: boolean;
  private readonly pattern: Pattern;
  private readonly mass: Float64Array;
  private readonly system: ConstrainedSystem;
  private readonly start: { u: Float64Array; velocity: Float64Array };
  private stiffness: Float64Array = new Float64Array(0);

  constructor(arena: Arena, space: Space, conditions: Conditions, time: TimeSpec) {
    if (space.kinematics.kind === "elasticity" && time.scheme !== "leapfrog") {
      throw new InputError('An elastic body in time carries waves, so its scheme is "leapfrog".', {
        path: [...PATH, "scheme"],
      });
    }
    const wave = time.scheme === "leapfrog";
    const changing = conditions.boundary.findIndex(({ transfer }) => usesTime(transfer));
    if (wave && changing >= 0) {
      throw new InputError("For a wave, the coefficient α of a Robin boundary cannot depend on t.", {
        path: ["macro", "boundary", changing, "transfer"],
      });
    }
    const atStart = loadingOf(space, conditions);
    const level = atStart.exchange?.level;
    this.transferChanges = changing >= 0;
    this.arena = arena;
    this.space = space;
    this.time = time;
    this.loadingAt = dependsOnTime(conditions) ? (t) => loadingOf(space, conditions, t, level) : () => atStart;
    this.pattern = patternOfSpace(space);
    this.mass = assembleMass(space, this.pattern);
    this.system = new ConstrainedSystem(arena, space, this.pattern, atStart.fixed);
    this.start = {
      u: this.nodalValues("initial").map((value, i) => (atStart.fixed[i] ? atStart.prescribed[i] : value)),
      velocity: this.nodalValues("velocity").map((value, i) => (atStart.fixed[i] ? 0 : value)),
    };
  }

  /** Takes the material, and returns the number of steps: `atLeast`, or the multiple of it that is stable. */
  prepare(tensors: Float64Array, atLeast?: number): number {
    const { scheme, step, end } = this.time;
    this.stiffness = this.stiffnessOf(tensors);
    if (scheme === "leapfrog") this.stiffness = withExchange(this.pattern, this.stiffness, this.loadingAt(0).exchange);
    const limit = scheme === "leapfrog" ? this.stabilityLimit() : Infinity;
    const stable = Math.ceil(end / (COURANT * limit));
    let steps = Math.max(stepsAsked(this.time), step === undefined ? stable : 0);
    if (atLeast !== undefined) steps = atLeast * Math.max(1, Math.ceil(stable / atLeast));
    if (end / steps > limit) {
      const problem = `A step of ${brief(end / steps)} is unstable: on this mesh, leapfrog needs one under ${brief(limit)}.`;
      throw new InputError(`${problem} Leave the step out to have it chosen.`, { path: [...PATH, "step"] });
    }
    if (steps > LIMITS.timeSteps) {
      throw new InputError(`${grouped(steps)} time steps are past the limit of ${grouped(LIMITS.timeSteps)}.`, {
        path: [...PATH, "end"],
      });
    }
    return steps;
  }

  /** Heat from the initial value on, with the material that `prepare` was given. */
  march(steps: number): HeatMarch {
    const { space, pattern, mass, system, loadingAt, transferChanges, time } = this;
    const theta = time.scheme === "crank-nicolson" ? 0.5 : 1;
    const setting = { space, pattern, mass, system, loadingAt, transferChanges, theta, dt: time.end / steps };
    return new HeatMarch(setting, this.start.u, this.stiffness);
  }

  stiffnessOf(tensors: Float64Array): Float64Array {
    return assembleStiffness(this.space, this.pattern, tensors);
  }

  private nodalValues(key: "initial" | "velocity"): Float64Array {
    const { mesh, kinematics, size } = this.space;
    const { components } = kinematics;
    const values = new Float64Array(size);
    componentFormulas(this.time[key], components, mesh.dimension, [...PATH, key]).forEach((formula, c) => {
      formula?.at(mesh.coordinates).forEach((value, node) => (values[node * components + c] = value));
    });
    return values;
  }

  private product(matrix: Float64Array, x: Float64Array, out: Float64Array = new Float64Array(x.length)): Float64Array {
    multiplySparse(out, this.pattern, matrix, x);
    return out;
  }

  /** 2/ω for the highest frequency, by power iteration, which nears it from below; hence the margin. */
  private stabilityLimit(): number {
    const { size } = this.space;
    const zero = new Float64Array(size);
    this.system.factor(this.mass);
    const next = uniformNumbers(1);
    const x = zero.map(() => next() - 0.5);
    let squared = 0;
    for (let iteration = 0; iteration < 60; iteration++) {
      const normSquared = inner(x, this.product(this.mass, x));
      const load = this.product(this.stiffness, x);
      if (!(normSquared > 0)) return Infinity;
      squared = inner(x, load) / normSquared;
      this.system.solveOnce(
        x,
        load.map((value) => value / Math.sqrt(normSquared)),
        zero,
      );
    }
    return 2 / Math.sqrt(1.05 * squared);
  }

  /** M (uⁿ⁺¹ − 2uⁿ + uⁿ⁻¹) = Δt² (Fⁿ − S uⁿ). Returns the solution at the end. As for heat, the unknown is u − level. */
  runWave({ steps, visit }: Stepping): Float64Array {
    const { mass, stiffness, system, space } = this;
    const dt = this.time.end / steps;
    system.factor(mass);
    const [position, velocity, acceleration] = range(3).map(() => this.arena.doubles(space.size));
    const view = (vector: number): Float64Array => doublesAt(vector, space.size);
    const level = this.loadingAt(0).exchange?.level ?? 0;
    const solution = (): Float64Array =>
      space.completed(level === 0 ? view(position) : view(position).map((value) => value + level));
    view(position).set(this.start.u.map((value) => value - level));
    view(velocity).set(this.start.velocity);
    const [force, driven] = [0, 1].map(() => new Float64Array(space.size));

    const accelerate = (n: number): void => {
      const [u, v] = [view(position), view(velocity)];
      const now = this.loadingAt(n * dt);
      const [load, fixed] = [loadOnRise(now), now.fixed];
      const prescribed = prescribedRise(this.loadingAt((n + 1) * dt));
      this.product(stiffness, u, force);
      for (let i = 0; i < force.length; i++) {
        force[i] = load[i] - force[i];
        // The acceleration that brings a fixed unknown to its next value.
        driven[i] = fixed[i] ? ((prescribed[i] - u[i]) / dt - v[i]) / (n === 0 ? dt / 2 : dt) : 0;
      }
      system.solveOnce(view(acceleration), force, driven);
    };
    const energy = (): number => {
      const [u, v] = [view(position), view(velocity)];
      const before = u.map((value, i) => value - dt * v[i]);
      return (inner(v, this.product(mass, v)) + inner(before, this.product(stiffness, u))) / 2;
    };
    const oscillator = { bytes: 16 * Math.ceil(space.size / 2), position, velocity, acceleration, accelerate };
    leapfrog(oscillator, dt, steps, (n) => visit(n, solution(), n > 0 ? energy : undefined));
    return solution().slice();
  }
}
