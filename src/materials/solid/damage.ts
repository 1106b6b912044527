// Ductile damage as a function of the equivalent plastic strain. It weakens a copy of the cell, and never the law.
import { InputError, type Path } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import type { Hardening } from "./hardening.ts";

/** The key `damage` of a phase. */
export interface Damage {
  /** The plastic strain at which it starts. */
  critical: number;
  alpha: number;
  /** The fracture energy G_f, whose law then takes the place of that with α. */
  energy?: number;
}

/** It must not fall as the plastic strain rises. `length` is the size of the element. */
export type DamageLaw = (plasticStrain: number, length?: number) => number;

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

/** Past this, the law of the fracture energy counts a point as broken. */
const BROKEN = 0.99;

/** D = 1 − exp(−(l_e / G_f) ∫ σ_Y dp), from p_cr on (Deng, Apelian and Bostanabad 2023, Eq. 18). */
export function energyLaw(critical: number, energy: number, hardening: Hardening, path: Path = []): DamageLaw {
  if (!(critical > 0 && energy > 0))
    throw new InputError("The plastic strain at which damage starts, and the fracture energy, must be above 0.", {
      path: [...path, critical > 0 ? "energy" : "critical"],
    });
  const before = hardening.work(critical);
  return (p, length = 1) => {
    const damage = p > critical ? 1 - Math.exp((-length / energy) * (hardening.work(p) - before)) : 0;
    return damage > BROKEN ? 1 - LEAST_INTEGRITY : damage;
  };
}
