// Ductile damage as a function of the equivalent plastic strain. It weakens a copy of the cell, and never the law.
import { InputError, type Path } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";

/** The key `damage` of a phase. */
export interface Damage {
  /** The plastic strain at which it starts. */
  critical: number;
  alpha: number;
}

/** It must not fall as the plastic strain rises. */
export type DamageLaw = (plasticStrain: number) => number;

/** What is left of a broken part's stiffness, which keeps the equations regular. */
const LEAST_INTEGRITY = 1e-4;

/** d = 1 − (p_cr / p) exp(−α (p − p_cr)) (Liu, Fleming and Liu 2018, Eq. 61). `path` is that of the key `damage`. */
export function damageLaw({ critical, alpha }: Damage, path: Path = []): DamageLaw {
  if (!(critical > 0))
    throw new InputError(`Damage must start at a plastic strain above 0, not ${brief(critical)}.`, {
      path: [...path, "critical"],
    });
  if (!(alpha >= 0)) throw new InputError("The rate of damage α must not be negative.", { path: [...path, "alpha"] });
  return (p) => (p > critical ? 1 - Math.max(LEAST_INTEGRITY, (critical / p) * Math.exp(-alpha * (p - critical))) : 0);
}
