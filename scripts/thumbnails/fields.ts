import { clamp, extent, range, stridesOf, unflatten } from "../../src/base/arrays.ts";
import { cellTypeOf, cornerCountOf } from "../../src/geometry/cells.ts";
import { boundaryFaces } from "../../src/geometry/mesh-faces.ts";
import { countOf, nodeAt, nodesOf } from "../../src/geometry/mesh.ts";
import { polygonNormal } from "../../src/geometry/skin.ts";
import { dot, unit } from "../../src/geometry/space-vectors.ts";
import type { BoxFields, StructureFields } from "../../src/studies/result.ts";
import { type ColourMap, HEAT, VIRIDIS } from "../../src/ui/colours.ts";
import type { Canvas, Square } from "./canvas.ts";

/** A convex polygon with a value at each corner. */
interface Patch {
  corners: number[][];
  values: number[];
}

/** The directions of right, up and towards the eye, for a solid with z upwards. */
const VIEW = [unit([4, 3, 0]), unit([-3, 4, 9]), unit([27, -36, 25])];
const LIGHT = unit([1, -3, 5]);
const SHADES = 5;
/** This share of the values may lie beyond the top of the colour scale, so that a singular corner does not set it. */
const OUTLIERS = 0.015;

function drawPatches(canvas: Canvas, patches: Patch[], frame: Square, map: ColourMap, levels: number): void {
  const solid = patches[0].corners[0].length === 3;
  const seen = patches.map(({ corners }) => corners.map((p) => (solid ? VIEW.map((axis) => dot(axis, p)) : [...p, 0])));
  const [across, up] = [0, 1].map((axis) => extent(seen.flat().map((point) => point[axis])));
  const scale = frame.side / Math.max(across[1] - across[0], up[1] - up[0]);
  const sorted = Float64Array.from(patches.flatMap(({ values }) => values)).toSorted();
  const [low, high] = [sorted[0], sorted[Math.floor((1 - OUTLIERS) * sorted.length)]];

  patches.forEach(({ corners, values }, index) => {
    const facing = solid ? Math.abs(dot(unit(polygonNormal(corners)), LIGHT)) : 1;
    const shade = 0.6 + (0.4 * Math.ceil(facing * (SHADES - 1))) / (SHADES - 1);
    const colourOf = (value: number): number => {
      const level = Math.round((levels - 1) * clamp((value - low) / (high - low || 1), 0, 1));
      const at = 4 * Math.round((255 * level) / (levels - 1));
      return map.subarray(at, at + 3).reduce((colour, channel) => 256 * colour + Math.round(shade * channel), 0);
    };
    const vertices = seen[index].map(([x, y, depth], corner) => ({
      x: frame.left + frame.side / 2 + scale * (x - (across[0] + across[1]) / 2),
      y: frame.top + frame.side / 2 - scale * (y - (up[0] + up[1]) / 2),
      depth,
      value: values[corner],
    }));
    for (let k = 2; k < vertices.length; k++) canvas.triangle(vertices[0], vertices[k - 1], vertices[k], colourOf);
  });
}

/** A part in its temperature, in bands, or if it is a solid in its plastic strain or stress. */
export function drawPart(canvas: Canvas, { mesh, fields, displacement }: StructureFields, frame: Square): void {
  const { on, values } =
    fields.find(({ id }) => id === "plastic") ??
    fields.find(({ id }) => id === (displacement ? "intensity" : "solution"))!;
  const faces =
    mesh.dimension === 3
      ? boundaryFaces(mesh).map(({ cell, corners }) => ({ cell, nodes: corners.map(({ from }) => from) }))
      : range(countOf(mesh.cells)).map((cell) => {
          const nodes = [...nodesOf(mesh.cells, cell)];
          return { cell, nodes: nodes.slice(0, cornerCountOf(cellTypeOf(2, nodes.length)!)) };
        });
  const patches = faces.map(({ cell, nodes }) => ({
    corners: nodes.map((node) => nodeAt(mesh, node)),
    values: nodes.map((node) => values[on === "nodes" ? node : cell]),
  }));
  drawPatches(canvas, patches, frame, displacement ? VIRIDIS : HEAT, displacement ? 48 : 14);
}

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** The flux or stress in a cell, without its voids. A solid that has none is cut open at its nearest corner. */
export function drawCell(canvas: Canvas, { box: { cells, size }, fields }: BoxFields, frame: Square): void {
  const [flux, gradient] = ["intensity", "gradient"].map((wanted) => fields.find(({ id }) => id === wanted));
  const [least, most] = extent(flux!.values);
  // Across layers the flux is uniform, and its picture would be one of rounding errors.
  const { values } = gradient && least > 0.99 * most ? gradient : flux!;
  const strides = stridesOf(cells);
  const cutOpen = cells.length === 3 && values.every((value) => value > 0);
  const isShown = (place: number[]): boolean =>
    place.every((index, axis) => index >= 0 && index < cells[axis]) &&
    values[place.reduce((flat, index, axis) => flat + index * strides[axis], 0)] > 0 &&
    !(cutOpen && place.every((index, axis) => (index + 0.5 - cells[axis] / 2) * VIEW[2][axis] > 0));
  const patches: Patch[] = [];
  values.forEach((value, flat) => {
    const place = unflatten(flat, cells);
    if (!isShown(place)) return;
    const add = (offsets: number[][]): number =>
      patches.push({
        corners: offsets.map((offset) => offset.map((step, axis) => ((place[axis] + step) * size[axis]) / cells[axis])),
        values: offsets.map(() => value),
      });
    if (cells.length === 2) add(SQUARE);
    for (let axis = 0; cells.length === 3 && axis < 3; axis++) {
      const towards = Math.sign(VIEW[2][axis]);
      if (!isShown(place.with(axis, place[axis] + towards)))
        add(SQUARE.map((offset) => offset.toSpliced(axis, 0, Math.max(0, towards))));
    }
  });
  drawPatches(canvas, patches, frame, VIRIDIS, 48);
}
