// The equations of a periodic cell under a macro strain H (Lange, Hütter and Kiefer 2021, section 2), with u = H·x + w.
// H is assembled as further unknowns, so that one pass gives r, k, L = ∂r/∂H, the mean stress and the mean tangent.
import { product, range } from "../../base/arrays.ts";
import { Space } from "../../fem/space.ts";
import { strainTable } from "../../fem/strain-table.ts";
import { TangentAssembly } from "../../fem/tangent-assembly.ts";
import { connectedPieces } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { SparseCholesky } from "../../linalg/sparse/cholesky.ts";
import { entryIndex, patternOf } from "../../linalg/sparse/pattern.ts";
import { analyse, type SymbolicFactor } from "../../linalg/sparse/symbolic.ts";
import { hasHistory, type LawPoint, lawPoint } from "../../materials/solid/law.ts";
import { facesOfNodes, periodicMasters } from "../mesh/cell-faces.ts";
import type { SolidCell } from "./solid-cell.ts";

/** An iterate of one cell, and the histories that its laws read and write. */
export interface CellIterate {
  H: Float64Array;
  w: Float64Array;
  committed: Float64Array;
  trial: Float64Array;
}

/** What a cell of one unknown node needs in place of a factor. */
export type CellFactor = Pick<SparseCholesky, "factor" | "solve" | "droppedUnknowns">;
const NO_FACTOR: CellFactor = { factor: () => undefined, solve: () => undefined, droppedUnknowns: () => [] };

/** At finite strain, rounding leaves forces like those of a strain of 1e-16 in a cell at rest. */
const LEAST_FINITE_STRAIN = 1e-5;

/** Where the solid does not hold together, rounding leaves up to this share of c̄ in the tangent. No part may rest on it. */
const NOISE = 1e-12;

/** The ordering, the index maps and the work space, which all cells of one mesh share. */
export class CellSystem {
  readonly solid: SolidCell;
  readonly space: Space;
  readonly assembly: TangentAssembly;
  /** The number of unknowns in w, and the length of H. */
  readonly unknowns: number;
  readonly size: number;
  readonly historySize: number;
  /** Some phase is elastic but not linear, so no one solution serves all small strains. */
  readonly nonlinearElastic: boolean;
  /** It is that, and no phase has a history. */
  readonly withoutHistory: boolean;
  /** Of the whole box, with its pores. */
  readonly volume: number;
  /** The pieces that do not touch each other. */
  readonly pieces: number;
  readonly symbolic: SymbolicFactor | undefined;
  /** For each unknown of the space, its entry of w; past the end if it is pinned, and of no use if it is a copy. */
  readonly slots: Int32Array;
  /** Where the history of each quadrature point starts. */
  readonly historyStarts: Int32Array;
  /** The norm of the elements' forces in the last assembly, against which r is measured. */
  forceScale = 0;
  private readonly leastScale: number = 0;
  private readonly couplingAt: number;
  private readonly point: LawPoint = lawPoint(0);

  /** `pinned` chooses which node of each piece is held; no result depends on it. */
  constructor(arena: Arena, solid: SolidCell, pinned = 0) {
    const { cell, kinematics, rule, bBar, laws } = solid;
    const { size, dimension: d } = kinematics;
    const masters = periodicMasters(cell, facesOfNodes(cell));
    const space = new Space(cell.mesh, kinematics, masters);
    const pieces = connectedPieces(cell.mesh, masters);
    const held = new Set(pieces.map((nodes) => masters[nodes[pinned % nodes.length]]));
    const free = range(masters.length).filter((node) => masters[node] === node && !held.has(node));
    const n = free.length * d;
    const slots = new Int32Array(space.size).fill(n + size);
    free.forEach((node, place) =>
      slots.set(
        range(d).map((axis) => place * d + axis),
        node * d,
      ),
    );

    const table = strainTable(space, rule, { meanDilatation: bBar, withThickness: bBar && d === 2 });
    const pattern = patternOf(n, (connect) => {
      for (const { unknowns } of table.elements) connect(unknowns.map((i) => (slots[i] < n ? slots[i] : -1)));
    });
    const coordinates = new Float64Array(n * d).map(
      (_, at) => cell.mesh.coordinates[free[Math.floor(at / (d * d))] * d + (at % d)],
    );
    const symbolic = n > 0 ? analyse(pattern, { dimension: d, coordinates }) : undefined;
    const couplingAt = pattern.columns.length;
    this.assembly = new TangentAssembly(arena, table, {
      vectorSize: n + size + 1,
      matrixSize: couplingAt + size * (n + size),
      symmetric: true,
      uniform: range(size).map((row) => n + row),
      slotOf: (unknown) => slots[unknown],
      // After k come the rows of H, each with a column of L and then a row of V c̄.
      placeOf(row, column) {
        if (row === n + size || column === n + size) return -1;
        if (row >= n) return couplingAt + (row - n) * (n + size) + column;
        const entry = column < n ? entryIndex(pattern, row, column) : -1;
        return entry >= 0 && symbolic!.places[entry] >= 0 ? entry : -1;
      },
    });

    this.historyStarts = new Int32Array(laws.length + 1);
    laws.forEach((law, point) => (this.historyStarts[point + 1] = this.historyStarts[point] + law.historySize));
    this.historySize = this.historyStarts[laws.length];
    this.nonlinearElastic = laws.some((law) => law.nonlinearElastic);
    this.withoutHistory = this.nonlinearElastic && !laws.some(hasHistory);
    this.solid = solid;
    this.space = space;
    this.unknowns = n;
    this.size = size;
    this.volume = product(cell.period);
    this.pieces = pieces.length;
    this.symbolic = symbolic;
    this.slots = slots;
    this.couplingAt = couplingAt;
    if (!solid.finite) return;
    const [w, H, history] = [n, size, this.historySize].map((length) => new Float64Array(length));
    H[0] = LEAST_FINITE_STRAIN;
    this.assemble({ w, H, committed: history, trial: history.slice() });
    this.leastScale = this.forceScale;
  }

