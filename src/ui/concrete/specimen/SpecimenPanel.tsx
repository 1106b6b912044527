import { PencilRuler, Plus, X } from "lucide-react";
import type { ReactElement } from "react";
import { positive } from "../../../case/schema-tools.ts";
import { partBounds } from "../../../geometry/drawing/figures.ts";
import { type Grip, type Specimen, specimenSchema } from "../../../studies/concrete/shared-schema.ts";
import { IconButton, Menu } from "../../controls/buttons.tsx";
import { NumberInput } from "../../controls/NumberInput.tsx";
import { NumbersRow } from "../../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../../controls/SchemaField.tsx";
import { chooseTool, setEditor, useEditor } from "../../structure/editor-store.ts";
import type { SpecimenPlace } from "../experiment-views.ts";
import { useConcrete } from "../state.ts";
import { editGrip, editSpecimen, MOST_GRIPS } from "./edits.ts";
import { MoveRow } from "./GripFields.tsx";
import { specimenOf } from "./stand-in.ts";

/** The schema puts the keys in one order. */
const spelled = (specimen: Specimen): string => JSON.stringify(specimenSchema.safeParse(specimen).data);

function GripItem({ place, grip, index }: { place: SpecimenPlace; grip: Grip; index: number }): ReactElement {
  const name = `${grip.move.some(Boolean) ? "Load" : "Support"} ${index + 1}`;
  return (
    <fieldset className="inset grip" aria-label={name}>
      <div className="field-row">
        <strong>{grip.at ? name : `${name}, on ${grip.on}`}</strong>
        <IconButton
          icon={X}
          label={`Remove grip ${index + 1}`}
          onClick={() => editSpecimen(place, ({ grips }) => ({ grips: grips.toSpliced(index, 1) }))}
        />
      </div>
      {grip.at && (
        <NumbersRow
          label="Place, mm"
          path={[]}
          value={grip.at}
          onChange={(at) => editGrip(place, index, { at }, `grip ${index} at`)}
        />
      )}
      {grip.at && (
        <div className="field-row" title="The grip bears on the outline over this width.">
          <span>Plate width, mm</span>
          <NumberInput
            label={`Plate width of grip ${index + 1}`}
            value={grip.width}
            placeholder="auto"
            refuse={objectionOf(positive)}
            onChange={(width) => editGrip(place, index, { width }, `grip ${index} width`)}
          />
        </div>
      )}
      <MoveRow
        name={`Grip ${index + 1}`}
        move={grip.move}
        onChange={(move, axis) => editGrip(place, index, { move }, `grip ${index} ${axis}`)}
      />
    </fieldset>
  );
}

export function SpecimenPanel({ place }: { place: SpecimenPlace }): ReactElement {
  const specimen = specimenOf(useConcrete(), place);
  const { sketching, fits } = useEditor();
  const { thickness, grips, shapes } = specimen;
  const names = Object.keys(place.presets);
  function choosePreset(name: string): void {
    chooseTool("select");
    setEditor({ fits: fits + 1 });
    editSpecimen(place, () => place.presets[name]);
  }
  function addGrip(): void {
    const { min, max } = partBounds(shapes);
    editSpecimen(place, () => ({ grips: [...grips, { at: [(min[0] + max[0]) / 2, min[1]], move: [null, 0] }] }));
    setEditor({ sketching: true });
  }
  return (
    <section aria-label="Specimen">
      <div className="button-row">
        <h2>Specimen</h2>
        <button type="button" className="quiet" disabled={sketching} onClick={() => setEditor({ sketching: true })}>
          <PencilRuler size={14} /> Draw it
        </button>
      </div>
      <Menu
        label="Specimen to start from"
        choices={names.map((name) => ({ value: name, label: name }))}
        value={names.find((name) => spelled(place.presets[name]) === spelled(specimen))}
        prompt="As drawn"
        onChange={choosePreset}
      />
      <SchemaField
        schema={specimenSchema.shape.thickness}
        path={[place.section, "specimen", "thickness"]}
        value={thickness}
        onChange={(next: number) => editSpecimen(place, () => ({ thickness: next }), "thickness")}
      />
      <details open={sketching || undefined}>
        <summary>Supports and loads</summary>
        {grips.map((grip, index) => (
          <GripItem key={index} place={place} grip={grip} index={index} />
        ))}
        <button type="button" className="quiet" disabled={grips.length >= MOST_GRIPS} onClick={addGrip}>
          <Plus size={14} /> Add one at a point
        </button>
      </details>
    </section>
  );
}
