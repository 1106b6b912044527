// From a phase of a case to its law, in the case's dimension, plane and kinematics.
import { InputError, type Path } from "../../base/errors.ts";
import { range } from "../../base/arrays.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import type { Physics } from "../laws.ts";
import { FiniteStrain } from "./finite-strain.ts";
import { hardeningOf, type Plasticity } from "./hardening.ts";
import { J2Law } from "./j2.ts";
import { LinearLaw, type SolidLaw, type StrainRows } from "./law.ts";
import { PlaneStress } from "./plane-stress.ts";
import { SaturatingLaw } from "./saturating.ts";

export interface LawSetting {
  physics: Physics;
  finite?: boolean;
  /** In plane strain the law is to take ε₃₃ as a fourth row, as B-bar elements need. */
  withThickness?: boolean;
}

export interface IsotropicSolid {
  E: number;
  nu: number;
  plasticity?: Plasticity;
}

/** What goes into a nonlinear solid: the small strain in Voigt order, or the displacement gradient by rows. */
export function solidKinematics(physics: Physics, finite = false): Physics {
  if (!finite) return physics;
  const { dimension: d } = physics;
  const terms: Kinematics["terms"] = range(d * d).map((row) => ({
    row,
    component: Math.floor(row / d),
    axis: row % d,
  }));
  return { ...physics, size: d * d, terms, labels: terms.map(({ component, axis }) => `${component + 1}${axis + 1}`) };
}

function rowsOf({ physics, withThickness }: LawSetting): StrainRows {
  return physics.dimension === 3 ? 6 : withThickness ? 4 : 3;
}

function inKinematics(law: SolidLaw, { physics, finite }: LawSetting): SolidLaw {
  return finite ? new FiniteStrain(law, physics.dimension as 2 | 3) : law;
}

function isPlaneStress({ physics }: LawSetting): boolean {
  return physics.dimension === 2 && physics.plane === "stress";
}

/** Any small-strain law of the full 3D tensor, made for the rows that it is asked for, as one of this setting. */
export function wrappedLaw(make: (rows: StrainRows) => SolidLaw, setting: LawSetting): SolidLaw {
  return inKinematics(isPlaneStress(setting) ? new PlaneStress(make(4)) : make(rowsOf(setting)), setting);
}

/** `tensor` is row-major, in the cell's axes and plane. */
export function elasticLaw(tensor: ArrayLike<number>, setting: LawSetting): SolidLaw {
  return inKinematics(new LinearLaw(rowsOf(setting), tensor), setting);
}

/** `saturation` is the deviatoric strain at which the secant shear modulus has halved. `path` leads to the phase. */
export function saturatingLaw(E: number, nu: number, saturation: number, setting: LawSetting, path: Path): SolidLaw {
  if (!(saturation > 0))
    throw new InputError("The saturation strain must be above 0.", { path: [...path, "saturation"] });
  if (nu >= 0.5)
    throw new InputError("A saturating phase needs a Poisson's ratio below 0.5.", { path: [...path, "nu"] });
  return wrappedLaw((rows) => new SaturatingLaw(rows, E, nu, saturation), setting);
}

/** `tensor` is the phase's elastic one, and `path` leads to the phase. */
export function isotropicSolidLaw(
  { E, nu, plasticity }: IsotropicSolid,
  tensor: ArrayLike<number>,
  setting: LawSetting,
  path: Path,
): SolidLaw {
  if (!plasticity && isPlaneStress(setting)) return elasticLaw(tensor, setting);
  if (nu >= 0.5) throw new InputError("A plastic phase needs a Poisson's ratio below 0.5.", { path: [...path, "nu"] });
  const hardening = plasticity && hardeningOf(plasticity, E, [...path, "plasticity"]);
  return wrappedLaw((rows) => new J2Law(rows, E, nu, hardening), setting);
}
