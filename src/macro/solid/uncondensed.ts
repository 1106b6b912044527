// The coupled system of a part and all its cells (Lange, Hütter and Kiefer 2021, Eq. 15), solved as one matrix with
// nothing condensed. It stands in for "Direct FE²", and checks the condensation. The equations of cell α are weighted
// with W_α / V, which makes the matrix symmetric.
import { range } from "../../base/arrays.ts";
import type { TableElement } from "../../fem/strain-table.ts";
import type { Arena } from "../../kernels/heap.ts";
import { SparseCholesky } from "../../linalg/sparse/cholesky.ts";
import { entryIndex, type Pattern, patternOf } from "../../linalg/sparse/pattern.ts";
import { analyseInOrder, type SymbolicFactor } from "../../linalg/sparse/symbolic.ts";
import type { CellIterate, CellSystem } from "../../micro/solid/cell-system.ts";
import { PLASTIC_STRAIN, type Response, type SolidPoints, type Trial } from "../../micro/solid/model.ts";
import { type Part, PartBody } from "./part.ts";

interface Cell extends CellIterate {
  system: CellSystem;
  element: TableElement;
  /** The rows of the element's B at this point. */
  B: Float64Array;
  /** W / V */
  weight: number;
  /** Where its unknowns start in the whole system. */
  first: number;
  /** r, then the columns of L. */
  loads: Float64Array[];
  /** w before the last update, and at the last two commits. */
  before: Float64Array;
  last: Float64Array;
  earlier: Float64Array;
  scale: number;
  peak: number;
}

function cellsOf({ table, space }: Part, systems: readonly CellSystem[]): Cell[] {
  let next = space.size;
  return table.elements.flatMap((element) =>
    range(element.pointCount).map((q): Cell => {
      const system = systems[element.firstPoint + q];
      const { unknowns: n, size, historySize } = system;
      const [w, before, last, earlier] = range(4).map(() => new Float64Array(n));
      const [committed, trial] = range(2).map(() => new Float64Array(historySize));
      const width = size * element.unknowns.length;
      const B = element.B.subarray(q * width, (q + 1) * width);
      const weight = table.weights[element.firstPoint + q] / system.volume;
      const loads = range(size + 1).map(() => new Float64Array(n));
      const state = { H: new Float64Array(size), w, before, last, earlier, committed, trial, scale: 0, peak: 0 };
      return { system, element, B, weight, loads, first: (next += n) - n, ...state };
    }),
  );
}

function forEachEntry(
  { size, rowStart, columns }: Pattern,
  visit: (row: number, column: number, at: number) => void,
): void {
  for (let row = 0; row < size; row++)
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) visit(row, columns[at], at);
}

/** Each cell in its own order of elimination, and the part last. */
function analyseWhole(part: Part, cells: readonly Cell[]): SymbolicFactor {
  const size = cells.at(-1)!.first + cells.at(-1)!.w.length;
  const pattern = patternOf(size, (connect) => {
    for (const { unknowns } of part.table.elements) connect(unknowns);
    for (const { system, first, element } of cells) {
      if (!system.symbolic) continue;
      forEachEntry(system.symbolic.pattern, (row, column) => row < column && connect([first + row, first + column]));
      for (let row = 0; row < system.unknowns; row++) for (const own of element.unknowns) connect([first + row, own]);
    }
  });
  const blocks = [
    ...cells.map(({ system, first }) => ({ own: system.symbolic, first })),
    { own: part.analysed(), first: 0 },
  ];
  const order = new Int32Array(size);
  const blockEnds: number[] = [];
  for (const { own, first } of blocks) {
    const start = blockEnds.at(-1) ?? 0;
    own?.order.forEach((unknown, k) => (order[start + k] = first + unknown));
    for (const { firstColumn, width } of own?.supernodes ?? []) blockEnds.push(start + firstColumn + width);
  }
  return analyseInOrder(pattern, { order, blockEnds });
}

/** The body and its points in one: its trials give the plain means S and c̄, and its solve moves the cells too. */
export class Uncondensed extends PartBody implements SolidPoints<void> {
  readonly count: number;
  readonly size: number;
  readonly variables = [PLASTIC_STRAIN];
  readonly definite = true;
  private readonly cells: Cell[];
  private readonly pattern: Pattern;
  private readonly whole: SparseCholesky;
  private readonly entries: Float64Array;
  private readonly change: Float64Array;
  private readonly fixed: Uint8Array;

