import type { RuleChoice, Space } from "../../fem/space.ts";
import { countOf } from "../../geometry/mesh.ts";
import { type Matrix, matrixOf } from "../../linalg/dense.ts";

export interface CellMeans {
  /** Per cell, row-major. */
  tensors: Float32Array;
  /** Over the whole mesh. */
  mean: Matrix;
  /**
   * The side of a cube as large as the cell that a random point lies in, so that a few small cells along an arc count for
   * little. A simplex counts as the cube that it is cut from.
   */
  size: number;
}

/** `lawAt` gives the number of the row-major tensor in `laws` at each point of a walk by this rule. */
export function cellMeans(
  space: Space,
  rule: RuleChoice,
  laws: ArrayLike<number>,
  lawAt: (cell: number, point: number) => number,
): CellMeans {
  const { size, dimension } = space.kinematics;
  const count = countOf(space.mesh.cells);
  const entries = size * size;
  const tensors = new Float32Array(count * entries);
  const total = new Float64Array(entries);
  let [volume, cubes] = [0, 0];
  space.forEachCell(rule, ({ index, firstPoint, values: { dOmega, type } }) => {
    const own = dOmega.reduce((a, b) => a + b);
    for (let entry = 0; entry < entries; entry++) {
      let integral = 0;
      for (let q = 0; q < dOmega.length; q++)
        integral += dOmega[q] * laws[lawAt(index, firstPoint + q) * entries + entry];
      tensors[index * entries + entry] = integral / own;
      total[entry] += integral;
    }
    volume += own;
    cubes += own * own * (type.simplex ? [1, 2, 6][dimension - 1] : 1);
  });
  return {
    tensors,
    mean: matrixOf(size, size, (i, j) => total[i * size + j] / volume),
    size: Number(((cubes / volume) ** (1 / dimension)).toPrecision(10)),
  };
}
