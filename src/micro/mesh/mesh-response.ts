// The fields of a cell that was solved on a mesh, on that mesh and sampled on a grid.
import { filled, product, sum } from "../../base/arrays.ts";
import { linearFieldOf } from "../../fem/kinematics.ts";
import { Space } from "../../fem/space.ts";
import { countOf } from "../../geometry/mesh.ts";
import { cellsUnder, pixelCentres, scanMesh } from "../../geometry/scan.ts";
import { inner } from "../../linalg/dense.ts";
import type { LocalResponse } from "../box/local-response.ts";
import type { Coupling } from "../classical/estimator.ts";
import type { Box } from "../medium/medium.ts";
import type { CellMesh } from "./cell-mesh.ts";
import { forEachPoint } from "./mesh-system.ts";
import type { MeshedCell } from "./meshed-cell.ts";
import { sampleRaised } from "./raised-grid.ts";
import { fluctuationOf, linearField, type MeshSolution } from "./solve-mesh.ts";

export interface OpenMesh {
  problem: MeshedCell;
  coupling: Coupling;
  solution: MeshSolution;
}

/** Points of the grid on which a mesh's fields are sampled, by dimension. */
const SAMPLES = [1024, 160 ** 2, 48 ** 3];

function sampleBox({ period }: CellMesh): Box {
  const step = (product(period) / SAMPLES[period.length - 1]) ** (1 / period.length);
  return {
    origin: period.map(() => 0),
    size: period,
    cells: period.map((length) => Math.min(1024, Math.max(2, Math.round(length / step)))),
  };
}

/** A nodal field at the nodes of the box's grid; zero in voids. */
function scannedField({ mesh }: CellMesh, { origin, size, cells }: Box, field: Float64Array): Float64Array {
  const m = (field.length * mesh.dimension) / mesh.coordinates.length;
  const counts = cells.map((count) => count + 1);
  const sampled = new Float64Array(product(counts) * m);
  scanMesh(
    mesh,
    { start: origin, step: size.map((side, axis) => side / cells[axis]), counts },
    (point, _, nodes, weights) => {
      for (let c = 0; c < m; c++) {
        let value = 0;
        for (let a = 0; a < nodes.length; a++) value += weights[a] * field[nodes[a] * m + c];
        sampled[point * m + c] = value;
      }
    },
  );
  return sampled;
}

export function sampledField(problem: MeshedCell, field: Float64Array): Pick<LocalResponse, "box" | "fluctuation"> {
  const { cell, grid } = problem;
  if (grid) return sampleRaised(problem, SAMPLES[cell.period.length - 1], field);
  const box = sampleBox(cell);
  return { box, fluctuation: scannedField(cell, box, field) };
}

/** For each unit strain, the mean over the box of its stress times a strain that is given for each law. */
export function meanMeshWorks({ problem, solution }: OpenMesh, strains: readonly ArrayLike<number>[]): number[] {
  const { cell, kinematics, lawAt } = problem;
  const works = filled(kinematics.size, 0);
  forEachPoint(problem, new Space(cell.mesh, kinematics), solution.fields, (visit, q, _, stresses) => {
    const given = strains[lawAt(visit.index, visit.firstPoint + q)];
    for (let j = 0; j < works.length; j++) works[j] += inner(stresses[j], given) * visit.values.dOmega[q];
  });
  return works.map((work) => work / product(cell.period));
}

/** A grid is shown by its samples alone. */
export function meshResponse(
  { problem, coupling, solution }: OpenMesh,
  meanStrain: readonly number[],
): { own?: Omit<LocalResponse, "box">; sampled: LocalResponse } {
  const { cell, kinematics } = problem;
  const { mesh } = cell;
  const fluctuation = fluctuationOf(problem, solution, coupling, meanStrain);
  const total = linearField(kinematics, linearFieldOf(kinematics, meanStrain), mesh.coordinates).map(
    (value, at) => value + fluctuation[at],
  );
  if (problem.grid) return { sampled: sampleRaised(problem, SAMPLES[mesh.dimension - 1], fluctuation, total) };
  const [strain, stress] = [0, 1].map(() => meanStrain.map(() => new Float32Array(countOf(mesh.cells))));
  forEachPoint(problem, new Space(mesh, kinematics), [total], ({ index, values: { dOmega } }, q, strains, stresses) => {
    const share = dOmega[q] / sum(dOmega);
    for (let row = 0; row < strain.length; row++) {
      strain[row][index] += share * strains[0][row];
      stress[row][index] += share * stresses[0][row];
    }
  });

  const box = sampleBox(cell);
  const under = cellsUnder(mesh, pixelCentres(box.cells, box.size));
  const onPixels = (values: Float32Array): Float32Array =>
    new Float32Array(under.length).map((_, at) => (under[at] < 0 ? NaN : values[under[at]]));
  return {
    own: { fluctuation, strain, stress },
    sampled: {
      box,
      fluctuation: scannedField(cell, box, fluctuation),
      strain: strain.map(onPixels),
      stress: stress.map(onPixels),
    },
  };
}
