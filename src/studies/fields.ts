import { stridesOf } from "../base/arrays.ts";
import { subscript } from "../base/text.ts";
import { type Kinematics, linearFieldOf } from "../fem/kinematics.ts";
import { type Matrix, weightedSum } from "../linalg/dense.ts";
import type { Physics } from "../materials/laws.ts";
import type { LocalResponse } from "../micro/box/local-response.ts";
import type { Box } from "../micro/medium/medium.ts";
import { meshResponse, type OpenMesh } from "../micro/mesh/mesh-response.ts";
import { linearField } from "../micro/mesh/solve-mesh.ts";
import type { BoxFields, Field } from "./result.ts";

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

/** In 2D, σ₃₃ counts as zero unless it follows the tensor's rows. */
function vonMises({ dimension, size }: Kinematics, stress: readonly Float32Array[]): Float32Array {
  const equivalent = new Float32Array(stress[0].length);
  for (let i = 0; i < equivalent.length; i++) {
    const first = stress[0][i];
    const second = dimension > 1 ? stress[1][i] : 0;
    const third = dimension > 2 ? stress[2][i] : stress.length > size ? stress[size][i] : 0;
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

/** What `vonMises` or the flux's magnitude is called, for stresses of so many rows. */
function intensityLabel({ kind, dimension, plane, size }: Physics, rows: number): string {
  if (kind === "conduction") return "Flux |q|";
  return dimension === 2 && plane === "strain" && rows === size ? "von Mises, in-plane" : "von Mises stress";
}

function rowField(id: string, symbol: string, label: string, values: Float32Array): Field {
  return { id: id + label, label: symbol + subscript(label), on: "cells", values, signed: true };
}

/** The flux or stress fields of a solution, from the rows of its strain and stress per cell; σ₃₃ may follow them. */
export function stressFields(physics: Physics, strain: Float32Array[], stress: Float32Array[]): Field[] {
  const { kind, labels } = physics;
  const rows = (id: string, symbol: string, values: Float32Array[]): Field[] =>
    values.map((own, row) => rowField(id, symbol, labels[row] ?? "33", own));
  const label = intensityLabel(physics, stress.length);
  if (kind === "conduction") {
    return [
      { id: "intensity", label, on: "cells", values: magnitude(stress) },
      ...rows("flux", "Flux q", stress.map(negated)),
      { id: "gradient", label: "Gradient |∇u|", on: "cells", values: magnitude(strain) },
    ];
  }
  return [
    { id: "intensity", label, on: "cells", values: vonMises(physics, stress) },
    ...rows("stress", "Stress σ", stress),
  ];
}

/** What is known of a window of a structure besides its mean strain. */
export interface Surroundings {
  epsilon: number;
  /** The macro solution at the window's centre, and the part of its gradient that is no strain. */
  macro?: { value: number[]; rotation: Matrix };
  /** σ₃₃ beside these stresses, which lie on the pixels of a box or else on the window's own mesh. */
  across?(stress: Float32Array[], box?: Box): Float32Array;
}

/**
 * u = uᴴ(x_l) + ∇uᴴ (x − x_l) + ε χ, in the units of the structure. Eidel and Fischer (2018, Eq. 43) add uᴴ(x_l) to a
 * micro solution that already holds it; here it counts once.
 */
function microSolution(physics: Physics, { epsilon, macro }: Surroundings, total: Float64Array): Field[] {
  const { kind, components } = physics;
  const u = total.map((value, at) => epsilon * value + (macro?.value[at % components] ?? 0));
  const parts = splitComponents(u, components);
  const from = macro ? "" : ", from the centre";
  if (kind === "conduction") return [{ id: "u", label: `Solution u${from}`, on: "nodes", values: parts[0] }];
  return parts.map((values, c) => ({
    id: `u${c + 1}`,
    label: `Displacement u${subscript(`${c + 1}`)}${from}`,
    on: "nodes",
    values,
    signed: true,
  }));
}

/** `totalWith` gives the linear field of a gradient plus the fluctuation. */
function cellFields(
  physics: Physics,
  { strain, stress, fluctuation, box }: Omit<LocalResponse, "box"> & { box?: Box },
  meanStrain: readonly number[],
  totalWith: (gradient: Matrix) => Float64Array,
  round: Surroundings | undefined,
): Pick<BoxFields, "fields" | "displacement"> {
  const { kind, labels, dimension, components } = physics;
  const gradient = linearFieldOf(physics, meanStrain);
  const total = totalWith(gradient);
  const fields = stressFields(physics, strain, round?.across ? [...stress, round.across(stress, box)] : stress);
  const parts = splitComponents(fluctuation, components);
  if (kind === "conduction") {
    fields.push(
      { id: "corrector", label: "Corrector χ", on: "nodes", values: parts[0], signed: true },
      { id: "solution", label: "Local solution ∇u·y + χ", on: "nodes", values: new Float32Array(total), signed: true },
      ...(round?.macro ? microSolution(physics, round, total) : []),
    );
    return { fields };
  }
  if (round) {
    const turned = round.macro ? totalWith(weightedSum([gradient, round.macro.rotation], [1, 1])) : total;
    fields.push(
      ...strain.map((values, row) => rowField("strain", row < dimension ? "Strain ε" : "Shear γ", labels[row], values)),
      ...microSolution(physics, round, turned),
    );
  }
  fields.push({ id: "corrector", label: "Corrector |χ|", on: "nodes", values: magnitude(parts) });
  return { fields, displacement: total };
}

/** The linear field is measured from the box's centre. */
function totalInBox({ box, fluctuation }: LocalResponse, gradient: Matrix): Float64Array {
  const components = gradient.length;
  const nodes = box.cells.map((count) => count + 1);
  const strides = stridesOf(nodes);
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
  return total;
}

/** The fields in a box. */
export function boxFields(
  physics: Physics,
  response: LocalResponse,
  meanStrain: readonly number[],
  round?: Surroundings,
): BoxFields {
  const totalWith = (gradient: Matrix): Float64Array => totalInBox(response, gradient);
  return { box: response.box, ...cellFields(physics, response, meanStrain, totalWith, round) };
}

/** The fields of a cell that was solved on a mesh. */
export function meshFields(open: OpenMesh, meanStrain: readonly number[], round?: Surroundings): BoxFields {
  const physics = open.problem.kinematics;
  const { mesh, period } = open.problem.cell;
  const { own, sampled } = meshResponse(open, meanStrain);
  if (!own) return boxFields(physics, sampled, meanStrain, round);
  const fromCentre = mesh.coordinates.map((x, at) => x - period[at % period.length] / 2);
  const totalWith = (gradient: Matrix): Float64Array =>
    linearField(physics, gradient, fromCentre).map((value, at) => value + own.fluctuation[at]);
  return {
    ...boxFields(physics, sampled, meanStrain, round),
    meshed: {
      mesh: { ...mesh, regions: mesh.regions.map((region) => open.problem.phaseOf[region]) },
      ...cellFields(physics, own, meanStrain, totalWith, round),
    },
  };
}
