// A cell of clusters at rest, and the reference medium that its tangent suggests, at small or finite strain.
import { InputError } from "../../base/errors.ts";
import { elasticTangent, type SolidLaw } from "../../materials/solid/law.ts";
import type { ClusterEquations } from "../clusters/equations.ts";
import { dimensionOfRows, floored, isGradient, type Moduli } from "../clusters/reference-medium.ts";
import { projected, selfConsistent } from "../clusters/reference-medium.ts";

/** Of the matrix's shear modulus. */
const FLOOR = 1e-7;
const SETTLED = { within: 1e-7, maxPasses: 200 };
/** By dimension: the entries ij and ji of a gradient by rows, for each row of a strain in Voigt order. */
const VOIGT_PAIRS: Record<number, number[][]> = {
  2: [
    [0, 0],
    [3, 3],
    [1, 2],
  ],
  3: [
    [0, 0],
    [4, 4],
    [8, 8],
    [5, 7],
    [2, 6],
    [1, 3],
  ],
};

export interface Rest {
  medium: Moduli;
  stiffness: Float64Array;
  concentration: Float64Array;
}

/** A row-major tensor in Voigt order as one between displacement gradients and stresses by rows. */
export function onGradients(tensor: Float64Array, dimension: number): Float64Array {
  const [pairs, size] = [VOIGT_PAIRS[dimension], dimension ** 2];
  const rowOf = (entry: number): number => pairs.findIndex((pair) => pair.includes(entry));
  return new Float64Array(size * size).map(
    (_, at) => tensor[rowOf(Math.floor(at / size)) * pairs.length + rowOf(at % size)],
  );
}

/** At finite strain, of the part of the tangent that acts between symmetric tensors. */
function isotropicPart(tangent: Float64Array, size: number, direction?: Float64Array): Moduli {
  if (!isGradient(size)) return projected(tangent, size, direction);
  const pairs = VOIGT_PAIRS[dimensionOfRows(size)];
  const entry = (i: number, [k, l]: number[]): number => (tangent[i * size + k] + tangent[i * size + l]) / 4;
  const symmetric = pairs.flatMap(([i, j]) => pairs.map((column) => entry(i, column) + entry(j, column)));
  const strain = direction && Float64Array.from(pairs, ([i, j]) => direction[i] + (i === j ? 0 : direction[j]));
  return projected(symmetric, pairs.length, strain);
}

export function suggestedMedium({ tangent, size }: ClusterEquations, least: number, direction?: Float64Array): Moduli {
  return floored(isotropicPart(tangent, size, direction), least);
}

/** `matrix` is a cluster, whose moduli are the medium or the start of the search for it. */
export function restOf(equations: ClusterEquations, laws: readonly SolidLaw[], matrix: number, follows: boolean): Rest {
  const known = new Map([...new Set(laws)].map((law) => [law, elasticTangent(law)]));
  const tensors = Float64Array.from(laws.flatMap((law) => [...known.get(law)!]));
  const start = isotropicPart(known.get(laws[matrix])!, equations.size);
  const answer = (medium: Moduli): Moduli | undefined => {
    equations.setMedium(medium);
    if (!equations.solve(tensors)) return undefined;
    return follows ? suggestedMedium(equations, FLOOR * start.mu) : medium;
  };
  const medium = selfConsistent(start, answer, SETTLED.within, SETTLED.maxPasses);
  if (!medium) throw new InputError("The equations of the cell's clusters are singular, so it has no stiffness.");
  return { medium, stiffness: equations.tangent.slice(), concentration: equations.concentration.slice() };
}
