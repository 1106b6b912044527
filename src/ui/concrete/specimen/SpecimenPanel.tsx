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
import { partnerOf, withMove, withoutLoneSpreaders, withPartner } from "./spreaders.ts";
import { specimenOf } from "./stand-in.ts";

/** The schema puts the keys in one order. */
const spelled = (specimen: Specimen): string => JSON.stringify(specimenSchema.safeParse(specimen).data);

const nameOf = ({ move }: Grip, index: number): string => `${move.some(Boolean) ? "Load" : "Support"} ${index + 1}`;

interface GripProps {
  place: SpecimenPlace;
  grips: readonly Grip[];
  index: number;
}

function SpreaderRow({ place, grips, index }: GripProps): ReactElement {
  const others = grips.map((grip, at) => ({ value: at, label: nameOf(grip, at) })).toSpliced(index, 1);
  return (
    <div
      className="field-row"
      title="Grips under one spreader beam take equal forces. Their move is their mean motion."
    >
      <span>Shares load with</span>
      <Menu
        label={`Grip ${index + 1} shares its load with`}
        choices={[{ value: -1, label: "None" }, ...others]}
        value={partnerOf(grips, index)}
        onChange={(partner) => editSpecimen(place, (now) => ({ grips: withPartner(now.grips, index, partner) }))}
      />
    </div>
  );
}

function GripItem({ place, grips, index }: GripProps): ReactElement {
  const grip = grips[index];
  const name = nameOf(grip, index);
  return (
    <fieldset className="inset grip" aria-label={name}>
      <div className="field-row">
        <strong>{grip.at ? name : `${name}, on ${grip.on}`}</strong>
        <IconButton
          icon={X}
          label={`Remove grip ${index + 1}`}
          onClick={() => editSpecimen(place, (now) => ({ grips: withoutLoneSpreaders(now.grips.toSpliced(index, 1)) }))}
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
        onChange={(move, axis) =>
          editSpecimen(
            place,
            (now) => ({ grips: withMove(now.grips, [now.grips[index]], move) }),
            `grip ${index} ${axis}`,
          )
        }
      />
      {(place.spreads || grip.spreader !== undefined) && <SpreaderRow place={place} grips={grips} index={index} />}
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
        {grips.map((_, index) => (
          <GripItem key={index} place={place} grips={grips} index={index} />
        ))}
        <button type="button" className="quiet" disabled={grips.length >= MOST_GRIPS} onClick={addGrip}>
          <Plus size={14} /> Add one at a point
        </button>
      </details>
    </section>
  );
}
