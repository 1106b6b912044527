import { InputError } from "../../base/errors.ts";
import { assembleMass, patternOfSpace } from "../../fem/assembly.ts";
import { ConstrainedSystem } from "../../fem/constrained-system.ts";
import type { Space } from "../../fem/space.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Pattern } from "../../linalg/sparse/pattern.ts";
import { type Conditions, dependsOnTime, type Loading, loadingOf } from "../conditions.ts";
import { withExchange } from "../exchange.ts";
import { componentFormulas, type ComponentSources, usesTime } from "../macro-formula.ts";
import { type Forcing, forcingOf } from "../wave/forcing.ts";
import { WaveMarch, type WaveStart } from "../wave/march.ts";
import { stepsUnder } from "../wave/steps.ts";
import { WaveSystem } from "../wave/system.ts";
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

function nodalValues({ mesh, kinematics, size }: Space, time: TimeSpec, key: "initial" | "velocity"): Float64Array {
  const { components } = kinematics;
  const values = new Float64Array(size);
  componentFormulas(time[key], components, mesh.dimension, [...PATH, key]).forEach((formula, c) => {
    formula?.at(mesh.coordinates).forEach((value, node) => (values[node * components + c] = value));
  });
  return values;
}

/** The nodal interpolants of the initial data. Held unknowns take their values, and are at rest unless those change. */
export function startOf(space: Space, time: TimeSpec, { fixed, prescribed }: Loading, moving = false): WaveStart {
  return {
    u: nodalValues(space, time, "initial").map((value, i) => (fixed[i] ? prescribed[i] : value)),
    velocity: nodalValues(space, time, "velocity").map((value, i) => (fixed[i] && !moving ? 0 : value)),
  };
}

/** Heat or waves on the same stiffness matrix as the steady problem, with the consistent mass matrix. */
export class TransientProblem {
  private readonly arena: Arena;
  private readonly space: Space;
  private readonly time: TimeSpec;
  private readonly loadingAt: (t: number) => Loading;
  private readonly transferChanges: boolean;
  private readonly pattern: Pattern;
  private readonly start: WaveStart;
  /** Present for a wave. */
  private readonly forcing: Forcing | undefined;
  private cachedMass: Float64Array | undefined;
  private heatSystem: ConstrainedSystem | undefined;
  private waveSystem: WaveSystem | undefined;
  private stiffness: Float64Array = new Float64Array(0);

  constructor(arena: Arena, space: Space, conditions: Conditions, time: TimeSpec) {
    if (space.kinematics.kind === "elasticity" && time.scheme !== "leapfrog") {
      throw new InputError('An elastic body in time carries waves, so its scheme is "leapfrog".', {
        path: [...PATH, "scheme"],
      });
    }
    this.forcing = time.scheme === "leapfrog" ? forcingOf(space, conditions) : undefined;
    const atStart = this.forcing?.loading ?? loadingOf(space, conditions);
    const level = atStart.exchange?.level;
    this.transferChanges = conditions.boundary.some(({ transfer }) => usesTime(transfer));
    this.arena = arena;
    this.space = space;
    this.time = time;
    this.loadingAt = dependsOnTime(conditions) ? (t) => loadingOf(space, conditions, t, level) : () => atStart;
    this.pattern = patternOfSpace(space);
    this.start = startOf(space, time, atStart);
  }

  private get mass(): Float64Array {
    return (this.cachedMass ??= assembleMass(this.space, this.pattern));
  }

  /** Takes the material, and returns the number of steps: `atLeast`, or the multiple of it that is stable. */
  prepare(tensors: Float64Array, atLeast?: number): number {
    const { space, pattern, mass, forcing } = this;
    this.stiffness = this.stiffnessOf(tensors);
    if (forcing) {
      const { fixed, exchange } = forcing.loading;
      const stiffness = withExchange(pattern, this.stiffness, exchange);
      this.waveSystem = new WaveSystem(this.arena, { space, pattern, mass, stiffness, fixed });
    }
    return stepsUnder(this.waveSystem?.stepLimit(2) ?? Infinity, this.time, "leapfrog", atLeast);
  }

  /** Heat from the initial value on, with the material that `prepare` was given. */
  march(steps: number): HeatMarch {
    const { space, pattern, mass, loadingAt, transferChanges, time } = this;
    const system = (this.heatSystem ??= new ConstrainedSystem(this.arena, space, pattern, loadingAt(0).fixed));
    const theta = time.scheme === "crank-nicolson" ? 0.5 : 1;
    const setting = { space, pattern, mass, system, loadingAt, transferChanges, theta, dt: time.end / steps };
    return new HeatMarch(setting, this.start.u, this.stiffness);
  }

  stiffnessOf(tensors: Float64Array): Float64Array {
    return assembleStiffness(this.space, this.pattern, tensors);
  }

  /** Leapfrog, with the material that `prepare` was given. Returns the solution at the end. As for heat, the unknown is u − level. */
  runWave({ steps, visit }: Stepping): Float64Array {
    const level = this.forcing!.loading.exchange?.level ?? 0;
    const start = { ...this.start, u: this.start.u.map((value) => value - level) };
    const march = new WaveMarch(this.arena, this.waveSystem!, this.forcing!, start, this.time.end / steps, 2);
    const solution = (): Float64Array => (level === 0 ? march.u : march.u.map((value) => value + level));
    const energy = (): number => march.energy();
    visit(0, solution());
    while (march.n < steps) {
      march.advance();
      visit(march.n, solution(), energy);
    }
    return solution().slice();
  }
}
