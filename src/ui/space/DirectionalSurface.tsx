import { type ReactElement, useMemo } from "react";
import { range } from "../../base/arrays.ts";
import { type Radial, radialExtremes, radialSurface } from "../../geometry/radial-surface.ts";
import { blendAt, SkinBuilder } from "../../geometry/skin.ts";
import { moved, scaled, unit, type Vector } from "../../geometry/space-vectors.ts";
import { VIRIDIS } from "../colours.ts";
import { figure } from "../format.ts";
import { useCaseStore } from "../state/case-store.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { addRod, type Solid } from "./bodies.ts";
import type { SpaceCamera } from "./orbit.ts";
import { SpaceViewport, useOrbit } from "./SpaceViewport.tsx";

/** The surface is drawn within the unit ball, which fills the view. */
const BOUNDS = { min: [-1, -1, -1], max: [1, 1, 1] };
const FILL = 0.96 * Math.sqrt(3);
/** Extremes that are closer than this share count as equal. */
const ISOTROPIC_WITHIN = 1e-4;
/** A bound that is more than this many times the cell's greatest value is left off the picture. */
const BOUND_REACH = 1.4;

interface Props {
  symbol: string;
  own: Radial;
  /** From the upper to the lower. */
  bounds: { name: string; style: string; radial: Radial }[];
}

/** Small whole numbers in square brackets where they give the direction, and otherwise the unit vector. */
function directionText(direction: Vector): string {
  const sign = Math.sign(direction.find((part) => Math.abs(part) > 6e-3) ?? 1);
  const largest = Math.max(...direction.map(Math.abs));
  const whole = [1, 2, 3]
    .map((top) => scaled(direction, (sign * top) / largest))
    .find((parts) => parts.every((part) => Math.abs(part - Math.round(part)) < 6e-3));
  if (whole) return `[${whole.map((part) => Math.round(part) || 0).join(" ")}]`;
  return `(${direction.map((part) => (Math.round(100 * sign * part) / 100 || 0).toFixed(2)).join(", ")})`;
}

/** The section of a surface with the plane of the screen. */
function sectionPath(camera: SpaceCamera, radial: Radial, scale: number): string {
  const points = range(120).map((step) => {
    const angle = (step * Math.PI) / 60;
    const direction = moved(scaled(camera.frame[0], Math.cos(angle)), camera.frame[1], Math.sin(angle));
    return camera.toScreen(scaled(direction, scale * radial(direction))).map((value) => value.toFixed(1));
  });
  return `M${points.join("L")}Z`;
}

/** A modulus in each direction of space, as the distance and colour of a surface, between its bounds. */
export function DirectionalSurface({ symbol, own, bounds }: Props): ReactElement {
  const orbit = useOrbit(String(useCaseStore((state) => state.opening)));
  const { least, greatest, isotropic, limits, scale, colours, bodies } = useMemo(() => {
    const [low, high] = radialExtremes(own);
    const spans = bounds.map((bound) => {
      const ends = radialExtremes(bound.radial).map(({ value }) => value);
      return { ...bound, ends, fits: ends[1] <= BOUND_REACH * high.value };
    });
    const factor = 1 / (Math.max(high.value, ...spans.map(({ ends, fits }) => (fits ? ends[1] : 0))) || 1);
    const level = high.value - low.value <= ISOTROPIC_WITHIN * high.value;
    const margin = level ? 0.01 * high.value || 1 : 0;
    const paint = { map: VIRIDIS, range: [low.value - margin, high.value + margin] as const };
    const { skin, values } = radialSurface(own, factor);
    const solid: Solid = {
      kind: "solid",
      skin,
      paint: { values, scale: paint },
      glossy: true,
      describe(hit) {
        const direction = unit(blendAt(hit, skin.points, 3));
        return `${symbol} = ${figure(own(direction))}\nalong ${directionText(direction)}`;
      },
    };
    // The rod is all that shows of a cell that is stiff in one direction only.
    const rod = new SkinBuilder();
    const tip = scaled(high.direction, 1.06 * factor * high.value);
    if (!level) addRod(rod, scaled(tip, -1), tip, 0.009);
    const axis: Solid = { kind: "solid", skin: rod.build(), paint: "--accent" };
    return {
      least: low,
      greatest: high,
      isotropic: level,
      limits: spans,
      scale: factor,
      colours: paint,
      bodies: [solid, axis],
    };
  }, [symbol, own, bounds]);

  const extremes = isotropic
    ? { "In every direction": figure(greatest.value) }
    : {
        Greatest: `${figure(greatest.value)} along ${directionText(greatest.direction)}`,
        Least: `${figure(least.value)} along ${directionText(least.direction)}`,
      };
  const figures = { ...extremes, "Anisotropy ratio": figure(greatest.value / least.value) };
  return (
    <div className="directional in-space">
      <SpaceViewport
        label="Directional surface"
        bodies={bodies}
        bounds={BOUNDS}
        fill={FILL}
        orbit={orbit}
        overlay={(camera) =>
          limits.map(
            ({ name, style, radial, fits }) =>
              fits && <path key={name} className={style} d={sectionPath(camera, radial, scale)} />,
          )
        }
      />
      <div className="directional-key">
        <ColourBar label={symbol} scale={colours} />
        <dl>
          {Object.entries(figures).map(([name, text]) => (
            <div key={name} className="own" data-note>
              <dt>{name}</dt> <dd>{text}</dd>
            </div>
          ))}
          {limits.map(({ name, style, ends, fits }) => (
            <div key={name} className={style} data-legend="">
              <dt>{name}</dt>{" "}
              <dd>
                {[...new Set(ends.map((end) => figure(end)))].join(" – ")}
                {!fits && ", off the plot"}
              </dd>
            </div>
          ))}
        </dl>
      </div>
    </div>
  );
}
