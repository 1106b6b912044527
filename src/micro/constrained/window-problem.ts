// Any sampling window, on a grid or on a mesh of its own, as one finite element problem.
import { product, stridesOf, unflatten } from "../../base/arrays.ts";
import { assembleMatrix } from "../../fem/assembly.ts";
import { addStiffness } from "../../fem/kinematics.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import type { Space } from "../../fem/space.ts";
import { connectivityOf, nodeCountOf } from "../../geometry/mesh.ts";
import { heapDoubles } from "../../kernels/heap.ts";
import type { Pattern } from "../../linalg/sparse/pattern.ts";
import type { BoxOperator } from "../box/operator.ts";
import type { OpenMesh } from "../mesh/mesh-response.ts";
import type { MeshProblem } from "../mesh/mesh-system.ts";
import type { OpenBox } from "../model.ts";

/** The couplings that constrain the nodes of a window. */
export type NodalCoupling = "periodic" | "dirichlet";

export function isNodalCoupling(kind: string): kind is NodalCoupling {
  return kind === "periodic" || kind === "dirichlet";
}

/** The solid elements of an assembled box, with the very moduli that its own solver has. */
export function boxProblem(operator: BoxOperator): MeshProblem {
  const { box, medium, channels, spacing, element } = operator;
  const { dimension, size } = medium.physics;
  const heap = heapDoubles();
  const shape = box.cells.map((count) => count + 1);
  const strides = stridesOf(shape);
  const samples = channels[0].length;
  const basis = channels.map(([{ tensor }]) => tensor.flat());
  const numbers = new Int32Array(product(shape)).fill(-1);
  const coordinates: number[] = [];
  const cells: number[][] = [];
  const laws = new Float64Array(product(box.cells) * samples * size ** 2);

  function nodeAtPlace(place: number[]): number {
    const onGrid = place.reduce((total, index, axis) => total + index * strides[axis], 0);
    if (numbers[onGrid] < 0)
      numbers[onGrid] = coordinates.push(...place.map((index, axis) => index * spacing[axis])) / dimension - 1;
    return numbers[onGrid];
  }

  operator.forEachElement((node, index) => {
    if (heap[channels[0][0].plane / 8 + node] === 0) return;
    for (let sample = 0; sample < samples; sample++) {
      const start = (cells.length * samples + sample) * size ** 2;
      for (let k = 0; k < basis.length; k++) {
        const modulus = heap[channels[k][sample].plane / 8 + node];
        for (let entry = 0; entry < size ** 2; entry++) laws[start + entry] += modulus * basis[k][entry];
      }
    }
    const first = unflatten(index, box.cells);
    cells.push(element.type.corners.map((corner) => nodeAtPlace(corner.map((end, axis) => first[axis] + end))));
  });

  // The faces of a grid always match, so no facets are needed to check that.
  const mesh = {
    dimension,
    coordinates: Float64Array.from(coordinates),
    cells: connectivityOf(cells),
    facets: connectivityOf([]),
    boundaries: new Map<string, number[]>(),
    regions: new Int32Array(cells.length),
  };
  return {
    cell: { mesh, period: box.size, gap: 1e-6 * Math.min(...spacing), warnings: [] },
    kinematics: medium.physics,
    rule: (type) => gaussRule(type, 2),
    laws,
    lawAt: samples === 1 ? (cell) => cell : (_, point) => point,
  };
}

/** Lengths are in periods, from the window's corner, which keeps the system well scaled however small ε is. */
export function windowProblem(open: OpenBox | OpenMesh): MeshProblem {
  return "problem" in open ? open.problem : boxProblem(open.operator);
}

/** Voids count as solid on a grid. */
export function nodesOfWindow(open: OpenBox | OpenMesh): number {
  return "problem" in open
    ? nodeCountOf(open.problem.cell.mesh)
    : product(open.operator.box.cells.map((count) => count + 1));
}

/** K = Σ ∫ Bᵀ A B over the unknowns of `space`. */
export function windowStiffness(
  { kinematics, rule, laws, lawAt }: MeshProblem,
  space: Space,
  pattern: Pattern,
): Float64Array {
  return assembleMatrix(space, pattern, rule, (ke, { index, values, firstPoint }) => {
    for (let q = 0; q < values.pointCount; q++)
      addStiffness(ke, kinematics, values, q, laws, lawAt(index, firstPoint + q) * kinematics.size ** 2);
  });
}

/** The nodes' places, measured from the window's centre. */
export function fromCentre({ mesh, period }: MeshProblem["cell"]): Float64Array {
  return mesh.coordinates.map((y, at) => y - period[at % period.length] / 2);
}
