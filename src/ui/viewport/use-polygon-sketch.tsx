import { type ReactNode, useState } from "react";
import { distance, type Point } from "../../geometry/polygon.ts";
import type { Camera } from "./camera.ts";
import type { Pointer, Tool } from "./use-gestures.ts";

export const POLYGON_HELP = "Click the corners, then the first one again or press Enter.";

interface Sketch {
  tool: Tool;
  overlay(camera: Camera, hover: Pointer | undefined): ReactNode;
}

/** Drawing a polygon corner by corner. The corners so far are forgotten when `purpose` changes. */
export function usePolygonSketch(
  purpose: string,
  place: (pointer: Pointer) => number[],
  finish: (corners: number[][] | undefined) => void,
): Sketch {
  const [sketch, setSketch] = useState<{ purpose: string; corners: number[][] }>({ purpose, corners: [] });
  if (sketch.purpose !== purpose) setSketch({ purpose, corners: [] });
  const { corners } = sketch;
  const setCorners = (next: number[][]): void => setSketch({ purpose, corners: next });
  const near = (corner: Point | undefined, pointer: Pointer): boolean =>
    corner !== undefined && Math.min(distance(corner, pointer.at), distance(corner, place(pointer))) < pointer.reach;

  function close(): void {
    if (corners.length < 3) return;
    setCorners([]);
    finish(corners);
  }

  return {
    tool: {
      cursor: () => "crosshair",
      click(pointer) {
        if (near(corners[0], pointer) || near(corners.at(-1), pointer)) close();
        else setCorners([...corners, place(pointer)]);
      },
      key(key) {
        if (key === "Enter") close();
        else if (key === "Escape") finish(undefined);
        else if (key === "Backspace" || key === "Delete") setCorners(corners.slice(0, -1));
        else return false;
        return true;
      },
    },
    overlay(camera, hover) {
      const closing = hover && corners.length > 2 && near(corners[0], hover);
      const trail = hover && !closing ? [...corners, place(hover)] : corners;
      return (
        <g className="sketch">
          <path d={camera.path(trail, closing)} />
          {trail.map((corner, index) => {
            const [x, y] = camera.toScreen(corner);
            return <circle key={index} className="handle" cx={x} cy={y} r={index === 0 && closing ? 8 : 4} />;
          })}
        </g>
      );
    },
  };
}
