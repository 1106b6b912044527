import { Dices, Zap } from "lucide-react";
import type { ReactElement } from "react";
import { FRACTURE_DEFAULTS } from "../../studies/hmm/fracture/defaults.ts";
import { type FractureKeys, fractureSchema } from "../../studies/hmm/fracture/schema.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { canBeDrawnOn } from "../edits/drawing.ts";
import { regionNamesOf } from "../edits/regions.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { StructurePanel } from "../shell/later.tsx";
import { setValue, useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import "../styles/fracture.css";
import { drawNotch } from "./actions.ts";
import { fractureValuesOf } from "./film.ts";
import { GrainMaterial } from "./GrainMaterial.tsx";
import { PinFields } from "./Pins.tsx";

const PATH = ["macro", "fracture"];

const TEXTS = {
  method: ["Run", "Adaptive resolves grains where cells will not do; direct resolves them all; FE² never does."],
  compare: ["Compare with the direct run", "The same grains, all resolved, after the adaptive run."],
  grainSize: ["Grain size", "In the part's unit of length. Halving it gives four times the grains."],
  seed: ["Seed", "Another seed gives other grains, and another crack."],
  strength: ["Strength σmax", "The greatest traction that a grain boundary carries."],
  energy: ["Fracture energy Gc", "What it takes to break a unit area of grain boundary."],
  exponent: ["Exponent n", "Of the damage law. Below 1 a boundary fails abruptly; 1 or 2 is gentler."],
  threshold: ["Threshold of eₕ", "A triangle is turned into grains when its homogenization error passes this."],
  meshError: ["Allowed mesh error η̄", "The coarse mesh is refined while the ZZ estimate is above this."],
  step: ["Step Δl / κf", "How far a boundary may open in one step, as a share of the opening that breaks it."],
  divisions: ["Elements per boundary", "Along each grain boundary. Few make the grains too strong."],
  cellGrains: ["Grains across a cell", "The side of the FE² cell."],
  smallest: ["Smallest triangle", "Refinement ends at this size."],
  margin: ["Margin round a crack", "In grain sizes. So much is resolved, whatever eₕ says."],
  skip: ["Linear range of a cell", "A cell is not solved again until an opening has grown by this share of κf."],
  until: ["Stop at", "The part has failed when its load is down to this share of the peak."],
  limit: ["Greatest load factor", "The run ends here, broken or not."],
  maxSteps: ["Most steps", "The run ends here, and says so."],
} satisfies { [Key in keyof FractureKeys]?: [title: string, description: string] };

type Name = keyof typeof TEXTS;

const LABELS = { adaptive: "Adaptive", direct: "Direct", fe2: "FE² only" };

/** The keys are labelled here, since their schema is loaded with every page. */
const SCHEMAS = Object.fromEntries(
  Object.entries(TEXTS).map(([name, [title, description]]) => [
    name,
    fractureSchema.shape[name as Name].meta({ title, description, labels: LABELS }),
  ]),
);

const THRESHOLDS = [1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.005, 0.01, 0.02];
const MESH_ERRORS = [0.02, 0.03, 0.05, 0.08, 0.12, 0.2, 0.3];
const STEPS = [0.02, 0.05, 0.1, 0.2, 0.3, 0.5];
/** The slider of the grain size goes through about these numbers of grains. */
const GRAIN_COUNTS = [600, 400, 250, 160, 100, 60, 40, 25];

function Knob({ name, stops, used }: { name: Name; stops?: readonly number[]; used?: number }): ReactElement {
  const given = (useCase() as HmmDocument).macro.fracture?.[name];
  const usual = (FRACTURE_DEFAULTS as FractureKeys)[name] ?? (used && Number(used.toPrecision(3)));
  return <SchemaField schema={SCHEMAS[name]} path={[...PATH, name]} value={given ?? usual} stops={stops} />;
}

function ZoneMenu({ document }: { document: HmmDocument }): ReactElement {
  const { zone = "" } = document.macro.fracture ?? {};
  const regions = regionNamesOf(document);
  if (regions.length === 1 && !zone)
    return <p className="help">They fill the whole part. Draw a region to keep them to it.</p>;
  const names = [...new Set([...regions, zone])].filter(Boolean);
  return (
    <div className="field-row">
      <span>They fill</span>
      <Menu
        label="Zone of grains"
        choices={[
          { value: "", label: "the whole part" },
          ...names.map((name) => ({ value: name, label: `“${name}”` })),
        ]}
        value={zone}
        onChange={(name) => setValue([...PATH, "zone"], name || undefined)}
      />
    </div>
  );
}

/** The settings of a breaking part, in the place of its microstructure. */
export function FracturePanel(): ReactElement {
  const document = useCase() as HmmDocument;
  const { method = FRACTURE_DEFAULTS.method, seed = FRACTURE_DEFAULTS.seed, sites } = document.macro.fracture ?? {};
  const settings = useRuns(({ study }) => fractureValuesOf(study.shown?.result)?.settings);
  const area = useRuns(({ study }) => {
    const values = fractureValuesOf(study.shown?.result);
    return values && Number((values.grains * values.settings.grainSize ** 2).toPrecision(1));
  });
  const sizes = area ? GRAIN_COUNTS.map((count) => Number(Math.sqrt(area / count).toPrecision(2))) : undefined;
  return (
    <>
      <section aria-label="Grains">
        <h2>Grains</h2>
        {canBeDrawnOn(document) && (
          <button type="button" onClick={drawNotch}>
            <Zap size={15} /> Draw a notch
          </button>
        )}
        {sites ? (
          <div className="button-row">
            <span className="help">The case lists {sites.length} sites.</span>
            <button type="button" className="quiet" onClick={() => setValue([...PATH, "sites"], undefined)}>
              Use random grains
            </button>
          </div>
        ) : (
          <>
            <Knob name="grainSize" used={settings?.grainSize} stops={sizes} />
            <div className="fracture-seed">
              <Knob name="seed" />
              <IconButton icon={Dices} label="Other grains" onClick={() => setValue([...PATH, "seed"], seed + 1)} />
            </div>
          </>
        )}
        <ZoneMenu document={document} />
      </section>
      <section aria-label="Adaptivity">
        <h2>Adaptivity</h2>
        <Knob name="method" />
        {method === "adaptive" && <Knob name="threshold" used={settings?.threshold} stops={THRESHOLDS} />}
        {method !== "direct" && <Knob name="meshError" stops={MESH_ERRORS} />}
        <Knob name="step" stops={STEPS} />
        {method !== "direct" && <Knob name="compare" />}
      </section>
      <section aria-label="Material">
        <h2>Grains and their boundaries</h2>
        <GrainMaterial document={document} />
        <Knob name="strength" used={settings?.strength} />
        <Knob name="energy" used={settings?.energy} />
        <Knob name="exponent" />
      </section>
      <StructurePanel document={document} />
      <PinFields document={document} />
      <details>
        <summary>Advanced</summary>
        <Knob name="divisions" />
        <Knob name="cellGrains" />
        <Knob name="smallest" used={settings?.smallest} />
        {(["margin", "skip", "until", "limit", "maxSteps"] as const).map((name) => (
          <Knob key={name} name={name} />
        ))}
      </details>
    </>
  );
}
