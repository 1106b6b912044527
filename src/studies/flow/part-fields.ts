// The picture of the Darcy flow through a part.
import { meshBounds } from "../../geometry/mesh.ts";
import { rasterOfFields, streamlinesOf } from "../../geometry/streamlines.ts";
import type { DarcySolution } from "../../macro/darcy/problem.ts";
import { meansInCells, velocityAtNodes, velocityInCells } from "../../macro/darcy/velocity.ts";
import { magnitude } from "../fields.ts";
import type { DetailedField } from "../hmm/structure-fields.ts";
import type { StructureFields } from "../result.ts";

const PIXELS = 300;
/** Below this share of a ∇p, a velocity is what rounding leaves of f − ∇p. */
const AT_REST = 1e-9;

const greatest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** `squares` are those of the error indicators, if there are any. */
export function partFields(solution: DarcySolution, squares?: Float64Array): StructureFields {
  const { problem, pressure, velocity, tensors, gradient, drive } = solution;
  const { mesh } = problem.space;
  const { coordinates, cellStart, count } = problem.points;
  const means = [0, 1].map((axis) => meansInCells(problem, velocity, 2, axis));
  const within = mesh.degree ? velocityInCells(solution) : undefined;
  const fields: DetailedField[] = [
    { id: "solution", label: "Pressure p", on: "nodes", values: Float32Array.from(pressure) },
    { id: "intensity", label: "Speed |v|", on: "cells", values: magnitude(means), within: within && magnitude(within) },
    ...["₁", "₂"].map((index, axis): DetailedField => ({
      id: `velocity${axis + 1}`,
      label: `Velocity v${index}`,
      on: "cells",
      values: means[axis],
      within: within?.[axis],
      signed: true,
    })),
    ...Object.entries({ "₁₁": 0, "₂₂": 3, "₁₂": 1 }).map(([indices, entry]): DetailedField => ({
      id: `permeability${1 + (entry >> 1)}${1 + (entry & 1)}`,
      label: `Permeability k${indices}`,
      on: "cells",
      values: meansInCells(problem, tensors, 4, entry),
      signed: entry === 1,
    })),
  ];
  if (squares)
    fields.push({
      id: "indicator",
      label: "Error indicator η",
      on: "cells",
      values: Float32Array.from(squares, Math.sqrt),
    });
  const raster = rasterOfFields(mesh, velocityAtNodes(solution), meshBounds(mesh), PIXELS);
  return {
    mesh,
    fields,
    streamlines: streamlinesOf(raster, AT_REST * greatest(tensors) * greatest(gradient)),
    windows: { coordinates, cellStart, solved: new Uint8Array(count).fill(1), strain: drive },
  };
}
