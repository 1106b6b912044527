// The bodies that show a field in a box: its faces, slices and level surfaces.
import { extent, product, range } from "../../base/arrays.ts";
import { isosurface, nodalMeans } from "../../geometry/isosurface.ts";
import { pixelsUnder } from "../../geometry/raster.ts";
import { blendAt } from "../../geometry/skin.ts";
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
  const volume = thinned(whole, LEVEL_VOXELS);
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

function painted({ grid, on, values, shifts }: Volume, faces: number[], { scale, describe }: Palette): Solid {
  const nodes = faceNodes(grid.cells, faces);
  const own = new Float32Array(nodes.length);
  for (let at = 0; at < own.length; at++)
    own[at] = values[on === "nodes" ? nodes[at] : Math.floor(faces[Math.floor(at / 6)] / 6)];
  return {
    kind: "solid",
    skin: voxelSkin(grid, faces, nodes, shifts),
    paint: { values: own, scale },
    describe: (hit) => describe(blendAt(hit, own)[0]),
  };
}

/** The plane of nodes that is nearest to each share of its axis. */
export function planesAt({ cells }: Grid, shares: readonly number[]): number[] {
  return cells.map((count, axis) => Math.round(shares[axis] * count));
}

/** The outside of the solid, with the corner beyond these shares of the axes cut away. */
export function facesOf(volume: Volume, shares: readonly number[], palette: Palette): Solid {
  const { grid, states } = volume;
  const left = withoutCorner(grid.cells, states, planesAt(grid, shares));
  return painted(volume, exposedFaces(grid.cells, left, VOXEL.solid), palette);
}

export function slicesOf(volume: Volume, shares: readonly number[], palette: Palette): Solid {
  const { grid, states } = volume;
  return { ...painted(volume, sliceFaces(grid.cells, states, planesAt(grid, shares)), palette), open: true };
}

/** The volume's values are at its nodes. */
export function levelOf({ grid, states, values, shifts }: Volume, level: number, { scale, describe }: Palette): Solid {
  const skin = isosurface(grid, values, level, { shifts, enters: (voxel) => states[voxel] === VOXEL.solid });
  const paint = { values: new Float32Array(skin.points.length / 3).fill(level), scale };
  return { kind: "solid", skin, paint, open: true, glossy: true, describe: () => describe(level) };
}
