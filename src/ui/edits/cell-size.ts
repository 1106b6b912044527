// The sides of the cell and its resolution, which are kept in step so that elements stay about square.
import { isWhole } from "../../base/arrays.ts";
import { periodOf, resolutionOf, squareCounts } from "../../micro/medium/build.ts";
import { type CellElement, degreeOf, isFitted, isLattice } from "../../micro/medium/medium.ts";
import { type Case, STUDY_NAMES, type StudyName } from "../../studies/registry.ts";
import { changeSettings } from "./study.ts";

/** By degree. Fitted elements, and those of a higher degree, reach the same accuracy with far fewer of them. */
const MESHED_RESOLUTION = [48, 24, 16, 12];
const MESHED_RESOLUTION_3D = [0, 8, 4, 3];

/** The number to show for the resolution: the count along the most finely meshed axis. */
export function shownResolution(document: Case): number | undefined {
  try {
    return Math.max(...resolutionOf(document));
  } catch {
    return undefined;
  }
}

/** The entry for `longest` elements along the longest side. Images and generators read one number that way already. */
export function squareResolution(document: Case, longest: number | undefined): Case["resolution"] {
  const { kind, period } = document.micro;
  const oblong = period?.length === document.dimension && period.some((length) => length !== period[0]);
  if (!oblong || (kind !== "shapes" && kind !== "formula")) return longest;
  return squareCounts(period, longest ?? shownResolution({ ...document, resolution: undefined })!);
}

/** What answers in a second or two, where the default would not; undefined for the default. */
export function suitableResolution({ micro, dimension, physics }: Case, study: StudyName): number | undefined {
  if (micro.kind === "pixels" || micro.kind === "random" || micro.kind === "mesh") return undefined;
  const degree = degreeOf(micro);
  if (degree > 1 && dimension === 3) return MESHED_RESOLUTION_3D[degree - 1];
  // A structure may solve thousands of different windows of a formula.
  if (degree > 1 && study === "hmm" && micro.kind === "formula") return MESHED_RESOLUTION[degree - 1] / 4;
  if (degree > 1 || isFitted(micro)) return MESHED_RESOLUTION[degree - 1];
  // The cell of a lattice is a thin slab, which leaves more elements for its walls.
  if (dimension === 3 && isLattice(micro) && !micro.period) return study === "cell" ? 60 : 32;
  if (dimension === 3) return study !== "cell" ? 16 : physics === "conduction" ? 32 : 24;
  return micro.kind === "generated" && study !== "cell" ? 64 : undefined;
}

/** What keeps sampling windows of many periods affordable. */
export function wideWindowResolution({ micro, dimension }: Case): number {
  return dimension === 1 ? 32 : micro.kind === "formula" ? 8 : 16;
}

/** Fibres without ends stay so. */
export function withPeriod(document: Case, period: number[]): Case {
  let micro = { ...document.micro, period };
  if (micro.kind === "shapes" && period.length === 3) {
    const before = periodOf(document);
    const shapes = micro.shapes.map((shape) => {
      if (shape.type !== "cylinder") return shape;
      const steps = shape.axis.map((step, axis) => Number(step) / before[axis]);
      return steps.every(isWhole)
        ? { ...shape, axis: steps.map((step, axis) => Math.round(step) * period[axis]) }
        : shape;
    });
    micro = { ...micro, shapes };
  }
  const resized: Case = { ...document, micro };
  if (micro.kind !== "shapes" && micro.kind !== "formula") return resized;
  return STUDY_NAMES.reduce<Case>(
    (next, study) =>
      changeSettings(next, study, (settings) => {
        const longest = settings.resolution && Math.max(...[settings.resolution].flat());
        return { ...settings, resolution: squareResolution(resized, longest) };
      }),
    resized,
  );
}

export function withElement(document: Case, element: CellElement): Case {
  const { micro, study } = document;
  if (micro.kind === "random" || micro.kind === "mesh") return document;
  const plain = element === "pixels" || element === "Q1";
  const next = { ...document, micro: { ...micro, element: plain ? undefined : element } } as Case;
  if (micro.kind === "pixels") return next;
  return study === "resonance"
    ? next
    : { ...next, resolution: squareResolution(next, suitableResolution(next, study)) };
}

/** A larger image is resampled to this, so that its flow takes seconds. */
const FLOW_PIXELS = 128;

export function flowResolution({ micro }: Case): number | undefined {
  return micro.kind === "pixels" && Math.max(...micro.size) > FLOW_PIXELS ? FLOW_PIXELS : undefined;
}
