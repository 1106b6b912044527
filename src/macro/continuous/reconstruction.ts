import { filled } from "../../base/arrays.ts";
import { fluctuationAt } from "../../micro/box/correctors.ts";
import type { LinearMicroModel } from "../../micro/model.ts";
import type { MaterialPoints, SteadySolution } from "./steady.ts";

/** What the fine scale adds at x: a value per component, and its gradient by component and then axis. */
export type Oscillation = (x: readonly number[]) => { value: number[]; gradient: number[][] };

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
    return (x) => {
      const y = x.map((coordinate) => coordinate / epsilon);
      const { value, gradient } = fluctuationAt(correctors, ownStrain, y);
      return { value: value.map((part) => epsilon * part), gradient };
    };
  };
}
