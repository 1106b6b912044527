import { Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import { positive } from "../../case/schema-tools.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf } from "../controls/SchemaField.tsx";
import { setValue, useCase } from "../state/case-store.ts";
import { useView } from "../state/view-store.ts";
import { deleteShape } from "./use-cell-tools.tsx";

const PROPERTIES = { center: "Centre", radius: "Radius", radii: "Radii", size: "Sides", angle: "Angle, degrees" };

/** The numbers of the selected shape. */
export function ShapeForm(): ReactElement | null {
  const { micro, phases } = useCase();
  const index = useView((view) => view.shape) ?? -1;
  const shape = micro.kind === "shapes" ? micro.shapes[index] : undefined;
  if (!shape) return null;
  const path = ["micro", "shapes", index];
  const choices = phases.map(({ name }, phase) => ({ value: phase, label: name || `Phase ${phase}` }));
  return (
    <fieldset className="inset" aria-label="Selected shape">
      <div className="field-row">
        <strong className="capitalised">{shape.type}</strong>
        <Menu
          label="Phase of the shape"
          choices={choices}
          value={shape.phase}
          onChange={(phase) => setValue([...path, "phase"], phase)}
        />
        <IconButton icon={Trash2} label="Delete the shape" onClick={() => deleteShape(index)} />
      </div>
      {Object.entries(PROPERTIES).map(([key, label]) => {
        const value = (shape as Record<string, unknown>)[key] as number | number[] | undefined;
        const refuse = key === "center" || key === "angle" ? undefined : objectionOf(positive);
        return (
          value !== undefined && (
            <NumbersRow key={key} label={label} path={[...path, key]} value={value} refuse={refuse} />
          )
        );
      })}
    </fieldset>
  );
}
