// A cell that is given node by node.
import { InputError } from "../../base/errors.ts";
import { briefPoint, counted } from "../../base/text.ts";
import { cellTypeOf } from "../../geometry/cells.ts";
import { connectivityOf } from "../../geometry/mesh.ts";
import type { Raster } from "../../geometry/raster.ts";
import { cellsUnder, pixelCentres } from "../../geometry/scan.ts";
import type { MeshCellSpec } from "../medium/medium.ts";

/** A node this near to a face, as a share of the cell's longest side, lies on it. Files round their coordinates. */
export const ON_FACE = 1e-6;

export function checkGivenMesh(
  { nodes, cells, data }: MeshCellSpec,
  period: readonly number[],
  phaseCount: number,
): void {
  const d = period.length;
  const gap = ON_FACE * Math.max(...period);
  const fail = (problem: string, ...path: (string | number)[]): never => {
    throw new InputError(problem, { path: ["micro", ...path] });
  };
  if (data.length !== cells.length)
    fail(`${counted(cells.length, "cell")} need as many phase numbers, not ${data.length}.`, "data");
  cells.forEach((cell, index) => {
    if (!cellTypeOf(d, cell.length) || cellTypeOf(d, cell.length)!.degree === 3)
      fail(`No ${d}D cell has ${cell.length} nodes.`, "cells", index);
    if (data[index] >= phaseCount)
      fail(`There is no phase ${data[index]}: "phases" lists ${phaseCount}, numbered from 0.`, "data", index);
    for (const node of cell) {
      if (node >= nodes.length)
        fail(`There is no node ${node}; they run from 0 to ${nodes.length - 1}.`, "cells", index);
      if (nodes[node].length !== d) fail(`A node of a ${d}D case needs ${counted(d, "coordinate")}.`, "nodes", node);
      if (nodes[node].some((value, axis) => value < -gap || value > period[axis] + gap)) {
        fail(
          `The node at ${briefPoint(nodes[node])} lies outside the cell, which runs from the origin to ${briefPoint(period)}. Move the mesh, or give "period".`,
          "nodes",
          node,
        );
      }
    }
  });
}

/** The phase under each pixel's centre. What is not meshed gets the number after the last phase. */
export function meshRaster(spec: MeshCellSpec, period: number[], size: number[], phaseCount: number): Raster {
  checkGivenMesh(spec, period, phaseCount);
  const dimension = period.length;
  const coordinates = new Float64Array(spec.nodes.length * dimension);
  spec.nodes.forEach((node, index) => coordinates.set(node.slice(0, dimension), index * dimension));
  const under = cellsUnder({ dimension, coordinates, cells: connectivityOf(spec.cells) }, pixelCentres(size, period));
  const data = new Uint8Array(under.length).map((_, pixel) =>
    under[pixel] < 0 ? phaseCount : spec.data[under[pixel]],
  );
  if (phaseCount > 255 && under.includes(-1)) {
    throw new InputError("A mesh with holes can have at most 255 phases.", { path: ["phases"] });
  }
  return { size, data };
}
