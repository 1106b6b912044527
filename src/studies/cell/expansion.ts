// The effective thermal expansion. By reciprocity the elastic correctors give it, with no thermal load case.
import { inner, symmetricInverse, symmetricSpectrum } from "../../linalg/dense.ts";
import type { PosedCell, SolvedCell } from "./solve.ts";

/** A cell whose softest mode is below this share of its stiffest has no one free shape. */
const LEAST_STIFFNESS = 1e-12;

export interface Expansion {
  /** The strain of the free cell per degree, in Voigt order with engineering shear. */
  alpha?: number[];
  /** C α: the held cell's mean stress falls by this per degree. */
  beta: number[];
}

export function expansionOf({ tensor, thermalStress }: SolvedCell): Expansion | undefined {
  if (!thermalStress) return undefined;
  const beta = thermalStress();
  const { values } = symmetricSpectrum(tensor);
  if (!(values[0] > LEAST_STIFFNESS * values.at(-1)!)) return { beta };
  return { alpha: symmetricInverse(tensor).map((row) => inner(row, beta)), beta };
}

/** Why an expansion that was asked for is missing. */
export function expansionNotes({ document, medium }: PosedCell, expansion: Expansion | undefined): string[] {
  const { physics, micro, phases } = document;
  if (expansion)
    return expansion.alpha ? [] : ["The cell is loose in some direction, so it has no one thermal expansion."];
  if (physics !== "elasticity" || micro.kind === "formula" || medium.random) return [];
  const solids = phases.filter((phase) => !phase.void);
  const lacking = solids.find(({ alpha }) => alpha === undefined);
  if (!lacking || solids.every(({ alpha }) => alpha === undefined)) return [];
  return [`For the cell's thermal expansion, ${lacking.name || `phase ${phases.indexOf(lacking)}`} needs an α too.`];
}
