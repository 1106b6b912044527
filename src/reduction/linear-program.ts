// Small linear programs over a box.

export interface Interval {
  least: number;
  greatest: number;
}

/** row · t ≥ least */
export interface Constraint {
  row: Float64Array;
  least: number;
}

/** Constraints are scaled to a sum of 1, and variables to (0, 1), so these are relative. */
const VIOLATION = 1e-12;
const LEAST_PIVOT = 1e-13;

/** The dual simplex method with bounded variables. It keeps its storage from one program to the next. */
export class BoxProgram {
  private readonly box: readonly Interval[];
  /** One row per basic variable, and last the cost; one column per other variable, and last the value. */
  private readonly tableau: Float64Array;
  /** The variable of each row and column. Those of the box come first, then the slacks of the constraints. */
  private readonly ofRow: Int32Array;
  private readonly ofColumn: Int32Array;
  private readonly scales: Float64Array;
  private readonly reduced: Float64Array;

  constructor(box: readonly Interval[], mostConstraints: number) {
    this.box = box;
    this.tableau = new Float64Array((mostConstraints + 1) * (box.length + 1));
    this.ofRow = new Int32Array(mostConstraints);
    this.ofColumn = new Int32Array(box.length);
    this.scales = new Float64Array(mostConstraints);
    this.reduced = new Float64Array(box.length);
  }

  /**
   * The least cost · t, unless the search passes `enough` first. It is the value of a dual solution, so an unfinished or
   * inexact search can only lower it.
   */
  minimum(cost: Float64Array, constraints: readonly Constraint[], enough = Infinity): number {
    const rows = constraints.length;
    this.pose(cost, constraints);
    const value = (rows + 1) * (cost.length + 1) - 1;
    for (let step = 0; step < 8 * (rows + cost.length) && this.tableau[value] < enough; step++) {
      const row = this.leavingRow(rows);
      const column = row < 0 ? -1 : this.enteringColumn(row, rows);
      if (column < 0) break;
      this.pivot(row, column, rows);
    }
    return this.dualValue(cost, constraints);
  }

  /** Starts each variable at its cheaper end, which is dual feasible. */
  private pose(cost: Float64Array, constraints: readonly Constraint[]): void {
    const { box, tableau, scales } = this;
    const n = box.length;
    for (let i = 0; i <= constraints.length; i++) {
      const row = i < constraints.length ? constraints[i].row : cost;
      let value = i < constraints.length ? -constraints[i].least : 0;
      let size = 0;
      for (let j = 0; j < n; j++) {
        const { least, greatest } = box[j];
        value += row[j] * (cost[j] >= 0 ? least : greatest);
        size += Math.abs((tableau[i * (n + 1) + j] = row[j] * (cost[j] >= 0 ? greatest - least : least - greatest)));
      }
      tableau[i * (n + 1) + n] = value;
      if (i === constraints.length) break;
      scales[i] = size > 0 ? 1 / size : 0;
      for (let j = 0; j <= n; j++) tableau[i * (n + 1) + j] *= scales[i];
      this.ofRow[i] = n + i;
    }
    for (let j = 0; j < n; j++) this.ofColumn[j] = j;
  }

  /** The row furthest out of bounds, or −1. A variable above 1 is replaced by its distance from there. */
  private leavingRow(rows: number): number {
    const { tableau, ofRow } = this;
    const n = this.box.length;
    let worst = -1;
    let excess = VIOLATION;
    for (let i = 0; i < rows; i++) {
      const value = tableau[i * (n + 1) + n];
      const own = ofRow[i] < n ? Math.max(-value, value - 1) : -value;
      if (own <= excess) continue;
      worst = i;
      excess = own;
    }
    if (worst < 0 || tableau[worst * (n + 1) + n] < 0) return worst;
    for (let j = 0; j <= n; j++) tableau[worst * (n + 1) + j] *= -1;
    tableau[worst * (n + 1) + n] += 1;
    return worst;
  }

  /** A variable of the box that cannot mend the row alone goes to its other end, which is far cheaper than a pivot. */
  private enteringColumn(row: number, rows: number): number {
    const { tableau } = this;
    const n = this.box.length;
    const start = row * (n + 1);
    for (;;) {
      const column = this.cheapestColumn(row, rows);
      if (column < 0 || this.ofColumn[column] >= n) return column;
      if (tableau[start + n] + tableau[start + column] >= -VIOLATION) return column;
      for (let at = 0; at <= rows * (n + 1); at += n + 1) {
        tableau[at + n] += tableau[at + column];
        tableau[at + column] *= -1;
      }
    }
  }

  private cheapestColumn(row: number, rows: number): number {
    const { tableau } = this;
    const n = this.box.length;
    let best = -1;
    let least = Infinity;
    for (let j = 0; j < n; j++) {
      const entry = tableau[row * (n + 1) + j];
      if (entry <= LEAST_PIVOT || tableau[rows * (n + 1) + j] >= least * entry) continue;
      best = j;
      least = tableau[rows * (n + 1) + j] / entry;
    }
    return best;
  }

  private pivot(row: number, column: number, rows: number): void {
    const { tableau, ofRow, ofColumn } = this;
    const width = this.box.length + 1;
    const start = row * width;
    const inverse = 1 / tableau[start + column];
    tableau[start + column] = -1;
    for (let j = 0; j < width; j++) tableau[start + j] *= -inverse;
    for (let i = 0; i <= rows; i++) {
      if (i === row) continue;
      const factor = tableau[i * width + column];
      tableau[i * width + column] = 0;
      for (let j = 0; j < width; j++) tableau[i * width + j] += factor * tableau[start + j];
    }
    const leaving = ofRow[row];
    ofRow[row] = ofColumn[column];
    ofColumn[column] = leaving;
  }

  /** For any multipliers y ≥ 0: y · least + the minimum over the box of (cost − Σ y row) · t. */
  private dualValue(cost: Float64Array, constraints: readonly Constraint[]): number {
    const { box, tableau, ofColumn, reduced } = this;
    const n = box.length;
    let value = 0;
    reduced.set(cost);
    for (let j = 0; j < n; j++) {
      if (ofColumn[j] < n) continue;
      const { row, least } = constraints[ofColumn[j] - n];
      const multiplier = Math.max(0, tableau[constraints.length * (n + 1) + j]) * this.scales[ofColumn[j] - n];
      value += multiplier * least;
      for (let q = 0; q < n; q++) reduced[q] -= multiplier * row[q];
    }
    for (let q = 0; q < n; q++) value += reduced[q] * (reduced[q] >= 0 ? box[q].least : box[q].greatest);
    return value;
  }
}
