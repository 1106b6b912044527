// The picture of the flow through one cell.
import { countOf, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { rasterOfFields, streamlinesOf } from "../../geometry/streamlines.ts";
import type { CellFlow } from "../../micro/pores/stokes-solver.ts";
import { LOCAL } from "../../micro/pores/taylor-hood.ts";
import { magnitude } from "../fields.ts";
import type { BoxFields, Field } from "../result.ts";

const PIXELS = 256;

function fieldsOf([u1, u2, pressure]: Float32Array[], on: Field["on"]): Field[] {
  return [
    { id: "intensity", label: "Speed |u|", on, values: magnitude([u1, u2]) },
    { id: "pressure", label: "Pressure p", on, values: pressure, signed: true },
    { id: "velocity1", label: "Velocity u₁", on, values: u1, signed: true },
    { id: "velocity2", label: "Velocity u₂", on, values: u2, signed: true },
  ];
}

/** Under this force. The fluid in a sealed pocket is at rest, and its pressure is shown as 0. */
export function flowFields({ space, solutions, tensor }: CellFlow, force: readonly number[]): BoxFields {
  const { mesh, period } = space.cell;
  const { open } = space.topology;
  const pushes = open.some(([x, y]) => Math.abs(x * force[0] + y * force[1]) > 1e-9 * Math.hypot(...force));
  const nodal = [0, 1, 2].map(() => new Float32Array(nodeCountOf(mesh)));
  for (let triangle = 0; triangle < countOf(mesh.cells); triangle++) {
    const valueOf = (local: number): number => {
      const unknown = space.unknowns[LOCAL * triangle + local];
      return unknown < 0 ? 0 : force[0] * solutions[0][unknown] + force[1] * solutions[1][unknown];
    };
    nodesOf(mesh.cells, triangle).forEach((node, a) => {
      for (let axis = 0; pushes && axis < 2; axis++) nodal[axis][node] = valueOf(6 * axis + a);
      nodal[2][node] = a < 3 ? valueOf(12 + a) : (valueOf(9 + a) + valueOf(12 + ((a + 1) % 3))) / 2;
    });
  }
  const raster = rasterOfFields(mesh, nodal, { min: [0, 0], max: [...period] }, PIXELS);
  return {
    box: { origin: [0, 0], size: period, cells: raster.shape },
    fields: fieldsOf(raster.fields, "cells"),
    meshed: { mesh, fields: fieldsOf(nodal, "nodes") },
    streamlines: streamlinesOf(raster, 1e-9 * (tensor[0] + tensor[2]) * Math.hypot(...force)),
  };
}
