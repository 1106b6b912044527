import { filled, range } from "../../base/arrays.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { type Case, type CaseOf, type Drafts, parseCase, STUDY_KEYS, type StudyName } from "../../studies/registry.ts";

/** Elements per period with which a new sweep answers within seconds. */
export function sweepResolution({ micro, dimension, physics }: Case): number {
  const smooth = micro.kind === "formula" || micro.kind === "random";
  const affordable = [32, smooth ? 8 : physics === "elasticity" ? 12 : micro.kind === "pixels" ? 32 : 16, 4][
    dimension - 1
  ];
  return micro.kind === "pixels" ? Math.min(affordable, Math.max(...micro.size)) : affordable;
}

/** Sizes from `least` in steps of a quarter; statistics need no envelope, so for them sizes grow by factors. */
function sizesBetween(least: number, largest: number, sampled: boolean): number[] {
  if (!sampled) return range(Math.floor(4 * (largest - least) + 1e-9) + 1).map((step) => least + step / 4);
  const count = Math.ceil(2 * Math.log2(largest / least));
  return [...new Set(range(count + 1).map((step) => Math.round(least * (largest / least) ** (step / (count || 1)))))];
}

export function resized({ sizes, samples }: CaseOf<"resonance">, largest: number): number[] {
  return sizesBetween(Math.min(...sizes, largest), largest, samples > 1);
}

/** An angle bracket: a base with a bolt hole, and a wall that is pushed at its top. */
function starterBracket(elastic: boolean): object {
  const points = [
    [0, 0],
    [1.5, 0],
    [1.5, 1],
    [0, 1],
  ];
  const shapes = [
    { type: "path", name: "plate", points, arcs: [0, 180, 0, 0] },
    { type: "rectangle", name: "wall", corner: [0, 0], size: [0.25, 1], z: [0, 1] },
    { type: "circle", name: "bore", role: "cut", center: [1.5, 0.5], radius: 0.25 },
  ];
  const boundary = [
    { on: "bore", value: elastic ? [0, 0, 0] : 0 },
    { on: "wall:front", ...(elastic ? { traction: [-0.0001, 0, 0] } : { flux: 1 }) },
  ];
  return { macro: { mesh: { kind: "drawing", shapes, size: 0.1, height: 0.25 }, element: "Q1", boundary } };
}

/** A part that is held on the left and loaded on the right. */
function starterStructure({ dimension, physics }: Case): object {
  const elastic = physics === "elasticity";
  if (dimension === 3) return starterBracket(elastic);
  const outline = [
    [0, 0],
    [2, 0],
    [2, 1],
    [0, 1],
  ];
  const mesh = dimension === 2 ? { kind: "polygon", outline, size: 0.08 } : { kind: "box", size: [1], cells: [16] };
  const [held, loaded] = dimension === 2 ? ["outline:4", "outline:2"] : ["left", "right"];
  const pull = dimension === 1 ? [0.01] : filled(dimension, 0).with(1, -0.01);
  const boundary = [
    { on: held, value: elastic ? filled(dimension, 0) : 0 },
    elastic ? { on: loaded, traction: pull } : { on: loaded, ...(isFlow({ physics }) ? { value: -1 } : { flux: 1 }) },
  ];
  return { macro: { mesh, boundary }, ...(dimension === 1 && { epsilon: 0.05, cut: { from: [0], to: [1] } }) };
}

function starterSettings(document: Case, study: StudyName): object {
  const resolution = document.study === "resonance" ? undefined : document.resolution;
  if (study === "cell" || study === "concrete") return { resolution };
  if (study === "hmm") return { resolution, ...starterStructure(document) };
  return {
    resolution: sweepResolution(document),
    sizes: sizesBetween(
      2,
      [16, sweepResolution(document) > 8 ? (sweepResolution(document) > 16 ? 8 : 10) : 16, 5][document.dimension - 1],
      false,
    ),
    methods: [{ kind: "periodic" }, { kind: "dirichlet" }, { kind: "parabolic" }, { kind: "modified" }],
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
