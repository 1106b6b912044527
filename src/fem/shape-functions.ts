import { range, sum } from "../base/arrays.ts";
import type { CellType } from "../geometry/cells.ts";
import { latticeOf, lobattoPoints } from "../geometry/lattice.ts";
import { applyMatrix, inner, type Matrix, multiply, symmetricInverse, transpose } from "../linalg/dense.ts";

export interface ShapeFunctions {
  /** By node. */
  values: number[];
  /** By node, then reference axis. */
  slopes: number[][];
}

/** The Lagrange polynomials of the given nodes, at x. */
function lagrangeBasis(nodes: readonly number[], x: number): ShapeFunctions {
  const factorsExcept = (own: number, skipped: number): number =>
    nodes.reduce(
      (total, node, k) => (k === own ? total : (total * (k === skipped ? 1 : x - node)) / (nodes[own] - node)),
      1,
    );
  return {
    values: nodes.map((_, own) => factorsExcept(own, -1)),
    slopes: nodes.map((_, own) => [sum(nodes.map((__, k) => (k === own ? 0 : factorsExcept(own, k))))]),
  };
}

/** A product of factors, each given with its gradient. */
function productOf(factors: { value: number; slope: number[] }[], scale: number): { value: number; slope: number[] } {
  return factors.reduce(
    (total, factor) => ({
      value: total.value * factor.value,
      slope: total.slope.map((slope, axis) => slope * factor.value + total.value * factor.slope[axis]),
    }),
    { value: scale, slope: factors[0].slope.map(() => 0) },
  );
}

/** The function of degree 2 that is 1 at `node`: a product of linear factors that vanish at the other nodes. */
function quadraticFunction(
  { simplex, corners, dimension }: CellType,
  node: number[],
  xi: readonly number[],
): { value: number; slope: number[] } {
  const unit = (axis: number, length: number): number[] => xi.map((_, other) => (other === axis ? length : 0));
  const planes: { slope: number[]; level: number }[] = [];
  if (simplex) {
    [1 - sum(node), ...node].forEach((share, corner) => {
      const slope = corner === 0 ? xi.map(() => -1) : unit(corner - 1, 1);
      for (let level = 0; level < share; level += 0.5) planes.push({ slope, level: level - Number(corner === 0) });
    });
  } else {
    const serendipity = corners.length < 3 ** dimension;
    node.forEach((own, axis) => {
      for (const level of serendipity ? [0, 1] : [0, 0.5, 1])
        if (level !== own) planes.push({ slope: unit(axis, 1), level });
    });
    const outwards = node.map((own) => 2 * own - 1);
    if (serendipity && !node.includes(0.5)) planes.push({ slope: outwards, level: inner(outwards, node) - 0.5 });
  }
  const factorsAt = (point: readonly number[]): { value: number; slope: number[] }[] =>
    planes.map(({ slope, level }) => ({ value: inner(slope, point) - level, slope }));
  return productOf(factorsAt(xi), 1 / productOf(factorsAt(node), 1).value);
}

/** Products of the Lagrange polynomials along the axes. */
function tensorBasis({ corners }: CellType, degree: number, xi: readonly number[]): ShapeFunctions {
  const levels = lobattoPoints(degree);
  const lines = xi.map((x) => lagrangeBasis(levels, x));
  const productAt = (node: number[], derived: number): number =>
    lines.reduce((total, { values, slopes }, axis) => {
      const step = levels.indexOf(node[axis]);
      return total * (axis === derived ? slopes[step][0] : values[step]);
    }, 1);
  return {
    values: corners.map((node) => productAt(node, -1)),
    slopes: corners.map((node) => xi.map((_, axis) => productAt(node, axis))),
  };
}

/** The Lagrange basis of a simplex with evenly spaced nodes, in the order of its lattice. */
function evenBasis(type: CellType, degree: number, xi: readonly number[]): ShapeFunctions {
  const shares = [1 - sum(xi), ...xi];
  const functions = latticeOf(type, degree).map((steps) => {
    const factors = [degree - sum(steps), ...steps].flatMap((count, corner) =>
      range(count).map((level) => ({
        value: (degree * shares[corner] - level) / (level + 1),
        slope: xi.map((_, axis) => (degree * (corner === 0 ? -1 : Number(axis === corner - 1))) / (level + 1)),
      })),
    );
    return productOf(factors, 1);
  });
  return { values: functions.map(({ value }) => value), slopes: functions.map(({ slope }) => slope) };
}

const changesOfBasis = new Map<CellType, Matrix>();

/** The true nodes lie near the even ones, so the matrix between the two bases is well conditioned. */
function simplexBasis(type: CellType, degree: number, xi: readonly number[]): ShapeFunctions {
  if (!changesOfBasis.has(type)) {
    const atNodes = type.corners.map((node) => evenBasis(type, degree, node).values);
    changesOfBasis.set(type, multiply(atNodes, symmetricInverse(multiply(transpose(atNodes), atNodes))));
  }
  const change = changesOfBasis.get(type)!;
  const { values, slopes } = evenBasis(type, degree, xi);
  return { values: applyMatrix(change, values), slopes: multiply(change, slopes) };
}

/** The basis of a cell at the reference point `xi`. */
export function basisAt(type: CellType, xi: readonly number[]): ShapeFunctions {
  const { simplex, corners, degree } = type;
  if (degree === 2) {
    const functions = corners.map((node) => quadraticFunction(type, node, xi));
    return { values: functions.map(({ value }) => value), slopes: functions.map(({ slope }) => slope) };
  }
  if (degree && type.dimension === 1) return lagrangeBasis(corners.flat(), xi[0]);
  if (degree) return (simplex ? simplexBasis : tensorBasis)(type, degree, xi);
  if (simplex) {
    return {
      values: [1 - sum(xi), ...xi],
      slopes: corners.map((corner, node) => (node === 0 ? xi.map(() => -1) : corner)),
    };
  }
  const factorsExcept = (corner: number[], skipped: number): number =>
    xi.reduce((total, value, axis) => (axis === skipped ? total : total * (corner[axis] ? value : 1 - value)), 1);
  return {
    values: corners.map((corner) => factorsExcept(corner, -1)),
    slopes: corners.map((corner) => corner.map((end, axis) => (end ? 1 : -1) * factorsExcept(corner, axis))),
  };
}
