// The fields by which the windows of an element can be coloured.
import { extent, range } from "../../base/arrays.ts";
import type { Physics } from "../../materials/laws.ts";
import { stressFields } from "../../studies/fields.ts";
import type { Field } from "../../studies/result.ts";
import { DIVERGING, HEAT, VIRIDIS } from "../colours.ts";
import type { ColourScale } from "../viewport/layers.ts";
import type { ElementFigure } from "./element-figure.ts";
import { moduliOf, type Pose, stressRows, temperatures } from "./element-pose.ts";

/** From pale to dark slate. */
const GREYS = new Uint8Array(4 * 256).map(
  (_, at) => [200, 208, 222, 255][at & 3] - ((at & 3) === 3 ? 0 : (at >> 2) * 0.42),
);

export interface Colouring {
  field: Field;
  scale: ColourScale;
}

/** The first is the von Mises stress or the flux's magnitude. */
export function fieldsOf(figure: ElementFigure, physics: Physics, pose: Pose): Field[] {
  const stress = stressRows(figure, pose);
  const fields = stressFields(physics, stress, stress).filter(({ id }) => id !== "gradient");
  if (physics.kind === "elasticity") return fields;
  return [...fields, { id: "solution", label: "Temperature", on: "nodes", values: temperatures(figure, pose) }];
}

/** The level that all but a hundredth of some of the values stay under. */
export function usualPeak(values: Float32Array): number {
  const count = Math.min(values.length, 1500);
  const some = Float32Array.from(range(count), (index) =>
    Math.abs(values[Math.floor(((index * 0.618034) % 1) * values.length)]),
  );
  return some.toSorted()[Math.floor(0.99 * count)];
}

/** The scale stays at `least` until the field outgrows it, so that a harder pull shows as a brighter colour. */
export function colouringOf(field: Field, least: number, { unit, moves }: Pose): Colouring {
  if (field.id === "solution") {
    const [low, high] = extent([0, ...moves]);
    return { field, scale: { map: HEAT, range: [low * unit, (high > low ? high : low + 1) * unit] } };
  }
  const top = Math.max(least, usualPeak(field.values));
  if (field.signed) return { field, scale: { map: DIVERGING, range: [-top, top] } };
  return { field, scale: { map: VIRIDIS, range: [0, top], clipped: extent(field.values)[1] > top } };
}

/** For a pose without stress, which would leave the windows blank. */
export function mediumColouring(figure: ElementFigure, { kind }: Physics): Colouring {
  const values = moduliOf(figure);
  const label = kind === "elasticity" ? "The medium, C₁₁₁₁" : "The medium, k₁₁";
  return { field: { id: "medium", label, on: "cells", values }, scale: { map: GREYS, range: [0, extent(values)[1]] } };
}
