import { nestedDissection, type Positions } from "./dissection.ts";
import type { Pattern } from "./pattern.ts";

/** Wider blocks are split, so that most of the work falls to the blocked update kernel. */
const MAX_WIDTH = 48;

export interface Supernode {
  firstColumn: number;
  width: number;
  /** Sorted, own columns first. */
  rows: Int32Array;
  /** Where its panel starts among the values of the factor. */
  offset: number;
}

/** All that a Cholesky factor takes from the pattern alone; it serves every matrix with that pattern. */
export interface SymbolicFactor {
  pattern: Pattern;
  order: Int32Array;
  supernodes: Supernode[];
  /** The supernode of each column of the factor. */
  owner: Int32Array;
  /** For each entry of the pattern, its place among the values of the factor; −1 above the diagonal. */
  places: Int32Array;
  /** For each column of the factor, the place of its diagonal entry. */
  diagonal: Int32Array;
  valueCount: number;
}

function columnRuns(blockEnds: readonly number[]): [start: number, end: number][] {
  return blockEnds.flatMap((end, index) => {
    const start = index > 0 ? blockEnds[index - 1] : 0;
    const pieces = Math.ceil((end - start) / MAX_WIDTH);
    const edge = (piece: number): number => start + Math.round((piece * (end - start)) / pieces);
    return Array.from({ length: pieces }, (_, piece): [number, number] => [edge(piece), edge(piece + 1)]);
  });
}

export function analyse(pattern: Pattern, positions: Positions): SymbolicFactor {
  return analyseInOrder(pattern, nestedDissection(pattern, positions));
}

/** Eliminates block by block: a block's rows are its own neighbours and its children's rows. */
export function analyseInOrder(pattern: Pattern, ordering: ReturnType<typeof nestedDissection>): SymbolicFactor {
  const { size, rowStart, columns } = pattern;
  const { order, blockEnds } = ordering;
  const rank = new Int32Array(size);
  for (let column = 0; column < size; column++) rank[order[column]] = column;

  const runs = columnRuns(blockEnds);
  const owner = new Int32Array(size);
  runs.forEach(([start, end], index) => owner.fill(index, start, end));

  const children: Supernode[][] = runs.map(() => []);
  const seenBy = new Int32Array(size).fill(-1);
  const found = new Int32Array(size);
  const localRow = new Int32Array(size);
  const places = new Int32Array(columns.length).fill(-1);
  const diagonal = new Int32Array(size);
  let valueCount = 0;

  const supernodes = runs.map(([start, end], index): Supernode => {
    let rowCount = 0;
    const include = (row: number): void => {
      if (row < start || seenBy[row] === index) return;
      seenBy[row] = index;
      found[rowCount++] = row;
    };
    for (let column = start; column < end; column++) {
      const unknown = order[column];
      for (let entry = rowStart[unknown]; entry < rowStart[unknown + 1]; entry++) include(rank[columns[entry]]);
    }
    for (const child of children[index]) {
      for (let i = child.width; i < child.rows.length; i++) include(child.rows[i]);
    }

    const rows = found.subarray(0, rowCount).toSorted();
    const width = end - start;
    const pitch = width + (width & 1);
    for (let i = 0; i < rowCount; i++) localRow[rows[i]] = i;
    for (let column = start; column < end; column++) {
      const unknown = order[column];
      const top = valueCount + column - start;
      diagonal[column] = top + (column - start) * pitch;
      for (let entry = rowStart[unknown]; entry < rowStart[unknown + 1]; entry++) {
        const row = rank[columns[entry]];
        if (row >= column) places[entry] = top + localRow[row] * pitch;
      }
    }

    const supernode = { firstColumn: start, width, rows, offset: valueCount };
    valueCount += rowCount * pitch;
    if (rowCount > width) children[owner[rows[width]]].push(supernode);
    return supernode;
  });

  return { pattern, order, supernodes, owner, places, diagonal, valueCount };
}
