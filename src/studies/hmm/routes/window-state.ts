// What is read off a solved window under one macro strain (Eidel and Fischer 2018, sections 2.9 and 4.2.1).
import { filled, product, range } from "../../../base/arrays.ts";
import { strainAt } from "../../../fem/kinematics.ts";
import { Space } from "../../../fem/space.ts";
import { countOf } from "../../../geometry/mesh.ts";
import { cellsUnder, pixelCentres } from "../../../geometry/scan.ts";
import { heapDoubles } from "../../../kernels/heap.ts";
import { applyMatrix, inner } from "../../../linalg/dense.ts";
import { tensorsOfModuli } from "../../../materials/laws.ts";
import type { Box, Medium } from "../../../micro/medium/medium.ts";
import type { OpenMesh } from "../../../micro/mesh/mesh-response.ts";
import { forEachPoint } from "../../../micro/mesh/mesh-system.ts";
import type { RaisedGrid } from "../../../micro/mesh/raised-grid.ts";
import type { OpenBox } from "../../../micro/model.ts";
import type { Surroundings } from "../../fields.ts";

/** Means are over the whole window, with nothing in its holes. For conduction, read ∇u for strain and a∇u for stress. */
export interface WindowState {
  strain: number[];
  meanStrain: number[];
  /** A⁰ ε(uᴴ) */
  stress: number[];
  meanStress: number[];
  /** ⟨σ₃₃⟩ in plane strain, where the material tells it. */
  meanStressAcross?: number;
  /** ½ ⟨σ : ε⟩ and ½ ⟨σ⟩ : ε(uᴴ), which the Hill-Mandel condition makes equal. */
  microEnergy: number;
  macroEnergy: number;
  /** The share of the window that is not void. */
  solid: number;
}

/** `volume` is that of the point; `poisson` is ν, if the material is isotropic and in plane strain. */
type PointVisit = (cell: number, volume: number, strain: Float64Array, stress: Float64Array, poisson: number) => void;

/** A 3 × 3 matrix does not tell σ₃₃; an isotropic material does, as ν (σ₁₁ + σ₂₂). */
export function knowsStressAcross({ physics: { kind, dimension, plane }, law }: Medium): boolean {
  return kind === "elasticity" && dimension === 2 && plane === "strain" && law.isotropic;
}

/** From a row-major matrix of plane strain. */
export function poissonOf(laws: ArrayLike<number>, start = 0): number {
  return laws[start + 1] / (laws[start] + laws[start + 1]);
}

function combination(fields: readonly Float64Array[], amounts: readonly number[]): Float64Array {
  const total = new Float64Array(fields[0].length);
  fields.forEach((field, j) => {
    for (let i = 0; i < total.length; i++) total[i] += amounts[j] * field[i];
  });
  return total;
}

function walkMesh({ problem, solution }: OpenMesh, macro: readonly number[], visit: PointVisit): void {
  const { cell, kinematics, laws, lawAt } = problem;
  const field = combination(solution.fields, macro);
  forEachPoint(
    problem,
    new Space(cell.mesh, kinematics),
    [field],
    ({ index, values, firstPoint }, q, strains, stresses) =>
      visit(
        index,
        values.dOmega[q],
        strains[0],
        stresses[0],
        poissonOf(laws, lawAt(index, firstPoint + q) * kinematics.size ** 2),
      ),
  );
}

/** Leaves the linear part of a bilinear function, given by its values at the corners of a rectangle. */
function removeTwist(values: Float64Array, corners: readonly (readonly number[])[]): void {
  let twist = 0;
  for (let a = 0; a < 4; a++) twist += corners[a][0] === corners[a][1] ? values[a] : -values[a];
  for (let a = 0; a < 4; a++) values[a] -= (corners[a][0] === corners[a][1] ? twist : -twist) / 4;
}

