import { DEGREE, polar } from "../../geometry/drawing/spans.ts";
import type { Point } from "../../geometry/polygon.ts";
import { tidy } from "../edits/figure.ts";
import { readNumber } from "../format.ts";

const ADVICE = "Type x, y. From the last point, type @dx, dy or length < angle.";

/** A comma parts the two numbers unless something plainer does, and it is then a decimal comma. */
function halvesOf(text: string): string[] {
  const separator = [/;/, /,\s+|\s+,/, /\s+/, /,/].find((own) => own.test(text));
  return separator ? text.split(separator) : [text];
}

/** Reads "x, y", "@dx, dy" or "length < degrees", or says why it cannot. With `radius`, a single number is one. */
export function readPoint(typed: string, last: Point | undefined, radius = false): Point | string {
  const text = typed.trim().replace(/^\((.*)\)$/, "$1");
  const single = radius ? readNumber(text) : undefined;
  if (last && typeof single === "number") return single > 0 ? [last[0] + single, last[1]] : "A radius must be above 0.";
  const [relative, turned] = [text.startsWith("@"), text.includes("<")];
  const body = text.replace(/^@/, "").trim();
  const parts = (turned ? body.replace(/°$/, "").split("<") : halvesOf(body)).map((part) => readNumber(part));
  if (parts.length !== 2) return parts.length > 2 ? `${ADVICE} With decimal commas, write 1,5; 2.` : ADVICE;
  const [first, second] = parts;
  if (typeof first === "string" || typeof second === "string") return parts.find((part) => typeof part === "string")!;
  if (!relative && !turned) return [first, second];
  if (!last) return "There is no last point yet. Type x, y.";
  const step = turned ? polar([0, 0], first, second * DEGREE) : [first, second];
  return step.map((along, axis) => tidy(last[axis] + (Math.abs(along) < 1e-12 * Math.abs(first) ? 0 : along)));
}
