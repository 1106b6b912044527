import type { Grip, Specimen } from "../../../studies/concrete/shared-schema.ts";
import { edit } from "../../state/case-store.ts";
import type { SpecimenPlace } from "../experiment-views.ts";
import type { ConcreteDocument } from "../state.ts";
import { specimenOf, withSpecimen } from "./stand-in.ts";

export const MOST_GRIPS = 50;

export function editSpecimen(
  place: SpecimenPlace,
  change: (specimen: Specimen) => Partial<Specimen>,
  gesture?: string | object,
): void {
  edit((document) => {
    const specimen = specimenOf(document as ConcreteDocument, place);
    return withSpecimen(document as ConcreteDocument, place, { ...specimen, ...change(specimen) });
  }, gesture);
}

export function editGrip(place: SpecimenPlace, index: number, change: Partial<Grip>, gesture?: string | object): void {
  editSpecimen(place, ({ grips }) => ({ grips: grips.with(index, { ...grips[index], ...change }) }), gesture);
}
