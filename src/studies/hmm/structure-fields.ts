import { range } from "../../base/arrays.ts";
import type { Physics } from "../../materials/laws.ts";
import type { MaterialPoints } from "../../macro/continuous/steady.ts";
import { magnitude, splitComponents, stressFields, subscript } from "../fields.ts";
import type { Field, StructureFields } from "../result.ts";
import type { Comparisons } from "./comparisons.ts";
import type { MacroSolution } from "./macro-run.ts";

/** The mean over each cell's points of entry `entry`, for data with `stride` numbers per point. */
function cellMeans({ cellStart }: MaterialPoints, data: Float64Array, stride: number, entry: number): Float32Array {
  return new Float32Array(cellStart.length - 1).map((_, cell) => {
    let total = 0;
    for (let point = cellStart[cell]; point < cellStart[cell + 1]; point++) total += data[point * stride + entry];
    return total / (cellStart[cell + 1] - cellStart[cell]);
  });
}

/** The temperature, or the displacement's length and components; in time, with their frames. */
function solutionFields(
  { kind, components }: Physics,
  { u, film }: Pick<MacroSolution, "u" | "film">,
  wave: boolean,
): Field[] {
  const field = (id: string, label: string, pick: (parts: Float32Array[]) => Float32Array, signed: boolean): Field => {
    const [values, ...frames] = [u, ...(film?.frames ?? [])].map((own) => pick(splitComponents(own, components)));
    return { id, label, on: "nodes", values, signed, frames: film && frames };
  };
  if (kind === "conduction") return [field("solution", wave ? "Wave u" : "Temperature u", ([only]) => only, wave)];
  return [
    field("solution", "Displacement |u|", magnitude, false),
    ...range(components).map((c) =>
      field(`u${c + 1}`, `Displacement u${subscript(`${c + 1}`)}`, (parts) => parts[c], true),
    ),
  ];
}

export function structureFields(
  physics: Physics,
  solved: Uint8Array,
  solution: MacroSolution,
  comparisons?: Comparisons,
): StructureFields {
  const { kind, size, labels } = physics;
  const { run, tensors, u, strain, stress, film } = solution;
  const { points, space, wave } = run;
  const rows = (data: Float64Array): Float32Array[] => range(size).map((row) => cellMeans(points, data, size, row));
  const elastic = kind === "elasticity";
  const stresses = stressFields(physics, rows(strain), rows(stress)).map((field) =>
    film ? { ...field, label: `${field.label}, at the end` } : field,
  );
  const { homogenized, resolved } = comparisons ?? {};
  const gaps = homogenized && solutionFields(physics, { u: u.map((value, i) => value - homogenized.u[i]) }, true);
  const other = resolved ?? homogenized;
  const moduli = labels.map((label, row): Field => ({
    id: `tensor${label}`,
    label: `Window's ${elastic ? "C" : "k"}${subscript(label + label)}`,
    on: "cells",
    values: cellMeans(points, tensors, size * size, row * (size + 1)),
  }));
  return {
    mesh: space.mesh,
    fields: [
      ...solutionFields(physics, solution, wave),
      ...stresses,
      ...moduli,
      ...(space.mesh.regions?.some(Boolean)
        ? [
            {
              id: "region",
              label: "Region number",
              on: "cells" as const,
              values: Float32Array.from(space.mesh.regions),
            },
          ]
        : []),
      ...(gaps ? [{ ...gaps[0], id: "gap", label: `Distance from homogenized${film ? ", at the end" : ""}` }] : []),
    ],
    companion: other && {
      mesh: other.run.space.mesh,
      field: { ...solutionFields(physics, other, wave)[0], label: resolved ? "Resolved" : "Homogenized" },
    },
    displacement: elastic && !film ? u : undefined,
    windows: { coordinates: points.coordinates, cellStart: points.cellStart, solved, strain },
  };
}
