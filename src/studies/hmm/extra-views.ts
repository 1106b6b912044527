// What the views show besides the macro solution: the means' curves on the cut, and tensors that change in time.
import type { Series, StructureFields } from "../result.ts";
import { type Comparisons, MEANS } from "./comparisons.ts";
import type { Film } from "./film.ts";
import { lineCut } from "./line-cut.ts";
import type { Solved } from "./readings.ts";
import type { HmmCase } from "./schema.ts";

const NAMES = { arithmetic: "Arithmetic mean", harmonic: "Harmonic mean" };

export function meanCurves(document: HmmCase, solved: Solved, comparisons: Comparisons): Series[] {
  const plain: Solved = { ...solved, oscillationAt: () => () => ({ value: [], gradient: [] }) };
  const firstGroup = 4 * solved.run.space.kinematics.components;
  const curves = MEANS.flatMap((mean) => {
    if (!comparisons[mean]) return [];
    const { series } = lineCut(document, plain, { values: {}, converged: true, homogenized: comparisons[mean] });
    return series
      .filter(({ name }) => name.startsWith("Homogenized"))
      .map((curve) => ({ ...curve, name: curve.name.replace("Homogenized", NAMES[mean]) }));
  });
  return curves.map((curve, index) => ({ ...curve, group: firstGroup + index }));
}

/** Gives the fields of the windows' tensors their frames, so that they follow the time slider. */
export function withModuliFrames(structure: StructureFields, labels: readonly string[], film?: Film): StructureFields {
  const moduli = film?.moduli;
  if (!moduli) return structure;
  const fields = structure.fields.map((field) => {
    const row = labels.findIndex((label) => field.id === `tensor${label}`);
    return row < 0 ? field : { ...field, frames: moduli.map((frame) => frame[row]) };
  });
  return { ...structure, fields };
}
