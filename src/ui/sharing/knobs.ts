// The controls that an embed can offer: the numbers and the choices of a case. A knob is named by its dotted path.
import * as z from "zod";
import type { Path } from "../../base/errors.ts";
import { pathOf, valueAt } from "../../base/paths.ts";
import { DEFAULTS, METHOD_KEYS, type Method, ROUTES } from "../../micro/methods.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { isRead, spelledOut } from "../../studies/concrete/completed.ts";
import { type Case, caseSchema } from "../../studies/registry.ts";
import { type NumberChoice, numberChoices } from "../vary/choices.ts";
import { nameOf } from "./case-text.ts";
import { DRAWING } from "./drawing-knob.ts";

export interface ChoiceKnob {
  path: Path;
  label: string;
  /** None for a switch. */
  options?: { value: string | number; label: string }[];
  value: unknown;
}

/** Long lists, such as the shapes of a drawing, hold no choices worth a control. */
const LONGEST_LIST = 12;
const NOT_OFFERED = /^(?:drafts|demo|vary|convergence|units|exact|materials)\b|\.aperiodic$|^methods\.\d+\.kind$/;
/** What the solver takes where a case is silent. */
const USUAL: Record<string, unknown> = { "micro.element": "pixels", "micro.points": "gauss", solver: "auto" };

/** The schemas from the outermost, with its defaults and unions, to the one that describes the value itself. */
function layersOf(schema: z.ZodType, value: unknown): z.ZodType[] {
  const options = schema instanceof z.ZodUnion ? (schema.options as z.ZodType[]) : [];
  const { innerType = options.find((own) => own.safeParse(value).success) } = schema.def as { innerType?: z.ZodType };
  return [schema, ...(innerType ? layersOf(innerType, value) : [])];
}

function applies(document: Case, path: Path): boolean {
  if (document.study === "concrete") return isRead(document, path);
  const [holder, key] = [path.slice(0, -1), path.at(-1)];
  if (path.includes("flow")) return isFlow(document);
  if (key === "plane") return document.physics === "elasticity" && document.dimension === 2;
  if (path.join(".") === "micro.element") return document.dimension === 2;
  if (path.join(".") === "macro.element") return valueAt(document, path) !== undefined;
  if (!isMethod(holder) || key === "kind") return true;
  return METHOD_KEYS[(valueAt(document, holder) as Method).kind].includes(key as keyof Method);
}

function isMethod(path: Path): boolean {
  return /^(?:sampling\.method|methods\.\d+)$/.test(path.join("."));
}

export function choiceKnobs(document: Case): ChoiceKnob[] {
  function visit(value: unknown, schema: z.ZodType, path: Path): ChoiceKnob[] {
    if (NOT_OFFERED.test(path.join("."))) return [];
    const layers = layersOf(schema, value);
    const core = layers.at(-1)!;
    if (core instanceof z.ZodObject && value)
      return Object.entries(core.shape).flatMap(([key, own]) => visit(valueAt(value, [key]), own, [...path, key]));
    if (core instanceof z.ZodArray && Array.isArray(value) && value.length <= LONGEST_LIST)
      return value.flatMap((entry, index) => visit(entry, core.element as z.ZodType, [...path, index]));

    const all = core instanceof z.ZodEnum ? core.options : core instanceof z.ZodLiteral ? [...core.values] : [];
    if ((all.length < 2 && !(core instanceof z.ZodBoolean)) || !applies(document, path)) return [];
    const { title, labels } = Object.assign({}, ...layers.map((layer) => layer.meta()).toReversed());
    const method = isMethod(path.slice(0, -1)) ? (valueAt(document, path.slice(0, -1)) as Method) : undefined;
    const allowed = ((method && path.at(-1) === "route" && ROUTES[method.kind]) || all) as (string | number)[];
    const options = allowed.map((option) => ({ value: option, label: labels?.[option] ?? String(option) }));
    const usual = method ? valueAt(DEFAULTS, path.slice(-1)) : USUAL[path.join(".")];
    return [
      { path, label: nameOf(document, path, title), options: all.length ? options : undefined, value: value ?? usual },
    ];
  }
  return visit(document, caseSchema, []);
}

const GROUPS = ["Materials", "Microstructure", "Choices", "Solver", "Structure", "Corners of the part"];
const CORNER = /^macro\.mesh\..*\.\d+\.\d+$/;

/** All that the author can tick. */
export function knobsOf(given: Case): NumberChoice[] {
  const document = spelledOut(given);
  const choices = choiceKnobs(document).map(({ path, label }) => ({ path: path.join("."), label, group: "Choices" }));
  if (document.study === "concrete") {
    const read = numberChoices(document).filter(({ path }) => isRead(document, pathOf(path)));
    return [...choices, ...read.map((knob) => ({ ...knob, group: nameOf(document, pathOf(knob.path).slice(0, 1)) }))];
  }
  const drawing = { path: DRAWING, label: "Drawing and moving shapes", group: "Microstructure" };
  const numbers = numberChoices(document)
    .filter(({ path }) => !path.startsWith("sizes."))
    .map((knob) => (CORNER.test(knob.path) ? { ...knob, group: "Corners of the part" } : knob));
  return [drawing, ...numbers, ...choices].toSorted((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group));
}
