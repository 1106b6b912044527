import type { ConcreteCase, ExperimentName, SectionName } from "./schema.ts";
import { mixOf, sectionOf } from "./settings.ts";

/** The sections that each experiment reads. */
const SECTIONS_READ: Record<ExperimentName, string[]> = {
  mix: [],
  elastic: ["facet", "rve", "elastic"],
  paths: ["facet", "rve", "paths"],
  surface: ["facet", "rve"],
  structure: ["facet", "rve", "structure"],
  prism: ["lattice", "prism"],
  dif: ["lattice", "prism", "dif"],
  notched: ["lattice", "notched"],
  strut: ["lattice", "strut"],
  creep: ["lattice", "prism", "creep"],
};

/** All that the run of a case depends on, with the defaults filled in. */
export function settingsOf(document: ConcreteCase): Partial<ConcreteCase> {
  const { experiment, seed } = document;
  const sections = SECTIONS_READ[experiment].map((name) => [name, sectionOf(document, name as SectionName)]);
  return { experiment, mix: mixOf(document), seed, ...Object.fromEntries(sections) };
}
