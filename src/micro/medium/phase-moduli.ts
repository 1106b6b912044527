// From the phases of a case to the moduli of a law.
import { InputError } from "../../base/errors.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { matrixOf, symmetrise, weightedSum } from "../../linalg/dense.ts";
import { conductivityOf, inCellAxes, stiffnessOf } from "../../materials/anisotropy.ts";
import { anisotropicLaw, isotropicLaw, type Law, type Physics } from "../../materials/laws.ts";
import { DEFAULT_POISSON_RATIO, type Phase, type PhaseValues } from "./medium.ts";

export function isAnisotropic(kind: PhysicsKind, phase: Phase): boolean {
  return (
    !phase.void && kind !== "flow" && (kind === "conduction" ? Array.isArray(phase.a) : phase.stiffness !== undefined)
  );
}

/** The isotropic law wherever it will do, since it has the fewest moduli. */
export function lawOf(physics: Physics, phases: readonly Phase[]): Law {
  const general = physics.dimension > 1 && phases.some((phase) => isAnisotropic(physics.kind, phase));
  return general ? anisotropicLaw(physics.size) : isotropicLaw(physics);
}

function isotropicModuli(phase: PhaseValues, index: number, physics: Physics, law: Law): Float64Array {
  const moduli = new Float64Array(law.basis.length);
  const keys = physics.kind === "conduction" ? (["a"] as const) : (["E", "nu"] as const);
  const name = phase.name ? `phase ${index} (${phase.name})` : `phase ${index}`;
  const value = phase[keys[0]] as number | undefined;
  if (value === undefined) {
    const hint = phase.material ? ' "material" only names where the numbers came from.' : "";
    throw new InputError(`For ${physics.kind}, ${name} needs "${keys[0]}", or must be void.${hint}`, {
      path: ["phases", index, keys[0]],
    });
  }
  const objection = law.convert(Float64Array.of(value, phase.nu ?? DEFAULT_POISSON_RATIO), moduli);
  if (!objection) return moduli;
  const advice = value === 0 ? " For a hole, make the phase void." : "";
  throw new InputError(`${objection.problem} in ${name}.${advice}`, {
    path: ["phases", index, keys[objection.parameter]],
  });
}

/** The tensor of a solid phase in the cell's axes. `turn` is that of a grain, and follows the phase's own. */
export function phaseTensor(phase: PhaseValues, index: number, physics: Physics, turn?: number[]): Matrix {
  const { kind, dimension } = physics;
  if (!isAnisotropic(kind, phase)) {
    const law = isotropicLaw(physics);
    return weightedSum(law.basis, isotropicModuli(phase, index, physics, law));
  }
  const path = ["phases", index, kind === "conduction" ? "a" : "stiffness"];
  if (kind === "elasticity" && (phase.E ?? phase.nu) !== undefined)
    throw new InputError('Give a phase either "stiffness" or "E" and "nu", not both.', { path });
  const own =
    kind === "conduction"
      ? conductivityOf(phase.a as number[] | Matrix, dimension, path)
      : stiffnessOf(phase.stiffness!, dimension, path);
  const turns = [phase.angle, turn].filter((given) => given !== undefined);
  return inCellAxes(physics, own, turns, ["phases", index, "angle"]);
}

/** The skew part of a plane tensor is the same in all axes, so only the symmetric part is turned. */
function unsymmetricTensor(phase: PhaseValues, index: number, physics: Physics, turn?: number[]): Matrix {
  const rows = phase.a as Matrix;
  const square = Array.isArray(rows) && rows.every((row) => row.length === rows.length);
  if (!square) return phaseTensor(phase, index, physics, turn);
  const part = symmetrise(rows);
  if (rows.length > 2 && (phase.angle ?? turn) && String(part) !== String(rows))
    throw new InputError("An unsymmetric tensor of three rows cannot be turned.", { path: ["phases", index, "a"] });
  const turned = phaseTensor({ ...phase, a: part }, index, physics, turn);
  return matrixOf(physics.size, physics.size, (i, j) => turned[i][j] + (rows[i][j] - rows[j][i]) / 2);
}

export function moduliOf(phase: PhaseValues, index: number, physics: Physics, law: Law, turn?: number[]): Float64Array {
  if (phase.void) return new Float64Array(law.basis.length);
  if (law.unsymmetric) return Float64Array.from(unsymmetricTensor(phase, index, physics, turn).flat());
  if (law.isotropic && !isAnisotropic(physics.kind, phase)) return isotropicModuli(phase, index, physics, law);
  return Float64Array.from(phaseTensor(phase, index, physics, turn).flatMap((row, i) => row.slice(0, i + 1)));
}
