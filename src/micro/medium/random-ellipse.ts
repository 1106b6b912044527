// The Gaussian field of Abdulle and Nonnenmacher (2009, §4.2): white noise averaged over a moving ellipse. Its lattice
// follows the ellipse and not the mesh, so every window and the resolved solver read one realisation.
import { range } from "../../base/arrays.ts";
import type { RandomSpec } from "./medium.ts";
import type { Torus } from "./random-field.ts";

/** By dimension: lattice points per semi-axis, and per side of the torus unless the case gives an extent. */
export const POINTS_PER_SEMI_AXIS = [16, 8, 4];
const DEFAULT_SIDE = [16_384, 1024, 128];

export type FieldSpec = RandomSpec & { ellipse?: number[] };

/** One per axis, the last given standing for any that are missing; none if the field is not of this kind. */
export function semiAxesOf({ law, ellipse }: FieldSpec, dimension: number): number[] | undefined {
  if (!ellipse || (law !== "lognormal" && law !== "logit")) return undefined;
  return range(dimension).map((axis) => ellipse[axis] ?? ellipse.at(-1)!);
}

/** A torus of at least four semi-axes, so that the ellipse does not meet itself. */
export function ellipseTorus(semiAxes: readonly number[], period: readonly number[], extent?: number): Torus {
  const perSemiAxis = POINTS_PER_SEMI_AXIS[period.length - 1];
  const spacing = semiAxes.map((length) => length / perSemiAxis);
  const shape = spacing.map((step, axis) =>
    extent === undefined
      ? DEFAULT_SIDE[period.length - 1]
      : 2 ** Math.ceil(Math.log2(Math.max(4 * perSemiAxis, (extent * period[axis]) / step)) - 1e-9),
  );
  return { shape, spacing };
}
