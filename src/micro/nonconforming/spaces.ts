// The unknowns of a window under each coupling, and the exact inverse of its stiffness for a constant diagonal tensor.
import { LineTransforms } from "../../linalg/line-transforms.ts";
import type { Coupling, NonconformingGrid } from "./grid.ts";

export interface WindowSpace {
  size: number;
  /** Writes the coefficients at all vertices of the grid. */
  expand(field: Float64Array, unknowns: Float64Array): void;
  /** The transpose of `expand`. */
  gather(unknowns: Float64Array, forces: Float64Array): void;
  /** Solves in place for the tensor diag(`reference`), passing over the zero modes. */
  inverseFor(reference: readonly number[]): (unknowns: Float64Array) => void;
}

/** Only on an even grid are the two alternating functions periodic, and is the checkerboard of coefficients. */
export function isEven(cells: readonly number[]): boolean {
  return cells.every((count) => count % 2 === 0);
}

/** The dimension of the space, constants included. */
export function dimensionOf([nx, ny]: readonly number[], coupling: Coupling): number {
  return coupling === "dirichlet" ? (nx - 1) * (ny - 1) : nx * ny + Number(isEven([nx, ny]));
}

/** The stiffness is diagonal in Fourier modes or sines. The checkerboard is a zero mode, which defeats multigrid. */
function spectralInverse(
  { nx, ny, hx, hy }: NonconformingGrid,
  coupling: Coupling,
  [alongX, alongY]: readonly number[],
): (unknowns: Float64Array) => void {
  const periodic = coupling === "periodic";
  // sin²(θ/2) of each mode
  const [sx, sy] = [nx, ny].map((n) =>
    new Float64Array(periodic ? n : n - 1).map((_, k) => Math.sin((Math.PI * (periodic ? k : (k + 1) / 2)) / n) ** 2),
  );
  const factors = new Float64Array(sx.length * sy.length);
  for (let j = 0; j < sy.length; j++) {
    for (let i = 0; i < sx.length; i++) {
      const symbol = (alongX * sx[i] * (1 - sy[j])) / hx ** 2 + (alongY * sy[j] * (1 - sx[i])) / hy ** 2;
      factors[j * sx.length + i] = symbol > 0 ? (periodic ? 0.25 : 1) / symbol : 0;
    }
  }
  const [inX, inY] = [new LineTransforms(nx), new LineTransforms(ny)];
  const rows = { count: sy.length, step: 1, lineStep: sx.length };
  const columns = { count: sx.length, step: sx.length, lineStep: 1 };
  const kind = periodic ? "hartley" : "sine";
  return (unknowns) => {
    inX[kind](unknowns, rows);
    inY[kind](unknowns, columns);
    for (let mode = 0; mode < factors.length; mode++) unknowns[mode] *= factors[mode];
    inX[kind](unknowns, rows);
    inY[kind](unknowns, columns);
  };
}

/** Zero at the boundary's midpoints: the inner vertices. */
function dirichletSpace(grid: NonconformingGrid): WindowSpace {
  const { nx, ny } = grid;
  return {
    size: (nx - 1) * (ny - 1),
    expand(field, unknowns) {
      field.fill(0);
      for (let j = 1; j < ny; j++) field.set(unknowns.subarray((j - 1) * (nx - 1), j * (nx - 1)), j * (nx + 1) + 1);
    },
    gather(unknowns, forces) {
      for (let j = 1; j < ny; j++)
        unknowns.set(forces.subarray(j * (nx + 1) + 1, j * (nx + 1) + nx), (j - 1) * (nx - 1));
    },
    inverseFor: (reference) => spectralInverse(grid, "dirichlet", reference),
  };
}

/**
 * All nx · ny vertex functions, and on an even grid the two whose gradients are (±1, 0) and (0, ±1) in a checkerboard.
 * Those have the coefficients ±hₓ j and ±h_y i, which are not periodic although their midpoint values are.
 */
function periodicSpace(grid: NonconformingGrid): WindowSpace {
  const { nx, ny, hx, hy } = grid;
  const count = nx * ny;
  const even = isEven([nx, ny]);
  return {
    size: count + (even ? 2 : 0),
    expand(field, unknowns) {
      const [first, second] = even ? [hx * unknowns[count], hy * unknowns[count + 1]] : [0, 0];
      for (let j = 0, vertex = 0; j <= ny; j++) {
        const row = (j % ny) * nx;
        for (let i = 0, sign = j % 2 ? -1 : 1; i <= nx; i++, sign = -sign)
          field[vertex++] = unknowns[i < nx ? row + i : row] + sign * (first * j + second * i);
      }
    },
    gather(unknowns, forces) {
      let first = 0;
      let second = 0;
      unknowns.fill(0);
      for (let j = 0, vertex = 0; j <= ny; j++) {
        const row = (j % ny) * nx;
        for (let i = 0, sign = j % 2 ? -1 : 1; i <= nx; i++, sign = -sign, vertex++) {
          unknowns[i < nx ? row + i : row] += forces[vertex];
          first += sign * j * forces[vertex];
          second += sign * i * forces[vertex];
        }
      }
      if (even) unknowns.set([hx * first, hy * second], count);
    },
    inverseFor(reference) {
      const ofVertices = spectralInverse(grid, "periodic", reference);
      // Under a constant tensor the alternating functions are orthogonal to all others.
      return (unknowns) => {
        ofVertices(unknowns);
        for (let axis = 0; even && axis < 2; axis++) unknowns[count + axis] /= reference[axis];
      };
    },
  };
}

export function windowSpace(grid: NonconformingGrid, coupling: Coupling): WindowSpace {
  return coupling === "periodic" ? periodicSpace(grid) : dirichletSpace(grid);
}
