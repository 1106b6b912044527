import { type ReactElement, useMemo } from "react";
import { clamp, range } from "../../base/arrays.ts";
import { cssGradient } from "../colours.ts";
import type { Camera } from "../viewport/camera.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import type { ColourScale } from "../viewport/layers.ts";
import { colourAt, DAMAGE } from "./palette.ts";
import { type MapName, MAPS } from "./picture.ts";
import type { Drawn } from "./use-picture.ts";

/** Damage is drawn in this many steps above none. */
const LEVELS = 20;
/** In pixels, of a sound and of a broken boundary, where a grain is `GRAIN_PIXELS` across. */
const WIDTHS = [0.8, 2.8];
const GRAIN_PIXELS = 25;

/** The grain boundaries, the more damaged the redder and bolder. Both faces of a damaged one are drawn, as they part. */
export function Boundaries({ camera, drawn }: { camera: Camera; drawn: Drawn }): ReactElement {
  const { points, grainSize, moment } = drawn;
  const { stage, frame } = moment;
  const boldness = clamp(Math.sqrt(grainSize / camera.pixel / GRAIN_PIXELS), 0.6, 2.2);
  const paths = useMemo(() => {
    const { interfaces } = stage.fine;
    const lines: string[][] = range(LEVELS + 1).map(() => []);
    const pointOf = (at: number): number[] => [points[2 * interfaces[at]], points[2 * interfaces[at] + 1]];
    frame.fine.damage.forEach((damage, element) => {
      const level = clamp(Math.round(damage * LEVELS) || 0, 0, LEVELS);
      for (const first of level > 0 ? [4 * element, 4 * element + 2] : [4 * element])
        lines[level].push(camera.path([pointOf(first), pointOf(first + 1)]));
    });
    return lines.map((own) => own.join(""));
  }, [camera, stage, frame, points]);
  return (
    <g className="grain-boundaries" fill="none" strokeLinecap="round">
      {paths.map((path, level) => (
        <path
          key={level}
          d={path}
          data-damage={level / LEVELS}
          stroke={colourAt(DAMAGE, level / LEVELS)}
          strokeWidth={boldness * (WIDTHS[0] + (WIDTHS[1] - WIDTHS[0]) * Math.sqrt(level / LEVELS))}
        />
      ))}
    </g>
  );
}

export function Legend({ map, scale }: { map: MapName; scale: ColourScale | undefined }): ReactElement {
  return (
    <div className="fracture-legend">
      {scale && map !== "damage" && <ColourBar label={MAPS[map]} scale={scale} />}
      <figure className="colour-bar">
        <figcaption>{map === "damage" ? "Damage of boundaries, and the greatest in cells" : "Damage"}</figcaption>
        <span>0</span>
        <span className="ramp" style={{ background: cssGradient(DAMAGE) }} />
        <span>1</span>
      </figure>
    </div>
  );
}
