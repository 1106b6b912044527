import { type Mortar, tangentMaxwell } from "./creep.ts";

/** How the mortar yields with time: by the tangent Maxwell unit, by the whole theory, or not at all. */
export type CreepModel = "maxwell" | "chain" | "none";

/** What the struts take from the mortar in one event. */
export interface MortarResponse {
  modulus: number;
  /** In MPa·s; infinite unless it is a Maxwell unit. */
  viscosity: number;
  /** E_c*, on which the hardening in compression is based whatever the model. */
  tangentModulus: number;
}

export function mortarResponse(mortar: Mortar, model: CreepModel, seconds: number): MortarResponse {
  const { modulus, viscosity } = tangentMaxwell(mortar, seconds);
  if (model === "maxwell") return { modulus, viscosity, tangentModulus: modulus };
  return { modulus: 1 / mortar.q1, viscosity: Infinity, tangentModulus: modulus };
}
