import { product } from "../../base/arrays.ts";
import { heapDoubles } from "../../kernels/heap.ts";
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

/** Works on a line of elements at a time, since this runs at every move of a drag. */
export function localResponse(
  operator: BoxOperator,
  correctors: readonly Float64Array[],
  meanStrain: readonly number[],
): LocalResponse {
  const { box, element, channels, medium } = operator;
  const { components, size } = medium.physics;
  const heap = heapDoubles();
  const fluctuation = new Float64Array(correctors[0].length);
  correctors.forEach((corrector, j) => meanStrain[j] !== 0 && addMultiple(fluctuation, meanStrain[j], corrector));

  const [strain, stress] = [0, 1].map(() => meanStrain.map(() => new Float32Array(product(box.cells))));
  const [local, strainSums, stressSums] = [0, 1, 2].map(() => meanStrain.map(() => new Float64Array(box.cells[0])));
  const samples = channels[0].map(({ points }, sample) => ({
    share: points.length / element.pointCount,
    terms: strainTerms(operator, points),
    moduli: channels.map((byPoint) => byPoint[sample]),
  }));
  const solid = channels[0][0].plane / 8;
  forEachLine(operator, (node, first) => {
    for (const { share, terms, moduli } of samples) {
      for (let row = 0; row < size; row++) local[row].fill(share * meanStrain[row]);
      for (const { row, from, weight } of terms)
        addMultiple(local[row], weight, fluctuation, node * components + from, components);
      for (let row = 0; row < size; row++) {
        addMultiple(strainSums[row], 1, local[row]);
        for (const { plane, tensor } of moduli) {
          for (let column = 0; column < size; column++) {
            if (tensor[row][column] !== 0)
              addProducts(stressSums[row], tensor[row][column], heap, plane / 8 + node, local[column]);
          }
        }
      }
    }
    for (let row = 0; row < size; row++) {
      storeLine(strain[row], first, strainSums[row], heap, solid + node);
      storeLine(stress[row], first, stressSums[row], heap, solid + node);
    }
  });
  return { box, fluctuation, strain, stress };
}
