// Darcy's law v = a (f − ∇p) with div v = source, on continuous elements (Abdulle, Budáč and Imboden 2016, Eqs. 49-50).
import { extent, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import { addInternalForce, kinematicsOf } from "../../fem/kinematics.ts";
import { stiffnessRule } from "../../fem/quadrature.ts";
import { Space } from "../../fem/space.ts";
import { connectedPieces, type Mesh } from "../../geometry/mesh.ts";
import { withArena } from "../../kernels/heap.ts";
import { type Conditions, type Loading, loadingOf } from "../conditions.ts";
import { type MaterialPoints, materialPointsOf, SteadyProblem } from "../continuous/steady.ts";
import { sourceLoad } from "../loads.ts";
import { type ComponentSources, componentFormulas } from "../macro-formula.ts";
import { periodicMasters } from "../periodic.ts";

export interface DarcySolution {
  problem: DarcyProblem;
  /** By node. */
  pressure: Float64Array;
  /** By material point: a (row-major), ∇p, f − ∇p and v. */
  tensors: Float64Array;
  gradient: Float64Array;
  drive: Float64Array;
  velocity: Float64Array;
  relativeError: number;
  /** Blocked pores leave some of the pressure open. It is the limit of a small leak. */
  continued?: boolean;
}

/** As shares of the greatest permeability. */
const LEAKS = [1e-7, 1e-8];

/** ∫ w·∇φ for each basis function φ, of a vector field given at the material points. */
export function weakDivergence(space: Space, field: Float64Array): Float64Array {
  const load = new Float64Array(space.size);
  space.forEachCell(stiffnessRule, ({ values, unknowns, firstPoint }) => {
    const fe = new Float64Array(unknowns.length);
    for (let q = 0; q < values.pointCount; q++)
      addInternalForce(fe, space.kinematics, values, q, field.subarray(2 * (firstPoint + q)));
    unknowns.forEach((unknown, a) => (load[unknown] += fe[a]));
  });
  return load;
}

function applied(tensors: Float64Array, vectors: Float64Array): Float64Array {
  return vectors.map((_, at) => tensors[2 * at] * vectors[at & ~1] + tensors[2 * at + 1] * vectors[at | 1]);
}

export class DarcyProblem {
  readonly space: Space;
  readonly conditions: Conditions;
  readonly points: MaterialPoints;
  /** Of the material points. */
  readonly weights: Float64Array;
  readonly loading: Loading;
  /** The nodes of each piece in which no pressure is given, and so has zero mean. */
  private readonly floating: number[][];
  private readonly force: Float64Array;

  constructor(mesh: Mesh, conditions: Conditions, force: ComponentSources) {
    const space = new Space(mesh, kinematicsOf("flow", 2), periodicMasters(mesh, conditions.boundary));
    const { count, coordinates } = (this.points = materialPointsOf(space));
    this.space = space;
    this.conditions = conditions;
    this.weights = new Float64Array(count);
    space.forEachCell(stiffnessRule, ({ values, firstPoint }) => this.weights.set(values.dOmega, firstPoint));
    const parts = componentFormulas(force, 2, 2, ["flow", "force"]).map((formula) => formula!.at(coordinates));
    this.force = coordinates.map((_, at) => parts[at & 1][at >> 1]);
    const { fixed, load } = (this.loading = loadingOf(space, conditions));
    this.floating = connectedPieces(mesh, space.masters).filter((nodes) => !nodes.some((node) => fixed[node]));
    for (const nodes of this.floating) {
      const inflows = nodes.map((node) => load[node]);
      if (Math.abs(sum(inflows)) <= 1e-6 * sum(inflows.map(Math.abs))) continue;
      const problem = `A net ${brief(sum(inflows))} flows into a part that has no outlet.`;
      throw new InputError(`${problem} Give the pressure on an edge, or balance the sources and fluxes.`, {
        path: ["macro", "boundary"],
      });
    }
  }

  /** Periodic partners count once. */
  get unknowns(): number {
    return new Set(this.space.masters).size;
  }

  solve(tensors: Float64Array): DarcySolution {
    try {
      return this.solveLeaking(tensors, 0);
    } catch (error) {
      if (!(error instanceof InputError) || error.place.path) throw error;
      const [more, less] = LEAKS.map((share) => this.solveLeaking(tensors, share * (extent(tensors)[1] || 1)));
      const [before, after] = [more, less].map(({ pressure }) => extent(pressure)).map(([low, high]) => high - low);
      if (after <= 1.01 * before) return { ...less, continued: true };
      throw new InputError("Fluid is driven into a place that blocked pores cut off from any outlet.", error.place);
    }
  }

  /** The pressure is that with `leak` added to the diagonal of each tensor. */
  private solveLeaking(tensors: Float64Array, leak: number): DarcySolution {
    const leaking = tensors.map((entry, at) => (at % 4 === 0 || at % 4 === 3 ? entry + leak : entry));
    const { space, loading, floating, force } = this;
    const fixed = loading.fixed.slice();
    for (const [first] of floating) fixed[space.masters[first]] = 1;
    const load = weakDivergence(space, applied(leaking, force)).map((value, i) => value + loading.load[i]);
    const { u, strain, relativeError } = withArena((arena) =>
      new SteadyProblem(arena, space, { ...loading, fixed, load }).solve(leaking),
    );
    const volumes = floating.length > 0 ? sourceLoad(space, { source: 1 }, 0) : undefined;
    for (const nodes of floating) {
      const mean = sum(nodes.map((node) => volumes![node] * u[node])) / sum(nodes.map((node) => volumes![node]));
      for (const node of nodes) u[node] -= mean;
    }
    const drive = force.map((value, at) => value - strain[at]);
    const velocity = applied(tensors, drive);
    return { problem: this, pressure: u, tensors, gradient: strain, drive, velocity, relativeError };
  }
}
