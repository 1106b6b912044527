import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { InputError } from "../base/errors.ts";
import { decodeLink } from "../case/link.ts";
import { type Case, parseCase } from "../studies/registry.ts";

export function looksLikeLink(text: string): boolean {
  return /^\s*(?:(?:https?|file):\/\/|#c\d)/i.test(text);
}

/** Comments and trailing commas are accepted, since people write cases by hand. */
export function parseJson(given: string, subject = "case"): unknown {
  const text = withoutFence(given);
  try {
    return JSON.parse(text);
  } catch {
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    if (errors.length === 0) return value;
    const before = text.slice(0, errors[0].offset).split("\n");
    const problem = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const place = `line ${before.length}, column ${before[before.length - 1].length + 1}`;
    const excerpt = text.slice(errors[0].offset, errors[0].offset + 20).split("\n")[0];
    throw new InputError(
      `The ${subject} is not valid JSON: ${problem} at ${place}${excerpt && `, near ${JSON.stringify(excerpt)}`}.`,
    );
  }
}

/** A case that was copied from a chat or a manual may still have its Markdown fence. */
function withoutFence(text: string): string {
  return /^\s*```/.test(text)
    ? text
        .replace(/```\w*/, "")
        .trimEnd()
        .replace(/```$/, "")
    : text;
}

/** A case, and the file around it if that is the result of `homlab merge`. */
export interface CaseFile {
  document: Case;
  merged?: { case: object; stored: unknown };
}

/** Reads a case from its JSON text, from a link, or from a merged result. */
export function readCaseFile(text: string): CaseFile {
  if (text.trim() === "") throw new InputError("The case is empty.");
  if (/^\s*\{\s*"shard":\s*"/.test(text))
    throw new InputError(
      'This is one shard of a run. Join all of them with "homlab merge", and open what that writes.',
    );
  const value = looksLikeLink(text) ? decodeLink(text.trim()) : parseJson(text);
  if (typeof value !== "object" || value === null || "study" in value) return { document: parseCase(value) };
  if ("case" in value && "stored" in value)
    return { document: parseCase(value.case), merged: value as CaseFile["merged"] };
  if ("networks" in value)
    throw new InputError('This is a trained network. Open its case, and choose "Load a network" under the model.');
  if ("values" in value && "series" in value)
    throw new InputError(
      'This is a result without its case. Open the case, or a result of "homlab merge", which holds both.',
    );
  return { document: parseCase(value) };
}

export function readCase(text: string): Case {
  return readCaseFile(text).document;
}

/** Indented JSON, with each list of numbers on one line. */
export function writeJson(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    if (value.every((entry) => typeof entry !== "object" || entry === null)) return JSON.stringify(value);
    return `[\n${value.map((entry) => inner + writeJson(entry, inner)).join(",\n")}\n${indent}]`;
  }
  const lines = Object.entries(value)
    .filter(([, entry]) => entry !== undefined)
    .map(([key, entry]) => `${inner}${JSON.stringify(key)}: ${writeJson(entry, inner)}`);
  return lines.length === 0 ? "{}" : `{\n${lines.join(",\n")}\n${indent}}`;
}
