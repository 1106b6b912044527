// VTK's XML formats, with each array as base64 of one zlib block.
import { zlibSync } from "fflate";
import { range, threeAxes } from "../../base/arrays.ts";
import { type Connectivity, countOf, type Mesh } from "../../geometry/mesh.ts";
import type { Box } from "../../micro/medium/medium.ts";
import { codesOf } from "../meshes/elements.ts";
import { type DataArray, inLinearCells, inSpace, isTooHighToWrite } from "./sheet.ts";

export function escapeXml(text: string): string {
  return text.replace(/\p{C}/gu, " ").replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function base64(bytes: Uint8Array): string {
  const step = 3 * 8192;
  return range(Math.ceil(bytes.length / step))
    .map((part) => btoa(String.fromCharCode(...bytes.subarray(part * step, (part + 1) * step))))
    .join("");
}

function dataArray(name: string, values: DataArray["values"], components = 1): string {
  const type = values instanceof Int32Array ? "Int32" : `Float${8 * values.BYTES_PER_ELEMENT}`;
  const packed = zlibSync(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), { level: 3 });
  const header = new Uint8Array(Uint32Array.of(1, values.byteLength, values.byteLength, packed.length).buffer);
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : "";
  return `<DataArray type="${type}" Name="${escapeXml(name)}"${shape} format="binary">${base64(header)}${base64(packed)}</DataArray>`;
}

function dataOf(arrays: readonly DataArray[]): string[] {
  return Object.entries({ PointData: "nodes", CellData: "cells" }).flatMap(([tag, on]) => [
    `<${tag}>`,
    ...arrays
      .filter((array) => array.on === on)
      .map(({ name, values, components }) => dataArray(name, values, components)),
    `</${tag}>`,
  ]);
}

function fileOf(type: string, remarks: readonly string[], body: string[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...remarks.map((remark) => `<!-- ${escapeXml(remark).replace(/-(?=-)/g, "- ")} -->`),
    `<VTKFile type="${type}" version="0.1" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">`,
    ...body,
    "</VTKFile>\n",
  ].join("\n");
}

export function writeVtu(mesh: Mesh, arrays: readonly DataArray[], remarks: readonly string[]): string {
  if (isTooHighToWrite(mesh)) {
    const linear = inLinearCells(mesh, arrays);
    return writeVtu(linear.mesh, linear.arrays, remarks);
  }
  const { dimension, coordinates, cells } = mesh;
  const known = new Map<number, number>();
  const types = cells.start.slice(1).map((end, cell) => {
    const nodes = end - cells.start[cell];
    if (!known.has(nodes)) known.set(nodes, codesOf(dimension, nodes).vtk);
    return known.get(nodes)!;
  });
  return writeGrid(inSpace(coordinates, dimension), cells, types, arrays, remarks);
}

/** Three numbers for each point, and VTK's code for each cell. */
export function writeGrid(
  points: Float32Array | Float64Array,
  cells: Connectivity,
  types: Int32Array,
  arrays: readonly DataArray[],
  remarks: readonly string[],
): string {
  return fileOf("UnstructuredGrid", remarks, [
    "<UnstructuredGrid>",
    `<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${countOf(cells)}">`,
    `<Points>\n${dataArray("Points", points, 3)}\n</Points>`,
    "<Cells>",
    dataArray("connectivity", cells.nodes),
    dataArray("offsets", cells.start.subarray(1)),
    dataArray("types", types),
    "</Cells>",
    ...dataOf(arrays),
    "</Piece>",
    "</UnstructuredGrid>",
  ]);
}

export function writeVti(
  { origin, size, cells }: Box,
  arrays: readonly DataArray[],
  remarks: readonly string[],
): string {
  const extent = threeAxes(cells, 0)
    .map((count) => `0 ${count}`)
    .join(" ");
  const spacing = threeAxes(
    size.map((length, axis) => length / cells[axis]),
    size[0] / cells[0],
  );
  return fileOf("ImageData", remarks, [
    `<ImageData WholeExtent="${extent}" Origin="${threeAxes(origin, 0).join(" ")}" Spacing="${spacing.join(" ")}">`,
    `<Piece Extent="${extent}">`,
    ...dataOf(arrays),
    "</Piece>",
    "</ImageData>",
  ]);
}
