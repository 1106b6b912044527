// What plane and 3D viewports both carry.
import { Camera, Maximize, ZoomIn, ZoomOut } from "lucide-react";
import { type ReactElement, type RefObject, useEffect, useState } from "react";
import { create } from "zustand";
import { IconButton } from "../controls/buttons.tsx";
import { showProblem } from "../state/view-store.ts";
import type { PictureFormat } from "./save-picture.ts";
import type { Stage } from "./stage.ts";

export const ZOOM_STEP = 1.4;

/** True once a viewport has found that it cannot draw. */
export const useLacksWebGl = create(() => false);

export function NoWebGl(): ReactElement {
  useEffect(() => useLacksWebGl.setState(true), []);
  return (
    <p className="caption no-webgl">
      This browser has no WebGL 2, so fields cannot be drawn. Numbers and plots still work.
    </p>
  );
}

/** Text beside the pointer, on the side that has room in a viewport of this width. */
export function Readout({
  text,
  left,
  top,
  width,
}: {
  text: string;
  left: number;
  top: number;
  width: number;
}): ReactElement {
  const side = left < width / 2 ? { left: left + 14 } : { right: width - left + 10 };
  return (
    <output className="readout" style={{ ...side, top: top + 16 }}>
      {text}
    </output>
  );
}

interface Props {
  /** Of the saved file. */
  name: string;
  stage: Stage | undefined;
  surface: RefObject<HTMLElement | null>;
  /** Whether SVG is offered beside PNG. */
  vectors?: boolean;
  onZoom(factor: number): void;
  onFit(): void;
}

export function ViewButtons({ name, stage, surface, vectors, onZoom, onFit }: Props): ReactElement {
  const [choosing, setChoosing] = useState(false);
  function save(format: PictureFormat): void {
    setChoosing(false);
    import("./save-picture.ts")
      .then(({ savePicture }) => savePicture(surface.current!, stage!, name, format))
      .catch((error: unknown) => showProblem("The picture could not be saved", error));
  }
  return (
    <div
      className="zoom"
      onBlur={(event) => event.currentTarget.contains(event.relatedTarget) || setChoosing(false)}
      onKeyDown={(event) => event.key === "Escape" && setChoosing(false)}
    >
      <IconButton icon={ZoomIn} label="Zoom in" onClick={() => onZoom(ZOOM_STEP)} />
      <IconButton icon={ZoomOut} label="Zoom out" onClick={() => onZoom(1 / ZOOM_STEP)} />
      <IconButton icon={Maximize} label="Fit to view" onClick={onFit} />
      <IconButton
        icon={Camera}
        label="Save the picture"
        disabled={!stage}
        onClick={() => (vectors ? setChoosing(!choosing) : save("png"))}
      />
      {choosing && (
        // Safari gives a pressed button no focus, which would close the choice before the click.
        <div className="formats" onMouseDown={(event) => event.preventDefault()}>
          <button type="button" onClick={() => save("png")}>
            As PNG
          </button>
          <button type="button" onClick={() => save("svg")}>
            As SVG
          </button>
        </div>
      )}
    </div>
  );
}
