// The micro model of a load path, the runs that it is compared with, and the finer points of the solver.
import { X } from "lucide-react";
import type { ReactElement } from "react";
import * as z from "zod";
import { hasDamage, whyNotSolidRuns } from "../../studies/solid/refusal.ts";
import { SOLID_MODEL_NAMES, solidKeys, type SolidModelName, type Variant } from "../../studies/solid/schema.ts";
import { settingsOf } from "../../studies/solid/settings.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { setValue } from "../state/case-store.ts";
import { SOLID_VIEWS, type SolidProps } from "./models.ts";

const SCHEMES = { monolithic: "Monolithic", staggered: "Staggered", direct: "Direct" };
const KEPT = { vectors: "Two solutions", factor: "Its factor", nothing: "Nothing" };

export const FIELDS = {
  model: solidKeys.model.meta({ title: "Micro model", labels: SOLID_MODEL_NAMES }),
  steps: solidKeys.steps.meta({ title: "Load steps per leg", description: "A step that fails is cut back." }),
  scheme: solidKeys.scheme.meta({
    title: "Newton scheme",
    description:
      "Staggered: every cell converges in every macro iteration. Monolithic: it takes one Newton step. " +
      "Direct: the part and all cells are one matrix.",
    labels: SCHEMES,
  }),
  keep: solidKeys.keep.meta({
    title: "A cell keeps",
    description: "What a monolithic cell keeps for its update. With nothing, it is factored twice.",
    labels: KEPT,
  }),
  extrapolate: solidKeys.extrapolate.meta({
    title: "Extrapolate the first guess",
    description: "From the last two steps, on both scales.",
  }),
  nonlocal: solidKeys.nonlocal.meta({
    title: "Nonlocal length l₀",
    description:
      "Damage is averaged within half of it, which sets the width of a crack. Keep elements below a quarter of it.",
  }),
  averaged: solidKeys.averaged.meta({
    title: "What is averaged",
    description: "The paper averages damage, with which a band keeps much of its load. With plastic strain it opens.",
    labels: { damage: "Damage", plastic: "Plastic strain" },
  }),
  follow: solidKeys.follow.meta({
    title: "Follow the crack",
    description: "Damage chooses the steps, and the load may go back. The run ends when the part has broken.",
  }),
  finite: solidKeys.finite.meta({ title: "Finite strain", description: "Large stretches and rotations." }),
  bBar: solidKeys.bBar.meta({ title: "B-bar elements in the cell", description: "They do not lock in plastic flow." }),
  partBBar: z.boolean().meta({ title: "B-bar elements in the part", description: "For quadrilaterals and hexahedra." }),
  serendipity: z.enum(["nine", "full", "reduced"]).meta({
    title: "Quadrilaterals",
    labels: { nine: "9 nodes", full: "8 nodes, 3 × 3 points", reduced: "8 nodes, 2 × 2 points" },
  }),
  adaptive: solidKeys.adaptive.meta({
    title: "Let easy steps grow",
    description: "Otherwise no step is longer than those asked for.",
  }),
  shareElastic: solidKeys.shareElastic.meta({
    title: "Share the cells that are still elastic",
    description: "They cost only a yield check. It is off by itself while schemes are compared.",
  }),
  maxIterations: solidKeys.maxIterations.meta({ title: "Iterations before a cut-back" }),
  tolerance: solidKeys.tolerance.meta({
    title: "Newton tolerance",
    description: "Relative to the forces, on both scales.",
  }),
};

/** One of the keys, shown with its default while it is left out. */
export function SolidField({
  name,
  menu,
  only,
  stops,
  keys,
  path,
}: SolidProps & { name: keyof typeof FIELDS; menu?: boolean; only?: string[]; stops?: number[] }): ReactElement {
  const [settings] = settingsOf(keys, path);
  const value = settings[name as keyof typeof settings];
  return <SchemaField schema={FIELDS[name]} path={[...path, name]} {...{ value, menu, only, stops }} />;
}

function nameOf(variant: Variant): string {
  const { model, scheme, keep, extrapolate, bBar, shareElastic } = variant;
  const words = [
    model && SOLID_MODEL_NAMES[model],
    ...Object.values(SOLID_VIEWS).map((views) => views.nameOf?.(variant)),
    variant.nonlocal !== undefined && (variant.nonlocal ? `l₀ = ${variant.nonlocal}` : "Local damage"),
    variant.averaged && (variant.averaged === "plastic" ? "Plastic strain averaged" : "Damage averaged"),
    variant.follow !== undefined && (variant.follow ? "Crack followed" : "Equal steps"),
    scheme && SCHEMES[scheme],
    keep && `${scheme ? "a" : "A"} cell keeps ${KEPT[keep].toLowerCase()}`,
    extrapolate !== undefined && (extrapolate ? "Extrapolated" : "Not extrapolated"),
    bBar !== undefined && (bBar ? "B-bar elements" : "No B-bar elements"),
    shareElastic !== undefined && (shareElastic ? "Elastic cells shared" : "Elastic cells solved"),
  ];
  return words.filter(Boolean).join(", ") || "Other settings";
}

