import { filled, product } from "../../base/arrays.ts";
import { scanMesh } from "../../geometry/scan.ts";
import type { Space } from "../../fem/space.ts";
import type { Correctors } from "../box/correctors.ts";
import { degreeOf } from "../medium/medium.ts";
import type { CellFamily, ReferenceCell } from "./cell-family.ts";

/** The functions of a basis at the nodes of a grid over the cell. */
export interface SampledBasis extends Correctors {
  /** 1 at the nodes that lie in the solid. */
  solid: Uint8Array;
}

/** Points along the longest side of the grid for a cell with a mesh of its own, by dimension. */
const OWN_MESH_SIDE = [1024, 160, 32];

/** Shifts each field so that its mean over the solid is zero. */
function removeMeans(space: Space, { rule }: ReferenceCell, fields: Float64Array[]): void {
  const { components: m } = space.kinematics;
  const weights = new Float64Array(space.size);
  let volume = 0;
  space.forEachCell(rule, ({ unknowns, values: { N, dOmega, nodeCount } }) => {
    for (let q = 0; q < dOmega.length; q++) {
      volume += dOmega[q];
      for (let i = 0; i < unknowns.length; i++)
        weights[unknowns[i]] += N[q * nodeCount + Math.floor(i / m)] * dOmega[q];
    }
  });
  for (const field of fields) {
    const means = filled(m, 0);
    for (let at = 0; at < field.length; at++) means[at % m] += (weights[at] * field[at]) / volume;
    for (let at = 0; at < field.length; at++) field[at] -= means[at % m];
  }
}

/** On a grid, at its own nodes. */
export function sampledBasis(
  { box, meshed, spec, sampling }: CellFamily,
  reference: ReferenceCell,
  space: Space,
  functions: readonly Float64Array[],
): SampledBasis {
  const { mesh, period } = reference.cell;
  const { components: m } = space.kinematics;
  const whole = functions.map((own) => space.completed(own.slice()));
  if (sampling.coupling === "periodic") removeMeans(space, reference, whole);
  const cells = meshed
    ? period.map((side) => Math.ceil((OWN_MESH_SIDE[period.length - 1] * side) / Math.max(...period)))
    : box.cells.map((count) => count * degreeOf(spec.micro));
  const counts = cells.map((count) => count + 1);
  const solid = new Uint8Array(product(counts));
  const fields = whole.map(() => new Float64Array(solid.length * m));
  const step = period.map((side, axis) => side / cells[axis]);
  scanMesh(mesh, { start: box.origin, step, counts }, (point, _, nodes, weights) => {
    if (solid[point]) return;
    solid[point] = 1;
    for (let n = 0; n < fields.length; n++) {
      for (let a = 0; a < nodes.length; a++)
        for (let c = 0; c < m; c++) fields[n][point * m + c] += weights[a] * whole[n][nodes[a] * m + c];
    }
  });
  return { box: { origin: box.origin, size: period, cells }, fields, solid };
}
