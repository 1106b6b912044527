import { InputError } from "../base/errors.ts";
import { parseFormula } from "./parse.ts";
import { plainSigns } from "./tokens.ts";

const ADVICE = "Type a number, such as 0.25, 2e-3 or 1/3.";

/** Thousands that cannot be taken for decimals: spaced, in several groups, or before the other mark. */
const GROUPED = [
  /^[+-]?\d{1,3}(?:([\s'’])\d{3})+(?:[.,]\d*)?$/,
  /^[+-]?[1-9]\d{0,2}(?:(,)\d{3}(?:\.\d+|(?:,\d{3})+(?:\.\d+)?))$/,
  /^[+-]?[1-9]\d{0,2}(?:(\.)\d{3}(?:,\d+|(?:\.\d{3})+(?:,\d+)?))$/,
];

export function ungrouped(text: string): string {
  const separator = GROUPED.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);
  return separator ? text.replaceAll(separator, "") : text;
}

/**
 * Reads what is typed into a box for a number, or says why it cannot. It may be a formula without variables. A decimal
 * comma is accepted where it cannot mean thousands or part the arguments of a function.
 */
export function readNumber(typed: string): number | string {
  const plain = plainSigns(typed).trim().replace(/^=/, "");
  let text = ungrouped(plain);
  const [doubtful] = (text === plain && /(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,e])/i.exec(text)) || [];
  if (doubtful)
    return `Write ${doubtful.replace(",", "")} or ${doubtful.replace(",", ".")}: the comma could mean either.`;
  if (text.endsWith("%")) return "Leave out the per cent sign, and write a share as 0.3.";
  if (/[<>=!?&|]/.test(text)) return ADVICE;
  if (!/min|max|mod|pow|hypot|atan2/i.test(text)) text = text.replaceAll(",", ".");
  try {
    const expression = parseFormula(text, []);
    if (expression.kind !== "number") return ADVICE;
    return Number.isFinite(expression.value) ? expression.value : "This has no finite value.";
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return /two ways|unclear/.test(error.reason) ? error.reason : ADVICE;
  }
}
