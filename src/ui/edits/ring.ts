import { isAperiodic } from "../../micro/medium/medium.ts";
import { isNested } from "../../micro/nested/spec.ts";
import { compareSchema } from "../../studies/hmm/schema.ts";
import type { HmmDocument } from "./structure.ts";
import { RING } from "./time.ts";

/** Enough for a tail. After whole or half laps the two halves of the pulse meet, and their tails all but cancel. */
const LAPS = 36.25;
const PERIODS = 50;

const rounded = (value: number): number => Number(value.toPrecision(4));

/** A pulse that runs round a line long enough to disperse, beside the resolved and the homogenized wave. */
export function asPulseOnRing(document: HmmDocument, origin: number, length: number, modulus: number): HmmDocument {
  const { macro, micro } = document;
  const middle = origin + length / 2;
  const time = {
    scheme: "leapfrog" as const,
    initial: `exp(-${rounded(100 / length ** 2)}*(x1 ${middle < 0 ? "+" : "-"} ${Math.abs(middle)})^2)`,
    velocity: 0,
    end: rounded((LAPS * length) / Math.sqrt(modulus)),
  };
  return {
    ...document,
    epsilon: length / (PERIODS * (micro.period?.[0] ?? 1)),
    exact: undefined,
    compare: compareSchema.parse({ resolved: !isNested(document), homogenized: !isAperiodic(micro) }),
    macro: { ...macro, source: 0, sources: undefined, boundary: RING, time },
  };
}
