/** The non-zero places of a symmetric matrix, both triangles, in compressed rows with sorted columns. */
export interface Pattern {
  size: number;
  rowStart: Int32Array;
  columns: Int32Array;
}

/** Calls `connect` with groups of unknowns that all touch each other. Negative entries are passed over. */
export type CliqueWalk = (connect: (unknowns: ArrayLike<number>) => void) => void;

/** The pattern that holds the diagonal and every clique of the walk, which is run twice. */
export function patternOf(size: number, walk: CliqueWalk): Pattern {
  const bucketStart = new Int32Array(size + 1);
  walk((unknowns) => {
    for (let i = 0; i < unknowns.length; i++) if (unknowns[i] >= 0) bucketStart[unknowns[i] + 1] += unknowns.length;
  });
  for (let row = 0; row < size; row++) bucketStart[row + 1] += bucketStart[row];

  const buckets = new Int32Array(bucketStart[size]);
  const next = bucketStart.slice(0, size);
  walk((unknowns) => {
    for (let i = 0; i < unknowns.length; i++) {
      if (unknowns[i] < 0) continue;
      for (let j = 0; j < unknowns.length; j++) buckets[next[unknowns[i]]++] = unknowns[j];
    }
  });

  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(buckets.length + size);
  const seenIn = new Int32Array(size).fill(-1);
  let count = 0;
  for (let row = 0; row < size; row++) {
    columns[count++] = row;
    seenIn[row] = row;
    for (let at = bucketStart[row]; at < bucketStart[row + 1]; at++) {
      const column = buckets[at];
      if (column < 0 || seenIn[column] === row) continue;
      seenIn[column] = row;
      let slot = count++;
      for (; slot > rowStart[row] && columns[slot - 1] > column; slot--) columns[slot] = columns[slot - 1];
      columns[slot] = column;
    }
    rowStart[row + 1] = count;
  }
  return { size, rowStart, columns: columns.slice(0, count) };
}

/** Where entry (row, column), which must be in the pattern, is stored. */
export function entryIndex({ rowStart, columns }: Pattern, row: number, column: number): number {
  let low = rowStart[row];
  let high = rowStart[row + 1] - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** out = A x */
export function multiplySparse(out: Float64Array, pattern: Pattern, values: Float64Array, x: Float64Array): void {
  const { size, rowStart, columns } = pattern;
  for (let row = 0; row < size; row++) {
    let total = 0;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) total += values[at] * x[columns[at]];
    out[row] = total;
  }
}
