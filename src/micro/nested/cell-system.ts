// The cell problem on one level's grid, set up once and then solved for one field of tensors after another.
import { product, range, unflatten } from "../../base/arrays.ts";
import { type Kinematics, strainAt } from "../../fem/kinematics.ts";
import { type Mesh, nodeAt, nodeCountOf } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import { SparseCholesky } from "../../linalg/sparse/cholesky.ts";
import { entryIndex, patternOf } from "../../linalg/sparse/pattern.ts";
import { analyse, type SymbolicFactor } from "../../linalg/sparse/symbolic.ts";
import type { LevelGrid } from "./grid.ts";
import type { Settings } from "./levels.ts";

/** The rough time of one solve, with the evaluation of its coefficient. */
export function solveSeconds(grid: LevelGrid, { dimension, components, size }: Kinematics): number {
  const local = grid.pieces[0].steps.length * components;
  const unknowns = grid.nodeCount * components;
  const perPoint = 9e-8 + 3.5e-9 * local * size * (local / 2 + 2 * size);
  const perUnknown = [1e-7, 3e-7 + 8e-9 * Math.sqrt(unknowns) * components, 1e-6 + 5e-9 * unknowns][dimension - 1];
  return 1e-5 + perPoint * grid.pointCount + perUnknown * unknowns;
}

/** For each quadrature point of a box, the strain of each of its element's unknowns. */
function strainTables({ pieces }: LevelGrid, kinematics: Kinematics): Float64Array[] {
  const { size, components } = kinematics;
  return pieces.flatMap(({ values }) =>
    range(values.pointCount).map((q) => {
      const unit = new Float64Array(values.nodeCount * components);
      const table = new Float64Array(unit.length * size);
      for (let i = 0; i < unit.length; i++) {
        unit.fill(0)[i] = 1;
        strainAt(table.subarray(i * size, (i + 1) * size), kinematics, values, q, unit);
      }
      return table;
    }),
  );
}

/**
 * The general assembly walks a mesh and finds each entry anew, which costs more than so small a solve. Here the elements
 * repeat, so their strains and the places of their entries are tabled. Held unknowns go to one spare place at the end.
 */
export class CellSystem {
  /** Per unit strain, from the last solve. */
  private readonly correctors: Float64Array[];
  private readonly grid: LevelGrid;
  private readonly kinematics: Kinematics;
  private readonly periodic: boolean;
  private readonly count: number;
  /** The unknowns and the quadrature points of one element. */
  private readonly local: number;
  private readonly perElement: number;
  /** By element, then local unknown; and by element, then row, then column. */
  private readonly unknowns: Int32Array;
  private readonly slots: Int32Array;
  private readonly strains: Float64Array[];
  private readonly weights: Float64Array;
  private readonly symbolic: SymbolicFactor | undefined;
  private readonly matrix: Float64Array;
  private readonly ke: Float64Array;
  private readonly strain: Float64Array;
  private readonly stress: Float64Array;
  private cholesky: SparseCholesky | undefined;

  constructor(grid: LevelGrid, kinematics: Kinematics, coupling: Settings["coupling"]) {
    const { cells, degree, pieces, sides } = grid;
    const { components: m, size, dimension } = kinematics;
    this.grid = grid;
    this.kinematics = kinematics;
    this.periodic = coupling === "periodic";
    const free = this.periodic ? grid.nodeCount - 1 : product(cells.map((count) => count * degree - 1));
    const count = (this.count = free * m);
    const n = (this.local = pieces[0].steps.length * m);
    this.perElement = pieces[0].values.pointCount;

    const unknowns = (this.unknowns = new Int32Array(product(cells) * pieces.length * n));
    const coordinates = new Float64Array(count * dimension);
    for (let box = 0, at = 0; box < product(cells); box++) {
      const corner = unflatten(box, cells);
      for (const steps of pieces.flatMap((piece) => piece.steps)) {
        const place = steps.map((step, axis) => (corner[axis] * degree + step) % (cells[axis] * degree));
        const node = this.freeNodeAt(place);
        for (let c = 0; c < m; c++) {
          unknowns[at++] = node < 0 ? -1 : node * m + c;
          if (node >= 0) coordinates.set(place, (node * m + c) * dimension);
        }
      }
    }
    const pattern = patternOf(count, (connect) => {
      for (let at = 0; at < unknowns.length; at += n) connect(unknowns.subarray(at, at + n));
    });
    this.slots = new Int32Array(unknowns.length * n).map((_, at) => {
      const row = Math.floor(at / n);
      const [i, j] = [unknowns[row], unknowns[row - (row % n) + (at % n)]];
      return i < 0 || j < 0 ? pattern.columns.length : entryIndex(pattern, i, j);
    });
    for (let at = 0; at < unknowns.length; at++) if (unknowns[at] < 0) unknowns[at] = count;

    this.symbolic = count > 0 ? analyse(pattern, { dimension, coordinates }) : undefined;
    this.matrix = new Float64Array(pattern.columns.length + 1);
    this.strains = strainTables(grid, kinematics);
    this.weights = Float64Array.from(
      pieces.flatMap(({ values }) => [...values.dOmega]),
      (volume) => volume / product(sides),
    );
    this.correctors = range(size).map(() => new Float64Array(count + 1));
    this.ke = new Float64Array(n * n);
    this.strain = new Float64Array(size * size);
    this.stress = new Float64Array(size);
  }

