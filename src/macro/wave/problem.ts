import { InputError } from "../../base/errors.ts";
import { assembleMass, patternOfSpace } from "../../fem/assembly.ts";
import { hasNodalRule, nodalRule } from "../../fem/nodal-rule.ts";
import { stiffnessRule } from "../../fem/quadrature.ts";
import type { RuleChoice, Space } from "../../fem/space.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Pattern } from "../../linalg/sparse/pattern.ts";
import type { Conditions } from "../conditions.ts";
import { assembleStiffness, type MaterialPoints, materialPointsOf } from "../continuous/steady.ts";
import { startOf, type TimeSpec } from "../continuous/transient.ts";
import { withExchange } from "../exchange.ts";
import { type Forcing, forcingOf } from "./forcing.ts";
import { WaveMarch, type WaveStart } from "./march.ts";
import { type TimeOrder, WaveSystem } from "./system.ts";

export interface WaveScheme {
  order: TimeOrder;
  mass: "consistent" | "lumped";
  /** Where the material is sampled: at the Gauss points, or at the nodes. */
  rule: "gauss" | "lobatto";
}

function onNodes(key: keyof WaveScheme, what: string): RuleChoice {
  return (type) => {
    if (hasNodalRule(type)) return nodalRule(type);
    throw new InputError(`The ${type.name} has no ${what} that keeps its order. Use P1, or quads.`, {
      path: ["macro", "wave", key],
    });
  };
}

/** u″ − ∇·(a∇u) − ∇·(C∇u″) = f on one space, ready for any tensors a and C (Stohrer 2013, Eqs. 5.1 and 6.2). */
export class WaveProblem {
  readonly space: Space;
  readonly scheme: WaveScheme;
  readonly rule: RuleChoice;
  readonly points: MaterialPoints;
  readonly pattern: Pattern;
  readonly mass: Float64Array;
  readonly forcing: Forcing;
  readonly start: WaveStart;
  readonly end: number;
  private readonly arena: Arena;

  constructor(arena: Arena, space: Space, conditions: Conditions, time: TimeSpec, scheme: WaveScheme) {
    this.arena = arena;
    this.space = space;
    this.scheme = scheme;
    this.end = time.end;
    this.rule = scheme.rule === "gauss" ? stiffnessRule : onNodes("rule", "rule on its nodes");
    this.points = materialPointsOf(space, this.rule);
    this.pattern = patternOfSpace(space);
    this.mass = assembleMass(
      space,
      this.pattern,
      scheme.mass === "lumped" ? onNodes("mass", "lumped mass") : undefined,
    );
    this.forcing = forcingOf(space, conditions, 0);
    this.start = startOf(space, time, this.forcing.loading, this.forcing.valuesChange);
  }

  /** Σ ω ∇φᵀ T ∇φ, for one row-major tensor T at each of the points. */
  gradientForm(tensors: Float64Array): Float64Array {
    return assembleStiffness(this.space, this.pattern, tensors, this.rule);
  }

  /** `correction` is added to the mass matrix. */
  system(stiffness: Float64Array, correction?: Float64Array): WaveSystem {
    const { space, pattern } = this;
    const { fixed, exchange } = this.forcing.loading;
    const mass = correction?.map((entry, at) => entry + this.mass[at]) ?? this.mass;
    return new WaveSystem(this.arena, {
      space,
      pattern,
      mass,
      stiffness: withExchange(pattern, stiffness, exchange),
      fixed,
    });
  }

  march(system: WaveSystem, steps: number): WaveMarch {
    return new WaveMarch(this.arena, system, this.forcing, this.start, this.end / steps, this.scheme.order);
  }
}
