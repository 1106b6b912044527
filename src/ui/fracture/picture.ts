// One moment of a breaking part as layers: the linear triangles, those with cells, and the grains.
import { extent, range } from "../../base/arrays.ts";
import type { Point } from "../../geometry/polygon.ts";
import { CELLED, type FractureFilm, type FractureFrame, LINEAR } from "../../studies/hmm/fracture/values.ts";
import type { Field } from "../../studies/result.ts";
import { VIRIDIS } from "../colours.ts";
import { figure } from "../format.ts";
import type { Theme } from "../state/view-store.ts";
import { type ColourScale, hitSurface, type Surface, type SurfaceLayer, surfaceOf } from "../viewport/layers.ts";
import type { Moment } from "./film.ts";
import { ALARM, DAMAGE, GRAINS, grainShade, PLAIN } from "./palette.ts";

export const MAPS = {
  indicator: "Homogenization error eₕ",
  error: "Mesh error (ZZ) over its limit",
  damage: "Damage in the cells",
  stress: "Principal stress",
  grains: "Grains",
};

/** For a menu. */
export const SHORT_NAMES = { ...MAPS, indicator: "Indicator eₕ", error: "Mesh error (ZZ)", damage: "Damage in cells" };

export type MapName = keyof typeof MAPS;

export interface Look {
  map: MapName;
  scale: ColourScale | undefined;
  magnification: number;
  mesh: boolean;
  theme: Theme;
  orientations: Float32Array;
}

export interface Found {
  kind: "linear" | "celled" | "grain";
  /** Where the point was before it moved. */
  point: number[];
  text: string;
}

export interface Picture {
  layers: SurfaceLayer[];
  /** The nodes of the grains where they are drawn, two numbers each. */
  points: Float32Array;
  /** The drawn corners of the triangle with a cell that holds a point of the unloaded part. */
  triangleAt(point: Point): Point[] | undefined;
  find(at: Point): Found | undefined;
}

/** This share of the triangles may lie beyond the top of the scale of stress, so that the crack's tip does not set it. */
const OUTLIERS = 0.02;

/** Each frame has its own, since the load falls a hundredfold while the tip stays as hard pressed. */
export function stressScale({ coarse, fine }: FractureFrame): ColourScale {
  const sorted = (fine.stress.length > 0 ? fine.stress : coarse.stress).filter(Number.isFinite).toSorted();
  const top = sorted[Math.floor((1 - OUTLIERS) * sorted.length)];
  return { map: VIRIDIS, range: [0, top > 0 ? top : 1], clipped: true };
}

/** One scale for a whole film. */
export function scaleFor(map: MapName, { frames }: FractureFilm, threshold: number): ColourScale | undefined {
  if (map === "damage") return { map: DAMAGE, range: [0, 1] };
  if (map === "error") return { map: ALARM, range: [0, 2], clipped: true };
  if (map !== "indicator") return undefined;
  const greatest = Math.max(...frames.map(({ coarse }) => extent(coarse.indicator)[1]));
  const isFarBelow = greatest > 0 && greatest < threshold / 4;
  return { map: ALARM, range: [0, isFarBelow ? greatest : threshold || 1], clipped: !isFarBelow };
}

function surfaceOn(coordinates: Float32Array, nodes: Int32Array, displacement: Float32Array, factor: number): Surface {
  const start = new Int32Array(nodes.length / 3 + 1).map((_, cell) => 3 * cell);
  const mesh = { dimension: 2, coordinates: Float64Array.from(coordinates), cells: { start, nodes } };
  return surfaceOf(mesh, Float64Array.from(displacement), factor);
}

function layerOf(surface: Surface, values: Float32Array, scale: ColourScale, mesh: number): SurfaceLayer {
  const field: Field = { id: "", label: "", on: "cells", values };
  return { kind: "surface", surface, field, scale, contours: false, mesh };
}

/** The point of the unloaded mesh that is drawn at `at`, and its triangle. */
function unmoved(
  surface: Surface,
  coordinates: Float32Array,
  at: Point,
): { cell: number; point: number[] } | undefined {
  const hit = hitSurface(surface, at);
  if (!hit) return undefined;
  const blend = (axis: number): number =>
    hit.nodes.reduce((total, node, k) => total + hit.weights[k] * coordinates[2 * node + axis], 0);
  return { cell: hit.cell, point: [blend(0), blend(1)] };
}

export function pictureOf({ stage: { coarse, fine }, frame }: Moment, look: Look): Picture {
  const { map, scale, magnification, orientations } = look;
  const [linear, celled] = [LINEAR, CELLED].map((kind) => {
    const cells = range(coarse.kinds.length).filter((cell) => coarse.kinds[cell] === kind);
    const nodes = Int32Array.from(cells.flatMap((cell) => [...coarse.triangles.subarray(3 * cell, 3 * cell + 3)]));
    const surface = surfaceOn(coarse.coordinates, nodes, frame.coarse.displacement, magnification);
    const isMapped = map === "stress" || (kind === CELLED && map !== "grains");
    const values = Float32Array.from(cells, (cell) => (isMapped ? frame.coarse[map][cell] : 0));
    const plain: ColourScale = { map: kind === CELLED ? ALARM : PLAIN[look.theme], range: [0, 1] };
    const layer = layerOf(surface, values, isMapped ? scale! : plain, look.mesh ? (kind === CELLED ? 0.3 : 0.14) : 0);
    return { surface, values, isMapped, layer };
  });
  const grains = surfaceOn(fine.coordinates, fine.triangles, frame.fine.displacement, magnification);
  const lines = look.mesh ? Math.min(0.08, 80 / fine.grains.length) : 0;
  const shades = Float32Array.from(fine.grains, (grain) => grainShade(orientations[grain] ?? 0));
  const ofGrains =
    map === "stress"
      ? layerOf(grains, frame.fine.stress, scale!, lines)
      : layerOf(grains, shades, { map: GRAINS, range: [0, 1] }, lines);

  function find(at: Point): Found | undefined {
    const inGrain = unmoved(grains, fine.coordinates, at);
    if (inGrain) {
      const grain = fine.grains[inGrain.cell];
      const stress = `${MAPS.stress} = ${figure(frame.fine.stress[inGrain.cell])}`;
      const text = `Grain ${grain}, turned by ${Math.round(orientations[grain] ?? 0)}°\n${stress}`;
      return { kind: "grain", point: inGrain.point, text };
    }
    for (const own of [celled, linear]) {
      const hit = unmoved(own.surface, coarse.coordinates, at);
      if (!hit) continue;
      const value = own.isMapped ? `\n${MAPS[map]} = ${figure(own.values[hit.cell])}` : "";
      return own === celled
        ? { kind: "celled", point: hit.point, text: `A triangle with a cell${value}` }
        : { kind: "linear", point: hit.point, text: `Linear material${value}` };
    }
    return undefined;
  }

  function triangleAt(point: Point): Point[] | undefined {
    const { points } = celled.surface;
    const hit = hitSurface({ ...celled.surface, points: coarse.coordinates }, point);
    return hit?.nodes.map((node) => [points[2 * node], points[2 * node + 1]]);
  }

  const layers = [linear.layer, celled.layer, ofGrains].filter(({ surface }) => surface.triangles.length > 0);
  return { layers, points: grains.points, find, triangleAt };
}