  /** `systems` has that of each material point. */
  constructor(arena: Arena, part: Part, systems: readonly CellSystem[]) {
    super(arena, part, true);
    this.count = systems.length;
    this.size = part.table.rows;
    this.cells = cellsOf(part, systems);
    const symbolic = analyseWhole(part, this.cells);
    this.pattern = symbolic.pattern;
    this.whole = new SparseCholesky(arena, symbolic);
    this.entries = new Float64Array(this.pattern.columns.length);
    this.change = new Float64Array(this.pattern.size);
    this.fixed = part.loadsAtFactor(0).fixed;
  }

  trial({ strain, extrapolation, shortened }: Trial, response: Response): void {
    const { size, change } = this;
    this.entries.fill(0);
    this.cells.forEach((cell, point) => {
      const { system, w, before, last, earlier, first } = cell;
      if (extrapolation === undefined && shortened === undefined) before.set(w);
      for (let i = 0; i < w.length; i++) {
        if (extrapolation !== undefined) w[i] = last[i] + extrapolation * (last[i] - earlier[i]);
        else w[i] = before[i] + (shortened === undefined ? change[first + i] : shortened * (w[i] - before[i]));
      }
      cell.H.set(strain.subarray(point * size, (point + 1) * size));
      const residual = system.assemble(cell);
      cell.scale = system.forceScale;
      response.imbalance[point] = system.imbalanceOf(residual, cell.peak);
      response.variables[point] = system.meanPlasticStrain(cell.trial);
      system.copyLoads(cell.loads);
      system.writeMeans(response, point);
      this.addCell(cell);
    });
    response.cost.assemblies += this.count;
    // The whole factor holds one of each cell.
    if (extrapolation === undefined && shortened === undefined) response.cost.factorisations += this.count;
  }

  commit(): void {
    for (const cell of this.cells) {
      cell.earlier.set(cell.last);
      cell.last.set(cell.w);
      cell.committed.set(cell.trial);
      cell.peak = Math.max(cell.peak, cell.scale);
    }
  }

  /** The first trial of a step starts from the committed state alone. */
  rollBack(): void {
    this.change.fill(0);
  }

  override solve(residual: Float64Array, fixed: Uint8Array, gap: Float64Array): boolean {
    const { pattern, entries, change } = this;
    const { matrix } = this.assembly.arrays;
    forEachEntry(this.part.pattern, (row, column, at) => {
      entries[entryIndex(pattern, row, column)] = fixed[row] || fixed[column] ? Number(row === column) : matrix[at];
    });
    change.set(residual);
    for (const { loads, first, weight, B, element } of this.cells) {
      const { unknowns } = element;
      const moved = range(this.size).map((k) =>
        unknowns.reduce((sum, i, a) => sum + B[k * unknowns.length + a] * gap[i], 0),
      );
      loads[0].forEach(
        (r, i) => (change[first + i] = -weight * moved.reduce((sum, H, k) => sum + loads[1 + k][i] * H, r)),
      );
    }
    this.whole.factor(entries);
    if (this.whole.droppedUnknowns().some((unknown) => unknown < residual.length)) return false;
    this.whole.solve(change);
    for (let i = 0; i < residual.length; i++) residual[i] = fixed[i] ? gap[i] : change[i];
    return true;
  }

  /** Adds the blocks k and L B of the cell that was assembled last. */
  private addCell({ system, first, weight, loads, B, element: { unknowns } }: Cell): void {
    const { pattern, entries, fixed, size } = this;
    const { symbolic } = system;
    if (!symbolic) return;
    const { matrix } = system.assembly.arrays;
    const add = (row: number, column: number, value: number): void => {
      entries[entryIndex(pattern, row, column)] += weight * value;
    };
    // The cell has assembled, and the factor reads, only the rows that are eliminated before their columns.
    forEachEntry(
      symbolic.pattern,
      (row, column, at) => symbolic.places[at] >= 0 && add(first + row, first + column, matrix[at]),
    );
    for (let a = 0; a < unknowns.length; a++) {
      for (let i = 0; !fixed[unknowns[a]] && i < system.unknowns; i++) {
        let coupling = 0;
        for (let k = 0; k < size; k++) coupling += loads[1 + k][i] * B[k * unknowns.length + a];
        add(first + i, unknowns[a], coupling);
      }
    }
  }
}
