import { product } from "../../base/arrays.ts";
import { strainAt } from "../../fem/kinematics.ts";
import { heapDoubles } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import type { Box } from "../medium/medium.ts";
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

export function localResponse(
  operator: BoxOperator,
  correctors: readonly Float64Array[],
  meanStrain: readonly number[],
): LocalResponse {
  const { box, element, cornerShifts, channels, medium } = operator;
  const { physics, pointsPerElement } = medium;
  const { components, size } = physics;
  const heap = heapDoubles();
  const fluctuation = new Float64Array(correctors[0].length);
  correctors.forEach((corrector, j) => {
    for (let i = 0; i < fluctuation.length; i++) fluctuation[i] += meanStrain[j] * corrector[i];
  });

  const strain = meanStrain.map(() => new Float32Array(product(box.cells)));
  const stress = meanStrain.map(() => new Float32Array(product(box.cells)));
  const unknowns = new Float64Array(cornerShifts.length * components);
  const local = new Float64Array(size);
  operator.forEachElement((node, index) => {
    if (heap[channels[0][0].plane / 8 + node] === 0) {
      for (let row = 0; row < size; row++) strain[row][index] = stress[row][index] = NaN;
      return;
    }
    for (let corner = 0, at = 0; corner < cornerShifts.length; corner++) {
      for (let c = 0; c < components; c++) unknowns[at++] = fluctuation[(node + cornerShifts[corner]) * components + c];
    }
    for (let q = 0; q < element.pointCount; q++) {
      strainAt(local, physics, element, q, unknowns);
      for (let row = 0; row < size; row++) {
        local[row] = (local[row] + meanStrain[row]) / element.pointCount;
        strain[row][index] += local[row];
      }
      for (const byPoint of channels) {
        const { plane, tensor } = byPoint[q % pointsPerElement];
        for (let row = 0; row < size; row++) stress[row][index] += heap[plane / 8 + node] * inner(tensor[row], local);
      }
    }
  });
  return { box, fluctuation, strain, stress };
}
