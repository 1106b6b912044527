import * as z from "zod";
import { InputError } from "../base/errors.ts";
import { record, validate } from "../case/schema-tools.ts";
import { FORMAT_VERSION, resolutionSchema, type SharedCase, sharedKeys } from "../case/shared-schema.ts";
import { cellKeys } from "./cell/schema.ts";
import { concreteKeys } from "./concrete/schema.ts";
import { convergenceSchema } from "./converge/schema.ts";
import { hmmKeys } from "./hmm/schema.ts";
import { resonanceKeys } from "./resonance/schema.ts";
import { varySchema } from "./vary/schema.ts";

/** What runs a study again and again. */
const repeats = { vary: varySchema.optional(), convergence: convergenceSchema.optional() };

/** The keys that each study adds to a case. Its code is listed in `run.ts`. */
export const STUDY_KEYS = {
  cell: { ...cellKeys, ...repeats },
  hmm: { ...hmmKeys, ...repeats },
  resonance: resonanceKeys,
  concrete: concreteKeys,
};

export type StudyName = keyof typeof STUDY_KEYS;
export const STUDY_NAMES = Object.keys(STUDY_KEYS) as StudyName[];

/** What a study adds to the shared keys, and the resolution, which each study keeps for itself. */
export type Settings<Name extends StudyName> = z.output<z.ZodObject<(typeof STUDY_KEYS)[Name]>> &
  Pick<SharedCase, "resolution">;

/** The settings of the studies that the case is not running now, so that switching loses nothing. */
export type Drafts = { [Name in StudyName]?: Settings<Name> };

/** Keys that the other studies share, and which may therefore be asked of any case. */
type Absent<Name> = Name extends "concrete" ? { at?: undefined; vary?: undefined; convergence?: undefined } : unknown;

export type CaseOf<Name extends StudyName> = SharedCase &
  Settings<Name> &
  Absent<Name> & { study: Name; drafts?: Drafts };
export type Case = { [Name in StudyName]: CaseOf<Name> }[StudyName];
/** A case as it is written. Only the package's declarations, which are made from the schema, spell it out. */
export type CaseInput = { study: StudyName };

const draftsSchema = record(
  Object.fromEntries(
    STUDY_NAMES.map((name) => [name, record({ ...STUDY_KEYS[name], resolution: resolutionSchema }).optional()]),
  ),
).optional();

const { version, ...otherSharedKeys } = sharedKeys;
/** Concrete has a mix and needs no microstructure, but the other studies want one when the user turns to them. */
const spareMicro = { micro: sharedKeys.micro.prefault({ kind: "formula", a: "2+sin(2*pi*y1)*sin(2*pi*y2)" }) };
const [first, ...others] = STUDY_NAMES.map((name) =>
  record({
    version,
    study: z.literal(name),
    ...otherSharedKeys,
    ...(name === "concrete" && spareMicro),
    ...STUDY_KEYS[name],
    drafts: draftsSchema,
  }),
);
export const caseSchema = z.discriminatedUnion("study", [first, ...others]);

/**
 * Checks a case's structure and fills in its defaults. Faults of meaning, such as a typo in a formula or a missing
 * support, are left for the run to report, so that unfinished work can be stored and opened.
 */
export function parseCase(value: unknown): Case {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new InputError('A case is a JSON object, such as {"version":1,"study":"cell", …}.');
  }
  if ("version" in value && typeof value.version === "number" && value.version > FORMAT_VERSION) {
    const problem = `This case has format ${value.version}, but this release reads up to ${FORMAT_VERSION}.`;
    throw new InputError(`${problem} Open it in a newer lab.`, { path: ["version"] });
  }
  return validate(caseSchema, value) as Case;
}
