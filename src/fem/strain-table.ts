// The strain matrices of a mesh, stored once for problems that are assembled again and again.
import { sum } from "../base/arrays.ts";
import type { RuleChoice, Space, Visit } from "./space.ts";

export interface TableElement {
  /** Those of the space. */
  unknowns: Int32Array;
  /** By point, row, then unknown. Neighbours of the same shape share one. */
  B: Float64Array;
  firstPoint: number;
  pointCount: number;
}

export interface StrainTable {
  rows: number;
  elements: TableElement[];
  /** The volume of each point. */
  weights: Float64Array;
}

export interface TableOptions {
  /** B-bar (Hughes 1980): each point takes the dilatation of its whole element. */
  meanDilatation?: boolean;
  /** Adds ε₃₃ as the last row in 2D, to take its third of that change. */
  withThickness?: boolean;
  /** Changes the gradients of an element before they are used. */
  adjust?(cell: Visit): void;
}

function averageDilatation(B: Float64Array, rows: number, normals: readonly number[], { values }: Visit): void {
  const { pointCount, dOmega, dNdx } = values;
  const width = dNdx.length / pointCount;
  const volume = sum(dOmega);
  for (let column = 0; column < width; column++) {
    let mean = 0;
    for (let q = 0; q < pointCount; q++) mean += (dNdx[q * width + column] * dOmega[q]) / volume;
    for (let q = 0; q < pointCount; q++)
      for (const row of normals)
        B[(q * rows + row) * width + column] += (mean - dNdx[q * width + column]) / normals.length;
  }
}

function isSame(B: Float64Array, other: Float64Array): boolean {
  const slack = 1e-13 * B.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return B.length === other.length && B.every((entry, at) => Math.abs(entry - other[at]) <= slack);
}

/** By point, the side of a square or cube as large as its element. */
export function elementSizes({ elements, weights }: StrainTable, dimension: number): Float64Array {
  const sizes = new Float64Array(weights.length);
  for (const { firstPoint, pointCount } of elements) {
    const end = firstPoint + pointCount;
    sizes.fill(sum(weights.subarray(firstPoint, end)) ** (1 / dimension), firstPoint, end);
  }
  return sizes;
}

export function strainTable(space: Space, rule: RuleChoice, options: TableOptions = {}): StrainTable {
  const { size, terms, components, dimension } = space.kinematics;
  const rows = size + (options.withThickness ? 1 : 0);
  const normals = [0, 1, 2].slice(0, dimension).concat(options.withThickness ? [size] : []);
  const elements: TableElement[] = [];
  const weights: number[] = [];
  space.forEachCell(rule, (cell) => {
    options.adjust?.(cell);
    const { nodeCount, pointCount, dNdx, dOmega } = cell.values;
    const width = cell.unknowns.length;
    const B = new Float64Array(pointCount * rows * width);
    for (let q = 0; q < pointCount; q++) {
      for (const { row, component, axis } of terms) {
        for (let a = 0; a < nodeCount; a++)
          B[(q * rows + row) * width + a * components + component] = dNdx[(q * nodeCount + a) * dimension + axis];
      }
    }
    if (options.meanDilatation) averageDilatation(B, rows, normals, cell);
    const before = elements.at(-1)?.B;
    const shared = before && isSame(B, before) ? before : B;
    elements.push({ unknowns: cell.unknowns.slice(), B: shared, firstPoint: cell.firstPoint, pointCount });
    weights.push(...dOmega);
  });
  return { rows, elements, weights: Float64Array.from(weights) };
}
