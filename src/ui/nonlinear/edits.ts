// Changes to how a case's materials depend on u.
import { mapFormulas } from "../../micro/medium/grading.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import type { MaterialEntry } from "../../studies/hmm/schema.ts";
import type { HmmDocument } from "../edits/structure.ts";

type Made = Partial<Pick<MaterialEntry, "micro" | "phases" | "plain">>;

/** A u that the strength has scaled, unless those brackets are a function's; or a plain one. */
const STATE = /(?<![\w)])\(u \* ([\d.]+)\)|\bu\b/g;

function withFormulas<Given extends Made>(given: Given, change: (source: string) => string): Given {
  const { micro, phases, plain } = given;
  const parts: Made = plain ? { plain } : micro?.kind === "formula" ? { micro } : { phases };
  return { ...given, ...mapFormulas(parts, [], change) };
}

function withAllFormulas(document: HmmDocument, change: (source: string) => string): HmmDocument {
  return {
    ...withFormulas(document, change),
    materials: document.materials?.map((entry) => withFormulas(entry, change)),
  };
}

/** The factor on every u of the materials; 1 unless they all have the same. */
export function strengthOf(document: HmmDocument): number {
  const factors = new Set<number>();
  withAllFormulas(document, (source) => {
    for (const [, factor = 1] of source.matchAll(STATE)) factors.add(Number(factor));
    return source;
  });
  return factors.size === 1 ? [...factors][0] : 1;
}

export function withStrength(document: HmmDocument, strength: number): HmmDocument {
  const scaled = strength === 1 ? "u" : `(u * ${strength.toFixed(6).replace(/\.?0+$/, "")})`;
  const replaced = strengthOf(document) === 1 ? /\bu\b/g : STATE;
  return withAllFormulas(document, (source) => source.replace(replaced, scaled));
}

function times(a: unknown, law: string): unknown {
  if (Array.isArray(a)) return a.map((entry) => times(entry, law));
  return Number(a) === 0 ? a : `${typeof a === "number" ? a : `(${a})`}*${law}`;
}

/** Multiplies a formula by a law in u; of phases only the first solid one, so that u also changes the correctors. */
export function withLaw(document: HmmDocument, law: string): HmmDocument {
  const { micro, phases } = document;
  if (micro.kind === "formula") return { ...document, micro: { ...micro, a: times(micro.a, law) as string } };
  const first = phases.findIndex((phase) => !phase.void);
  const changed = (phase: Phase): Phase => ({ ...phase, material: undefined, a: times(phase.a, law) as string });
  return { ...document, phases: phases.map((phase, index) => (index === first ? changed(phase) : phase)) };
}
