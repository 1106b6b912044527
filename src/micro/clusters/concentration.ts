// The elastic strain concentration of a cell of pixels, on which its clusters are trained.
import { range } from "../../base/arrays.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import { clearAt, doublesAt, withArena } from "../../kernels/heap.ts";
import { conjugateGradients } from "../../linalg/conjugate-gradients.ts";
import { Hartley } from "../../linalg/hartley.ts";
import { greenParts, type PixelGrid } from "./green.ts";

/** Of the energy. The fields only sort pixels, so an unfinished solve costs clusters and no correctness. */
const TOLERANCE = 1e-9;
const MAX_ITERATIONS = 200;

/**
 * A(x) with ε(x) = A(x) ε̄, by pixel and then row-major, in Mandel's scaling so that distances are those of tensors.
 * Conjugate gradients run over compatible strains, with the Green operator of λ = 0, μ = ½ (Zeman et al. 2010).
 */
export function strainConcentration(
  grid: PixelGrid,
  kinematics: Kinematics,
  materialOf: Int32Array,
  tensors: readonly Float64Array[],
  onIteration?: (column: number) => void,
): Float64Array {
  const { size, dimension } = kinematics;
  const pixels = materialOf.length;
  const [first, second] = greenParts(grid, kinematics);
  const green = first.map((entry, k) => entry.map((value, at) => (value / 2 + second[k][at]) / pixels));
  const hartley = new Hartley(grid.shape);
  const spectra = range(size).map(() => new Float64Array(pixels));
  const rowsAt = (address: number): Float64Array[] =>
    range(size).map((row) => doublesAt(address + 8 * row * pixels, pixels));

  const stressOf = (out: number, x: number): void => {
    const strain = doublesAt(x, size * pixels);
    const stress = doublesAt(out, size * pixels);
    for (let at = 0; at < pixels; at++) {
      const C = tensors[materialOf[at]];
      for (let i = 0; i < size; i++) {
        let total = 0;
        for (let j = 0; j < size; j++) total += C[i * size + j] * strain[j * pixels + at];
        stress[i * pixels + at] = total;
      }
    }
  };
  const project = (out: number, residual: number): void => {
    rowsAt(residual).forEach((row, j) => {
      spectra[j].set(row);
      hartley.transform(spectra[j]);
    });
    rowsAt(out).forEach((row, i) => {
      row.fill(0);
      spectra.forEach((spectrum, j) => {
        const entry = green[i * size + j];
        for (let at = 0; at < pixels; at++) row[at] += entry[at] * spectrum[at];
      });
      hartley.transform(row);
    });
  };

  return withArena((arena) => {
    const [x, residual, direction, product] = range(4).map(() => arena.doubles(size * pixels));
    const bytes = 64 * Math.ceil((size * pixels) / 8);
    const system = { bytes, apply: stressOf, preconditioner: { update() {}, apply: project }, direction, product };
    const scale = (row: number): number => (row < dimension || size === dimension ** 2 ? 1 : Math.SQRT2);
    const A = new Float64Array(pixels * size * size);
    for (let column = 0; column < size; column++) {
      clearAt(x, bytes);
      rowsAt(x)[column].fill(-1);
      stressOf(residual, x);
      rowsAt(x)[column].fill(1);
      const energy = -rowsAt(residual)[column].reduce((total, value) => total + value, 0);
      conjugateGradients(system, x, residual, {
        maxIterations: MAX_ITERATIONS,
        allowedError: () => TOLERANCE * energy,
        onIteration: () => onIteration?.(column),
      });
      rowsAt(x).forEach((row, i) => {
        for (let at = 0; at < pixels; at++) A[(at * size + i) * size + column] = (row[at] * scale(column)) / scale(i);
      });
    }
    return A;
  });
}
