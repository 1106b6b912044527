// The bodies that show a field in a box: its faces, slices and level surfaces.
import { extent, product, range } from "../../base/arrays.ts";
import { isosurface, nodalMeans } from "../../geometry/isosurface.ts";
import { pixelsUnder } from "../../geometry/raster.ts";
import { blendAt, type Skin, skinAbove } from "../../geometry/skin.ts";
import { atMost, exposedFaces, faceNodes, gathered, type Grid, nodeShapeOf } from "../../geometry/voxel-skin.ts";
import { sliceFaces, VOXEL, voxelSkin, withoutCorner } from "../../geometry/voxel-skin.ts";
import type { Field } from "../../studies/result.ts";
import type { ColourScale } from "../viewport/layers.ts";
import type { Solid } from "./bodies.ts";
import { DRAWN_VOXELS } from "./media.ts";

/** What software rendering can still turn: faces of voxels, and voxels that a level surface may cross. */
export const DRAWN_FACES = 130_000;
const LEVEL_VOXELS = 3e5;

export interface Volume {
  grid: Grid;
  /** Per voxel, solid or empty. */
  states: Uint8Array;
  on: Field["on"];
  values: Float32Array;
  /** Three numbers per node, by which the picture is deformed. */
  shifts?: Float32Array;
}

/** How values are shown. */
export interface Palette {
  scale: ColourScale;
  describe(value: number): string;
}

/** Samples of a volume on at most `limit` voxels. */
function thinned(volume: Volume, limit: number): Volume {
  const { grid, states, on, values, shifts } = volume;
  if (product(grid.cells) <= limit) return volume;
  const cells = atMost(grid.cells, limit);
  const steps = cells.map((count, axis) => grid.cells[axis] / count);
  const voxels = range(3).map((axis) => pixelsUnder(cells[axis], 0, steps[axis], grid.cells[axis]));
  const nodes = range(3).map((axis) => Int32Array.from(range(cells[axis] + 1), (k) => Math.round(k * steps[axis])));
  const nodeShape = nodeShapeOf(grid.cells);
  return {
    grid: { ...grid, cells },
    states: gathered(states, grid.cells, voxels),
    on,
    values: on === "cells" ? gathered(values, grid.cells, voxels) : gathered(values, nodeShape, nodes),
    shifts: shifts && gathered(shifts, nodeShape, nodes, 3),
  };
}

/** The volume, thinned if need be until its outside is quick to draw. */
export function forFaces(whole: Volume): Volume {
  let volume = thinned(whole, DRAWN_VOXELS);
  while (exposedFaces(volume.grid.cells, volume.states, VOXEL.solid, DRAWN_FACES).length > DRAWN_FACES)
    volume = thinned(whole, product(volume.grid.cells) - 1);
  return volume;
}

/** The values that belong to solid voxels or touch one; the others are NaN. */
export function solidValues({ grid, states, on, values }: Volume): Float32Array {
  if (!states.includes(VOXEL.empty)) return values;
  const blanks = new Float32Array(states.length).map((_, voxel) => (states[voxel] === VOXEL.solid ? 0 : NaN));
  return (on === "cells" ? blanks : nodalMeans(grid.cells, blanks)).map((blank, at) => blank + values[at]);
}

/** The volume with values at its nodes, thinned if need be for its level surfaces. */
export function forLevels(whole: Volume): Volume {
  const volume = forFaces(thinned(whole, LEVEL_VOXELS));
  const values = solidValues(volume);
  return { ...volume, on: "nodes", values: volume.on === "nodes" ? values : nodalMeans(volume.grid.cells, values) };
}

/** The share of their range at which a level surface shows something: it encloses the top eighth of the values. */
export function tellingShare(values: Float32Array): number {
  const [least, greatest] = extent(values);
  const sorted = values.filter((value, at) => at % 7 === 0 && !Number.isNaN(value)).sort();
  const share = (sorted[Math.floor(0.875 * sorted.length)] - least) / (greatest - least);
  return share > 0.03 && share < 0.97 ? share : 0.5;
}

interface ValuedSkin {
  skin: Skin;
  /** At its corners. */
  values: Float32Array;
}

function skinOf({ grid, on, values, shifts }: Volume, faces: number[]): ValuedSkin {
  const nodes = faceNodes(grid.cells, faces);
  const own = new Float32Array(nodes.length);
  for (let at = 0; at < own.length; at++)
    own[at] = values[on === "nodes" ? nodes[at] : Math.floor(faces[Math.floor(at / 6)] / 6)];
  return { skin: voxelSkin(grid, faces, nodes, shifts), values: own };
}

function painted({ skin, values }: ValuedSkin, { scale, describe }: Palette): Solid {
  return { kind: "solid", skin, paint: { values, scale }, describe: (hit) => describe(blendAt(hit, values)[0]) };
}

/** The plane of nodes that is nearest to each share of its axis. */
export function planesAt({ cells }: Grid, shares: readonly number[]): number[] {
  return cells.map((count, axis) => Math.round(shares[axis] * count));
}

/** The outside of the solid, with the corner beyond these shares of the axes cut away. */
export function facesOf(volume: Volume, shares: readonly number[], palette: Palette): Solid {
  const { grid, states } = volume;
  const left = withoutCorner(grid.cells, states, planesAt(grid, shares));
  return painted(skinOf(volume, exposedFaces(grid.cells, left, VOXEL.solid)), palette);
}

export function slicesOf(volume: Volume, shares: readonly number[], palette: Palette): Solid {
  const { grid, states } = volume;
  return { ...painted(skinOf(volume, sliceFaces(grid.cells, states, planesAt(grid, shares))), palette), open: true };
}

/** The level surface, closed where it meets the outside by the faces above the level. The volume's values are at its nodes. */
export function levelOf(volume: Volume, level: number, palette: Palette): Solid[] {
  const { grid, states, values, shifts } = volume;
  const skin = isosurface(grid, values, level, { shifts, enters: (voxel) => states[voxel] === VOXEL.solid });
  const outside = skinOf(volume, exposedFaces(grid.cells, states, VOXEL.solid));
  return [
    { ...painted({ skin, values: new Float32Array(skin.points.length / 3).fill(level) }, palette), glossy: true },
    painted(skinAbove(outside.skin, outside.values, level), palette),
  ];
}
