// A specimen as the plane part that the structure editor knows. Grips on sides are its conditions, and the others its probes.
import { validate } from "../../../case/schema-tools.ts";
import type { MeshSpec } from "../../../macro/mesh-spec.ts";
import { type Grip, type Specimen, specimenSchema } from "../../../studies/concrete/shared-schema.ts";
import { parseCase } from "../../../studies/registry.ts";
import { figuresOf, type HmmDocument } from "../../edits/structure.ts";
import type { SpecimenPlace } from "../experiment-views.ts";
import { type ConcreteDocument, groupOf, withSetting } from "../state.ts";
import { withoutLoneSpreaders } from "./spreaders.ts";

/** The editor hands on the `rest` of a grip's keys unread. */
type SideCondition = HmmDocument["macro"]["boundary"][number] & { rest?: Partial<Grip> };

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

/** Like a new drawing, the outline keeps the thickness and has no grips. */
export function withOutline(document: ConcreteDocument, place: SpecimenPlace, mesh: MeshSpec): ConcreteDocument {
  const { thickness } = specimenOf(document, place);
  return withSpecimen(document, place, validate(specimenSchema, { shapes: figuresOf(mesh), thickness }));
}

export function asPart({ shapes, grips }: Specimen): HmmDocument {
  const boundary = grips.flatMap(({ on, move, ...rest }) => (on === undefined ? [] : [{ on, value: move, rest }]));
  return {
    ...BLANK_PART,
    macro: { ...BLANK_PART.macro, mesh: { kind: "drawing", shapes, size: 1 }, boundary },
    probes: grips.flatMap(({ at }) => (at ? [at] : [])),
  };
}

/** A new part has no probes, and so loses the grips at points too. */
export function fromPart(before: Specimen, { macro, probes }: HmmDocument): Specimen {
  const onSides = macro.boundary.flatMap(({ on, value, rest }: SideCondition) =>
    [on].flat().map((side): Grip => ({ on: side, move: value as Grip["move"], ...rest })),
  );
  const atPoints = before.grips.filter(({ at }) => at && probes.includes(at));
  return { ...before, shapes: figuresOf(macro.mesh), grips: withoutLoneSpreaders([...onSides, ...atPoints]) };
}
