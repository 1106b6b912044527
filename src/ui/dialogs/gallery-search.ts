import { METHOD_NAMES } from "../../micro/methods.ts";
import type { Case } from "../../studies/registry.ts";

export const GROUPS = {
  Parts: "How does a part made of it behave?",
  Cells: "What does one cell give?",
  "3D": "What changes in three dimensions?",
  Accuracy: "How far can I trust it, and what if a number changes?",
  "Two scales": "How good is the two-scale solution?",
  Variants: "What if there are more scales, too many cells, jumps or a nonlinear law?",
  Sampling: "How large must the sample be?",
  Waves: "What does a fine medium do to a wave?",
  Plasticity: "What if the material yields or breaks?",
  Fracture: "How does a crack find its way between grains?",
  Flow: "How does a fluid pass through pores?",
  Concrete: "How does concrete crack between its particles?",
};

type Group = keyof typeof GROUPS;

/** The methods whose demos stay together, whatever else they show. */
const METHODS: Partial<Record<Group, string[]>> = {
  Variants: ["multi-scale-hmm", "reduced-basis-hmm", "dg-hmm", "nonlinear-hmm", "nonconforming-hmm"],
  Waves: ["wave-fe-hmm", "wave-long-time"],
  Plasticity: ["fe2", "fe2-neural", "sca", "mca", "adaptive-clustering-damage"],
  Fracture: ["adaptive-fracture"],
  Flow: ["porous-flow"],
};

const STUDY_WORDS = {
  cell: "cell tensor",
  hmm: "structure two-scale FE-HMM",
  resonance: "sampling resonance RVE",
  concrete: "particles aggregate lattice cracks fracture RVE 3D",
};
const PHYSICS_WORDS = {
  flow: "flow fluid porous permeability Darcy Stokes Brinkman",
  conduction: "conduction conductivity heat thermal",
  elasticity: "elasticity stiffness stress",
};

export function groupOf(demo: Case): Group {
  const ofMethod = (Object.keys(METHODS) as Group[]).find((group) => METHODS[group]!.includes(demo.demo?.method ?? ""));
  if (ofMethod) return ofMethod;
  if (demo.study === "resonance") return "Sampling";
  if (demo.study === "concrete") return "Concrete";
  if (demo.dimension === 3) return "3D";
  if (demo.convergence) return "Accuracy";
  if (demo.study === "cell") return demo.vary || demo.accuracy ? "Accuracy" : "Cells";
  const isBenchmark = demo.dimension === 1 || (demo.micro.kind === "formula" && !demo.materials);
  return isBenchmark ? "Two scales" : "Parts";
}

/** All that a demo can be found by: what it says, and what it is. */
export function descriptionOf(demo: Case): string {
  const told = [demo.title, demo.notes, demo.demo?.method, groupOf(demo), STUDY_WORDS[demo.study]];
  const checks = demo.checks?.map(({ label, origin }) => `${label} ${origin}`);
  if (demo.study === "concrete") return [told, checks].flat().join(" ");
  const methods = demo.study === "resonance" ? demo.methods : demo.study === "hmm" ? [demo.sampling.method] : [];
  return [
    told,
    PHYSICS_WORDS[demo.physics],
    `${demo.dimension}D`,
    demo.micro.kind,
    demo.study !== "resonance" && demo.vary ? "sweep" : "",
    demo.study !== "resonance" && demo.convergence ? "convergence order refinement" : "",
    demo.phases.map((phase) => `${phase.name ?? ""} ${phase.void ? "void porous" : ""}`),
    methods.map(({ kind }) => METHOD_NAMES[kind]),
    checks,
  ]
    .flat()
    .join(" ");
}

/** Case, accents, plurals and American spellings make no difference. */
function wordsOf(text: string): string[] {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const words =
    plain
      .replaceAll("fiber", "fibre")
      .replaceAll("iz", "is")
      .match(/[\p{L}\d]+/gu) ?? [];
  return words.map((word) => word.replace(/(?<=...)s$/, ""));
}

/** Whether each word of the query starts a word of the text. */
export function matches(query: string, text: string): boolean {
  const words = wordsOf(text);
  return wordsOf(query).every((wanted) => words.some((word) => word.startsWith(wanted)));
}
