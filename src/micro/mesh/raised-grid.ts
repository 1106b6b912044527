// A box of the medium on a grid of elements of degree 2 to 4, as a problem on a mesh.
import { filled, product, range, stridesOf, unflatten } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { grouped } from "../../base/text.ts";
import { nodalRule } from "../../fem/nodal-rule.ts";
import { equalWeights, gaussRule, type Quadrature } from "../../fem/quadrature.ts";
import { Space } from "../../fem/space.ts";
import { cubeOf, withDegree } from "../../geometry/cells.ts";
import { elevated } from "../../geometry/elevated.ts";
import { boxLattice } from "../../geometry/meshers/box.ts";
import { inner } from "../../linalg/dense.ts";
import { tensorsOfModuli } from "../../materials/laws.ts";
import type { LocalResponse } from "../box/local-response.ts";
import type { Box, Medium, SlowField } from "../medium/medium.ts";
import { solidMesh } from "./cell-mesh.ts";
import { forEachPoint, MAX_UNKNOWNS, type MeshProblem, meshSeconds } from "./mesh-system.ts";
import type { MeshedCell } from "./meshed-cell.ts";

/** Entries of the stiffness matrix, which is held several times over. */
const MAX_ENTRIES = 6e7;
/** To add one product to an element's matrix, and one entry of that to the whole. */
const PRODUCT_SECONDS = 2e-9;
const ENTRY_SECONDS = 6e-8;

/** The mesh starts at 0, and the box at its origin. `solid` has the number in the grid of each of the mesh's cells. */
export interface RaisedGrid {
  medium: Medium;
  box: Box;
  slow: SlowField;
  solid: number[];
}

function entriesOf({ physics, degree = 1 }: Medium, cells: readonly number[]): number {
  return product(cells) * ((degree + 1) ** cells.length * physics.components) ** 2;
}

export function raisedFits(medium: Medium, cells: readonly number[]): boolean {
  return (
    entriesOf(medium, cells) <= MAX_ENTRIES &&
    product(cells) * medium.degree! ** cells.length * medium.physics.components <= MAX_UNKNOWNS
  );
}

/** The rough time to solve a box of so many elements. Refuses one that is too large. */
export function raisedSeconds(medium: Medium, cells: readonly number[]): number {
  const { physics, degree = 1 } = medium;
  const { dimension } = physics;
  const perElement = (degree + 1) ** dimension;
  const entries = entriesOf(medium, cells);
  if (entries > MAX_ENTRIES) {
    const most = Math.floor(Math.max(...cells) * (MAX_ENTRIES / entries) ** (1 / dimension));
    const problem = `${cells.join(" × ")} elements of degree ${degree} are too many for the memory.`;
    throw new InputError(`${problem} About ${grouped(most)} along a side would fit.`, { path: ["resolution"] });
  }
  const assembly = entries * (ENTRY_SECONDS + PRODUCT_SECONDS * perElement * dimension);
  return assembly + meshSeconds(physics, product(cells) * degree ** dimension);
}

/** The fast and slow variables at these points of the reference cube in each solid element, one array per axis. */
function placesIn({ box, slow, solid }: RaisedGrid, points: number[][]): [y: Float64Array[], x: Float64Array[]] {
  const { origin, size, cells } = box;
  const strides = stridesOf(cells);
  const shares = cells.map((count, axis) =>
    new Float64Array(solid.length * points.length).map((_, at) => {
      const element = Math.floor(solid[Math.floor(at / points.length)] / strides[axis]) % count;
      return (element + points[at % points.length][axis]) / count;
    }),
  );
  return [
    shares.map((along, axis) => along.map((share) => origin[axis] + share * size[axis])),
    shares.map((along, axis) => along.map((share) => slow.at[axis] + slow.slope * (share - 0.5) * size[axis])),
  ];
}

/** Full integration. At degree 1 these are the points of the plain grid, in 1D too. */
function ruleOf({ period, degree = 1, lobatto }: Medium): Quadrature {
  const cube = cubeOf(period.length);
  return lobatto ? nodalRule(withDegree(cube, degree)) : gaussRule(cube, degree + 1);
}

function centreOf({ period }: Medium): Quadrature {
  return { points: [filled(period.length, 0.5)], weights: [1] };
}

/** The fast variable at the place of each of a raised cell's `laws`, one array per axis. */
export function placesOfLaws(grid: RaisedGrid): Float64Array[] {
  const { medium } = grid;
  return placesIn(grid, (medium.pointsPerElement === 1 ? centreOf(medium) : ruleOf(medium)).points)[0];
}

/** The material under a rule. As at degree 1, a medium of pixels is taken at each element's centre. */
function materialOf(
  grid: RaisedGrid,
  rule: Quadrature,
): Pick<MeshProblem, "rule" | "laws" | "lawAt"> & { sampled: Quadrature; moduli: Float64Array[] } {
  const { medium } = grid;
  const constant = medium.pointsPerElement === 1;
  const sampled = constant ? centreOf(medium) : rule;
  const moduli = medium.moduliAt(...placesIn(grid, sampled.points));
  const laws = tensorsOfModuli(medium.law, moduli);
  return { rule: () => rule, laws, lawAt: (cell, point) => (constant ? cell : point), sampled, moduli };
}

