import * as z from "zod";
import { InputError, type Path } from "../base/errors.ts";
import { suggest } from "../base/text.ts";

// Zod would otherwise compile its checks with `new Function`.
z.config({ jitless: true });

/** An object that refuses unknown keys, and suggests the nearest known one. */
export function record<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `Unknown key "${issue.keys[0]}". ${suggest(issue.keys[0], Object.keys(shape))}`
        : undefined,
  });
}

export const positive = z.number().positive();
export const count = z.number().int().min(1);
export const index = z.number().int().min(0);
export const vector = z.array(z.number()).min(1).max(3);
export const lengths = z.array(positive).min(1).max(3);
export const point2 = z.array(z.number()).length(2);
export const formula = z.union([z.string(), z.number()], { error: "Expected a formula or a number." });

const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  int: "a whole number",
  number: "a number",
  object: "an object",
  record: "an object",
  string: "text",
};

function shown(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "an object";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : String(value);
}

function oneOf(given: unknown, allowed: readonly unknown[]): string {
  const names = allowed.filter((value) => value !== undefined).map(String);
  if (given === undefined) return `This is missing. Choose from ${names.join(", ")}.`;
  if (names.includes(given as string)) return `Write ${given} without quotes.`;
  const advice = typeof given === "string" ? suggest(given, names) : `Choose from ${names.join(", ")}.`;
  return `${shown(given)} is not known here. ${advice}`;
}

function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type": {
      const wanted = TYPE_NAMES[issue.expected] ?? issue.expected;
      return issue.input === undefined
        ? `This is missing; give ${wanted}.`
        : `Expected ${wanted}, not ${shown(issue.input)}.`;
    }
    case "invalid_value":
      return oneOf(issue.input, issue.values);
    case "invalid_union": {
      const { discriminator, options } = issue as { discriminator?: string; options?: unknown[] };
      if (discriminator && options) return oneOf((issue.input as Record<string, unknown>)[discriminator], options);
      return issue.input === undefined ? "This is missing." : `${shown(issue.input)} does not fit here.`;
    }
    case "too_small":
    case "too_big": {
      const small = issue.code === "too_small";
      const limit = small ? issue.minimum : issue.maximum;
      const side = issue.inclusive ? (small ? "at least" : "at most") : small ? "above" : "below";
      if (issue.origin === "array") return `The list needs ${issue.exact ? "exactly" : side} ${limit} entries.`;
      if (issue.origin === "string") return `The text must have ${side} ${limit} characters.`;
      return `This must be ${side} ${limit}, not ${shown(issue.input)}.`;
    }
    default:
      return undefined;
  }
}

/** The value with its defaults filled in, or an `InputError` about its first fault. */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const outcome = schema.safeParse(value, { error: plainWords });
  if (outcome.success) return outcome.data;
  // A misspelt key also shows as a missing one; the misspelling is the cause.
  const { issues } = outcome.error;
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  throw new InputError(issue.message, { path: issue.path as Path });
}
