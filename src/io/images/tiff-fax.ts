// The fax codings of black and white TIFF pages: ITU-T T.4 (Group 3) and T.6 (Group 4).
import { InputError } from "../../base/errors.ts";

/** Code words in hexadecimal behind a leading 1: for the runs 0 to 63, and then for 64, 128, … 1728. */
const WHITE =
  "135 47 17 18 1b 1c 1e 1f 33 34 27 28 48 43 74 75 6a 6b a7 8c 88 97 83 84 a8 ab 93 a4 98 102 103 11a " +
  "11b 112 113 114 115 116 117 128 129 12a 12b 12c 12d 104 105 10a 10b 152 153 154 155 124 125 158 159 15a 15b 14a 14b 132 133 134 " +
  "3b 32 57 b7 136 137 164 165 168 167 2cc 2cd 2d2 2d3 2d4 2d5 2d6 2d7 2d8 2d9 2da 2db 298 299 29a 58 29b";
const BLACK =
  "437 a 7 6 b 13 12 23 45 44 84 85 87 104 107 218 417 418 408 867 868 86c 837 828 817 818 10ca 10cb 10cc 10cd 1068 1069 " +
  "106a 106b 10d2 10d3 10d4 10d5 10d6 10d7 106c 106d 10da 10db 1054 1055 1056 1057 1064 1065 1052 1053 1024 1037 1038 1027 1028 1058 1059 102b 102c 105a 1066 1067 " +
  "40f 10c8 10c9 105b 1033 1034 1035 206c 206d 204a 204b 204c 204d 2072 2073 2074 2075 2076 2077 2052 2053 2054 2055 205a 205b 2064 2065";
/** For both colours: 1792, 1856, … 2560. */
const LONG = "808 80c 80d 1012 1013 1014 1015 1016 1017 101c 101d 101e 101f";

const RUNS = [WHITE, BLACK].map(
  (words) =>
    new Map(
      `${words} ${LONG}`
        .split(" ")
        .map((word, rank) => [Number.parseInt(word, 16), rank < 64 ? rank : 64 * (rank - 63)]),
    ),
);

const [PASS, HORIZONTAL] = [10, 11];
/** The other modes are the shift of an edge against the row above. */
const MODES = new Map([
  [0b11, 0],
  [0b1011, 1],
  [0b1010, -1],
  [0b1000011, 2],
  [0b1000010, -2],
  [0b10000011, 3],
  [0b10000010, -3],
  [0b10001, PASS],
  [0b1001, HORIZONTAL],
]);

function damaged(): InputError {
  return new InputError("The TIFF file is damaged or cut short within its CCITT data.");
}

class FaxReader {
  private readonly packed: Uint8Array;
  private readonly columns: number;
  private at = 0;

  constructor(packed: Uint8Array, columns: number) {
    this.packed = packed;
    this.columns = columns;
  }

  bit(): number {
    if (this.at >= 8 * this.packed.length) throw damaged();
    return (this.packed[this.at >> 3] >> (7 - (this.at++ & 7))) & 1;
  }

  toNextByte(): void {
    this.at = 8 * Math.ceil(this.at / 8);
  }

  private word(table: Map<number, number>): number {
    for (let word = 1; word < 0x2000;) {
      word = 2 * word + this.bit();
      const meaning = table.get(word);
      if (meaning !== undefined) return meaning;
    }
    throw damaged();
  }

  /** Adds the edge that ends a run from `start`, whose colour follows from the edges so far. */
  private run(edges: number[], start: number): number {
    let end = start;
    for (let part = 64; part >= 64; end += part) part = this.word(RUNS[edges.length & 1]);
    edges.push(end);
    return end;
  }

  /** A row is the list of the columns where its colour changes, the first time to black. */
  plainRow(): number[] {
    const edges: number[] = [];
    for (let here = 0; here < this.columns;) here = this.run(edges, here);
    return edges;
  }

  rowAgainst(above: readonly number[]): number[] {
    const { columns } = this;
    const edges: number[] = [];
    for (let here = -1, next = 0; here < columns;) {
      while (next > 0 && above[next - 1] > here) next--;
      while (above[next] <= here) next++;
      const opposite = next + ((next ^ edges.length) & 1);
      const mode = this.word(MODES);
      if (mode === PASS) here = above[opposite + 1] ?? columns;
      else if (mode === HORIZONTAL) here = this.run(edges, this.run(edges, Math.max(0, here)));
      else {
        const edge = (above[opposite] ?? columns) + mode;
        if (edge < Math.max(0, here)) throw damaged();
        edges.push((here = edge));
      }
    }
    return edges;
  }
}

/** Gives rows of bits, 1 for black. `compression` is TIFF's 2, 3 or 4; `mixed` is Group 3's option of rows coded against each other. */
export function unpackFax(
  packed: Uint8Array,
  length: number,
  columns: number,
  compression: number,
  mixed: boolean,
): Uint8Array {
  const reader = new FaxReader(packed, columns);
  const data = new Uint8Array(length);
  let edges: number[] = [];
  for (let start = 0; start < length; start += Math.ceil(columns / 8)) {
    if (compression === 2) reader.toNextByte();
    // A line of Group 3 starts with zeros and a one.
    if (compression === 3) while (reader.bit() === 0);
    const relative = compression === 4 || (compression === 3 && mixed && reader.bit() === 0);
    edges = relative ? reader.rowAgainst(edges) : reader.plainRow();
    for (let edge = 0; edge < edges.length; edge += 2) {
      const end = Math.min(columns, edges[edge + 1] ?? columns);
      for (let column = edges[edge]; column < end; column++) data[start + (column >> 3)] |= 128 >> (column & 7);
    }
  }
  return data;
}
