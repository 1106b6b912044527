// The fields of a part at one load step.
import { range } from "../../../base/arrays.ts";
import type { Part } from "../../../macro/solid/part.ts";
import type { Physics } from "../../../materials/laws.ts";
import type { Response, Variable } from "../../../micro/solid/model.ts";
import { stressFields } from "../../fields.ts";
import type { Field } from "../../result.ts";

/** The mean over each cell of entry `entry`, for data with `stride` numbers at each point. */
export function cellMeans({ table }: Part, data: Float64Array, stride: number, entry: number): Float32Array {
  return Float32Array.from(table.elements, ({ firstPoint, pointCount }) => {
    let [total, volume] = [0, 0];
    for (let point = firstPoint; point < firstPoint + pointCount; point++) {
      total += table.weights[point] * data[point * stride + entry];
      volume += table.weights[point];
    }
    return total / volume;
  });
}

function indicesOf({ labels }: Physics): number[][] {
  return labels.map((label) => Array.from(label, (digit) => Number(digit) - 1));
}

/** The Kirchhoff stress P Fᵀ in Voigt order, from P and H by rows. */
function kirchhoffStress(physics: Physics, P: Float64Array, H: Float64Array): Float64Array {
  const { dimension: d, size } = physics;
  const indices = indicesOf(physics);
  return new Float64Array((P.length / d ** 2) * size).map((_, at) => {
    const [i, j] = indices[at % size];
    const first = Math.floor(at / size) * d ** 2;
    let entry = P[first + i * d + j];
    for (let k = 0; k < d; k++) entry += P[first + i * d + k] * H[first + j * d + k];
    return entry;
  });
}

/** The symmetric part of H in Voigt order, with engineering shear. */
export function smallStrain(physics: Physics, H: Float64Array): Float64Array {
  const { dimension: d, size } = physics;
  const indices = indicesOf(physics);
  return new Float64Array((H.length / d ** 2) * size).map((_, at) => {
    const [i, j] = indices[at % size];
    const first = Math.floor(at / size) * d ** 2;
    return H[first + i * d + j] + (i === j ? 0 : H[first + j * d + i]);
  });
}

export function responseFields(
  part: Part,
  physics: Physics,
  variables: readonly Variable[],
  strain: Float64Array,
  response: Response,
): Field[] {
  const finite = part.table.rows !== physics.size;
  const stress = finite ? kirchhoffStress(physics, response.stress, strain) : response.stress;
  const rows = range(physics.size).map((row) => cellMeans(part, stress, physics.size, row));
  const stresses = stressFields(physics, [], rows);
  const own = variables.map(({ id, label }, k): Field => {
    return { id, label, on: "cells", values: cellMeans(part, response.variables, variables.length, k) };
  });
  return [
    ...own.filter((_, k) => !variables[k].minor),
    ...stresses.map((field) =>
      finite ? { ...field, label: field.label.replace("Stress σ", "Kirchhoff stress τ") } : field,
    ),
    ...own.filter((_, k) => variables[k].minor),
  ];
}