  newFactor(arena: Arena): CellFactor {
    return this.symbolic ? new SparseCholesky(arena, this.symbolic) : NO_FACTOR;
  }

  /** Asks the laws at every point. `until` is told each answer, and may end the walk, of which the result then tells. */
  askLaws({ H, w, committed, trial }: CellIterate, until?: (point: number, inelastic: boolean) => boolean): boolean {
    const { assembly, point, historyStarts } = this;
    const { laws } = this.solid;
    const { u, strain, stress, tangent } = assembly.arrays;
    u.set(w);
    u.set(H, w.length);
    assembly.findStrains();
    point.strain = strain;
    point.stress = stress;
    point.tangent = tangent;
    point.committed = committed;
    point.trial = trial;
    for (let index = 0; index < laws.length; index++) {
      point.index = index;
      point.historyAt = historyStarts[index];
      const inelastic = laws[index].respond(point);
      if (until?.(index, inelastic)) return true;
    }
    return false;
  }

  /** One pass over the elements. Returns ‖r‖, or NaN if some law has no answer. */
  assemble(iterate: CellIterate): number {
    this.askLaws(iterate);
    this.forceScale = this.assembly.assemble();
    const { forces } = this.assembly.arrays;
    let squares = 0;
    for (let i = 0; i < this.unknowns; i++) squares += forces[i] * forces[i];
    return Number.isFinite(this.forceScale) ? Math.sqrt(squares) : NaN;
  }

  /** Factors the k of the last assembly. */
  factorInto(factor: CellFactor): void {
    factor.factor(this.assembly.arrays.matrix);
  }

  /** Copies r into the first of `columns`, and the columns of L into as many as follow. */
  copyLoads(columns: readonly Float64Array[]): void {
    const { unknowns: n, size } = this;
    const { forces, matrix } = this.assembly.arrays;
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      const source = k === 0 ? forces : matrix;
      const start = k === 0 ? 0 : this.couplingAt + (k - 1) * (n + size);
      for (let i = 0; i < n; i++) column[i] = source[start + i];
    }
  }

  /**
   * With y = k⁻¹r and Z = k⁻¹L, which it leaves in `columns`, writes the algorithmic stress S − Lᵀy/V (Eq. 26) and the
   * condensed tangent c̄ − LᵀZ/V (Eqs. 10 and 25) as those of point `index`.
   */
  condense(
    factor: CellFactor,
    columns: readonly Float64Array[],
    { stress, tangent }: Pick<LawPoint, "stress" | "tangent">,
    index: number,
  ): void {
    const { unknowns: n, size, volume } = this;
    const { forces, matrix } = this.assembly.arrays;
    this.copyLoads(columns);
    for (const column of columns) factor.solve(column);
    for (let i = 0; i < size; i++) {
      const start = this.couplingAt + i * (n + size);
      const L = matrix.subarray(start, start + n);
      stress[index * size + i] = (forces[n + i] - inner(L, columns[0])) / volume;
      for (let j = 0; j <= i; j++) {
        const entry = (matrix[start + n + j] - inner(L, columns[1 + j])) / volume;
        const isNoise = Math.abs(entry) * volume < NOISE * Math.abs(matrix[this.couplingAt + n]);
        tangent[(index * size + i) * size + j] = tangent[(index * size + j) * size + i] = isNoise ? 0 : entry;
      }
    }
  }

  /** The plain means S and c̄ of the last assembly, as those of point `index`. */
  writeMeans({ stress, tangent }: Pick<LawPoint, "stress" | "tangent">, index: number): void {
    const { unknowns: n, size, volume } = this;
    const { forces, matrix } = this.assembly.arrays;
    for (let i = 0; i < size; i++) {
      stress[index * size + i] = forces[n + i] / volume;
      for (let j = 0; j < size; j++)
        tangent[(index * size + i) * size + j] = matrix[this.couplingAt + i * (n + size) + n + j] / volume;
    }
  }

  /** ‖r‖ relative to the forces of the last assembly, or to the greater ones that the cell has once carried. */
  imbalanceOf(residual: number, peak: number): number {
    return residual === 0 ? 0 : residual / Math.max(this.forceScale, peak, this.leastScale);
  }

  /** The mean over the solid of the equivalent plastic strain in a history. */
  meanPlasticStrain(history: Float64Array): number {
    const { historyStarts: starts } = this;
    const { weights } = this.assembly.table;
    let [total, solid] = [0, 0];
    for (let point = 0; point < weights.length; point++) {
      if (starts[point + 1] > starts[point]) total += weights[point] * history[starts[point]];
      solid += weights[point];
    }
    return total / solid;
  }
}
