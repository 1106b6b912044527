import { type ConcreteCase, RATE_EXPERIMENTS, type Section, type SectionName, SECTIONS } from "./schema.ts";
import { type MixKeys, mixSchema } from "./shared-schema.ts";

/** Rezakhani, Zhou and Cusatis (2017). */
export const FULLER_MIX: MixKeys = mixSchema.parse({});

/** Cusatis (2011, Table 1). The water is not printed, and a list of sieves does not need it. */
export const SIEVED_MIX: MixKeys = mixSchema.parse({
  cement: 320,
  aggregateCement: 5.5,
  sieves: [
    { size: 16, share: 0.12 },
    { size: 10, share: 0.12 },
    { size: 8, share: 0.07 },
    { size: 7, share: 0.07 },
    { size: 5, share: 0.06 },
    { size: 4, share: 0.07 },
  ],
});

export function isRateExperiment({ experiment }: Pick<ConcreteCase, "experiment">): boolean {
  return (RATE_EXPERIMENTS as readonly string[]).includes(experiment);
}

export function mixOf(document: ConcreteCase): MixKeys {
  return document.mix ?? (isRateExperiment(document) ? SIEVED_MIX : FULLER_MIX);
}

const defaults: { [Name in SectionName]?: Section<Name> } = {};

/** One group of the case's settings, with its defaults. */
export function sectionOf<Name extends SectionName>(document: ConcreteCase, name: Name): Section<Name> {
  return (document[name] ?? (defaults[name] ??= SECTIONS[name].parse({}) as never)) as Section<Name>;
}
