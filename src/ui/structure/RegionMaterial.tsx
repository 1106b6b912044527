import type { ReactElement } from "react";
import { MATERIALS } from "../../materials/library.ts";
import { DEFAULT_POISSON_RATIO } from "../../micro/medium/medium.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { Menu } from "../controls/buttons.tsx";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { GradedRow } from "../controls/GradedInput.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import {
  entryIndexOf,
  entryOf,
  fellowsOf,
  regionNamesOf,
  withOwnCell,
  withPlainRegion,
  withSameMaterial,
} from "../edits/regions.ts";
import { withLibraryMaterial } from "../edits/phases.ts";
import { type HmmDocument, withRegionSource } from "../edits/structure.ts";
import { isFracture } from "../fracture/entries.tsx";
import { RegionRole } from "../fracture/RegionRole.tsx";
import { setValue } from "../state/case-store.ts";
import { useFailure } from "../state/run-store.ts";
import { chooseRegion, editPart } from "./editor-store.ts";
import { plainLike } from "./placing.ts";
import { ComponentFields } from "./TimePanel.tsx";

const LABELS = { a: "Conductivity", E: "Young's modulus", nu: "Poisson's ratio" };
/** An imported mesh may have very many regions. */
const OFFERED_REGIONS = 30;

function PlainFields({ document, region }: { document: HmmDocument; region: string }): ReactElement {
  const plain = entryOf(document, region)!.plain!;
  const path = ["materials", entryIndexOf(document, region), "plain"];
  const failure = useFailure();
  const keys = document.physics === "conduction" ? (["a"] as const) : (["E", "nu"] as const);
  const anisotropic = document.physics === "conduction" ? Array.isArray(plain.a) : plain.stiffness !== undefined;
  const library = MATERIALS.filter(
    ({ E, stiffness }) => document.physics === "conduction" || (E ?? stiffness) !== undefined,
  );
  if (isFlow(document))
    return (
      <GradedRow
        label={`Permeability of ${region}`}
        path={[...path, "permeability"]}
        value={(plain.permeability as number) ?? ""}
      />
    );
  const take = (index: number): void =>
    setValue(path, withLibraryMaterial({ ...document, phases: [plain] }, 0, library[index]).phases[0]);
  return (
    <>
      <Menu
        label={`Library material for ${region}`}
        prompt={plain.material ?? "Library…"}
        choices={library.map(({ name }, index) => ({ value: index, label: name }))}
        onChange={take}
      />
      {anisotropic && <p className="help">It is anisotropic; the case holds its constants.</p>}
      {(anisotropic ? [] : keys).map((key) => {
        const value = (plain[key] as number | string | undefined) ?? (key === "nu" ? DEFAULT_POISSON_RATIO : undefined);
        const label = `${LABELS[key]} of ${region}`;
        const change = (next: unknown): void =>
          setValue(path, { ...plain, material: undefined, [key]: next }, `${path} ${key}`);
        if (typeof value === "string")
          return <FormulaInput key={key} label={label} path={[...path, key]} value={value} onChange={change} />;
        return (
          <div key={key} className="field-row">
            <span>{LABELS[key]}</span>
            <NumberInput
              label={label}
              value={value}
              faulty={String(failure?.place.path) === String([...path, key])}
              onChange={change}
            />
          </div>
        );
      })}
    </>
  );
}

/** Chooses what fills a region. */
export function RegionMaterial({ document, region }: { document: HmmDocument; region: string }): ReactElement {
  if (isFracture(document)) {
    return (
      <RegionRole document={document} region={region}>
        <PlainFields document={document} region={region} />
      </RegionRole>
    );
  }
  const entry = entryOf(document, region);
  const [leader] = fellowsOf(document, region);
  const others = regionNamesOf(document).filter(
    (name, index) => name !== region && (index < OFFERED_REGIONS || name === leader),
  );
  const choices = [
    { value: "cell", label: "Its own microstructure" },
    { value: "plain", label: "A plain material" },
    ...others.map((name) => ({ value: `as ${name}`, label: `The same as “${name}”` })),
  ];
  const choose = (choice: string): void =>
    editPart((now) => {
      if (choice === "plain") return withPlainRegion(now, region, entry?.plain ?? plainLike(now, 1));
      return choice === "cell" ? withOwnCell(now, region) : withSameMaterial(now, region, choice.slice("as ".length));
    });
  return (
    <>
      <Menu
        label={`Material of ${region}`}
        choices={choices}
        value={leader !== region ? `as ${leader}` : entry?.plain ? "plain" : "cell"}
        onChange={choose}
      />
      {entry?.plain && leader === region && <PlainFields document={document} region={region} />}
      {entry && !entry.plain && leader === region && (
        <button type="button" className="quiet" onClick={() => chooseRegion(region)}>
          Edit the cell of “{region}”
        </button>
      )}
      {!entry && leader === region && <p className="help">The cell editor shows this one.</p>}
    </>
  );
}

/** The source or body force that a region has in place of the part's. */
export function RegionSource({
  document: { macro, physics },
  region,
}: {
  document: HmmDocument;
  region: string;
}): ReactElement {
  const own = macro.sources && Object.hasOwn(macro.sources, region) ? macro.sources[region] : undefined;
  const noun = physics !== "elasticity" ? "Source" : "Body force";
  const toggle = (on: boolean): void => editPart((now) => withRegionSource(now, region, on ? macro.source : undefined));
  return (
    <>
      <label className="check">
        <input type="checkbox" checked={own !== undefined} onChange={(event) => toggle(event.target.checked)} />
        {`“${region}” has its own ${noun.toLowerCase()}`}
      </label>
      {own !== undefined && (
        <ComponentFields label={`${noun} in ${region}`} path={["macro", "sources", region]} value={own} />
      )}
    </>
  );
}
