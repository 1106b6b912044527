import { InputError } from "../../../base/errors.ts";
import { brief } from "../../../base/text.ts";
import { compliance, SECONDS_PER_DAY, tangentMaxwell } from "../../../materials/strut/creep.ts";
import { characteristicLengths, seriesModulus, type Strut, strutOf } from "../../../materials/strut/law.ts";
import { type MortarResponse, mortarResponse } from "../../../materials/strut/mortar.ts";
import type { ConcreteCase, Section } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { eventSeconds } from "./speeds.ts";

export type LatticeKeys = Section<"lattice">;

export function materialOf(document: ConcreteCase): LatticeKeys {
  const material = sectionOf(document, "lattice");
  const { sigmaT, sigmaS, sigmaC, mu } = material;
  if (sigmaS < mu * sigmaT) {
    const least = `The shear strength must be at least μ σt = ${brief(mu * sigmaT)} MPa`;
    throw new InputError(`${least}, or the strength domain is no hyperbola.`, { path: ["lattice", "sigmaS"] });
  }
  if (sigmaC <= sigmaT) {
    const reason = `The compressive strength must be above the tensile one, ${brief(sigmaT)} MPa.`;
    throw new InputError(reason, { path: ["lattice", "sigmaC"] });
  }
  return material;
}

/** A specimen in tension has its peak after about this share of an event. */
const EARLY = 1 / 30;
const MOST_MAXWELL_ERROR = 0.05;

/** The tangent Maxwell unit is meant for short events. Early in a long one, it is softer than the mortar. */
export function maxwellWarnings(material: LatticeKeys, seconds: number): string[] {
  if (material.creep !== "maxwell") return [];
  const { modulus, viscosity } = tangentMaxwell(material, seconds);
  const early = EARLY * seconds;
  const error = (1 / modulus + early / viscosity) / compliance(material, early / SECONDS_PER_DAY) - 1;
  if (error <= MOST_MAXWELL_ERROR) return [];
  return [
    `For an event of ${brief(seconds)} s at this age, the Maxwell unit makes the mortar ${Math.round(100 * error)} % too compliant ` +
      'at first. Set lattice.creep to "chain", the whole theory.',
  ];
}

/** Refuses a material in which any of the struts is too long to absorb the fracture energy. */
export function checkedStruts(
  lengths: ArrayLike<number>,
  mortarShares: ArrayLike<number>,
  mortar: MortarResponse,
  material: LatticeKeys,
): Strut[] {
  let worst = { excess: 0, length: 0, key: "Gt" as "Gt" | "Gs" };
  const struts = Array.from(lengths, (length, at) => {
    const modulus = seriesModulus(mortarShares[at], material.Ea, mortar.modulus);
    const { tension, shear } = characteristicLengths(modulus, material);
    const excess = length / Math.min(tension, shear);
    if (excess > worst.excess) worst = { excess, length, key: tension < shear ? "Gt" : "Gs" };
    return strutOf(length, modulus, material.hardening * mortar.tangentModulus, material);
  });
  const { excess, length, key } = worst;
  if (excess < 1) return struts;
  throw new InputError(
    `A strut of ${brief(length)} mm stores more energy at its peak than its crack can absorb, so it would snap back. ` +
      `Raise this above ${brief(material[key] * excess)} N/mm, or lower the strength.`,
    { path: ["lattice", key] },
  );
}

/** That of the `strut` section. */
export function strutIn(document: ConcreteCase): Strut {
  const material = materialOf(document);
  const { length, mortar, rate } = sectionOf(document, "strut");
  return checkedStruts([length], [mortar], mortarResponse(material, material.creep, eventSeconds(rate)), material)[0];
}
