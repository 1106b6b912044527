import { stridesOf } from "../base/arrays.ts";
import { type Kinematics, linearFieldOf } from "../fem/kinematics.ts";
import type { Physics } from "../materials/laws.ts";
import type { LocalResponse } from "../micro/box/local-response.ts";
import { meshResponse, type OpenMesh } from "../micro/mesh/mesh-response.ts";
import { linearField } from "../micro/mesh/solve-mesh.ts";
import type { BoxFields, Field } from "./result.ts";

const SUBSCRIPTS = "₀₁₂₃";

export function subscript(label: string): string {
  return label.replace(/\d/g, (digit) => SUBSCRIPTS[Number(digit)]);
}

export function magnitude(parts: readonly Float32Array[]): Float32Array {
  const lengths = new Float32Array(parts[0].length);
  for (let i = 0; i < lengths.length; i++) {
    let squared = 0;
    for (let k = 0; k < parts.length; k++) squared += parts[k][i] * parts[k][i];
    lengths[i] = Math.sqrt(squared);
  }
  return lengths;
}

/** One array per component, from one that runs by entry and then component. */
export function splitComponents(values: Float64Array | Float32Array, components: number): Float32Array[] {
  return Array.from({ length: components }, (_, component) => {
    const part = new Float32Array(values.length / components);
    for (let i = 0; i < part.length; i++) part[i] = values[i * components + component];
    return part;
  });
}

/** From the stresses that the tensor covers: in 2D, σ₃₃ is left out. */
function vonMises({ dimension, size }: Kinematics, stress: readonly Float32Array[]): Float32Array {
  const equivalent = new Float32Array(stress[0].length);
  for (let i = 0; i < equivalent.length; i++) {
    const first = stress[0][i];
    const second = dimension > 1 ? stress[1][i] : 0;
    const third = dimension > 2 ? stress[2][i] : 0;
    let squared = ((first - second) ** 2 + (second - third) ** 2 + (third - first) ** 2) / 2;
    for (let row = dimension; row < size; row++) squared += 3 * stress[row][i] ** 2;
    equivalent[i] = Math.sqrt(squared);
  }
  return equivalent;
}

function negated(values: Float32Array): Float32Array {
  const opposite = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) opposite[i] = -values[i];
  return opposite;
}

/** The flux or stress fields of a solution, from the rows of its strain and stress per cell. */
export function stressFields(physics: Physics, strain: Float32Array[], stress: Float32Array[]): Field[] {
  const { kind, labels, dimension } = physics;
  const rows = (id: string, symbol: string, values: Float32Array[]): Field[] =>
    labels.map((label, row) => ({
      id: id + label,
      label: symbol + subscript(label),
      on: "cells",
      values: values[row],
      signed: true,
    }));
  if (kind === "conduction") {
    const flux = stress.map(negated);
    return [
      { id: "intensity", label: "Flux |q|", on: "cells", values: magnitude(stress) },
      ...rows("flux", "Flux q", flux),
      { id: "gradient", label: "Gradient |∇u|", on: "cells", values: magnitude(strain) },
    ];
  }
  const label = dimension === 2 && physics.plane === "strain" ? "von Mises, in-plane" : "von Mises stress";
  return [
    { id: "intensity", label, on: "cells", values: vonMises(physics, stress) },
    ...rows("stress", "Stress σ", stress),
  ];
}

/** `total` is the linear field plus the fluctuation. */
function cellFields(
  physics: Physics,
  { strain, stress, fluctuation }: Omit<LocalResponse, "box">,
  total: Float64Array,
): Pick<BoxFields, "fields" | "displacement"> {
  const fields = stressFields(physics, strain, stress);
  const parts = splitComponents(fluctuation, physics.components);
  if (physics.kind === "elasticity") {
    fields.push({ id: "corrector", label: "Corrector |χ|", on: "nodes", values: magnitude(parts) });
    return { fields, displacement: total };
  }
  fields.push(
    { id: "corrector", label: "Corrector χ", on: "nodes", values: parts[0], signed: true },
    { id: "solution", label: "Local solution ∇u·y + χ", on: "nodes", values: new Float32Array(total), signed: true },
  );
  return { fields };
}

/** The fields in a box; the linear part of the solution is measured from its centre. */
export function boxFields(physics: Physics, response: LocalResponse, meanStrain: readonly number[]): BoxFields {
  const { components } = physics;
  const { box, fluctuation } = response;
  const nodes = box.cells.map((count) => count + 1);
  const strides = stridesOf(nodes);
  const gradient = linearFieldOf(physics, meanStrain);
  const total = fluctuation.slice();
  nodes.forEach((count, axis) => {
    // The nodes come in runs that share their place along this axis.
    const run = strides[axis] * components;
    for (let c = 0; c < components; c++) {
      const slope = gradient[c][axis];
      for (let first = 0, index = 0; slope !== 0 && first < total.length; first += run) {
        const rise = slope * ((index / box.cells[axis] - 0.5) * box.size[axis]);
        for (let at = first + c; at < first + run; at += components) total[at] += rise;
        if (++index === count) index = 0;
      }
    }
  });
  return { box, ...cellFields(physics, response, total) };
}

/** The fields of a cell that was solved on a mesh. */
export function meshFields(open: OpenMesh, meanStrain: readonly number[]): BoxFields {
  const physics = open.problem.kinematics;
  const { mesh, period } = open.problem.cell;
  const { own, sampled } = meshResponse(open, meanStrain);
  if (!own) return boxFields(physics, sampled, meanStrain);
  const fromCentre = mesh.coordinates.map((x, at) => x - period[at % period.length] / 2);
  const total = linearField(physics, linearFieldOf(physics, meanStrain), fromCentre).map(
    (value, at) => value + own.fluctuation[at],
  );
  return {
    ...boxFields(physics, sampled, meanStrain),
    meshed: {
      mesh: { ...mesh, regions: mesh.regions.map((region) => open.problem.phaseOf[region]) },
      ...cellFields(physics, own, total),
    },
  };
}
