import type { Case } from "../registry.ts";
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

/** A case of concrete with those settings written out, so that each can be found and changed. Any other stays as it is. */
export function spelledOut(document: Case): Case {
  return document.study === "concrete" ? { ...document, ...settingsOf(document) } : document;
}

/** The keys of a Fuller curve, and those of a list of sieves. */
const OF_GRADING = {
  fuller: ["d0", "da", "fuller", "waterCement", "air"],
  sieves: ["aggregateCement", "aggregateDensity"],
};

/** Whether the run depends on the entry at this path. */
export function isRead(document: ConcreteCase, [first, second]: readonly (string | number)[]): boolean {
  if (first === "mix") return !OF_GRADING[mixOf(document).sieves ? "fuller" : "sieves"].includes(String(second));
  return first in settingsOf(document);
}
