import { sum } from "../base/arrays.ts";
import { type CellType, withDegree } from "../geometry/cells.ts";
import { latticeOf, lobattoPoints } from "../geometry/lattice.ts";
import { applyMatrix, inner, multiply, symmetricInverse, transpose } from "../linalg/dense.ts";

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

/** The functions of one coordinate of which a basis is made, by their steps along the lattice. */
type Factors = { values: number[]; slopes: number[][] };

/** For each row of steps, the product of one factor per coordinate, with its slope along each. */
function productsOf(factors: readonly Factors[], rows: readonly number[][]): ShapeFunctions {
  const productAt = (steps: number[], derived: number): number => {
    let total = 1;
    for (let k = 0; k < steps.length; k++)
      total *= k === derived ? factors[k].slopes[steps[k]][0] : factors[k].values[steps[k]];
    return total;
  };
  return {
    values: rows.map((steps) => productAt(steps, -1)),
    slopes: rows.map((steps) => steps.map((_, derived) => productAt(steps, derived))),
  };
}

/** The Lagrange basis of a simplex with evenly spaced nodes, whose barycentric steps are `rows`. */
function evenBasis(rows: readonly number[][], degree: number, xi: readonly number[]): ShapeFunctions {
  const factors = [1 - sum(xi), ...xi].map((share): Factors => {
    const [values, slopes] = [[1], [[0]]];
    for (let step = 0; step < degree; step++) {
      slopes.push([(slopes[step][0] * (degree * share - step) + values[step] * degree) / (step + 1)]);
      values.push((values[step] * (degree * share - step)) / (step + 1));
    }
    return { values, slopes };
  });
  const { values, slopes } = productsOf(factors, rows);
  return { values, slopes: slopes.map((byShare) => xi.map((_, axis) => byShare[axis + 1] - byShare[0])) };
}

type Basis = (xi: readonly number[]) => ShapeFunctions;

/** For a full Lagrange cell in 2D or 3D. */
function higherBasis(type: CellType, degree: number): Basis {
  const levels = lobattoPoints(degree);
  if (!type.simplex) {
    const steps = type.corners.map((node) => node.map((level) => levels.indexOf(level)));
    return (xi) =>
      productsOf(
        xi.map((x) => lagrangeBasis(levels, x)),
        steps,
      );
  }
  const rows = latticeOf(type, degree).map((steps) => [degree - sum(steps), ...steps]);
  // The true nodes lie near the even ones, so the matrix between the two bases is well conditioned.
  const atNodes = type.corners.map((node) => evenBasis(rows, degree, node).values);
  const change = multiply(atNodes, symmetricInverse(multiply(transpose(atNodes), atNodes)));
  return (xi) => {
    const { values, slopes } = evenBasis(rows, degree, xi);
    return { values: applyMatrix(change, values), slopes: multiply(change, slopes) };
  };
}

const higherBases = new Map<CellType, Basis>();

/** The basis of a cell at the reference point `xi`. */
export function basisAt(type: CellType, xi: readonly number[]): ShapeFunctions {
  const { simplex, corners, degree } = type;
  if (degree && type.dimension > 1 && withDegree(type, degree) === type) {
    if (!higherBases.has(type)) higherBases.set(type, higherBasis(type, degree));
    return higherBases.get(type)!(xi);
  }
  if (degree === 2) {
    const functions = corners.map((node) => quadraticFunction(type, node, xi));
    return { values: functions.map(({ value }) => value), slopes: functions.map(({ slope }) => slope) };
  }
  if (degree) return lagrangeBasis(corners.flat(), xi[0]);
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
