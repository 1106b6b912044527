import { range } from "../../base/arrays.ts";
import { subscript } from "../../base/text.ts";
import { withinCells } from "../../fem/projection.ts";
import { stiffnessRule } from "../../fem/quadrature.ts";
import type { Physics } from "../../materials/laws.ts";
import { magnitude, splitComponents, stressFields } from "../fields.ts";
import type { Field, StructureFields } from "../result.ts";
import type { Comparisons } from "./comparisons.ts";
import type { Film } from "./film.ts";
import type { MacroRun, MacroSolution } from "./macro-run.ts";

/** In cells of high degree, a field on cells also has `within`: each cell's own values, in the order of `cells.nodes`. */
export type DetailedField = Field & { within?: Float32Array };

/** Its `field` is the solution itself, and `fields` are those others that both solutions have. */
export type Companion = NonNullable<StructureFields["companion"]> & {
  fields?: DetailedField[];
  displacement?: Float64Array;
};

/** Takes the mean over each cell of entry `entry`, for data with `stride` numbers per material point. */
function averagerOf({ points, space }: MacroRun): (data: Float64Array, stride: number, entry: number) => Float32Array {
  const { cellStart } = points;
  const weights = new Float64Array(points.count).fill(1);
  if (space.mesh.degree && space.mesh.dimension > 1)
    space.forEachCell(stiffnessRule, ({ values, firstPoint }) => weights.set(values.dOmega, firstPoint));
  return (data, stride, entry) =>
    new Float32Array(cellStart.length - 1).map((_, cell) => {
      let [total, weight] = [0, 0];
      for (let point = cellStart[cell]; point < cellStart[cell + 1]; point++) {
        total += weights[point] * data[point * stride + entry];
        weight += weights[point];
      }
      return total / weight;
    });
}

/** The flux or stress, and the strain energy density ½ σ:ε. */
function responseFields(physics: Physics, { run, strain, stress, film }: MacroSolution): DetailedField[] {
  const { size, kind } = physics;
  const { mesh } = run.space;
  const density = new Float64Array(run.points.count);
  stress.forEach((value, at) => (density[Math.floor(at / size)] += (value * strain[at]) / 2));
  const fieldsBy = (take: ReturnType<typeof averagerOf>): Field[] => {
    const [strains, stresses] = [strain, stress].map((data) => range(size).map((row) => take(data, size, row)));
    const fields = stressFields(physics, strains, stresses);
    if (kind === "conduction") return fields;
    const values = take(density, 1, 0).map((value) => Math.max(0, value));
    return [...fields, { id: "energy", label: "Strain energy density", on: "cells", values }];
  };
  const details = mesh.degree ? fieldsBy((...data) => withinCells(mesh, ...data)) : undefined;
  return fieldsBy(averagerOf(run)).map((field, at) => ({
    ...field,
    ...(film && { label: `${field.label}, at the end` }),
    ...(details && { within: details[at].values }),
  }));
}

/** The temperature, or the displacement's length and components; in time, with their frames. */
function solutionFields(
  { kind, components }: Physics,
  { u, film, unstable }: Pick<MacroSolution, "u" | "film" | "unstable">,
  wave: boolean,
): Field[] {
  const field = (id: string, label: string, pick: (parts: Float32Array[]) => Float32Array, signed: boolean): Field => {
    const [values, ...frames] = [u, ...(film?.frames ?? [])].map((own) => pick(splitComponents(own, components)));
    return { id, label: unstable ? `${label}, polluted` : label, on: "nodes", values, signed, frames: film && frames };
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
  const { run, tensors, u, strain, film } = solution;
  const { points, space, wave } = run;
  const cellMeans = averagerOf(run);
  const elastic = kind === "elasticity";
  const { homogenized, resolved } = comparisons ?? {};
  const gaps = homogenized && solutionFields(physics, { u: u.map((value, i) => value - homogenized.u[i]) }, true);
  const other = resolved ?? homogenized;
  const companion: Companion | undefined = other && {
    mesh: other.run.space.mesh,
    field: { ...solutionFields(physics, other, wave)[0], label: resolved ? "Resolved" : "Homogenized" },
    fields: film ? [] : [...solutionFields(physics, other, wave).slice(1), ...responseFields(physics, other)],
    displacement: elastic && !film ? other.u : undefined,
  };
  const moduli = labels.map((label, row): Field => ({
    id: `tensor${label}`,
    label: `Window's ${elastic ? "C" : "k"}${subscript(label + label)}`,
    on: "cells",
    values: cellMeans(tensors, size * size, row * (size + 1)),
  }));
  return {
    mesh: space.mesh,
    fields: [
      ...solutionFields(physics, solution, wave),
      ...responseFields(physics, solution),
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
    companion,
    displacement: elastic && !film ? u : undefined,
    windows: { coordinates: points.coordinates, cellStart: points.cellStart, solved, strain },
  };
}

/** Gives the fields of the windows' tensors their frames, so that they follow the time slider. */
export function withModuliFrames(structure: StructureFields, labels: readonly string[], film?: Film): StructureFields {
  const moduli = film?.moduli;
  if (!moduli) return structure;
  const fields = structure.fields.map((field) => {
    const row = labels.findIndex((label) => field.id === `tensor${label}`);
    return row < 0 ? field : { ...field, frames: moduli.map((frame) => frame[row]) };
  });
  return { ...structure, fields };
}
