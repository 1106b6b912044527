// The shapes, regions and conditions of a part as lists, which reach what is hidden and serve the keyboard.
import { Circle, Pentagon, ScanSearch, Square, Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import { briefPoint } from "../../base/text.ts";
import { meshBounds } from "../../geometry/mesh.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { freshName } from "../edits/drawing.ts";
import { regionNamesOf, withFormulaRegion, withPlainRegion } from "../edits/regions.ts";
import { covers, edgesOfStructure, figuresOf, type HmmDocument, withRegionSource } from "../edits/structure.ts";
import { setValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { presetOf } from "./ConditionFields.tsx";
import { editPart, focusPicture, type Selection, NOTHING, setEditor, useEditor, BLANK } from "./editor-store.ts";
import { plainLike } from "./placing.ts";
import { RegionMaterial, RegionSource } from "./RegionMaterial.tsx";

const ICONS = { path: Pentagon, rectangle: Square, circle: Circle };
const ROLE_WORDS = { add: "adds", cut: "cuts", region: "region" };
const LISTED = 60;

function show(selection: Partial<Selection>): void {
  setEditor({ tool: "select", sketch: BLANK, selection: { ...NOTHING, ...selection } });
  focusPicture();
}

export function ShapeList({ document: { macro } }: { document: HmmDocument }): ReactElement {
  const { selection } = useEditor();
  const refinements = (macro.mesh.kind === "drawing" && macro.mesh.refine) || [];
  return (
    <ul className="part-list" aria-label="Shapes">
      {figuresOf(macro.mesh).map(({ type, name, role }, shape) => {
        const Icon = ICONS[type];
        return (
          <li key={shape}>
            <button
              type="button"
              aria-label={`Shape ${name}`}
              aria-pressed={selection.shape === shape}
              onClick={() => show({ shape })}
            >
              <Icon size={14} /> <span>{name}</span> <small>{ROLE_WORDS[role]}</small>
            </button>
          </li>
        );
      })}
      {refinements.map(({ at, on, in: within, size }, refinement) => (
        <li key={`finer ${refinement}`}>
          <button type="button" aria-pressed={selection.refinement === refinement} onClick={() => show({ refinement })}>
            <ScanSearch size={14} /> <span>{at ? `at ${briefPoint(at)}` : on ? `along ${on}` : `in ${within}`}</span>{" "}
            <small>size {size}</small>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function ConditionList({ document }: { document: HmmDocument }): ReactElement {
  const mesh = useRuns((runs) => runs.study.mesh);
  const { macro, physics, dimension } = document;
  const faces =
    dimension === 3 && mesh
      ? edgesOfStructure(document, mesh).filter(({ name }) => mesh.boundaries.get(name)?.length)
      : [];
  const edgesOf = (on: string | string[]): string[] =>
    edgesOfStructure(document, mesh).flatMap((edge) => (covers({ on }, edge) ? [edge.name] : []));
  return (
    <>
      <ul className="part-list" aria-label="Supports and loads">
        {macro.boundary.map((condition, index) => {
          const place =
            [condition.on].flat().join(", ") + (condition.where === undefined ? "" : ` where ${condition.where}`);
          return (
            <li key={index}>
              <button
                type="button"
                disabled={condition.where !== undefined}
                title={place}
                onClick={() => show({ edges: edgesOf(condition.on) })}
              >
                {presetOf(condition, physics)} <span className="help">on {place}</span>
              </button>
              <IconButton
                icon={Trash2}
                label={`Remove what holds on ${place}`}
                onClick={() => setValue(["macro", "boundary", index], undefined)}
              />
            </li>
          );
        })}
        {document.probes.map((probe, index) => (
          <li key={`probe ${index}`}>
            <button type="button" disabled>
              Probe <span className="help">at {briefPoint(probe)}</span>
            </button>
            <IconButton
              icon={Trash2}
              label={`Remove the probe at ${briefPoint(probe)}`}
              onClick={() => setValue(["probes", index], undefined)}
            />
          </li>
        ))}
      </ul>
      {faces.length > 0 && (
        <Menu
          label="Choose a face"
          prompt="Choose a face by name…"
          choices={faces.map(({ name }) => ({ value: name, label: name }))}
          onChange={(name) => show({ edges: [name] })}
        />
      )}
    </>
  );
}

export function RegionPanel({ document }: { document: HmmDocument }): ReactElement {
  const mesh = useRuns((runs) => runs.study.mesh);
  const { regions = {}, sources = {} } = document.macro;
  const names = regionNamesOf(document);
  const filled = new Set(Array.from(new Set(mesh?.regions), (region) => mesh?.regionNames?.[region]));
  const listed =
    document.macro.mesh.kind === "explicit" && mesh?.regions
      ? names.filter((name) => filled.has(name) || name in regions)
      : names;

  function addByFormula(): void {
    const { min, max } = mesh ? meshBounds(mesh) : { min: [0], max: [1] };
    const name = freshName("region", [...names, ...figuresOf(document.macro.mesh).map((figure) => figure.name)]);
    const formula = `x1 > ${Number(((min[0] + max[0]) / 2).toPrecision(3))}`;
    editPart((now) => withPlainRegion(withFormulaRegion(now, name, formula), name, plainLike(now, 5)));
  }

  return (
    <section aria-label="Regions">
      <h2>Regions</h2>
      {names.length === 1 && document.macro.solver !== "fracture" && (
        <p className="help">The whole part is of one material. Draw a shape as a region to give it another.</p>
      )}
      {names.length > 1 &&
        listed.slice(0, LISTED).map((name) => (
          <fieldset key={name} className="inset" aria-label={`Region ${name}`}>
            <div className="field-row">
              <strong>{name}</strong>
              {Object.hasOwn(regions, name) && (
                <IconButton
                  icon={Trash2}
                  label={`Delete ${name}`}
                  onClick={() => editPart((now) => withRegionSource(withFormulaRegion(now, name), name))}
                />
              )}
            </div>
            {Object.hasOwn(regions, name) && (
              <FormulaInput
                label={`Where ${name} lies`}
                path={["macro", "regions", name]}
                value={regions[name]}
                onChange={(text) => editPart((now) => withFormulaRegion(now, name, text), `region ${name}`)}
              />
            )}
            <RegionMaterial document={document} region={name} />
            <RegionSource document={document} region={name} />
          </fieldset>
        ))}
      {Object.keys(sources)
        .filter((name) => names.length === 1 || !listed.slice(0, LISTED).includes(name))
        .map((name) => (
          <RegionSource key={name} document={document} region={name} />
        ))}
      {listed.length > LISTED && (
        <p className="help">
          The first {LISTED} of {listed.length} regions are listed.
        </p>
      )}
      <button type="button" className="quiet" onClick={addByFormula}>
        Add a region by formula
      </button>
    </section>
  );
}
