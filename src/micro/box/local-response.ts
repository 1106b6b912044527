import { filled, product, range, unflatten } from "../../base/arrays.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { cubeOf } from "../../geometry/cells.ts";
import { heapDoubles } from "../../kernels/heap.ts";
import { identity, inner } from "../../linalg/dense.ts";
import type { Box } from "../medium/medium.ts";
import { forEachLine } from "./correctors.ts";
import type { BoxOperator } from "./operator.ts";

/** The fields in a box under one mean strain. For conduction, read gradient for strain and a∇u for stress. */
export interface LocalResponse {
  box: Box;
  /** What the microstructure adds to the linear field; by node, then component. */
  fluctuation: Float64Array;
  /** Element means, one array per row. They are NaN in voids. */
  strain: Float32Array[];
  stress: Float32Array[];
}

/** A linear map by its entries that are not zero: row `row` gains `weight` times the source's entry `from`. */
type Terms = { row: number; from: number; weight: number }[];

/** What the quadrature points of one sampling point add to an element's mean strain, from the element's first node on. */
function strainTerms({ element, cornerShifts, medium: { physics } }: BoxOperator, points: readonly number[]): Terms {
  const { nodeCount, dimension, dNdx, pointCount } = element;
  return physics.terms.flatMap(({ row, component, axis }) =>
    cornerShifts.map((shift, corner) => ({
      row,
      from: shift * physics.components + component,
      weight: points.reduce((total, q) => total + dNdx[(q * nodeCount + corner) * dimension + axis], 0) / pointCount,
    })),
  );
}

/** Adds a plane of moduli, from `from` on, times `weight` times the strains. */
function addProducts(
  sums: Float64Array,
  weight: number,
  moduli: Float64Array,
  from: number,
  strains: Float64Array,
): void {
  for (let i = 0; i < sums.length; i++) sums[i] += weight * moduli[from + i] * strains[i];
}

function addMultiple(sums: Float64Array, weight: number, source: Float64Array, from = 0, step = 1): void {
  for (let i = 0; i < sums.length; i++) sums[i] += weight * source[from + i * step];
}

/** Moves a line of sums into a field, blank where `solid` is zero. */
function storeLine(field: Float32Array, first: number, sums: Float64Array, solid: Float64Array, from: number): void {
  for (let i = 0; i < sums.length; i++) {
    field[first + i] = solid[from + i] === 0 ? NaN : sums[i];
    sums[i] = 0;
  }
}

function linesOf({ box, medium }: BoxOperator): Float64Array[] {
  return range(medium.physics.size).map(() => new Float64Array(box.cells[0]));
}

/** Adds, for the line of elements from `node` on, what one sampling point gives to their mean strains and stresses. */
type LineAdder = (node: number, sample: number, strains: Float64Array[], stresses: Float64Array[]) => void;

function lineAdder(operator: BoxOperator, fluctuation: Float64Array, meanStrain: readonly number[]): LineAdder {
  const { element, channels, medium } = operator;
  const { components, size } = medium.physics;
  const heap = heapDoubles();
  const local = linesOf(operator);
  const samples = channels[0].map(({ points }, sample) => ({
    share: points.length / element.pointCount,
    terms: strainTerms(operator, points),
    moduli: channels.map((byPoint) => byPoint[sample]),
  }));
  return (node, sample, strains, stresses) => {
    const { share, terms, moduli } = samples[sample];
    for (let row = 0; row < size; row++) local[row].fill(share * meanStrain[row]);
    for (const { row, from, weight } of terms)
      addMultiple(local[row], weight, fluctuation, node * components + from, components);
    for (let row = 0; row < size; row++) {
      addMultiple(strains[row], 1, local[row]);
      for (const { plane, tensor } of moduli) {
        for (let column = 0; column < size; column++) {
          if (tensor[row][column] !== 0)
            addProducts(stresses[row], tensor[row][column], heap, plane / 8 + node, local[column]);
        }
      }
    }
  };
}

/** Works on a line of elements at a time, since this runs at every move of a drag. */
export function localResponse(
  operator: BoxOperator,
  correctors: readonly Float64Array[],
  meanStrain: readonly number[],
): LocalResponse {
  const { box, channels } = operator;
  const heap = heapDoubles();
  const fluctuation = new Float64Array(correctors[0].length);
  correctors.forEach((corrector, j) => meanStrain[j] !== 0 && addMultiple(fluctuation, meanStrain[j], corrector));

  const [strain, stress] = [0, 1].map(() => meanStrain.map(() => new Float32Array(product(box.cells))));
  const [strainSums, stressSums] = [0, 1].map(() => linesOf(operator));
  const add = lineAdder(operator, fluctuation, meanStrain);
  const solid = channels[0][0].plane / 8;
  forEachLine(operator, (node, first) => {
    for (let sample = 0; sample < channels[0].length; sample++) add(node, sample, strainSums, stressSums);
    for (let row = 0; row < meanStrain.length; row++) {
      storeLine(strain[row], first, strainSums[row], heap, solid + node);
      storeLine(stress[row], first, stressSums[row], heap, solid + node);
    }
  });
  return { box, fluctuation, strain, stress };
}

/** For each unit strain, the mean over the box of its stress times a strain that is given by row at scattered points. */
export function meanWorks(
  operator: BoxOperator,
  correctors: readonly Float64Array[],
  strainAt: (y: Float64Array[]) => Float64Array[],
): number[] {
  const { box, medium } = operator;
  const { origin, size, cells } = box;
  const offsets = gaussRule(cubeOf(cells.length), medium.pointsPerElement === 1 ? 1 : 2).points;
  const adders = identity(correctors.length).map((unit, j) => lineAdder(operator, correctors[j], unit));
  const [strains, stresses] = [0, 1].map(() => linesOf(operator));
  const y = cells.map(() => new Float64Array(cells[0]));
  const works = filled(correctors.length, 0);
  forEachLine(operator, (node, first) => {
    const place = unflatten(first, cells);
    offsets.forEach((offset, sample) => {
      y.forEach((along, axis) => {
        for (let i = 0; i < along.length; i++)
          along[i] = origin[axis] + (((axis === 0 ? i : place[axis]) + offset[axis]) * size[axis]) / cells[axis];
      });
      const given = strainAt(y);
      adders.forEach((add, j) => {
        for (const line of stresses) line.fill(0);
        add(node, sample, strains, stresses);
        for (let row = 0; row < stresses.length; row++) works[j] += inner(stresses[row], given[row]);
      });
    });
  });
  return works.map((work) => work / product(cells));
}
