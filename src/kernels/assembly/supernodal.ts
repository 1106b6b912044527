// Right-looking supernodal factors. A supernode is a run of columns of L stored as one row-major panel, its rows
// padded to an even length. It is described by five integers: first column, width, row count, the address of its
// sorted row list (own columns first), and the offset of its panel.
//
// Cholesky's diagonal holds 1/L_jj, or 0 for a dropped pivot. In LDLᵀ and LU, L has a unit diagonal, whose place holds
// 1/pivot. LU has a second set of panels for Uᵀ; LDLᵀ forms the like, L D, one panel at a time.
import { multiplyAdd, sumLanes } from "./vector";

const RECORD: usize = 20;

const CHOLESKY = 0;
const LDL = 1;
const LU = 2;

function pitchOf(width: usize): usize {
  return 8 * (width + (width & 1));
}

function shortDot(x: usize, y: usize, count: usize): f64 {
  let lanes = f64x2.splat(0);
  const pairs: usize = 8 * (count & ~1);
  for (let k: usize = 0; k < pairs; k += 16) lanes = multiplyAdd(lanes, v128.load(x + k), v128.load(y + k));
  const total = sumLanes(lanes);
  return count & 1 ? total + load<f64>(x + pairs) * load<f64>(y + pairs) : total;
}

function subtractScaled(y: usize, alpha: f64, x: usize, count: usize): void {
  const scale = f64x2.splat(-alpha);
  const pairs: usize = 8 * (count & ~1);
  for (let k: usize = 0; k < pairs; k += 16) v128.store(y + k, multiplyAdd(v128.load(y + k), scale, v128.load(x + k)));
  if (count & 1) store<f64>(y + pairs, load<f64>(y + pairs) - alpha * load<f64>(x + pairs));
}

function factorPanel(panel: usize, width: usize, rowCount: usize, pivotFloors: usize): void {
  const pitch = pitchOf(width);
  const end = panel + rowCount * pitch;
  for (let j: usize = 0; j < width; j++) {
    const pivotRow = panel + j * pitch;
    const pivot = load<f64>(pivotRow + 8 * j) - shortDot(pivotRow, pivotRow, j);
    const inverse: f64 = pivot > load<f64>(pivotFloors + 8 * j) ? 1 / sqrt(pivot) : 0;
    store<f64>(pivotRow + 8 * j, inverse);
    for (let row = pivotRow + pitch; row < end; row += pitch) {
      store<f64>(row + 8 * j, (load<f64>(row + 8 * j) - inline.always(shortDot(row, pivotRow, j))) * inverse);
    }
  }
}

/** A pivot nearer to zero than its floor is moved out to it, and a zero one downwards. Returns how many were. */
function factorPanels(
  symmetric: bool,
  lower: usize,
  upper: usize,
  width: usize,
  rowCount: usize,
  pivotFloors: usize,
): i32 {
  const pitch = pitchOf(width);
  let moved = 0;
  for (let j: usize = 0; j < width; j++) {
    const own = j * pitch;
    const floor = load<f64>(pivotFloors + 8 * j);
    let pivot = load<f64>(lower + own + 8 * j) - shortDot(lower + own, upper + own, j);
    if (abs(pivot) < floor) {
      pivot = pivot > 0 ? floor : -floor;
      moved++;
    }
    store<f64>(lower + own + 8 * j, 1 / pivot);
    for (let row = own + pitch; row < rowCount * pitch; row += pitch) {
      const reduced = load<f64>(lower + row + 8 * j) - inline.always(shortDot(lower + row, upper + own, j));
      store<f64>(lower + row + 8 * j, reduced / pivot);
      store<f64>(
        upper + row + 8 * j,
        symmetric ? reduced : load<f64>(upper + row + 8 * j) - inline.always(shortDot(upper + row, lower + own, j)),
      );
    }
  }
  return moved;
}

function subtractPair(targetRow: usize, columnA: usize, columnB: usize, a: v128, b: v128): void {
  store<f64>(targetRow + columnA, load<f64>(targetRow + columnA) - sumLanes(a));
  if (columnB != columnA) store<f64>(targetRow + columnB, load<f64>(targetRow + columnB) - sumLanes(b));
}

/**
 * Subtracts from a later supernode the products of rows `from … rowCount` of a panel with the rows `from … to` of its
 * partner, in blocks of 4 × 2. `targets` holds the offset from `values` of each of those rows in the later panel.
 */
function updateTarget(
  values: usize,
  panel: usize,
  partner: usize,
  pitch: usize,
  rows: usize,
  rowCount: usize,
  from: usize,
  to: usize,
  targets: usize,
  firstColumn: usize,
): void {
  const last = rowCount - 1;
  for (let i = from; i < rowCount; i += 4) {
    const row0 = panel + i * pitch;
    const row1 = panel + min(i + 1, last) * pitch;
    const row2 = panel + min(i + 2, last) * pitch;
    const row3 = panel + min(i + 3, last) * pitch;
    const stop = min(to, i + 4);
    for (let j = from; j < stop; j += 2) {
      const next = min(j + 1, to - 1);
      const rowA = partner + j * pitch;
      const rowB = partner + next * pitch;
      let a0 = f64x2.splat(0);
      let a1 = a0;
      let a2 = a0;
      let a3 = a0;
      let b0 = a0;
      let b1 = a0;
      let b2 = a0;
      let b3 = a0;
      for (let k: usize = 0; k < pitch; k += 16) {
        const a = v128.load(rowA + k);
        const b = v128.load(rowB + k);
        let own = v128.load(row0 + k);
        a0 = multiplyAdd(a0, own, a);
        b0 = multiplyAdd(b0, own, b);
        own = v128.load(row1 + k);
        a1 = multiplyAdd(a1, own, a);
        b1 = multiplyAdd(b1, own, b);
        own = v128.load(row2 + k);
        a2 = multiplyAdd(a2, own, a);
        b2 = multiplyAdd(b2, own, b);
        own = v128.load(row3 + k);
        a3 = multiplyAdd(a3, own, a);
        b3 = multiplyAdd(b3, own, b);
      }
      const columnA: usize = values + 8 * (load<usize>(rows + 4 * j) - firstColumn);
      const columnB: usize = values + 8 * (load<usize>(rows + 4 * next) - firstColumn);
      const target = targets + 4 * i;
      inline.always(subtractPair(load<usize>(target), columnA, columnB, a0, b0));
      if (i + 1 < rowCount) inline.always(subtractPair(load<usize>(target, 4), columnA, columnB, a1, b1));
      if (i + 2 < rowCount) inline.always(subtractPair(load<usize>(target, 8), columnA, columnB, a2, b2));
      if (i + 3 < rowCount) inline.always(subtractPair(load<usize>(target, 12), columnA, columnB, a3, b3));
    }
  }
}

