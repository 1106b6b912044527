// VTK's XML formats: .vtu, .vtp and .vts as meshes, .vti and evenly spaced .vtr as volumes.
import { product, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { checkUnpackedSize, type Numbers } from "../bytes.ts";
import { checkPixelCount, type Samples } from "../images/samples.ts";
import type { ReadOptions } from "../reading.ts";
import { numberOf, quoted } from "../text.ts";
import { attributeOf, childrenOf, tagOf, type XmlElement } from "../xml.ts";
import type { FileMesh } from "./builder.ts";
import { VtkDocument } from "./vtk-arrays.ts";
import {
  type Arrays,
  type CellList,
  evenSpacing,
  meshOfPieces,
  type Piece,
  POLY_TYPES,
  rectilinearPoints,
  samplesOfGrid,
  structuredCells,
} from "./vtk-data.ts";

const POLY_LISTS = {
  verts: POLY_TYPES.vertices,
  lines: POLY_TYPES.lines,
  polys: POLY_TYPES.polygons,
  strips: POLY_TYPES.strips,
};

function arraysIn(file: VtkDocument, piece: XmlElement, section: string): Arrays {
  const arrays: Arrays = new Map();
  for (const array of childrenOf(childrenOf(piece, section)[0])) {
    const values = Number(attributeOf(array, "NumberOfComponents") ?? 1) === 1 ? file.read(array) : undefined;
    const name = attributeOf(array, "Name") ?? `array ${arrays.size + 1}`;
    if (values) arrays.set(section.endsWith("data") ? name : name.toLowerCase(), values);
  }
  return arrays;
}

function numbersOfAttribute(element: XmlElement, name: string, count: number, fallback = ""): number[] {
  const text = attributeOf(element, name) ?? fallback;
  const numbers = text.trim().split(/\s+/).map(numberOf);
  if (numbers.length === count && !numbers.some(Number.isNaN)) return numbers;
  throw new InputError(`${name} needs ${count === 1 ? "a number" : `${count} numbers`}, but is ${quoted(text)}.`);
}

function extentOf(element: XmlElement, name: string): { first: number[]; counts: number[] } {
  const limits = numbersOfAttribute(element, name, 6);
  const counts = range(3).map((axis) => limits[2 * axis + 1] - limits[2 * axis] + 1);
  checkPixelCount(counts.map((count) => (count > 1 ? count - 1 : count)));
  return { first: range(3).map((axis) => limits[2 * axis]), counts };
}

function levelsOf(file: VtkDocument, piece: XmlElement): Numbers[] {
  const levels = childrenOf(childrenOf(piece, "coordinates")[0]).flatMap((array) => file.read(array) ?? []);
  if (String(levels.map(({ length }) => length)) === String(extentOf(piece, "Extent").counts)) return levels;
  throw new InputError("The coordinates of the rectilinear grid do not fit its extent.");
}

function pointsOf(file: VtkDocument, piece: XmlElement, count: number): Numbers {
  if (count > LIMITS.meshEntries)
    throw new InputError(`The mesh has more nodes than the limit of ${grouped(LIMITS.meshEntries)}.`);
  const [array] = childrenOf(childrenOf(piece, "points")[0]);
  const values = (array && file.read(array)) ?? new Float64Array(0);
  if (values.length === 3 * count) return values;
  if (values.length !== 2 * count || attributeOf(array, "NumberOfComponents") !== "2") {
    throw new InputError(`The file declares ${count} points, but has ${values.length} coordinates.`);
  }
  return new Float64Array(3 * count).map((_, at) => (at % 3 === 2 ? 0 : values[at - Math.floor(at / 3)]));
}

function pieceOf(file: VtkDocument, piece: XmlElement, dataset: string): Piece {
  const cellArrays = arraysIn(file, piece, "celldata");
  if (dataset === "structuredgrid" || dataset === "rectilineargrid") {
    const { counts } = extentOf(piece, "Extent");
    const points =
      dataset === "structuredgrid" ? pointsOf(file, piece, product(counts)) : rectilinearPoints(levelsOf(file, piece));
    return { points, lists: [structuredCells(counts)], cellArrays };
  }
  const lists = Object.entries({ cells: undefined, ...POLY_LISTS }).flatMap(([section, type]): CellList[] => {
    const arrays = arraysIn(file, piece, section);
    const [connectivity, ends, types] = [
      arrays.get("connectivity"),
      arrays.get("offsets"),
      type ?? arrays.get("types"),
    ];
    if (arrays.size === 0) return [];
    if (!connectivity || !ends || !types)
      throw new InputError("The cells need the arrays connectivity, offsets and types.");
    if (!type && ends.length !== numbersOfAttribute(piece, "NumberOfCells", 1)[0]) {
      throw new InputError(
        `The file declares ${attributeOf(piece, "NumberOfCells")} cells, but has ${ends.length} offsets.`,
      );
    }
    return [{ connectivity, ends, types }];
  });
  return { points: pointsOf(file, piece, numbersOfAttribute(piece, "NumberOfPoints", 1)[0]), lists, cellArrays };
}

/** The arrays of an image's pieces, put together. */
function wholeArrays(file: VtkDocument, dataset: XmlElement, section: "celldata" | "pointdata"): Arrays {
  const pieces = childrenOf(dataset, "piece");
  if (pieces.length === 1) return arraysIn(file, pieces[0], section);
  const whole = extentOf(dataset, "WholeExtent");
  const shapeOf = (counts: number[]): number[] =>
    counts.map((count) => (section === "celldata" ? Math.max(1, count - 1) : count));
  const [nx, ny, nz] = shapeOf(whole.counts);
  const arrays: Arrays = new Map();
  for (const piece of pieces) {
    const { first, counts } = extentOf(piece, "Extent");
    const [shape, start] = [shapeOf(counts), first.map((index, axis) => index - whole.first[axis])];
    const inside = start.every(
      (index, axis) => Number.isInteger(index) && index >= 0 && index + shape[axis] <= [nx, ny, nz][axis],
    );
    for (const [name, values] of arraysIn(file, piece, section)) {
      if (!inside || values.length !== product(shape))
        throw new InputError(`A piece of the array ${quoted(name)} does not fit its extent.`);
      if (!arrays.has(name)) {
        checkUnpackedSize(8 * nx * ny * nz * (arrays.size + 1));
        arrays.set(name, new Float64Array(nx * ny * nz).fill(NaN));
      }
      for (let row = 0; row < shape[1] * shape[2]; row++) {
        const [j, k] = [start[1] + (row % shape[1]), start[2] + Math.floor(row / shape[1])];
        arrays.get(name)!.set(values.subarray(row * shape[0], (row + 1) * shape[0]), (k * ny + j) * nx + start[0]);
      }
    }
  }
  return arrays;
}

export function readVtkXml(bytes: Uint8Array, options: ReadOptions): FileMesh | Samples {
  const file = new VtkDocument(bytes);
  const name = attributeOf(file.root, "type") ?? "";
  const dataset = childrenOf(file.root).find((child) =>
    /^(?:imagedata|polydata|(?:unstructured|structured|rectilinear)grid)$/.test(tagOf(child)),
  );
  if (!dataset)
    throw new InputError(
      `The VTK file of type ${quoted(name)} holds no mesh or grid of its own. Save the data as one .vtu or .vti.`,
    );
  const [kind, pieces, format] = [tagOf(dataset), childrenOf(dataset, "piece"), `VTK XML, ${dataset.name}`];
  const even = kind === "rectilineargrid" && pieces.length === 1 ? evenSpacing(levelsOf(file, pieces[0])) : undefined;
  const spacing = kind === "imagedata" ? numbersOfAttribute(dataset, "Spacing", 3, "1 1 1") : even;
  if (!spacing)
    return meshOfPieces(
      format,
      pieces.map((piece) => pieceOf(file, piece, kind)),
      options,
    );

  const { counts } = pieces.length === 1 ? extentOf(pieces[0], "Extent") : extentOf(dataset, "WholeExtent");
  const [cellArrays, pointArrays] = [wholeArrays(file, dataset, "celldata"), wholeArrays(file, dataset, "pointdata")];
  const samples = samplesOfGrid(format, { counts, spacing, cellArrays, pointArrays }, options);
  const upright = "1 0 0 0 1 0 0 0 1";
  if (numbersOfAttribute(dataset, "Direction", 9, upright).join(" ") !== upright) {
    samples.remarks.push("The grid is turned in space; x, y and z here are its own axes.");
  }
  return samples;
}
