import { Check, Grid2x2, Magnet, Undo2, X } from "lucide-react";
import { type ReactElement, type Ref, useState } from "react";
import { type Bounds, boundsOf } from "../../geometry/polygon.ts";
import { IconButton } from "../controls/buttons.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { chooseTool, focusPicture, isDrawing, setEditor, useEditor, useIsSpecimen } from "./editor-store.ts";
import { canClose, closePath, place, takeBackPoint } from "./placing.ts";
import { readPoint } from "./typed-point.ts";

const ROLES: Choice<"add" | "cut" | "region">[] = [
  { value: "add", label: "Add", help: "Adds material" },
  { value: "cut", label: "Cut", help: "Makes a hole or a notch" },
  { value: "region", label: "Region", help: "Marks where another material lies" },
];
const NEW_PART: Choice<"new"> = { value: "new", label: "New part", help: "Replaces the whole part" };

export function useRoles(): typeof ROLES {
  return useIsSpecimen() ? ROLES.filter(({ value }) => value !== "region") : ROLES;
}

export function SnapButtons(): ReactElement {
  const { snapToGrid, snapToShapes } = useEditor();
  return (
    <>
      <IconButton
        icon={Grid2x2}
        label="Snap to the grid"
        pressed={snapToGrid}
        onClick={() => setEditor({ snapToGrid: !snapToGrid })}
      />
      <IconButton
        icon={Magnet}
        label="Snap to corners, midpoints, centres and edges"
        pressed={snapToShapes}
        onClick={() => setEditor({ snapToShapes: !snapToShapes })}
      />
    </>
  );
}

interface Props {
  help: string;
  /** The part is not one that shapes can be added to. */
  onlyNew: boolean;
  bounds: Bounds;
  input: Ref<HTMLInputElement>;
}

/** What the next shape does, and a box for typing its points. */
export function DrawingBar({ help, onlyNew, bounds, input }: Props): ReactElement {
  const { tool, role, sketch, fits } = useEditor();
  const roles = useRoles();
  const [typed, setTyped] = useState<{ text: string; problem?: string }>({ text: "" });
  const isPath = tool === "lines" || tool === "arc";
  const last = sketch.through ?? sketch.points.at(-1);
  const wantsRadius = last !== undefined && (tool === "circle" || tool === "refine");
  const leaving = (action: () => void) => (): void => {
    focusPicture();
    action();
  };

  function submit(): void {
    if (typed.text.trim() === "") return isPath ? leaving(closePath)() : undefined;
    const point = readPoint(typed.text, last, wantsRadius);
    if (typeof point === "string") return setTyped({ ...typed, problem: point });
    setTyped({ text: "" });
    const outside = JSON.stringify(boundsOf([bounds.min, bounds.max, point])) !== JSON.stringify(bounds);
    setEditor({ cursor: undefined, fits: fits + Number(outside) });
    place(point, 0);
    if (useEditor.getState().tool === "select") focusPicture();
  }

  return (
    <div className="drawing-bar">
      <div className="drawing-controls">
        {isDrawing(tool) && (
          <Segmented<"new" | "add" | "cut" | "region">
            label="What the shape does"
            choices={onlyNew ? [NEW_PART] : [...roles, NEW_PART]}
            value={onlyNew ? "new" : role}
            onChange={(next) => setEditor({ role: next })}
          />
        )}
        <input
          ref={input}
          aria-label="Next point"
          aria-invalid={typed.problem !== undefined}
          title="x, y   or from the last point:   @dx, dy   or   length < angle"
          placeholder={wantsRadius ? "radius" : !last ? "x, y" : isPath ? "x, y   @dx, dy   1<45" : "x, y   @dx, dy"}
          autoComplete="off"
          enterKeyHint="enter"
          spellCheck={false}
          value={typed.text}
          onChange={(event) => setTyped({ text: event.target.value })}
          onKeyDown={(event) => {
            if (event.key === "Enter") submit();
            else if (event.key === "Escape") focusPicture();
          }}
        />
        <span className="drawing-buttons">
          {tool !== "split" && <SnapButtons />}
          {isPath && (
            <IconButton icon={Undo2} label="Take back the last point" disabled={!last} onClick={takeBackPoint} />
          )}
          {isPath && (
            <IconButton icon={Check} label="Close the path" disabled={!canClose(sketch)} onClick={leaving(closePath)} />
          )}
          <IconButton icon={X} label="Stop drawing" onClick={leaving(() => chooseTool("select"))} />
        </span>
      </div>
      <p className={typed.problem ? "problem" : "help"} role={typed.problem ? "alert" : undefined}>
        {typed.problem ?? help}
      </p>
    </div>
  );
}