/** Straight from the box's planes of moduli, since a large box would be slow to turn into a mesh. */
function walkBox({ operator, solution, nonconforming }: OpenBox, macro: readonly number[], visit: PointVisit): void {
  const { element, cornerShifts, channels, medium } = operator;
  const { size, components: m } = medium.physics;
  const fluctuation = combination(solution.correctors(), macro);
  const heap = heapDoubles();
  const basis = channels.map(([{ tensor }]) => Float64Array.from(tensor.flat()));
  const local = new Float64Array(cornerShifts.length * m);
  const law = new Float64Array(size * size);
  const [strain, stress] = [new Float64Array(size), new Float64Array(size)];
  operator.forEachElement((node, cell) => {
    if (heap[channels[0][0].plane / 8 + node] === 0) return;
    for (let a = 0; a < cornerShifts.length; a++)
      for (let c = 0; c < m; c++) local[a * m + c] = fluctuation[(node + cornerShifts[a]) * m + c];
    if (nonconforming) removeTwist(local, element.type.corners);
    for (let q = 0; q < element.pointCount; q++) {
      if (q < channels[0].length) {
        law.fill(0);
        for (let k = 0; k < basis.length; k++) {
          const modulus = heap[channels[k][q].plane / 8 + node];
          for (let entry = 0; entry < law.length; entry++) law[entry] += modulus * basis[k][entry];
        }
      }
      strainAt(strain, medium.physics, element, q, local);
      for (let row = 0; row < size; row++) strain[row] += macro[row];
      for (let row = 0; row < size; row++) {
        stress[row] = 0;
        for (let k = 0; k < size; k++) stress[row] += law[row * size + k] * strain[k];
      }
      visit(cell, element.dOmega[q], strain, stress, poissonOf(law));
    }
  });
}

/** Poisson's ratio at the pixels on which a grid of a higher degree is shown. */
function poissonsOn({ medium, box, slow }: RaisedGrid, { cells }: Box): Float64Array {
  const counts = medium.pointsPerElement === 1 ? box.cells : cells;
  const shares = [0, 1].map((axis) =>
    new Float64Array(product(cells)).map((_, pixel) => {
      const index = axis === 0 ? pixel % cells[0] : Math.floor(pixel / cells[0]);
      return (Math.floor(((index + 0.5) * counts[axis]) / cells[axis]) + 0.5) / counts[axis];
    }),
  );
  const moduli = medium.moduliAt(
    shares.map((along, axis) => along.map((share) => box.origin[axis] + share * box.size[axis])),
    shares.map((along, axis) => along.map((share) => slow.at[axis] + slow.slope * (share - 0.5) * box.size[axis])),
  );
  const laws = tensorsOfModuli(medium.law, moduli);
  return shares[0].map((_, pixel) => poissonOf(laws, 9 * pixel));
}

/** From the mean of σ₃₃ in each element of the window. */
function acrossFrom(open: OpenBox | OpenMesh, means: Float32Array): Surroundings["across"] {
  return ([first, second], box) => {
    if (!box || !("problem" in open)) return means;
    const { grid, cell } = open.problem;
    if (grid) return Float32Array.from(poissonsOn(grid, box), (nu, pixel) => nu * (first[pixel] + second[pixel]));
    return Float32Array.from(cellsUnder(cell.mesh, pixelCentres(box.cells, box.size)), (under) => means[under] ?? NaN);
  };
}

/** Integrates at the window's own Gauss points. */
export function windowState(
  open: OpenBox | OpenMesh,
  medium: Medium,
  macro: number[],
): { state: WindowState; across?: Surroundings["across"] } {
  const meshed = "problem" in open;
  const whole = product(meshed ? open.problem.cell.period : open.operator.box.size);
  const known = knowsStressAcross(medium);
  const cells = !known ? 0 : meshed ? countOf(open.problem.cell.mesh.cells) : product(open.operator.box.cells);
  const [across, volumes] = [new Float64Array(cells), new Float64Array(cells)];
  const [meanStrain, meanStress] = range(2).map(() => filled(macro.length, 0));
  let [work, solid] = [0, 0];
  const visit: PointVisit = (cell, volume, strain, stress, poisson) => {
    const share = volume / whole;
    for (let row = 0; row < macro.length; row++) {
      meanStrain[row] += share * strain[row];
      meanStress[row] += share * stress[row];
      work += share * strain[row] * stress[row];
    }
    solid += share;
    if (!known) return;
    across[cell] += share * poisson * (stress[0] + stress[1]);
    volumes[cell] += share;
  };
  if (meshed) walkMesh(open, macro, visit);
  else walkBox(open, macro, visit);

  const state: WindowState = {
    strain: macro,
    meanStrain,
    stress: applyMatrix(open.solution.tensor, macro),
    meanStress,
    microEnergy: work / 2,
    macroEnergy: inner(meanStress, macro) / 2,
    solid,
  };
  if (!known) return { state };
  return {
    state: { ...state, meanStressAcross: across.reduce((total, part) => total + part, 0) },
    across: acrossFrom(
      open,
      Float32Array.from(across, (part, cell) => part / volumes[cell]),
    ),
  };
}
