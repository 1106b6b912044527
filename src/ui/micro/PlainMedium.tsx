import { type ReactElement, useMemo } from "react";
import { Thumbnail } from "../dialogs/Thumbnail.tsx";
import { useCase } from "../state/case-store.ts";
import type { Camera } from "../viewport/camera.ts";
import { MEDIUM, useMicroPicture } from "./use-micro-picture.ts";

const PIXELS = 384;

/** The material of the cell or the open box, for a browser without WebGL, so that it can still be drawn on. */
export function PlainMedium({ camera }: { camera: Camera }): ReactElement {
  const { material, core } = useMicroPicture(useCase(), MEDIUM, false);
  const picture = useMemo(() => material && { ...material, core }, [material, core]);
  const [[left, bottom], [right, top]] = [camera.toScreen(core.min), camera.toScreen(core.max)];
  return (
    <foreignObject className="plain-medium" x={left} y={top} width={right - left} height={bottom - top}>
      {picture && <Thumbnail picture={picture} label="The material" size={PIXELS} />}
    </foreignObject>
  );
}
