// What the legacy and the XML files of VTK have in common: cells in lists, or a grid, with arrays on them.
import { product, range, stridesOf, unflatten } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import type { Numbers } from "../bytes.ts";
import { checkPixelCount, type Samples } from "../images/samples.ts";
import { chooseArray, labelRank, type ReadOptions } from "../reading.ts";
import { type FileMesh, MeshBuilder } from "./builder.ts";
import { elementType, vtkType } from "./elements.ts";
import { groupsOfValues, NO_GROUPING } from "./regions.ts";

/** Arrays of one component, by name. */
export type Arrays = Map<string, Numbers>;

export interface CellList {
  connectivity: Numbers;
  /** Where each cell ends in it. */
  ends: Numbers;
  /** VTK's type of each cell, or of all. */
  types: Numbers | number;
}

export interface Piece {
  /** Three numbers per point. */
  points: Numbers;
  lists: CellList[];
  cellArrays: Arrays;
}

const STRIP = 6;
/** The types of the four lists of polygonal data, in the order in which their cells are counted. */
export const POLY_TYPES = { vertices: 2, lines: 4, polygons: 7, strips: STRIP };

function byLikelihood(arrays: Arrays): string[] {
  const rankOf = (name: string): number => labelRank(name) + (arrays.get(name)!.every(Number.isInteger) ? 0 : 10);
  return Array.from(arrays.keys(), (name) => ({ name, rank: rankOf(name) }))
    .toSorted((a, b) => a.rank - b.rank)
    .map(({ name }) => name);
}

/** Adds the elements of a piece, and gives for each the number of its cell in the piece. */
function addPiece(mesh: MeshBuilder, { points, lists }: Piece): { cells: number[]; count: number } {
  const first = mesh.points.length;
  mesh.pieceStarts.push(first);
  for (let at = 0; at + 2 < points.length; at += 3) mesh.addNode(points[at], points[at + 1], points[at + 2]);
  const cells: number[] = [];
  let count = 0;
  for (const { connectivity, ends, types } of lists) {
    if (typeof types !== "number" && types.length !== ends.length) {
      throw new InputError(`The file lists ${ends.length} cells, but the types of ${types.length}.`);
    }
    for (let cell = 0; cell < ends.length; cell++, count++) {
      const start = cell === 0 ? 0 : ends[cell - 1];
      if (!(start <= ends[cell] && ends[cell] <= connectivity.length))
        throw new InputError(`The offset of cell ${count} does not fit the connectivity.`);
      const nodes = Array.from(connectivity.subarray(start, ends[cell]), (node) => (node < 0 ? node : first + node));
      const code = typeof types === "number" ? types : types[cell];
      const type = code === STRIP ? elementType("triangle", 3) : vtkType(code, nodes.length);
      if (!type) throw new InputError(`Cell ${count} has VTK's type ${code}, which the lab does not know.`);
      for (const listed of code === STRIP ? nodes.slice(2).map((_, k) => nodes.slice(k, k + 3)) : [nodes]) {
        mesh.addElement(type, listed);
        cells.push(count);
      }
    }
  }
  return { cells, count };
}

export function meshOfPieces(format: string, pieces: Piece[], options: ReadOptions): FileMesh {
  const mesh = new MeshBuilder();
  const added = pieces.map((piece) => addPiece(mesh, piece));
  const arrays: Arrays = new Map();
  for (const name of pieces[0]?.cellArrays.keys() ?? []) {
    const values = pieces.flatMap(({ cellArrays }, piece) => {
      const own = cellArrays.get(name);
      const { cells, count } = added[piece];
      if (own && own.length !== count)
        throw new InputError(`The array "${name}" has ${own.length} values for ${count} cells.`);
      return cells.map((cell) => own?.[cell] ?? NaN);
    });
    arrays.set(name, Float64Array.from(values));
  }
  for (const name of byLikelihood(arrays)) {
    const values = arrays.get(name)!;
    const groups = groupsOfValues(values);
    // Results and running numbers are offered, but are not taken for the regions unasked.
    const running = labelRank(name) > 0 && groups?.size === values.length && values.length > 8;
    const field = running || (labelRank(name) > 1 && !values.every(Number.isInteger));
    if (field && !mesh.groupings.has(NO_GROUPING)) mesh.groupings.set(NO_GROUPING, new Map());
    if (groups) mesh.groupings.set(name, groups);
    if (groups && !field && mesh.boundaryGroups.size === 0) mesh.boundaryGroups = groups;
  }
  return mesh.finish(format, options);
}

