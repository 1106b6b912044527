import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { InputError } from "../base/errors.ts";
import { decodeLink } from "../case/link.ts";
import { type Case, parseCase } from "../studies/registry.ts";

export function looksLikeLink(text: string): boolean {
  return /^\s*(?:(?:https?|file):\/\/|#c\d)/i.test(text);
}

/** Comments and trailing commas are accepted, since people write cases by hand. */
function parseJson(text: string): unknown {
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
      `The case is not valid JSON: ${problem} at ${place}${excerpt && `, near ${JSON.stringify(excerpt)}`}.`,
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

/** Reads a case from its JSON text or from a link. */
export function readCase(text: string): Case {
  if (text.trim() === "") throw new InputError("The case is empty.");
  return parseCase(looksLikeLink(text) ? decodeLink(text.trim()) : parseJson(withoutFence(text)));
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
