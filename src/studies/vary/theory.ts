// What theory says of a cell from its phases and their achieved fractions alone.
import { filled, range, sum } from "../../base/arrays.ts";
import { pathOf } from "../../base/paths.ts";
import { frobenius, frobeniusDistance, type Matrix, weightedSum } from "../../linalg/dense.ts";
import { tensorBounds } from "../../materials/bounds.ts";
import { anisotropy, engineeringConstants } from "../../materials/constants.ts";
import { isotropicLaw, type Physics, physicsOf } from "../../materials/laws.ts";
import { moriTanaka } from "../../materials/mori-tanaka.ts";
import { valuesAt } from "../../micro/medium/grading.ts";
import type { PhaseValues } from "../../micro/medium/medium.ts";
import { phaseTensor } from "../../micro/medium/phase-moduli.ts";
import type { CellValues } from "../cell/run.ts";
import type { CellCase } from "../cell/schema.ts";
import { formsOf } from "./inclusions.ts";
import { outputOf } from "./outputs.ts";

/** A share of the cell this small is rounding in a mesh's coordinates, and no hole. */
const MESH_ROUNDING = 1e-5;

export const REFERENCE_NAMES = {
  voigt: "Voigt",
  upper: "Hashin-Shtrikman upper",
  moriTanaka: "Mori-Tanaka",
  lower: "Hashin-Shtrikman lower",
  reuss: "Reuss",
};

export type Reference = keyof typeof REFERENCE_NAMES;

export interface Theory {
  tensors: Partial<Record<Reference, Matrix>>;
  /** Whether the Hashin-Shtrikman tensors bound the whole result, and not only its bulk modulus. */
  isotropic: boolean;
  fraction?: number;
  /** How the estimate of Mori and Tanaka read the cell, or why there is none. */
  note?: string;
}

/** What a mesh leaves out comes after the listed phases, and is void. */
function tensorOfPhase({ phases, at }: CellCase, physics: Physics, phase: number): Matrix {
  if (!phases[phase] || phases[phase].void) return filled(physics.size, filled(physics.size, 0));
  const x = at ?? filled(physics.dimension, 0);
  return phaseTensor(valuesAt<PhaseValues>(phases[phase], x, ["phases", phase]), phase, physics);
}

/** The phase that the others are drawn on or placed in; where there is none, the most plentiful. */
function backgroundOf({ micro }: CellCase, fractions: readonly number[]): number {
  if (micro.kind === "shapes") return micro.background;
  return "fraction" in micro ? 0 : fractions.indexOf(Math.max(...fractions));
}

/** The achieved fractions, and last that of any part which a mesh leaves out. */
function withUnmeshedPart(fractions: number[]): number[] {
  const unmeshed = 1 - sum(fractions);
  return unmeshed > MESH_ROUNDING ? [...fractions, unmeshed] : fractions;
}

/** The share of the cell that is not background. */
export function inclusionFraction(document: CellCase, values: Pick<CellValues, "fractions">): number | undefined {
  if (!values.fractions) return undefined;
  const fractions = withUnmeshedPart(values.fractions);
  return sum(fractions.toSpliced(backgroundOf(document, fractions), 1));
}

function hashinShtrikman(physics: Physics, tensors: Matrix[], shares: number[]): Theory["tensors"] {
  if (tensors.some((tensor) => anisotropy(physics, tensor) > 1e-9)) return {};
  const law = isotropicLaw(physics);
  // The last diagonal entry is the conductivity or the shear modulus, and the first then gives the bulk modulus.
  const last = tensors.map((tensor) => tensor.at(-1)!.at(-1)!);
  const moduli =
    law.basis.length === 1 ? [last] : [tensors.map((tensor, k) => tensor[0][0] - law.basis[1][0][0] * last[k]), last];
  return tensorBounds(physics, law, { shares, moduli }).hashinShtrikman!;
}

function estimate(
  document: CellCase,
  tensors: Matrix[],
  fractions: number[],
  background: number,
): { tensor?: Matrix; note?: string } {
  const solid = fractions.map((fraction, phase) => (frobenius(tensors[phase]) > 0 ? fraction : -1));
  const matrix = solid[background] >= 0 ? background : solid.indexOf(Math.max(...solid));
  const families = range(fractions.length)
    .filter((phase) => phase !== matrix && fractions[phase] > 0)
    .flatMap((phase) =>
      formsOf(document, phase).map((form) => ({
        ...form,
        fraction: form.share * fractions[phase],
        tensor: tensors[phase],
      })),
    );
  const tensor = moriTanaka(physicsOf(document), tensors[matrix], families);
  if (!tensor.flat().every(Number.isFinite))
    return { note: "Mori-Tanaka has no answer where a void layer cuts the cell." };
  if (families.length === 0) return { tensor };
  const assumptions = new Set(families.flatMap(({ assumption }) => assumption ?? []));
  const name = document.phases[matrix].name ? `“${document.phases[matrix].name}”` : `phase ${matrix}`;
  const shapes = assumptions.size > 0 ? [...assumptions].join(", and ") : "the inclusions as drawn";
  return { tensor, note: `Mori-Tanaka takes ${name} as the matrix, and ${shapes}.` };
}

export function theoryOf(document: CellCase, values: CellValues): Theory {
  const { voigt, reuss, hashinShtrikman: own } = values.bounds;
  const physics = physicsOf(document);
  const isotropic = own !== undefined || anisotropy(physics, values.tensor) <= document.tolerance;
  const theory: Theory = { tensors: { voigt, reuss, ...own }, isotropic };
  if (!values.fractions) return { ...theory, note: "Mori-Tanaka needs a cell made of phases." };
  const fractions = withUnmeshedPart(values.fractions);
  const background = backgroundOf(document, fractions);
  theory.fraction = inclusionFraction(document, values);
  if (document.dimension === 1) return { ...theory, note: "In 1D the Reuss bound is exact." };

  const present = range(fractions.length).filter((phase) => fractions[phase] > 0);
  const tensors = fractions.map((fraction, phase) =>
    tensorOfPhase(document, physics, fraction > 0 || phase === background ? phase : -1),
  );
  if (frobeniusDistance(weightedSum(tensors, fractions), voigt) > 10 * MESH_ROUNDING * frobenius(voigt)) {
    return { ...theory, note: "Mori-Tanaka needs each phase to be one material throughout the cell." };
  }
  if (document.coupling === "periodic") {
    const [materials, shares] = [present.map((phase) => tensors[phase]), present.map((phase) => fractions[phase])];
    Object.assign(theory.tensors, hashinShtrikman(physics, materials, shares));
  }
  const { tensor, note } = estimate(document, tensors, fractions, background);
  return { ...theory, tensors: { ...theory.tensors, moriTanaka: tensor }, note };
}

/** Whether an output grows with the tensor as a quadratic form, so that bounds on the tensor bound it too. */
export function isBounded(output: string): boolean {
  const [first, second, third] = pathOf(output);
  return first === "tensor" ? second === third : first === "constants" && /^[kEGK]\d*$/.test(String(second));
}

/** What one bound or estimate gives for an output; null if it says nothing of it. */
export function referenceOf(
  physics: Physics,
  theory: Theory | undefined,
  name: Reference,
  output: string,
): number | null {
  const tensor = theory?.tensors[name];
  if (!tensor || (name !== "moriTanaka" && !isBounded(output))) return null;
  // The response to pressure obeys the Hashin-Shtrikman bounds whatever the geometry.
  if ((name === "upper" || name === "lower") && !theory.isotropic && output !== "constants.K") return null;
  return outputOf({ tensor, constants: engineeringConstants(physics, tensor) }, output);
}