/** The cells of a structured grid with this many points along each axis. */
export function structuredCells(counts: number[]): CellList {
  const axes = range(3).filter((axis) => counts[axis] > 1);
  const [shape, strides] = [axes.map((axis) => counts[axis] - 1), axes.map((axis) => stridesOf(counts)[axis])];
  if (product(shape) > LIMITS.meshEntries)
    throw new InputError(`The mesh has more elements than the limit of ${grouped(LIMITS.meshEntries)}.`);
  const corners = range(2 ** axes.length);
  const connectivity = range(product(shape)).flatMap((cell) => {
    const place = unflatten(cell, shape);
    return corners.map((corner) =>
      strides.reduce((node, stride, k) => node + stride * (place[k] + ((corner >> k) & 1)), 0),
    );
  });
  return {
    connectivity: Int32Array.from(connectivity),
    ends: new Int32Array(product(shape)).map((_, cell) => (cell + 1) * corners.length),
    types: [1, 3, 8, 11][axes.length],
  };
}

/** The points of a grid whose planes lie at these coordinates. */
export function rectilinearPoints(levels: Numbers[]): Float64Array {
  const counts = levels.map(({ length }) => length);
  if (product(counts) > LIMITS.meshEntries)
    throw new InputError(`The mesh has more nodes than the limit of ${grouped(LIMITS.meshEntries)}.`);
  const strides = stridesOf(counts);
  return new Float64Array(3 * product(counts)).map(
    (_, at) => levels[at % 3][Math.floor(at / 3 / strides[at % 3]) % counts[at % 3]],
  );
}

/** The steps of evenly spaced planes, or nothing if they are not. */
export function evenSpacing(levels: Numbers[]): number[] | undefined {
  const steps = levels.map((along) =>
    along.length > 1 ? (along[along.length - 1] - along[0]) / (along.length - 1) : 1,
  );
  const even = levels.every((along, axis) =>
    along.every((level, i) => Math.abs((level - along[0]) / steps[axis] - i) < 1e-3),
  );
  return even && steps.every((step) => step > 0) ? steps : undefined;
}

export interface Grid {
  /** Points along each of the three axes. */
  counts: number[];
  spacing: number[];
  cellArrays: Arrays;
  pointArrays: Arrays;
}

/** Values on cells are the voxels. Where there are only values on points, each point becomes a voxel. */
export function samplesOfGrid(
  format: string,
  { counts, spacing, cellArrays, pointArrays }: Grid,
  options: ReadOptions,
): Samples {
  const names = [...new Set([...byLikelihood(cellArrays), ...byLikelihood(pointArrays)])];
  if (names.length === 0) throw new InputError("The grid has no array with one number per cell or point.");
  const arrays = chooseArray(names, options.array);
  const onCells = cellArrays.has(arrays.chosen);
  const full = counts.map((count) => (onCells ? Math.max(1, count - 1) : count));
  checkPixelCount(full);
  const grey = (onCells ? cellArrays : pointArrays).get(arrays.chosen)!;
  if (grey.length !== product(full))
    throw new InputError(`The array "${arrays.chosen}" has ${grey.length} values for a grid of ${full.join(" × ")}.`);
  // One layer of voxels is a 2D cell.
  const axes = range(3).filter((axis) => (axis === 2 ? full[2] > 1 : counts[axis] > 1));
  if (axes.length === 0 || axes.some((axis) => !(spacing[axis] > 0 && spacing[axis] < Infinity))) {
    throw new InputError(
      `A grid of ${counts.join(" × ")} points with the spacing ${spacing.join(", ")} is no cell. The spacing must be positive.`,
    );
  }
  const remarks = [
    onCells
      ? `The values are those of the cell array "${arrays.chosen}".`
      : `Each point of the array "${arrays.chosen}" becomes a voxel.`,
  ];
  return {
    format,
    size: axes.map((axis) => full[axis]),
    spacing: axes.map((axis) => spacing[axis]),
    grey,
    arrays,
    remarks,
  };
}
