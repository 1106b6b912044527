// A cell that is given node by node.
import { product, range, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief, briefPoint, counted } from "../../base/text.ts";
import { CellValues } from "../../fem/cell-values.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { Subdivision } from "../../fem/subdivision.ts";
import { cellTypeOf, mirroredOrder } from "../../geometry/cells.ts";
import { coincidentPoints } from "../../geometry/coincident.ts";
import { crackWarning } from "../../geometry/cracks.ts";
import { connectivityOf, nodeAt, nodeCountOf } from "../../geometry/mesh.ts";
import type { Raster } from "../../geometry/raster.ts";
import { cellsUnder, pixelCentres } from "../../geometry/scan.ts";
import type { MeshCellSpec } from "../medium/medium.ts";
import { type CellMesh, solidMesh } from "./cell-mesh.ts";

/** A node this near to a face, as a share of the cell's longest side, lies on it. Files round their coordinates. */
const ON_FACE = 1e-6;

function checkGivenMesh({ nodes, cells, data }: MeshCellSpec, period: readonly number[], phaseCount: number): void {
  const d = period.length;
  const gap = ON_FACE * Math.max(...period);
  const fail = (problem: string, ...path: (string | number)[]): never => {
    throw new InputError(problem, { path: ["micro", ...path] });
  };
  if (data.length !== cells.length)
    fail(`${counted(cells.length, "cell")} need as many phase numbers, not ${data.length}.`, "data");
  cells.forEach((cell, index) => {
    if (!cellTypeOf(d, cell.length) || (cellTypeOf(d, cell.length)!.degree ?? 1) > 2)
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

/** Turns round the cells that are inside out, and measures each. */
function orientedCells({ nodes, cells }: MeshCellSpec, dimension: number): { cell: number[]; volume: number }[] {
  const tables: { values: CellValues; mirrored: number[] }[] = [];
  return cells.map((cell, index) => {
    const type = cellTypeOf(dimension, cell.length)!;
    const { values, mirrored } = (tables[cell.length] ??= {
      values: new CellValues(type, gaussRule(type, type.degree ? 3 : 2)),
      mirrored: mirroredOrder(type),
    });
    values.moveTo(
      cell.flatMap((node) => nodes[node]),
      range(cell.length),
    );
    const volume = sum(values.dOmega);
    if (!values.dOmega.every((part) => part * volume > 0)) {
      throw new InputError(`The cell at ${briefPoint(nodes[cell[0]])} is flat or folded over.`, {
        path: ["micro", "cells", index],
      });
    }
    return { cell: volume > 0 ? cell : mirrored.map((at) => cell[at]), volume: Math.abs(volume) };
  });
}

/** Faults that pixels do not mind, but that would make the mesh itself give a wrong tensor. */
function checkConforming({ nodes, cells }: MeshCellSpec, dimension: number): void {
  const degreeOf = (cell: number[]): number => cellTypeOf(dimension, cell.length)!.degree ?? 1;
  const seen = new Set<string>();
  cells.forEach((cell, index) => {
    const key = cell.toSorted((a, b) => a - b).join();
    const mixed = dimension > 1 && degreeOf(cell) !== degreeOf(cells[0]);
    if (mixed || seen.has(key)) {
      const fault = mixed
        ? `has degree ${degreeOf(cell)} and the first has degree ${degreeOf(cells[0])}, so their sides cannot be joined`
        : "is listed twice, so the cells overlap";
      throw new InputError(`The cell at ${briefPoint(nodes[cell[0]])} ${fault}.`, { path: ["micro", "cells", index] });
    }
    seen.add(key);
  });
}

/** The mesh as it is given, less its void phases; and the share of the cell that each phase takes, void or not. */
export function givenMesh(
  spec: MeshCellSpec,
  period: readonly number[],
  voids: readonly boolean[],
): CellMesh & { fractions: number[] } {
  checkGivenMesh(spec, period, voids.length);
  const oriented = orientedCells(spec, period.length);
  checkConforming(spec, period.length);
  const fractions = voids.map(() => 0);
  oriented.forEach(({ volume }, index) => (fractions[spec.data[index]] += volume / product(period)));
  if (sum(fractions) > 1 + 1e-4) {
    throw new InputError(
      `The cells overlap: together they have ${brief(sum(fractions))} times the volume of the box.`,
      { path: ["micro", "cells"] },
    );
  }
  const solid = range(oriented.length).filter((index) => !voids[spec.data[index]]);
  const mesh = solidMesh(
    spec.nodes,
    solid.map((index) => oriented[index].cell),
    solid.map((index) => spec.data[index]),
  );
  const gap = ON_FACE * Math.max(...period);
  const places = coincidentPoints(mesh.coordinates, mesh.dimension, gap / 100);
  const doubled = range(nodeCountOf(mesh)).filter((node) => places.find(node) !== node);
  const warnings = doubled
    .slice(0, 1)
    .map(
      (first) =>
        `The mesh has separate nodes at the same place, ${counted(doubled.length, "time")}, first at ${briefPoint(nodeAt(mesh, first))}. It is cracked there. If it should not be, merge them in the program that made it.`,
    );
  const crack = warnings.length === 0 && crackWarning(mesh);
  if (crack) warnings.push(crack);
  return { mesh, period, gap, fractions, cracked: warnings.length > 0, warnings };
}

/** The same cell with each side of each element halved. */
export function halvedMesh(spec: MeshCellSpec): MeshCellSpec {
  const subdivision = new Subdivision(spec.nodes);
  const families = spec.cells.map((cell) => subdivision.childrenOf(cell));
  const data = families.flatMap((children, cell) => children.map(() => spec.data[cell]));
  return { ...spec, nodes: subdivision.points, cells: families.flat(), data };
}
