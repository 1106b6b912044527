// A specimen as the plane part that the structure editor knows. Grips on sides are its conditions, and the others its probes.
import type { Grip, Specimen } from "../../../studies/concrete/shared-schema.ts";
import { parseCase } from "../../../studies/registry.ts";
import { figuresOf, type HmmDocument } from "../../edits/structure.ts";
import type { SpecimenPlace } from "../experiment-views.ts";
import { type ConcreteDocument, groupOf, withSetting } from "../state.ts";

const BLANK_PART = parseCase({
  version: 1,
  study: "hmm",
  physics: "elasticity",
  micro: { kind: "formula" },
  macro: { mesh: { kind: "box", size: [1, 1], cells: [1, 1] } },
}) as HmmDocument;

export function specimenOf(document: ConcreteDocument, { section, presets }: SpecimenPlace): Specimen {
  return (groupOf(document, section).specimen as Specimen | undefined) ?? Object.values(presets)[0];
}

export function withSpecimen(document: ConcreteDocument, place: SpecimenPlace, specimen: Specimen): ConcreteDocument {
  return withSetting(document, place.section, "specimen", specimen);
}

export function asPart({ shapes, grips }: Specimen): HmmDocument {
  const boundary = grips.flatMap(({ on, move }) => (on === undefined ? [] : [{ on, value: move }]));
  return {
    ...BLANK_PART,
    macro: { ...BLANK_PART.macro, mesh: { kind: "drawing", shapes, size: 1 }, boundary },
    probes: grips.flatMap(({ at }) => (at ? [at] : [])),
  };
}

/** A new part has no probes, and so loses the grips at points too. */
export function fromPart(before: Specimen, { macro, probes }: HmmDocument): Specimen {
  const onSides = macro.boundary.flatMap(({ on, value }) =>
    [on].flat().map((side): Grip => ({ on: side, move: value as Grip["move"] })),
  );
  const atPoints = before.grips.filter(({ at }) => at && probes.includes(at));
  return { ...before, shapes: figuresOf(macro.mesh), grips: [...onSides, ...atPoints] };
}
