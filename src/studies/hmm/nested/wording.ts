// How the cost of a nested case is told.
import { counted, grouped } from "../../../base/text.ts";

/** The longest run that is started: of one processor, on each machine. */
export const MAX_SECONDS = 3600;

export function roughCount(count: number): string {
  return count < 1e12 ? grouped(count) : count.toExponential(1).replace("e+", "e");
}

const UNITS = [
  { name: "year", seconds: 365 * 86_400 },
  { name: "day", seconds: 86_400 },
  { name: "hour", seconds: 3600 },
  { name: "minute", seconds: 60 },
];

export function roughTime(seconds: number): string {
  if (seconds > 1e6 * UNITS[0].seconds) return "more than a million years";
  const unit = UNITS.find((own) => seconds >= 1.5 * own.seconds) ?? { name: "second", seconds: 1 };
  return `about ${counted(Math.max(1, Number((seconds / unit.seconds).toPrecision(2))), unit.name)}`;
}
