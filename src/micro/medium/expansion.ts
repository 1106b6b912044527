// The strain that one degree gives a free piece of a material, in the cell's axes and Voigt order.
import { filled, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { identity, inner, type Matrix, symmetricInverse } from "../../linalg/dense.ts";
import { inCellAxes } from "../../materials/anisotropy.ts";
import { type Physics, physicsOf } from "../../materials/laws.ts";
import type { PhaseValues } from "./medium.ts";
import { phaseTensor } from "./phase-moduli.ts";

const SPACE = physicsOf({ physics: "elasticity", dimension: 3, plane: "strain" });
const VECTORS = physicsOf({ physics: "conduction", dimension: 3, plane: "strain" });

export function isHeldAlongZ({ dimension, plane }: Physics): boolean {
  return dimension === 2 && plane === "strain";
}

function inVoigtOrder({ labels }: Physics, tensor: Matrix): number[] {
  return labels.map(([i, j]) => tensor[Number(i) - 1][Number(j) - 1] * (i === j ? 1 : 2));
}

/**
 * In plane strain the piece is still held along z, and so swells more within the plane. A stiffness of three rows
 * says nothing about that, and its expansion is taken as given.
 */
export function phaseExpansion(phase: PhaseValues, index: number, physics: Physics, turn?: number[]): number[] {
  if (phase.void || phase.alpha === undefined) return filled(physics.size, 0);
  const principal = Array.isArray(phase.alpha) ? phase.alpha : filled(3, phase.alpha);
  if (principal.length !== 3)
    throw new InputError("An expansion is one number, or three principal values.", {
      path: ["phases", index, "alpha"],
    });
  const own = identity(3).map((row, axis) => row.map((entry) => entry * principal[axis]));
  const turns = [phase.angle, turn].filter((given) => given !== undefined);
  const tensor = inCellAxes(VECTORS, own, turns, ["phases", index, "angle"]);
  const flat = phase.stiffness?.kind === "matrix" && phase.stiffness.C.length === 3;
  if (!isHeldAlongZ(physics) || flat) return inVoigtOrder(physics, tensor);

  const stiffness = phaseTensor(phase, index, SPACE, turn);
  const stress = physics.labels.map((label) =>
    inner(stiffness[SPACE.labels.indexOf(label)], inVoigtOrder(SPACE, tensor)),
  );
  return symmetricInverse(phaseTensor(phase, index, physics, turn)).map((row) => inner(row, stress));
}

/** By row, for an isotropic expansion at some points. `moduli` are those of an isotropic stiffness, if it is one. */
export function isotropicExpansion(physics: Physics, alpha: Float64Array, moduli?: Float64Array[]): Float64Array[] {
  // 1 + ν, from the plane bulk modulus and the shear modulus.
  const held = moduli && isHeldAlongZ(physics);
  const normal = held ? alpha.map((value, at) => value * (1.5 - moduli[1][at] / (2 * moduli[0][at]))) : alpha;
  return range(physics.size).map((row) => (row < physics.dimension ? normal : new Float64Array(alpha.length)));
}
