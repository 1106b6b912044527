// The keyboard in the cell editor.
import { wrap } from "../../base/arrays.ts";
import type { Point } from "../../geometry/polygon.ts";
import { roundStep, snap } from "../format.ts";
import { currentCase } from "../state/case-store.ts";
import { addCorner, changeSelected, copySelected, deleteSelected, duplicateSelected } from "./selection.ts";
import { moveSelected, paste, removeCorner, select, selectAll, sendSelected } from "./selection.ts";
import { setPhaseOfSelected, sidesOf, storedShapes, transformSelected, useSelection } from "./selection.ts";

export const TURN_STEP = 15;
export const SCALE_STEP = 1.1;

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

const COMMANDS: Record<string, () => void> = {
  a: selectAll,
  c: copySelected,
  d: duplicateSelected,
  v: paste,
  x() {
    copySelected();
    deleteSelected();
  },
};

const KEYS: Record<string, () => void> = {
  r: () => transformSelected({ turn: TURN_STEP }),
  R: () => transformSelected({ turn: -TURN_STEP }),
  "+": () => transformSelected({ scale: SCALE_STEP }),
  "=": () => transformSelected({ scale: SCALE_STEP }),
  "-": () => transformSelected({ scale: 1 / SCALE_STEP }),
  h: () => transformSelected({ flip: 0 }),
  v: () => transformSelected({ flip: 1 }),
  f: () => sendSelected("front"),
  b: () => sendSelected("back"),
};

export function onCommand(letter: string): boolean {
  const nothing = letter === "v" && useSelection.getState().clipboard.length === 0;
  if (!Object.hasOwn(COMMANDS, letter) || nothing || currentCase().micro.kind !== "shapes") return false;
  COMMANDS[letter]();
  return true;
}

function nudge(direction: Point, far: boolean): void {
  const { corner } = useSelection.getState();
  const step = roundStep(Math.min(...sidesOf(currentCase())) / 100) * (far ? 10 : 1);
  const by = direction.map((sign) => sign * step);
  if (corner === undefined) return moveSelected(by, "nudge");
  const shift = (point: number[]): number[] => point.map((value, axis) => snap(value + by[axis], 1e-8 * step));
  changeSelected(
    ([shape]) => [
      "points" in shape ? { ...shape, points: shape.points.with(corner, shift(shape.points[corner])) } : shape,
    ],
    "nudge",
  );
}

export function onKey(key: string, shift: boolean): boolean {
  const { chosen, corner } = useSelection.getState();
  if (chosen.length === 0) return false;
  const first = storedShapes(currentCase())[chosen[0]];
  const corners = chosen.length === 1 && "points" in first ? first.points.length : 0;
  if (key === "Escape") select(corner === undefined ? [] : chosen);
  else if ((key === "Delete" || key === "Backspace") && corner !== undefined) removeCorner(corner);
  else if (key === "Delete" || key === "Backspace") deleteSelected();
  else if (Object.hasOwn(ARROWS, key)) nudge(ARROWS[key], shift);
  else if (Object.hasOwn(KEYS, key)) KEYS[key]();
  else if (/^\d$/.test(key)) setPhaseOfSelected(Number(key));
  else if (key === "." && corners > 0) select(chosen, ((corner ?? -1) + 1) % corners);
  else if (key === "," && corners > 0) select(chosen, wrap((corner ?? 0) - 1, corners));
  else if ((key === "i" || key === "Insert") && corners > 0) addCorner(corner ?? 0);
  else return false;
  return true;
}
