import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { DEFAULT_COUNT, type Vary } from "./schema.ts";

function refuse(problem: string, key: keyof Vary): never {
  throw new InputError(problem, { path: ["vary", key] });
}

/** The values that a sweep visits. Those of a range are moved to multiples of `grain`, unless it is 0. */
export function stopsOf({ values, from, to, count, scale }: Vary, grain: number): number[] {
  if (values && (from ?? to ?? count) !== undefined) {
    refuse('Give either "values", or "from", "to" and "count", but not both.', "values");
  }
  if (scale === "log" && (values ?? [from ?? 1, to ?? 1]).some((value) => value <= 0)) {
    refuse("A logarithmic sweep needs values above 0.", "scale");
  }
  if (values) return [...new Set(values)];
  if (from === undefined || to === undefined) {
    refuse('A sweep needs "from" and "to", or a list of "values".', from === undefined ? "from" : "to");
  }
  if (from === to) refuse("The range of the sweep ends where it starts.", "to");
  const last = (count ?? DEFAULT_COUNT) - 1;
  const stops = range(last + 1).map((step) => {
    const share = step / last;
    const stop = scale === "log" ? from ** (1 - share) * to ** share : from * (1 - share) + to * share;
    if (grain > 0) return grain * Math.round(stop / grain) || 0;
    const isRoundedZero = scale !== "log" && Math.abs(stop) < 1e-14 * Math.abs(to - from);
    return step === 0 ? from : step === last ? to : isRoundedZero ? 0 : Number(stop.toPrecision(12));
  });
  return [...new Set(stops)];
}
