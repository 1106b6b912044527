import { CopyPlus, Minus, Plus, Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import type { Path } from "../../base/errors.ts";
import { counted } from "../../base/text.ts";
import { positive } from "../../case/schema-tools.ts";
import type { FormulaSource } from "../../formula/parse.ts";
import { phaseColour } from "../colours.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { GradedRow } from "../controls/GradedInput.tsx";
import { objectionOf } from "../controls/SchemaField.tsx";
import { canLoseCorner, starterShapes, type StoredShape } from "../edits/arrange.ts";
import { setValue, useCase } from "../state/case-store.ts";
import { useView } from "../state/view-store.ts";
import { addCorner, addShapes, deleteSelected, duplicateSelected, removeCorner, select } from "./selection.ts";
import { setPhaseOfSelected, sidesOf, storedShapes, toggle, useSelection } from "./selection.ts";

const PROPERTIES = {
  center: "Centre",
  radius: "Radius",
  radii: "Radii",
  size: "Sides",
  axis: "End to end",
  angle: "Angle, degrees",
};
const SIZES = new Set(["radius", "radii", "size"]);
const SOLIDS: Record<string, string> = { circle: "sphere", ellipse: "ellipsoid", rectangle: "box" };
const FIBRES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1], xy: [1, 1, 0], xyz: [1, 1, 1] };
const LISTED_SHAPES = 200;

function nameOf(shape: StoredShape, dimension: number): string {
  if (dimension < 3 || shape.type === "cylinder") return shape.type;
  return "center" in shape && shape.center.length === 3 ? SOLIDS[shape.type] : `${shape.type} along z`;
}

function CornerFields({
  shape,
  path,
}: {
  shape: StoredShape & { points: FormulaSource[][] };
  path: Path;
}): ReactElement {
  const { chosen, corner = 0 } = useSelection();
  const choices = shape.points.map((_, value) => ({ value, label: `Corner ${value + 1} of ${shape.points.length}` }));
  return (
    <>
      <div className="field-row">
        <Menu label="Corner" choices={choices} value={corner} onChange={(next) => select(chosen, next)} />
        <IconButton icon={Plus} label="Add a corner after this one" keys="I" onClick={() => addCorner(corner)} />
        <IconButton
          icon={Minus}
          label="Remove this corner"
          disabled={!canLoseCorner(shape)}
          onClick={() => removeCorner(corner)}
        />
      </div>
      <GradedRow label="Corner" path={[...path, "points", corner]} value={shape.points[corner]} />
    </>
  );
}

function ShapeFields({ shape, path, sides }: { shape: StoredShape; path: Path; sides: number[] }): ReactElement {
  return (
    <>
      {Object.entries(PROPERTIES).map(([key, label]) => {
        const value = (shape as Record<string, unknown>)[key] as FormulaSource | FormulaSource[] | undefined;
        const refuse = SIZES.has(key) ? objectionOf(positive) : undefined;
        return (
          value !== undefined && (
            <GradedRow key={key} label={label} path={[...path, key]} value={value} refuse={refuse} />
          )
        );
      })}
      {"points" in shape && <CornerFields shape={shape} path={path} />}
      {shape.type === "cylinder" && (
        <div className="field-row">
          <span className="help">Endless along</span>
          {Object.entries(FIBRES).map(([name, steps]) => {
            const axis = steps.map((step, index) => step * sides[index]);
            return (
              <button
                key={name}
                type="button"
                className="quiet"
                aria-label={`Endless along ${name}`}
                onClick={() => setValue([...path, "axis"], axis)}
              >
                {name}
              </button>
            );
          })}
        </div>
      )}
    </>
  );
}

/** The shapes of a drawing, and the numbers of those that are selected. */
export function ShapeForm(): ReactElement {
  const document = useCase();
  const { phases, dimension } = document;
  const shapes = storedShapes(document);
  const chosen = useSelection((selection) => selection.chosen).filter((index) => index < shapes.length);
  const paint = useView((view) => view.paint);
  const first = shapes[chosen[0]];
  const alike = chosen.every((index) => shapes[index].phase === first.phase);
  return (
    <>
      <div className="add-shapes" role="group" aria-label="Add a shape">
        <Plus size={14} />
        {Object.entries(starterShapes(sidesOf(document), paint)).map(([name, shape]) => (
          <button
            key={name}
            type="button"
            className="quiet"
            aria-label={`Add ${name.startsWith("E") ? "an" : "a"} ${name.toLowerCase()}`}
            onClick={() => addShapes([shape])}
          >
            {name}
          </button>
        ))}
      </div>
      {dimension === 3 && shapes.length > 0 && (
        <ul className="shape-list" aria-label="Shapes">
          {shapes.slice(0, LISTED_SHAPES).map((shape, index) => (
            <li key={index}>
              <input
                type="checkbox"
                aria-label={`Select shape ${index + 1} too`}
                checked={chosen.includes(index)}
                onChange={() => toggle(index)}
              />
              <button type="button" aria-pressed={chosen.includes(index)} onClick={() => select([index])}>
                <span className="swatch" style={{ color: phaseColour(shape.phase) }} />
                {index + 1}. {nameOf(shape, dimension)}
              </button>
            </li>
          ))}
          {shapes.length > LISTED_SHAPES && <li className="help">and {shapes.length - LISTED_SHAPES} more</li>}
        </ul>
      )}
      {first && (
        <fieldset className="inset shape-form" aria-label="Selected shape">
          <div className="field-row">
            <strong>{chosen.length > 1 ? counted(chosen.length, "shape") : nameOf(first, dimension)}</strong>
            <Menu
              label="Phase of the shape"
              choices={phases.map(({ name }, phase) => ({ value: phase, label: name || `Phase ${phase}` }))}
              value={alike ? first.phase : undefined}
              prompt={alike ? undefined : "Mixed"}
              onChange={setPhaseOfSelected}
            />
            <IconButton icon={CopyPlus} label="Duplicate the shape" onClick={duplicateSelected} />
            <IconButton icon={Trash2} label="Delete the shape" onClick={deleteSelected} />
          </div>
          {chosen.length === 1 && (
            <ShapeFields shape={first} path={["micro", "shapes", chosen[0]]} sides={sidesOf(document)} />
          )}
        </fieldset>
      )}
    </>
  );
}