function suitableModels({ document, keys }: SolidProps): SolidModelName[] {
  const names = Object.keys(SOLID_MODEL_NAMES) as SolidModelName[];
  return names.filter(
    (model) => model === (keys.model ?? "cell") || !whyNotSolidRuns(document, { ...keys, model, compare: [] }),
  );
}

/** The runs that would differ from the case's own. */
function variantsOf(props: SolidProps): Variant[] {
  const { document, keys, path } = props;
  const [own] = settingsOf(keys, path);
  const models = suitableModels(props).filter((model) => model !== own.model);
  const ofCells: (Variant | false)[] = [
    own.scheme !== "staggered" && { scheme: "staggered" },
    own.scheme !== "monolithic" && { scheme: "monolithic" },
    own.keep !== "factor" && { scheme: "monolithic", keep: "factor" },
    own.keep !== "nothing" && { scheme: "monolithic", keep: "nothing" },
    own.scheme !== "direct" && document.study === "hmm" && { scheme: "direct" },
    { extrapolate: !own.extrapolate },
    !own.finite && { bBar: !own.bBar },
  ];
  const taken = (keys.compare ?? []).map(nameOf);
  const ofOwn = own.model === "cell" ? ofCells : (SOLID_VIEWS[own.model]?.variants?.(keys) ?? []);
  const ofDamage = [Boolean(own.nonlocal) && { nonlocal: 0 }, Boolean(own.follow) && { follow: false }];
  return [...models.map((model) => ({ model })), ...ofOwn, ...ofDamage].filter(
    (variant): variant is Variant => variant !== false && !taken.includes(nameOf(variant)),
  );
}

function CompareFields(props: SolidProps): ReactElement {
  const { compare = [] } = props.keys;
  const variants = variantsOf(props);
  const store = (list: Variant[]): void => setValue([...props.path, "compare"], list.length > 0 ? list : undefined);
  return (
    <>
      {compare.map((variant, k) => (
        <div key={k} className="field-row compared">
          <span>Beside it: {nameOf(variant)}</span>
          <IconButton
            icon={X}
            label={`Remove the run ${nameOf(variant)}`}
            onClick={() => store(compare.toSpliced(k, 1))}
          />
        </div>
      ))}
      {variants.length > 0 && compare.length < 8 && (
        <Menu
          label="Compare with"
          prompt="Compare with…"
          choices={variants.map((variant, value) => ({ value, label: nameOf(variant) }))}
          onChange={(k: number) => store([...compare, variants[k]])}
        />
      )}
    </>
  );
}

export function SchemeFields(props: SolidProps): ReactElement {
  const { document, keys, path } = props;
  const all = settingsOf(keys, path);
  const models = suitableModels(props);
  const schemes = document.study === "hmm" ? undefined : ["monolithic", "staggered"];
  return (
    <>
      {models.length > 1 && <SolidField {...props} name="model" only={models} menu />}
      {all[0].model === "cell" && <SolidField {...props} name="scheme" only={schemes} />}
      {[...new Set(all.map(({ model }) => model))].map((model) => {
        const Options = SOLID_VIEWS[model]?.Options;
        return Options && <Options key={model} {...props} />;
      })}
      {document.study === "hmm" && (hasDamage(document) || document.materials?.some(({ plain }) => plain?.damage)) && (
        <SolidField {...props} name="nonlocal" />
      )}
      {Boolean(keys.nonlocal) && hasDamage(document) && (keys.model !== "deflated" || keys.averaged === "plastic") && (
        <SolidField {...props} name="averaged" menu />
      )}
      {(keys.follow || (document.study === "hmm" && hasDamage(document) && keys.model !== "deflated")) && (
        <SolidField {...props} name="follow" />
      )}
      <CompareFields {...props} />
    </>
  );
}

export function SolverFields(props: SolidProps): ReactElement {
  const { document, keys, path } = props;
  const [{ finite, bBar, scheme, model }] = settingsOf(keys, path);
  const macro = document.study === "hmm" ? document.macro : undefined;
  const { serendipity, partBBar } = macro?.solid ?? {};
  return (
    <details>
      <summary>Elements and solver</summary>
      {(!finite || bBar) && <SolidField {...props} name="bBar" />}
      {macro && (!finite || partBBar) && <SolidField {...props} name="partBBar" />}
      {(serendipity || (macro?.element === "Q2" && document.dimension === 2)) && (
        <SchemaField
          schema={FIELDS.serendipity}
          path={[...path, "serendipity"]}
          menu
          value={serendipity ?? "nine"}
          onChange={(kind: string) => setValue([...path, "serendipity"], kind === "nine" ? undefined : kind)}
        />
      )}
      {model === "cell" && scheme === "monolithic" && <SolidField {...props} name="keep" menu />}
      {model === "cell" && <SolidField {...props} name="shareElastic" />}
      <SolidField {...props} name="adaptive" />
      <SolidField {...props} name="maxIterations" />
      <SolidField {...props} name="tolerance" />
    </details>
  );
}
