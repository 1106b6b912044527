// −∇·(a(x, u) g) = f on continuous elements, with g = ∇u, or ∇u less the upward unit vector under gravity.
import { filled, sum } from "../../base/arrays.ts";
import { assembleMatrix, patternOfSpace } from "../../fem/assembly.ts";
import { addStiffness } from "../../fem/kinematics.ts";
import { stiffnessRule } from "../../fem/quadrature.ts";
import type { Space } from "../../fem/space.ts";
import { UnsymmetricSystem } from "../../fem/unsymmetric-system.ts";
import type { Arena } from "../../kernels/heap.ts";
import { identity } from "../../linalg/dense.ts";
import { multiplySparse, type Pattern } from "../../linalg/sparse/pattern.ts";
import { type Loading, loadOnRise } from "../conditions.ts";
import { type HeatBalance, lossOf, withExchange } from "../exchange.ts";

/** One row-major tensor per material point, and its derivative by u. */
export interface Response {
  tensors: Float64Array;
  slopes?: Float64Array;
}

/** A finite element function with its values s and driving gradients g at the material points. */
export interface Iterate {
  u: Float64Array;
  s: Float64Array;
  g: Float64Array;
}

export interface Evaluated extends Iterate, Response {
  /** a g, by material point and then axis. */
  flux: Float64Array;
  /** ∫ g · a g */
  work: number;
  /** At the fixed unknowns, what flows in there. */
  residual: Float64Array;
  /** Of the residual at the free unknowns. */
  norm: number;
}

/** Writes a g at one point. */
function applyTensor(
  out: Float64Array,
  at: number,
  tensors: Float64Array,
  g: Float64Array,
  point: number,
  d: number,
): void {
  for (let i = 0; i < d; i++) {
    let total = 0;
    for (let j = 0; j < d; j++) total += tensors[(point * d + i) * d + j] * g[point * d + j];
    out[at + i] = total;
  }
}

export class QuasilinearProblem {
  readonly space: Space;
  /** What gravity takes from ∇u. */
  readonly pull: number[];
  private readonly loading: Loading;
  private readonly pointCount: number;
  private readonly pattern: Pattern;
  private readonly system: UnsymmetricSystem;
  private readonly robin: Float64Array | undefined;

  constructor(arena: Arena, space: Space, loading: Loading, pointCount: number, gravity: boolean) {
    const { dimension } = space.kinematics;
    this.space = space;
    this.loading = loading;
    this.pointCount = pointCount;
    this.pull = filled(dimension, 0).with(dimension - 1, Number(gravity));
    this.pattern = patternOfSpace(space);
    this.system = new UnsymmetricSystem(arena, space, this.pattern, loading.fixed);
    this.robin =
      loading.exchange && withExchange(this.pattern, new Float64Array(this.pattern.columns.length), loading.exchange);
  }

  /** The same function with the given boundary values. */
  held(u: Float64Array): Float64Array {
    const { fixed, prescribed } = this.loading;
    return this.space.completed(u.map((value, i) => (fixed[i] ? prescribed[i] : value)));
  }

  /** The boundary values carried into the part by a uniform material without sources, so that it knows no a(u). */
  lift(): Float64Array {
    const { space, loading, pointCount } = this;
    const unit = identity(space.kinematics.dimension).flat();
    const tensors = new Float64Array(pointCount * unit.length).map((_, at) => unit[at % unit.length]);
    const u = this.held(new Float64Array(space.size).fill(loading.exchange?.level ?? 0));
    const state = this.evaluate(this.sample(u), { tensors });
    const residual = state.residual.map((value, i) => value + loading.load[i]);
    const change = this.correction({ ...state, residual });
    return change ? u.map((value, i) => value + change[i]) : u;
  }

  sample(u: Float64Array): Iterate {
    const { space, pointCount, pull } = this;
    const d = pull.length;
    const s = new Float64Array(pointCount);
    const g = new Float64Array(pointCount * d);
    space.forEachCell(
      stiffnessRule,
      ({ values: { nodeCount: n, pointCount: count, N, dNdx }, unknowns, firstPoint }) => {
        for (let q = 0, point = firstPoint; q < count; q++, point++) {
          for (let axis = 0; axis < d; axis++) g[point * d + axis] = -pull[axis];
          for (let a = 0; a < n; a++) {
            s[point] += N[q * n + a] * u[unknowns[a]];
            for (let axis = 0; axis < d; axis++) g[point * d + axis] += dNdx[(q * n + a) * d + axis] * u[unknowns[a]];
          }
        }
      },
    );
    return { u, s, g };
  }