  /** The effective tensor of one row-major tensor per quadrature point. The factor's memory is kept while `arena` lasts. */
  solve(arena: Arena, tensors: Float64Array): Float64Array {
    const { symbolic, correctors } = this;
    this.assemble(tensors);
    if (symbolic && !this.cholesky) {
      this.cholesky = new SparseCholesky(arena, symbolic);
      arena.onRelease(() => (this.cholesky = undefined));
    }
    this.cholesky?.factor(this.matrix);
    for (const corrector of correctors) {
      this.cholesky?.solve(corrector);
      corrector[this.count] = 0;
    }
    return this.energies(tensors);
  }

  /** The last solve's corrector of one unit strain at the nodes of the grid's mesh, by node and then component. */
  correctorOn(mesh: Mesh, load: number): Float64Array {
    const { grid } = this;
    const { components: m } = this.kinematics;
    const field = new Float64Array(nodeCountOf(mesh) * m);
    for (let node = 0; node < nodeCountOf(mesh); node++) {
      const place = grid.stepsOf(nodeAt(mesh, node)).map((step, axis) => step % (grid.cells[axis] * grid.degree));
      const free = this.freeNodeAt(place);
      if (free >= 0) field.set(this.correctors[load].subarray(free * m, (free + 1) * m), node * m);
    }
    return field;
  }

  /** −1 for a node that is held: one on a face, or the first of a periodic cell. */
  private freeNodeAt(place: readonly number[]): number {
    const { cells, degree } = this.grid;
    const skipped = this.periodic ? 0 : 1;
    if (!this.periodic && place.includes(0)) return -1;
    const node = place.reduceRight((rest, step, axis) => rest * (cells[axis] * degree - skipped) + step - skipped, 0);
    return this.periodic ? node - 1 : node;
  }

  /** Σ w Bᵀ A B into the matrix, and −Σ w Bᵀ A eʲ into each corrector. */
  private assemble(tensors: Float64Array): void {
    const { local: n, perElement, unknowns, slots, strains, weights, matrix, correctors, ke, stress } = this;
    const { size } = this.kinematics;
    matrix.fill(0);
    for (const load of correctors) load.fill(0);
    for (let first = 0, law = 0, inBox = 0; first < unknowns.length; first += n) {
      for (let q = 0; q < perElement; q++, law += size * size) {
        const B = strains[inBox];
        const weight = weights[inBox];
        if (++inBox === weights.length) inBox = 0;
        for (let i = 0; i < n; i++) {
          for (let row = 0; row < size; row++) {
            let total = 0;
            for (let k = 0; k < size; k++) total += tensors[law + row * size + k] * B[i * size + k];
            stress[row] = weight * total;
            correctors[row][unknowns[first + i]] -= weight * total;
          }
          for (let j = 0; j <= i; j++) {
            let total = q === 0 ? 0 : ke[i * n + j];
            for (let row = 0; row < size; row++) total += stress[row] * B[j * size + row];
            ke[i * n + j] = total;
          }
        }
      }
      for (let i = 0; i < n; i++) {
        matrix[slots[(first + i) * n + i]] += ke[i * n + i];
        for (let j = 0; j < i; j++) {
          matrix[slots[(first + i) * n + j]] += ke[i * n + j];
          matrix[slots[(first + j) * n + i]] += ke[i * n + j];
        }
      }
    }
  }

  /** The mean of A (eᵏ + ∇χᵏ) · (eʲ + ∇χʲ), Eq. 15 of Abdulle and Bai, which is symmetric as it stands. */
  private energies(tensors: Float64Array): Float64Array {
    const { local: n, perElement, unknowns, strains, weights, correctors, strain } = this;
    const { size } = this.kinematics;
    const tensor = new Float64Array(size * size);
    for (let first = 0, law = 0, inBox = 0; first < unknowns.length; first += n) {
      for (let q = 0; q < perElement; q++, law += size * size) {
        const B = strains[inBox];
        const weight = weights[inBox];
        if (++inBox === weights.length) inBox = 0;
        for (let j = 0; j < size; j++) {
          const corrector = correctors[j];
          for (let row = 0; row < size; row++) {
            let total = row === j ? 1 : 0;
            for (let i = 0; i < n; i++) total += B[i * size + row] * corrector[unknowns[first + i]];
            strain[j * size + row] = total;
          }
          for (let row = 0; row < size; row++) {
            let stress = 0;
            for (let k = 0; k < size; k++) stress += tensors[law + row * size + k] * strain[j * size + k];
            for (let k = 0; k <= j; k++) tensor[j * size + k] += weight * stress * strain[k * size + row];
          }
        }
      }
    }
    for (let j = 0; j < size; j++) for (let k = 0; k < j; k++) tensor[k * size + j] = tensor[j * size + k];
    return tensor;
  }
}
