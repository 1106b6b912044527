// The linear problem on clusters, in its own self-consistent medium: the cell before it yields, and its damaged copy.
import { elasticTangent, type SolidLaw } from "../../materials/solid/law.ts";
import type { ClusterEquations } from "./equations.ts";
import { floored, type Moduli, projected, selfConsistent } from "./reference-medium.ts";

/** Of the stiffest cluster. A medium that soft has fallen apart, and a softer one would leave no digits. */
const FLOOR = 1e-7;
const AT_REST = { within: 1e-7, maxPasses: 200 };

export class ElasticClusters {
  /** Without damage. */
  readonly medium: Moduli;
  readonly stiffness: Float64Array;
  readonly concentration: Float64Array;
  private readonly equations: ClusterEquations;
  private readonly tensors: Float64Array;
  private readonly weakened: Float64Array;
  private readonly least: number;
  private readonly isFrozen: boolean;

  /** A `frozen` medium is never changed. */
  constructor(equations: ClusterEquations, laws: readonly SolidLaw[], frozen?: Moduli) {
    const { size } = equations;
    const tensors = laws.map(elasticTangent);
    const stiffest = tensors.map((C) => projected(C, size)).reduce((a, b) => (b.mu > a.mu ? b : a));
    this.equations = equations;
    this.tensors = Float64Array.from(tensors.flatMap((C) => [...C]));
    this.weakened = this.tensors.slice();
    this.least = FLOOR * stiffest.mu;
    this.isFrozen = frozen !== undefined;
    this.medium = this.settle(frozen ?? stiffest, AT_REST.within, AT_REST.maxPasses) ?? stiffest;
    this.stiffness = equations.tangent.slice();
    this.concentration = equations.concentration.slice();
  }

  /** Writes the effective tensor with each cluster's stiffness times 1 − d, and gives the medium that was found. */
  damaged(damage: Float64Array, start: Moduli, out: Float64Array): Moduli | undefined {
    const { tensors, weakened } = this;
    const block = out.length;
    for (let I = 0; I < damage.length; I++)
      for (let at = I * block; at < (I + 1) * block; at++) weakened[at] = (1 - damage[I]) * tensors[at];
    const medium = this.settle(start);
    out.set(this.equations.tangent);
    return medium;
  }

  private settle(start: Moduli, within?: number, maxPasses?: number): Moduli | undefined {
    const { equations } = this;
    const answer = (medium: Moduli): Moduli | undefined => {
      equations.setMedium(medium);
      if (!equations.solve(this.weakened)) return undefined;
      return this.isFrozen ? medium : floored(projected(equations.tangent, equations.size), this.least);
    };
    return selfConsistent(start, answer, within, maxPasses);
  }
}
