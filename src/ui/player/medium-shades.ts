import { extent } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { buildMedium, periodOf } from "../../micro/medium/build.ts";
import { isNested } from "../../micro/nested/spec.ts";
import { changesInTime } from "../../studies/hmm/moment.ts";
import type { Case } from "../../studies/registry.ts";
import type { Span } from "./curves.ts";

const SAMPLES = 1600;
/** More would be finer than the screen. */
const MOST_PERIODS = 160;

/**
 * The modulus of a bar's medium at y = x/ε, at even steps along a span, from 0 for the least to 1 for the greatest.
 * Nothing where one row of shades would not be the truth.
 */
export function shadesAlong(document: Case, [from, to]: Span): Float64Array | undefined {
  if (document.study !== "hmm" || document.dimension !== 1 || document.materials?.length) return undefined;
  if (document.micro.kind === "random" || isNested(document)) return undefined;
  try {
    const { epsilon } = document;
    if (changesInTime(document, 0) || to - from > MOST_PERIODS * epsilon * periodOf(document)[0]) return undefined;
    const x = new Float64Array(SAMPLES).map((_, at) => from + ((at + 0.5) * (to - from)) / SAMPLES);
    const [modulus] = buildMedium(document).moduliAt([x.map((place) => place / epsilon)], [x]);
    const [least, greatest] = extent(modulus);
    return greatest > least ? modulus.map((value) => (value - least) / (greatest - least)) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
