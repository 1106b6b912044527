// Finds the numbers of a case by walking it beside its schema, so that a new key can be swept as soon as it exists.
import { closest, distance } from "fastest-levenshtein";
import * as z from "zod";
import { filled } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { pathOf, valueAt, withValue } from "../../base/paths.ts";
import { periodOf, resolutionOf } from "../../micro/medium/build.ts";
import { DEFAULT_POISSON_RATIO } from "../../micro/medium/medium.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { type Case, caseSchema } from "../registry.ts";
import type { Vary } from "./schema.ts";

export interface CaseNumber {
  path: Path;
  /** Undefined for an optional key that the case leaves to the solver. */
  value: number | undefined;
  schema: z.ZodNumber;
  /** The schema's own name for it. */
  title?: string;
}

const NOT_OF_THE_PROBLEM = new Set([
  "version",
  "dimension",
  "checks",
  "demo",
  "drafts",
  "vary",
  "convergence",
  "title",
  "notes",
]);
/** Of a long list, only so many entries are found unless a path asks for more. */
const LISTED_ENTRIES = 24;
const ANY_NUMBER = z.number();
const NUMERAL = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?\s*$/i;

function fits(schema: z.ZodType, value: unknown): boolean {
  if (schema instanceof z.ZodUnion) return schema.options.some((option) => fits(option as z.ZodType, value));
  if (Array.isArray(value)) return schema instanceof z.ZodArray || schema instanceof z.ZodTuple;
  if (typeof value !== "object" || value === null) return schema instanceof z.ZodNumber;
  if (!(schema instanceof z.ZodObject)) return schema instanceof z.ZodRecord;
  return Object.entries(value).every(([key, entry]) => {
    const own = schema.shape[key];
    return own instanceof z.ZodLiteral ? own.values.has(entry) : own !== undefined || entry === undefined;
  });
}

/** The schema that applies to this value, within defaults and unions, and the first title on the way in. */
function narrowed(schema: z.ZodType | undefined, value: unknown): { core?: z.ZodType; title?: string } {
  if (!schema) return {};
  const title = schema.meta()?.title;
  const { innerType } = schema.def as { innerType?: z.ZodType };
  if (!innerType && !(schema instanceof z.ZodUnion)) return { core: schema, title };
  const options = innerType ? [] : ((schema as z.ZodUnion).options as z.ZodType[]);
  const inner = narrowed(innerType ?? options.find((option) => fits(option, value)), value);
  return { core: inner.core, title: title ?? inner.title };
}

function schemaOfEntry(schema: z.ZodType | undefined, key: string | number): z.ZodType | undefined {
  if (schema instanceof z.ZodObject) return schema.shape[key];
  if (schema instanceof z.ZodArray) return schema.element as z.ZodType;
  return schema instanceof z.ZodRecord ? (schema.valueType as z.ZodType) : undefined;
}

/** Leaves out the bulk of an image, a mesh or a network, and the moduli of a void or of the other physics. */
function matters(holder: object, key: string | number, { physics }: Case): boolean {
  if ("nodes" in holder || "data" in holder) return key === "period" || typeof valueAt(holder, [key]) !== "object";
  if (key === "permeability") return isFlow({ physics });
  if (key === "saved") return false;
  if (key !== "a" && !/^(?:E|nu|stiffness)$/.test(String(key))) return true;
  return !isFlow({ physics }) && !valueAt(holder, ["void"]) && (key === "a") === (physics === "conduction");
}

/** The defaults that the solver supplies and the schema does not. */
function withSolverDefaults(document: Case): Case {
  const { micro, dimension, phases } = document;
  const completed = {
    ...document,
    micro: { ...micro, period: micro.period ?? periodOf(document) },
    phases: phases.map((phase) => (typeof phase.E === "number" ? { nu: DEFAULT_POISSON_RATIO, ...phase } : phase)),
    ...(document.study === "cell" && { at: document.at ?? filled(dimension, 0) }),
  } as Case;
  try {
    return { ...completed, resolution: document.resolution ?? Math.max(...resolutionOf(document)) };
  } catch {
    // The run reports what is wrong with the case.
    return completed;
  }
}

/** All numbers of a case, or those that match a path in which `*` stands for any key. */
export function numbersOf(document: Case, pattern?: Path): CaseNumber[] {
  const found: CaseNumber[] = [];
  function visit(value: unknown, schema: z.ZodType | undefined, path: Path): void {
    const { core, title } = narrowed(schema, value);
    if (typeof value !== "object" || value === null) {
      if (pattern && path.length !== pattern.length) return;
      const numeric = typeof value === "number" || (typeof value === "string" && NUMERAL.test(value));
      if (core instanceof z.ZodNumber && (numeric || value === undefined)) {
        found.push({ path, value: numeric ? Number(value) : undefined, schema: core, title });
      } else if (!core && typeof value === "number") {
        found.push({ path, value, schema: ANY_NUMBER, title });
      }
      return;
    }
    const wanted = pattern ? pattern[path.length] : "*";
    const named = core instanceof z.ZodObject ? core.shape : value;
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(named)) {
      if (!pattern && key === LISTED_ENTRIES) break;
      if (wanted !== "*" && String(wanted) !== String(key)) continue;
      if ((path.length === 0 && NOT_OF_THE_PROBLEM.has(key as string)) || !matters(value, key, document)) continue;
      visit(valueAt(value, [key]), schemaOfEntry(core, key), [...path, key]);
    }
  }
  visit(withSolverDefaults(document), caseSchema, []);
  return found;
}

/** A sentence that offers the nearest of some dotted paths, looking first within and around the given one. */
export function nearestPath(dotted: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const related = known.filter((path) => path.startsWith(`${dotted}.`) || path.endsWith(`.${dotted}`));
  const nearest = related[0] ?? closest(dotted, known);
  const near = related.length > 0 || distance(dotted, nearest) <= dotted.length / 2;
  return near ? `Did you mean "${nearest}"?` : `The nearest is "${nearest}".`;
}

/** The numbers that a sweep moves. */
export function sweptNumbers(document: Case, { path }: Pick<Vary, "path">): CaseNumber[] {
  return [path].flat().flatMap((dotted) => {
    const matches = numbersOf(document, pathOf(dotted));
    const given = matches.filter(({ value }) => value !== undefined);
    if (matches.length > 0) return given.length > 0 ? given : matches;
    const known = numbersOf(document).map((number) => number.path.join("."));
    const problem =
      typeof valueAt(document, pathOf(dotted)) === "string"
        ? `"${dotted}" is not a plain number, so it cannot be swept.`
        : `This case has no number "${dotted}" to sweep.`;
    throw new InputError(`${problem} ${nearestPath(dotted, known)}`, { path: ["vary", "path"] });
  });
}

/** The case with each of these numbers set to `value`. */
export function withNumbers(document: Case, numbers: readonly CaseNumber[], value: number): Case {
  return numbers.reduce((changed, { path }) => {
    const holder = path.slice(0, -1);
    const entries = valueAt(changed, holder) ?? valueAt(withSolverDefaults(changed), holder);
    return withValue(changed, holder, withValue(entries, path.slice(-1), value));
  }, document);
}

/** The spacing of the values that the schema allows: 1 for a whole number, 0 for any. */
export function grainOf(numbers: readonly CaseNumber[]): number {
  const grains = numbers.map(({ schema }) => (schema.isInt ? (schema._zod.bag.multipleOf ?? 1) : 0));
  return grains.reduce((coarsest: number, grain) => Math.max(coarsest, Number(grain)), 0);
}
