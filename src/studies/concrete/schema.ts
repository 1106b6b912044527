import * as z from "zod";
import { index } from "../../case/schema-tools.ts";
import type { SharedCase } from "../../case/shared-schema.ts";
import { cellSections } from "./cell/schema.ts";
import { rateSections } from "./rate/schema.ts";
import { mixSchema } from "./shared-schema.ts";
import { structureSections } from "./structure/schema.ts";

export const LDPM_EXPERIMENTS = ["elastic", "paths", "surface", "structure"] as const;
export const RATE_EXPERIMENTS = ["prism", "dif", "notched", "strut", "creep"] as const;

/** Groups of settings. A case holds only those that it changes; `sectionOf` fills in the rest. */
export const SECTIONS = { ...cellSections, ...structureSections, ...rateSections };

type Sections = typeof SECTIONS;
export type SectionName = keyof Sections;
export type Section<Name extends SectionName> = z.output<Sections[Name]>;

const optionalSections = Object.fromEntries(
  Object.entries(SECTIONS).map(([name, schema]) => [name, schema.optional()]),
) as { [Name in SectionName]: z.ZodOptional<Sections[Name]> };

export const concreteKeys = {
  experiment: z.enum(["mix", ...LDPM_EXPERIMENTS, ...RATE_EXPERIMENTS]).default("paths"),
  /** If left out, that of the experiment's paper. */
  mix: mixSchema.optional(),
  seed: index.max(2 ** 31 - 1).default(1),
  ...optionalSections,
};

export type ConcreteCase = SharedCase & z.output<z.ZodObject<typeof concreteKeys>>;
export type ExperimentName = ConcreteCase["experiment"];