  /** Rₚ = Σ ωⱼ aⱼ(sⱼ) gⱼ · ∇φₚ(xⱼ) − Fₚ */
  evaluate(iterate: Iterate, response: Response): Evaluated {
    const { space, robin, pattern, loading } = this;
    const { g } = iterate;
    const d = this.pull.length;
    const flux = new Float64Array(g.length);
    const residual = new Float64Array(space.size);
    let work = 0;
    if (robin) multiplySparse(residual, pattern, robin, this.riseOf(iterate.u));
    loadOnRise(loading).forEach((force, i) => (residual[i] -= force));
    space.forEachCell(stiffnessRule, ({ values: { nodeCount: n, pointCount, dNdx, dOmega }, unknowns, firstPoint }) => {
      for (let q = 0, point = firstPoint; q < pointCount; q++, point++) {
        applyTensor(flux, point * d, response.tensors, g, point, d);
        for (let axis = 0; axis < d; axis++) {
          const weighted = flux[point * d + axis] * dOmega[q];
          work += weighted * g[point * d + axis];
          for (let a = 0; a < n; a++) residual[unknowns[a]] += weighted * dNdx[(q * n + a) * d + axis];
        }
      }
    });
    const { fixed } = this.system;
    const norm = Math.sqrt(residual.reduce((total, value, i) => (fixed[i] ? total : total + value * value), 0));
    return { ...iterate, ...response, flux, work, residual, norm };
  }

  /** B + B′ (Abdulle and Vilmart 2011, Eq. 71), with B′ₚq = Σ ωⱼ φq(xⱼ) (aⱼ′ gⱼ) · ∇φₚ. Without slopes, B alone. */
  private tangent({ g, tensors, slopes }: Evaluated): Float64Array {
    const { space, pattern, robin } = this;
    const { kinematics } = space;
    const d = kinematics.dimension;
    const drift = new Float64Array(d);
    const matrix = assembleMatrix(space, pattern, stiffnessRule, (ke, { values, firstPoint }) => {
      const { nodeCount: n, pointCount, N, dNdx, dOmega } = values;
      for (let q = 0, point = firstPoint; q < pointCount; q++, point++) {
        addStiffness(ke, kinematics, values, q, tensors, point * d * d);
        if (!slopes) continue;
        applyTensor(drift, 0, slopes, g, point, d);
        for (let p = 0; p < n; p++) {
          let along = 0;
          for (let axis = 0; axis < d; axis++) along += drift[axis] * dNdx[(q * n + p) * d + axis];
          for (let b = 0; b < n; b++) ke[p * n + b] += along * N[q * n + b] * dOmega[q];
        }
      }
    });
    return robin ? matrix.map((entry, at) => entry + robin[at]) : matrix;
  }

  /** Solves (B + B′) ΔU = −R. Nothing if that matrix is singular. */
  correction(state: Evaluated): Float64Array | undefined {
    this.system.factor(this.tangent(state));
    return this.system.solve(state.residual.map((value) => -value));
  }

  /** What flows in and out through the boundaries with a fixed value. */
  flows({ residual }: Evaluated): { inflow: number; outflow: number } {
    const reactions = residual.filter((_, i) => this.loading.fixed[i]);
    return {
      inflow: sum(reactions.map((reaction) => Math.max(0, reaction))),
      outflow: sum(reactions.map((reaction) => Math.max(0, -reaction))),
    };
  }

  /** Nothing without Robin boundaries. */
  balance(state: Evaluated): HeatBalance | undefined {
    const { exchange, power } = this.loading;
    const { inflow, outflow } = this.flows(state);
    return exchange && { ...power, held: inflow - outflow, lost: lossOf(exchange, this.riseOf(state.u)) };
  }

  private riseOf(u: Float64Array): Float64Array {
    const { level } = this.loading.exchange!;
    return u.map((value) => value - level);
  }
}