/** The `laws` of a raised cell, for its medium as that is now. */
export function lawsOfGrid(grid: RaisedGrid): Float64Array {
  return materialOf(grid, ruleOf(grid.medium)).laws;
}

export function raisedCell(medium: Medium, box: Box, slow: SlowField): MeshedCell {
  const { physics, degree = 1, expansionAt } = medium;
  const { size, cells } = box;
  const count = product(cells);
  const [atCentres] = medium.moduliAt(...placesIn({ medium, box, slow, solid: range(count) }, centreOf(medium).points));
  const grid = { medium, box, slow, solid: range(count).filter((element) => atCentres[element] > 0) };
  const { points, cubes } = boxLattice(filled(cells.length, 0), size, cells);
  const linear = solidMesh(
    points,
    grid.solid.map((element) => cubes[element]),
    filled(grid.solid.length, 0),
  );
  const { sampled, moduli, ...material } = materialOf(grid, ruleOf(medium));
  const voids = grid.solid.length < count ? [1 - grid.solid.length / count] : [];
  const expansions = (): number[][] => {
    const rows = expansionAt!(placesIn(grid, sampled.points)[0], slow.at);
    return Array.from(rows[0], (_, point) => rows.map((row) => row[point]));
  };
  return {
    ...material,
    cell: { mesh: elevated(linear, degree), period: size, gap: 1e-9 * Math.min(...size), warnings: [] },
    kinematics: physics,
    grid,
    phaseOf: [0],
    fractions: [],
    composition: {
      shares: [...grid.solid.flatMap(() => sampled.weights.map((weight) => weight / count)), ...voids],
      moduli: moduli.map((values) => [...values, ...voids.map(() => 0)]),
    },
    expansions: expansionAt && expansions,
  };
}

/** The reference cube cut `cuts` times along each axis: the corners of the pieces, or their centres. */
function latticeIn(dimension: number, cuts: number, centres: boolean): { steps: number[][]; rule: Quadrature } {
  const shape = filled(dimension, centres ? cuts : cuts + 1);
  const steps = range(product(shape)).map((point) => unflatten(point, shape));
  const points = steps.map((own) => own.map((step) => (step + (centres ? 0.5 : 0)) / cuts));
  return { steps, rule: equalWeights(cubeOf(dimension), points) };
}

/** Nodal fields of the mesh on a finer grid of about `samples` pixels, on which they are taken exactly. */
export function sampleRaised(
  problem: MeshedCell,
  samples: number,
  fluctuation: Float64Array,
  total?: Float64Array,
): LocalResponse {
  const grid = problem.grid!;
  const { cells } = grid.box;
  const { dimension, components: m, size } = problem.kinematics;
  const cuts = Math.max(grid.medium.degree ?? 1, Math.floor((samples / product(cells)) ** (1 / dimension)));
  const box = { ...grid.box, cells: cells.map((count) => count * cuts) };
  const space = new Space(problem.cell.mesh, problem.kinematics);
  const numbering = (shape: number[], steps: number[][]): ((cell: number, point: number) => number) => {
    const strides = stridesOf(shape);
    const firsts = grid.solid.map((element) => cuts * inner(unflatten(element, cells), strides));
    const offsets = steps.map((own) => inner(own, strides));
    return (cell, point) => firsts[cell] + offsets[point];
  };

  const nodes = box.cells.map((count) => count + 1);
  const corners = latticeIn(dimension, cuts, false);
  const nodeOf = numbering(nodes, corners.steps);
  const atNodes = new Float64Array(product(nodes) * m);
  space.forEachCell(
    () => corners.rule,
    ({ index, unknowns, values: { N, nodeCount, pointCount } }) => {
      for (let q = 0; q < pointCount; q++) {
        for (let c = 0; c < m; c++) {
          let value = 0;
          for (let a = 0; a < nodeCount; a++) value += N[q * nodeCount + a] * fluctuation[unknowns[a * m + c]];
          atNodes[nodeOf(index, q) * m + c] = value;
        }
      }
    },
  );
  if (!total) return { box, fluctuation: atNodes, strain: [], stress: [] };

  const centres = latticeIn(dimension, cuts, true);
  const pixelOf = numbering(box.cells, centres.steps);
  const [strain, stress] = [0, 1].map(() => range(size).map(() => new Float32Array(product(box.cells)).fill(NaN)));
  forEachPoint({ ...problem, ...materialOf(grid, centres.rule) }, space, [total], ({ index }, q, strains, stresses) => {
    for (let row = 0; row < size; row++) {
      strain[row][pixelOf(index, q)] = strains[0][row];
      stress[row][pixelOf(index, q)] = stresses[0][row];
    }
  });
  return { box, fluctuation: atNodes, strain, stress };
}
