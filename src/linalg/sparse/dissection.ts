import type { Pattern } from "./pattern.ts";

/** Regions this small are eliminated as one dense block. */
const LEAF_SIZE = 12;

/** Where each unknown sits: `dimension` coordinates apiece. */
export interface Positions {
  dimension: number;
  coordinates: Float64Array;
}

export interface Ordering {
  /** The unknowns in the order of their elimination. */
  order: Int32Array;
  /** Where in `order` each leaf or separator ends. */
  blockEnds: number[];
}

const NEAR = 0;
const FAR = 1;
const SEPARATOR = 2;

/** Quickselect; reorders `values`. */
function median(values: Float64Array, count: number): number {
  const rank = count >> 1;
  let low = 0;
  let high = count - 1;
  while (low < high) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/**
 * A fill-reducing ordering by nested dissection (George 1973). Each region is cut at its median along the axis that
 * gives the smallest separator. Separators come from the graph, so periodic wrap-around needs no special care.
 */
export function nestedDissection({ size, rowStart, columns }: Pattern, positions: Positions): Ordering {
  const { dimension, coordinates } = positions;
  const order = new Int32Array(size).map((_, index) => index);
  const blockEnds: number[] = [];
  // Outside the region at hand, a neighbour is always part of an earlier separator.
  const side = new Uint8Array(size);
  const keys = new Float64Array(size);
  const sorted = new Int32Array(size);

  /** Fills `side` for the region and returns the size of the separator, or Infinity if one half is empty. */
  function cut(start: number, end: number, axis: number): number {
    for (let at = start; at < end; at++) keys[at - start] = coordinates[order[at] * dimension + axis];
    const middle = median(keys, end - start);
    let nearCount = 0;
    for (let at = start; at < end; at++) {
      const near = coordinates[order[at] * dimension + axis] < middle;
      side[order[at]] = near ? NEAR : FAR;
      if (near) nearCount++;
    }
    if (nearCount === 0) return Infinity;
    let separatorSize = 0;
    for (let at = start; at < end; at++) {
      const unknown = order[at];
      if (side[unknown] === NEAR) continue;
      for (let entry = rowStart[unknown]; entry < rowStart[unknown + 1]; entry++) {
        if (side[columns[entry]] !== NEAR) continue;
        side[unknown] = SEPARATOR;
        separatorSize++;
        break;
      }
    }
    return separatorSize;
  }

  /** Leaves the best cut in `side`; false if no axis divides the region. */
  function cutBest(start: number, end: number): boolean {
    let bestAxis = -1;
    let bestSize = Infinity;
    for (let axis = 0; axis < dimension; axis++) {
      const separatorSize = cut(start, end, axis);
      if (separatorSize <= bestSize && separatorSize < Infinity) [bestAxis, bestSize] = [axis, separatorSize];
    }
    if (bestAxis >= 0 && bestAxis < dimension - 1) cut(start, end, bestAxis);
    return bestAxis >= 0;
  }

  function dissect(start: number, end: number): void {
    if (start === end) return;
    if (end - start <= LEAF_SIZE || !cutBest(start, end)) {
      for (let at = start; at < end; at++) side[order[at]] = SEPARATOR;
      blockEnds.push(end);
      return;
    }
    let count = start;
    const [nearEnd, farEnd] = [NEAR, FAR, SEPARATOR].map((part) => {
      for (let at = start; at < end; at++) if (side[order[at]] === part) sorted[count++] = order[at];
      return count;
    });
    order.set(sorted.subarray(start, end), start);
    dissect(start, nearEnd);
    dissect(nearEnd, farEnd);
    if (farEnd < end) blockEnds.push(end);
  }

  dissect(0, size);
  return { order, blockEnds };
}
