// The fields of a nonconforming window. Each is given by element, since the vertices' coefficients are no values.
import { isWhole, range } from "../../../base/arrays.ts";
import { withArena } from "../../../kernels/heap.ts";
import { type Correctors, fluctuationAt } from "../../../micro/box/correctors.ts";
import { BoxOperator } from "../../../micro/box/operator.ts";
import type { OpenBox } from "../../../micro/model.ts";
import { NonconformingGrid } from "../../../micro/nonconforming/grid.ts";
import { solveWindow } from "../../../micro/nonconforming/solve.ts";
import { stressFields, type Surroundings } from "../../fields.ts";
import type { BoxFields, Field } from "../../result.ts";

const LAYER_TOLERANCE = 1e-10;

/** The correctors where no boundary is near, on about the window's mesh; none if the window is that cell, or if none is. */
function ofPeriodicCell({ operator: { medium, slow }, plan }: OpenBox): Correctors | undefined {
  if ((plan.kind === "periodic" && isWhole(plan.R)) || !medium.dependence.every(({ repeats }) => repeats))
    return undefined;
  return withArena((arena) => {
    const cell = new BoxOperator(arena, medium, medium.period, medium.resolution);
    cell.assemble([0, 0], { at: slow.at, slope: 0 });
    const fields = solveWindow(cell, "periodic", "cg", LAYER_TOLERANCE).correctors();
    return { box: cell.box, fields, nonconforming: true };
  });
}

export function windowView(open: OpenBox, strain: readonly number[], round?: Surroundings): BoxFields {
  const { box, medium } = open.operator;
  const grid = new NonconformingGrid(open.operator);
  const { nx, ny, hx, hy } = grid;
  const [first, second] = open.solution.correctors();
  const psi = first.map((value, vertex) => strain[0] * value + strain[1] * second[vertex]);

  /** `value` is given the element's number, and the offset of its centre from the window's corner. */
  const inSolid = (value: (element: number, dx: number, dy: number) => number): Float32Array =>
    new Float32Array(nx * ny).map((_, e) =>
      grid.tensors[0][e] === 0 ? NaN : value(e, ((e % nx) + 0.5) * hx, (Math.floor(e / nx) + 0.5) * hy),
    );
  const corrector = (element: number): number => {
    const low = element + Math.floor(element / nx);
    return (psi[low] + psi[low + 1] + psi[low + nx + 1] + psi[low + nx + 2]) / 4;
  };
  const total = (element: number, dx: number, dy: number): number =>
    corrector(element) + strain[0] * (dx - box.size[0] / 2) + strain[1] * (dy - box.size[1] / 2);
  const field = (id: string, label: string, value: Parameters<typeof inSolid>[0], signed = true): Field => ({
    id,
    label,
    on: "cells",
    values: inSolid(value),
    signed,
  });

  const { gradient, flux } = grid.response(psi, strain);
  const [gradients, fluxes] = [gradient, flux].map((rows) => range(2).map((row) => inSolid((e) => rows[row][e])));
  const fields = [
    ...stressFields(medium.physics, gradients, fluxes),
    field("corrector", "Corrector χ", corrector),
    field("solution", "Local solution ∇u·y + χ", total),
  ];
  if (round?.macro) {
    const { epsilon, macro } = round;
    fields.push(field("u", "Solution u", (...place) => macro.value[0] + epsilon * total(...place), false));
  }
  const cell = ofPeriodicCell(open);
  if (cell) {
    const gap = (element: number, dx: number, dy: number): number =>
      corrector(element) - fluctuationAt(cell, strain, [box.origin[0] + dx, box.origin[1] + dy]).value[0];
    fields.unshift(field("layer", "Boundary layer of χ", gap));
  }
  return { box, fields, coefficients: Float32Array.from(psi) };
}