/**
 * Overwrites the panels of A with those of its factor, and returns how many pivots were moved. `upper` is the panels of
 * Aᵀ for LU, and room for the largest panel for LDLᵀ. `owner` gives each column's supernode; `scratch` holds one row list.
 */
export function factorSupernodes(
  kind: i32,
  values: usize,
  upper: usize,
  supernodes: usize,
  count: usize,
  owner: usize,
  pivotFloors: usize,
  scratch: usize,
): i32 {
  let moved = 0;
  for (let node = supernodes; node < supernodes + count * RECORD; node += RECORD) {
    const width = load<usize>(node, 4);
    const rowCount = load<usize>(node, 8);
    const rows = load<usize>(node, 12);
    const panel = values + 8 * load<usize>(node, 16);
    const partner = kind == CHOLESKY ? panel : kind == LDL ? upper : upper + (panel - values);
    const floors = pivotFloors + 8 * load<usize>(node);
    if (kind == LDL) memory.fill(partner, 0, rowCount * pitchOf(width));
    if (kind == CHOLESKY) factorPanel(panel, width, rowCount, floors);
    else moved += factorPanels(kind == LDL, panel, partner, width, rowCount, floors);

    for (let from = width; from < rowCount;) {
      const target = supernodes + RECORD * load<usize>(owner + 4 * load<usize>(rows + 4 * from));
      const firstColumn = load<usize>(target);
      const endColumn = firstColumn + load<usize>(target, 4);
      const targetPitch = pitchOf(load<usize>(target, 4));
      let targetRows = load<usize>(target, 12);
      let targetRow = 8 * load<usize>(target, 16);
      let to = from;
      for (let i = from; i < rowCount; i++) {
        const row = load<usize>(rows + 4 * i);
        if (row < endColumn) to++;
        for (; load<usize>(targetRows) != row; targetRows += 4) targetRow += targetPitch;
        store<usize>(scratch + 4 * i, targetRow);
      }
      updateTarget(values, panel, partner, pitchOf(width), rows, rowCount, from, to, scratch, firstColumn);
      if (kind == LU)
        updateTarget(upper, partner, panel, pitchOf(width), rows, rowCount, from, to, scratch, firstColumn);
      from = to;
    }
  }
  return moved;
}

/** Overwrites x with A⁻¹ x. */
export function solveSupernodes(
  kind: i32,
  values: usize,
  upper: usize,
  supernodes: usize,
  count: usize,
  x: usize,
): void {
  for (let index: usize = 0; index < count; index++) {
    const node = supernodes + index * RECORD;
    const own = x + 8 * load<usize>(node);
    const width = load<usize>(node, 4);
    const rowCount = load<usize>(node, 8);
    const rows = load<usize>(node, 12);
    const pitch = pitchOf(width);
    let row = values + 8 * load<usize>(node, 16);
    for (let j: usize = 0; j < width; j++, row += pitch) {
      const reduced = load<f64>(own + 8 * j) - inline.always(shortDot(row, own, j));
      store<f64>(own + 8 * j, kind == CHOLESKY ? reduced * load<f64>(row + 8 * j) : reduced);
    }
    for (let i = width; i < rowCount; i++, row += pitch) {
      const entry = x + 8 * load<usize>(rows + 4 * i);
      store<f64>(entry, load<f64>(entry) - inline.always(shortDot(row, own, width)));
    }
  }
  for (let index = count; index-- > 0;) {
    const node = supernodes + index * RECORD;
    const own = x + 8 * load<usize>(node);
    const width = load<usize>(node, 4);
    const rows = load<usize>(node, 12);
    const pitch = pitchOf(width);
    const diagonal = values + 8 * load<usize>(node, 16);
    const panel = kind == LU ? upper + (diagonal - values) : diagonal;
    for (let j: usize = 0; kind == LDL && j < width; j++) {
      store<f64>(own + 8 * j, load<f64>(own + 8 * j) * load<f64>(diagonal + j * pitch + 8 * j));
    }
    for (let i = load<usize>(node, 8); i-- > width;) {
      inline.always(subtractScaled(own, load<f64>(x + 8 * load<usize>(rows + 4 * i)), panel + i * pitch, width));
    }
    for (let j = width; j-- > 0;) {
      const solved = load<f64>(own + 8 * j) * (kind == LDL ? 1 : load<f64>(diagonal + j * pitch + 8 * j));
      store<f64>(own + 8 * j, solved);
      inline.always(subtractScaled(own, solved, panel + j * pitch, j));
    }
  }
}
