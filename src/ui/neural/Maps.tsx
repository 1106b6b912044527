import { type ReactElement, useMemo } from "react";
import { clamp, extent, range } from "../../base/arrays.ts";
import { meshBounds } from "../../geometry/mesh.ts";
import type { StructureFields } from "../../studies/result.ts";
import type { PointMaps } from "../../studies/solid/network/values.ts";
import { type ColourMap, cssGradient, HEAT, VIRIDIS } from "../colours.ts";
import { figure } from "../format.ts";
import { patchesOf } from "./patches.ts";

const SIDE = 200;
/** Patches of one shade are one path. */
const SHADES = 64;

interface Drawing {
  box: string;
  patches: string[];
  /** Of the points that have left the training range. */
  crosses: string;
}

function drawingOf(structure: StructureFields, reach: readonly number[]): Drawing {
  const { min, max } = meshBounds(structure.mesh);
  const scale = SIDE / Math.max(max[0] - min[0], max[1] - min[1]);
  const place = ([x, y]: Iterable<number>): string =>
    `${(scale * (x - min[0])).toFixed(2)},${(scale * (max[1] - y)).toFixed(2)}`;
  const { coordinates } = structure.windows!;
  const outside = range(reach.length).filter((point) => reach[point] > 1);
  return {
    box: `-4 -4 ${scale * (max[0] - min[0]) + 8} ${scale * (max[1] - min[1]) + 8}`,
    patches: patchesOf(structure).map((patch) => (patch.length > 0 ? `M${patch.map(place).join("L")}z` : "")),
    crosses: outside.map((k) => `M${place(coordinates.subarray(2 * k, 2 * k + 2))}m-3,-3l6,6m0,-6l-6,6`).join(""),
  };
}

interface MapProps {
  title: string;
  drawing: Drawing;
  values: readonly number[];
  greatest: number;
  colours: ColourMap;
  marked?: boolean;
}

function PartMap({ title, drawing, values, greatest, colours, marked }: MapProps): ReactElement {
  const paths = range(SHADES).map(() => "");
  drawing.patches.forEach((patch, point) => {
    paths[clamp(Math.floor((SHADES * values[point]) / greatest) || 0, 0, SHADES - 1)] += patch;
  });
  return (
    <figure>
      <figcaption>{title}</figcaption>
      <svg viewBox={drawing.box} role="img" aria-label={title}>
        {paths.map((d, shade) => {
          const at = 4 * Math.floor((256 * (shade + 0.5)) / SHADES);
          const colour = `rgb(${colours.subarray(at, at + 3).join(" ")})`;
          return d && <path key={shade} d={d} fill={colour} stroke={colour} />;
        })}
        {marked && <path className="outside" d={drawing.crosses} />}
      </svg>
      <div className="scale">
        0<i style={{ background: cssGradient(colours) }} />
        {figure(greatest, 3)}
      </div>
    </figure>
  );
}

/** FE², the network and its error side by side; without FE², the network and how near it comes to its range. */
export function Maps({ structure, maps }: { structure: StructureFields; maps: PointMaps }): ReactElement {
  const { own, cell, error, reach } = maps;
  const drawing = useMemo(() => drawingOf(structure, reach), [structure, reach]);
  const stress = { drawing, colours: VIRIDIS, greatest: extent([...own, ...(cell ?? [])])[1] };
  const last = error ?? reach;
  return (
    <div className="network-maps">
      {cell && <PartMap title="Stress, FE²" values={cell} {...stress} />}
      <PartMap title="Stress, network" values={own} {...stress} />
      <PartMap
        title={error ? "Error ε, %" : "Share of the range"}
        {...{ drawing, values: last, colours: HEAT, greatest: Math.max(error ? 0 : 1, extent(last)[1]) }}
        marked
      />
    </div>
  );
}
