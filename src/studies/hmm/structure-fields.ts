import { range } from "../../base/arrays.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { Physics } from "../../materials/laws.ts";
import type { MaterialPoints, SteadySolution } from "../../macro/continuous/steady.ts";
import { magnitude, splitComponents, stressFields, subscript } from "../fields.ts";
import type { Field, StructureFields } from "../result.ts";

/** The mean over each cell's points of entry `entry`, for data with `stride` numbers per point. */
function cellMeans({ cellStart }: MaterialPoints, data: Float64Array, stride: number, entry: number): Float32Array {
  return new Float32Array(cellStart.length - 1).map((_, cell) => {
    let total = 0;
    for (let point = cellStart[cell]; point < cellStart[cell + 1]; point++) total += data[point * stride + entry];
    return total / (cellStart[cell + 1] - cellStart[cell]);
  });
}

export function structureFields(
  mesh: Mesh,
  physics: Physics,
  points: MaterialPoints,
  solved: Uint8Array,
  tensors: Float64Array,
  { u, strain, stress }: SteadySolution,
): StructureFields {
  const { kind, size, components, labels } = physics;
  const parts = splitComponents(u, components);
  const rows = (data: Float64Array): Float32Array[] => range(size).map((row) => cellMeans(points, data, size, row));
  const elastic = kind === "elasticity";
  const solution: Field[] = elastic
    ? [
        { id: "solution", label: "Displacement |u|", on: "nodes", values: magnitude(parts) },
        ...parts.map((values, c): Field => {
          return {
            id: `u${c + 1}`,
            label: `Displacement u${subscript(`${c + 1}`)}`,
            on: "nodes",
            values,
            signed: true,
          };
        }),
      ]
    : [{ id: "solution", label: "Temperature u", on: "nodes", values: parts[0] }];
  const moduli = labels.map((label, row): Field => ({
    id: `tensor${label}`,
    label: `Window's ${elastic ? "C" : "k"}${subscript(label + label)}`,
    on: "cells",
    values: cellMeans(points, tensors, size * size, row * (size + 1)),
  }));
  return {
    mesh,
    fields: [...solution, ...stressFields(physics, rows(strain), rows(stress)), ...moduli],
    displacement: elastic ? u : undefined,
    windows: { coordinates: points.coordinates, cellStart: points.cellStart, solved, strain },
  };
}
