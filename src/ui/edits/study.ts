import { filled, range } from "../../base/arrays.ts";
import { type Case, type Drafts, parseCase, STUDY_KEYS, type StudyName } from "../../studies/registry.ts";

/** Elements per period with which a new sweep answers within seconds. */
export function sweepResolution({ micro, dimension, physics }: Case): number {
  const affordable = [32, micro.kind === "formula" || physics === "elasticity" ? 16 : 32, 4][dimension - 1];
  return micro.kind === "pixels" ? Math.min(affordable, Math.max(...micro.size)) : affordable;
}

export function sizesUpTo(largest: number, step: number): number[] {
  return range(Math.floor((largest - 1) / step + 1e-9) + 1).map((index) => 1 + index * step);
}

/** A part that is held on the left and loaded on the right. */
function starterStructure({ dimension, physics }: Case): object {
  const elastic = physics === "elasticity";
  const outline = [
    [0, 0],
    [2, 0],
    [2, 1],
    [0, 1],
  ];
  const mesh =
    dimension === 2
      ? { kind: "polygon", outline, size: 0.08 }
      : { kind: "box", size: filled(dimension, 1), cells: filled(dimension, dimension === 1 ? 16 : 4) };
  const [held, loaded] = dimension === 2 ? ["outline:4", "outline:2"] : ["left", "right"];
  const pull = dimension === 1 ? [0.01] : filled(dimension, 0).with(1, -0.01);
  const boundary = [
    { on: held, value: elastic ? filled(dimension, 0) : 0 },
    elastic ? { on: loaded, traction: pull } : { on: loaded, flux: 1 },
  ];
  return { macro: { mesh, boundary }, ...(dimension === 1 && { epsilon: 0.05, cut: { from: [0], to: [1] } }) };
}

function starterSettings(document: Case, study: StudyName): object {
  const resolution = document.study === "resonance" ? undefined : document.resolution;
  if (study === "cell") return { resolution };
  if (study === "hmm") return { resolution, ...starterStructure(document) };
  return {
    resolution: sweepResolution(document),
    sizes: sizesUpTo(document.dimension === 3 ? 4 : 6, 0.25),
    methods: [{ kind: "periodic" }, { kind: "dirichlet" }, { kind: "neumann" }],
  };
}

/** Turns to another study on the same material. The settings of the present one are kept as a draft. */
export function switchStudy(document: Case, study: StudyName): Case {
  if (study === document.study) return document;
  const ownKeys = new Set([...Object.keys(STUDY_KEYS[document.study]), "resolution"]);
  const part = (own: boolean): object =>
    Object.fromEntries(Object.entries(document).filter(([key]) => ownKeys.has(key) === own));
  const { [study]: draft, ...others }: Drafts = document.drafts ?? {};
  const drafts = { ...others, [document.study]: part(true) };
  return parseCase({ ...part(false), ...(draft ?? starterSettings(document, study)), study, drafts });
}

/** Applies a change to the settings of one study, whether it is the present one or a draft. */
export function changeSettings<Name extends StudyName>(
  document: Case,
  study: Name,
  change: (settings: NonNullable<Drafts[Name]>) => NonNullable<Drafts[Name]>,
): Case {
  if (document.study === study) return change(document as unknown as NonNullable<Drafts[Name]>) as Case;
  const draft = document.drafts?.[study];
  return draft ? { ...document, drafts: { ...document.drafts, [study]: change(draft) } } : document;
}
