import { BringToFront, Copy, CopyPlus, Expand, FlipHorizontal2, FlipVertical2, RotateCcw } from "lucide-react";
import { CircleMinus, RotateCw, SendToBack, Shrink, Trash2 } from "lucide-react";
import type { ReactElement } from "react";
import { phaseColour } from "../colours.ts";
import { IconButton } from "../controls/buttons.tsx";
import { canLoseCorner } from "../edits/arrange.ts";
import { useCase } from "../state/case-store.ts";
import { SCALE_STEP, TURN_STEP } from "./selection-keys.ts";
import { copySelected, deleteSelected, duplicateSelected, removeCorner, sendSelected } from "./selection.ts";
import { setPhaseOfSelected, storedShapes, transformSelected, useSelection } from "./selection.ts";

const SWATCHES = 4;

const ACTIONS = [
  { icon: CopyPlus, label: "Duplicate", keys: "Ctrl+D", onClick: duplicateSelected },
  { icon: Copy, label: "Copy the selection", keys: "Ctrl+C", onClick: copySelected },
  { icon: RotateCcw, label: "Turn left", keys: "R", onClick: () => transformSelected({ turn: TURN_STEP }) },
  { icon: RotateCw, label: "Turn right", keys: "Shift+R", onClick: () => transformSelected({ turn: -TURN_STEP }) },
  { icon: Expand, label: "Enlarge", keys: "+", onClick: () => transformSelected({ scale: SCALE_STEP }) },
  { icon: Shrink, label: "Shrink", keys: "−", onClick: () => transformSelected({ scale: 1 / SCALE_STEP }) },
  { icon: FlipVertical2, label: "Mirror left to right", keys: "H", onClick: () => transformSelected({ flip: 0 }) },
  { icon: FlipHorizontal2, label: "Mirror top to bottom", keys: "V", onClick: () => transformSelected({ flip: 1 }) },
  { icon: BringToFront, label: "Bring to the front", keys: "F", onClick: () => sendSelected("front") },
  { icon: SendToBack, label: "Send to the back", keys: "B", onClick: () => sendSelected("back") },
  { icon: Trash2, label: "Delete the selection", keys: "Delete", onClick: deleteSelected },
];

/** All that the keyboard does to a selection, for a mouse or a finger. The editor keeps the focus. */
export function SelectionBar(): ReactElement {
  const document = useCase();
  const { chosen, corner } = useSelection();
  const shapes = chosen.map((index) => storedShapes(document)[index]);
  return (
    <div
      className="selection-bar"
      role="toolbar"
      aria-label="Selection"
      onMouseDown={(event) => event.preventDefault()}
    >
      {document.phases.slice(0, SWATCHES).map(({ name, void: empty }, phase) => (
        <button
          key={phase}
          type="button"
          className={empty ? "swatch void" : "swatch"}
          style={{ color: phaseColour(phase) }}
          aria-label={`Make it phase ${phase}`}
          title={`${name || `Phase ${phase}`} (${phase})`}
          aria-pressed={shapes.every((shape) => shape?.phase === phase)}
          onClick={() => setPhaseOfSelected(phase)}
        />
      ))}
      {ACTIONS.map((action) => (
        <IconButton key={action.label} {...action} />
      ))}
      {corner !== undefined && shapes[0] && (
        <IconButton
          icon={CircleMinus}
          label="Remove the corner"
          keys="Delete"
          disabled={!canLoseCorner(shapes[0])}
          onClick={() => removeCorner(corner)}
        />
      )}
    </div>
  );
}
