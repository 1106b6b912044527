import { filled } from "../../base/arrays.ts";
import type { CellValues } from "../../fem/cell-values.ts";
import { type Kinematics, strainAt } from "../../fem/kinematics.ts";
import { fluctuationAt } from "../../micro/box/correctors.ts";
import type { LinearMicroModel } from "../../micro/model.ts";
import type { MaterialPoints, SteadySolution } from "./steady.ts";

/**
 * What the fine scale adds at x: a value per component, and its gradient by component and then axis. `strain` is the
 * macro strain at x, if that is to be taken in place of the window's.
 */
export type Oscillation = (x: readonly number[], strain?: Float64Array) => { value: number[]; gradient: number[][] };

/** In a plane or solid cell of high degree, the strain at point `q`: one per window would lose the element's order. */
export function strainWithin(
  kinematics: Kinematics,
  cell: CellValues,
  q: number,
  unknowns: ArrayLike<number>,
): Float64Array | undefined {
  if (!cell.type.degree || cell.dimension === 1) return undefined;
  const strain = new Float64Array(kinematics.size);
  strainAt(strain, kinematics, cell, q, unknowns);
  return strain;
}

/**
 * The oscillating part ε Σ ∂ⱼu^H χʲ(x/ε) round each material point (Abdulle and Nonnenmacher 2009, Eq. 14), the
 * window's correctors being repeated over the point's part of its cell. A point without a model has none.
 */
export function reconstruction(
  modelOf: (point: number) => LinearMicroModel | undefined,
  points: MaterialPoints,
  { strain }: SteadySolution,
  epsilon: number,
): (point: number) => Oscillation {
  const dimension = points.coordinates.length / points.count;
  const size = strain.length / points.count;
  const components = size === dimension ? 1 : dimension;
  return (point) => {
    const model = modelOf(point);
    if (!model) return () => ({ value: filled(components, 0), gradient: filled(components, filled(dimension, 0)) });
    const correctors = model.correctorsAt([...points.coordinates.subarray(point * dimension, (point + 1) * dimension)]);
    const ownStrain = strain.subarray(point * size, (point + 1) * size);
    return (x, strainAtX = ownStrain) => {
      const y = x.map((coordinate) => coordinate / epsilon);
      const { value, gradient } = fluctuationAt(correctors, strainAtX, y);
      return { value: value.map((part) => epsilon * part), gradient };
    };
  };
}
