// VTK's legacy format, with both layouts of its cell lists. Binary data are big-endian.
import { product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { type Numbers, type NumberType, numberTypeOf, packedSample } from "../bytes.ts";
import type { Samples } from "../images/samples.ts";
import type { ReadOptions } from "../reading.ts";
import { openingText, quoted } from "../text.ts";
import type { FileMesh } from "./builder.ts";
import { Scanner } from "./scanner.ts";
import {
  type Arrays,
  type CellList,
  evenSpacing,
  meshOfPieces,
  POLY_TYPES,
  rectilinearPoints,
  samplesOfGrid,
  structuredCells,
} from "./vtk-data.ts";

const TYPES = new Map<string, NumberType>(
  Object.entries({
    unsigned_char: "uint8",
    char: "int8",
    signed_char: "int8",
    unsigned_short: "uint16",
    short: "int16",
    unsigned_int: "uint32",
    int: "int32",
    vtkidtype: "int32",
    unsigned_long: "uint64",
    long: "int64",
    float: "float32",
    double: "float64",
  } as const),
);
const COMPONENTS = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1 }),
);
const ENCODING = /^[ \t]*(ASCII|BINARY)\s+DATASET\s+(\w+)/im;
/** Two points more than pixels along every axis of a thin grid are still within the limit on pixels. */
const MAX_TUPLES = 4 * LIMITS.pixels;

export function isLegacyVtk(opening: string): boolean {
  return /^[ \t]*#\s?vtk\s+DataFile/im.test(opening);
}

class LegacyReader {
  points: Numbers = new Float64Array(0);
  counts = [0, 0, 0];
  spacing = [1, 1, 1];
  readonly levels: Numbers[] = [0, 1, 2].map(() => new Float64Array(1));
  readonly lists = new Map<string, Omit<CellList, "types">>();
  types: Numbers = new Int32Array(0);
  readonly cellArrays: Arrays = new Map();
  readonly pointArrays: Arrays = new Map();
  /** Where attributes go now, and how many tuples each has. */
  private target = { arrays: new Map() as Arrays, count: 0 };
  private readonly scanner: Scanner;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** The numbers that follow the present line. */
  private values(count: number, typeName: string): Numbers {
    const { scanner } = this;
    const name = typeName.toLowerCase();
    if (scanner.binary) scanner.line();
    if (name === "bit" && scanner.binary) {
      const bits = scanner.take(Math.ceil(count / 8));
      return new Uint8Array(count).map((_, at) => packedSample(bits, 0, at, 1));
    }
    const type = name === "bit" ? "uint8" : (TYPES.get(name) ?? numberTypeOf(name.replace("vtktype", "")));
    return scanner.numbers(count, type ?? scanner.fail(`there is no data type ${quoted(typeName)}`));
  }

  private cellList(): Omit<CellList, "types"> {
    const { scanner } = this;
    const [count, size] = [scanner.count(), scanner.count(Infinity)];
    if (scanner.peek() === "offsets") {
      scanner.word();
      const ends = this.values(count, scanner.word()).subarray(1);
      if (scanner.word().toLowerCase() !== "connectivity") scanner.fail("CONNECTIVITY must follow the offsets");
      return { ends, connectivity: this.values(size, scanner.word()) };
    }
    const listed = this.values(size, "int");
    const [ends, connectivity] = [new Int32Array(count), new Float64Array(size)];
    let at = 0;
    for (let cell = 0; cell < count; cell++) {
      const length = listed[at++];
      if (!Number.isInteger(length) || length < 0 || at + length > size)
        scanner.fail(`cell ${cell} runs past the ${size} numbers that the list declares`);
      connectivity.set(listed.subarray(at, at + length), at - cell - 1);
      at += length;
      ends[cell] = at - cell - 1;
    }
    if (at < size) scanner.fail(`${count} cells take ${at} numbers, but the list declares ${size}`);
    return { ends, connectivity };
  }

  private keep(name: string, components: number, values: Numbers): void {
    const spelled = name.replace(/%([0-7][\da-f])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
    if (components === 1) this.target.arrays.set(spelled, values);
  }

  private scalars(): void {
    const { scanner } = this;
    const [name, type] = [scanner.word(), scanner.word()];
    const components = scanner.counted(Number(scanner.line() || 1));
    const table = scanner.peek() === "lookup_table";
    if (table) scanner.word();
    else if (scanner.binary) scanner.fail("LOOKUP_TABLE must follow SCALARS");
    if (table) scanner.word();
    this.keep(name, components, this.values(components * this.target.count, type));
  }

  /** In binary, the top two bits of a string's first byte say how many bytes hold its length. */
  private skipStrings(count: number): void {
    const { scanner } = this;
    scanner.line();
    for (let left = scanner.counted(count); left > 0; left--) {
      if (!scanner.binary) {
        scanner.line();
        continue;
      }
      const [first] = scanner.take(1);
      scanner.take(scanner.take([7, 3, 1, 0][first >> 6]).reduce((length, byte) => 256 * length + byte, first & 63));
    }
  }

  private skipMetadata(): void {
    this.scanner.line();
    while (this.scanner.line() !== "");
  }

  private field(): void {
    const { scanner } = this;
    scanner.word();
    for (let left = scanner.count(); left > 0; left--) {
      const name = scanner.word();
      if (name === "NULL_ARRAY") continue;
      const [components, tuples, type] = [scanner.count(), scanner.count(MAX_TUPLES), scanner.word()];
      if (/string$/i.test(type)) this.skipStrings(components * tuples);
      else this.keep(name, components, this.values(components * tuples, type));
      if (scanner.peek() === "metadata") this.read(scanner.word());
    }
  }

  read(word: string): void {
    const { scanner } = this;
    const keyword = word.toLowerCase();
    const { count } = this.target;
    const previous = scanner.section;
    scanner.section = word.toUpperCase();
    if (keyword === "points") this.points = this.values(3 * scanner.count(), scanner.word());
    else if (keyword === "dimensions") this.counts = this.counts.map(() => scanner.count(LIMITS.pixels + 1));
    else if (keyword === "spacing" || keyword === "aspect_ratio")
      this.spacing = this.spacing.map(() => scanner.number());
    else if (keyword === "origin" || keyword === "direction") scanner.line();
    else if (/^[xyz]_coordinates$/.test(keyword))
      this.levels["xyz".indexOf(keyword[0])] = this.values(scanner.count(), scanner.word());
    else if (/^(?:cells|vertices|lines|polygons|triangle_strips)$/.test(keyword))
      this.lists.set(keyword.replace("triangle_", ""), this.cellList());
    else if (keyword === "cell_types") this.types = this.values(scanner.count(), "int");
    else if (keyword === "cell_data") this.target = { arrays: this.cellArrays, count: scanner.count(MAX_TUPLES) };
    else if (keyword === "point_data") this.target = { arrays: this.pointArrays, count: scanner.count(MAX_TUPLES) };
    else if (keyword === "scalars") this.scalars();
    else if (keyword === "field") this.field();
    else if (keyword === "metadata") this.skipMetadata();
    else if (keyword === "color_scalars" || keyword === "lookup_table") {
      const [name, size] = [scanner.word(), scanner.count()];
      const values = this.values(keyword === "lookup_table" ? 4 * size : size * count, "unsigned_char");
      if (keyword === "color_scalars") this.keep(name, size, values);
    } else if (keyword === "texture_coordinates" || COMPONENTS.has(keyword)) {
      scanner.word();
      this.values((COMPONENTS.get(keyword) ?? scanner.count()) * count, scanner.word());
    } else {
      scanner.section = previous;
      scanner.fail(`a keyword is expected, not ${quoted(word)}`);
    }
  }
}

export function readLegacyVtk(bytes: Uint8Array, options: ReadOptions): FileMesh | Samples {
  const [, encoding, name] = ENCODING.exec(openingText(bytes)) ?? [];
  if (!encoding)
    throw new InputError("The VTK file needs a line ASCII or BINARY, and then one that names its DATASET.");
  const scanner = new Scanner(bytes, encoding.toUpperCase() === "BINARY", []);
  scanner.skipPast(new RegExp(ENCODING, "gim"));
  const reader = new LegacyReader(scanner);
  for (let word = scanner.word(); word !== ""; word = scanner.word()) reader.read(word);

  const format = `Legacy VTK, ${scanner.binary ? "binary" : "text"}`;
  const dataset = name.toLowerCase();
  const { counts, levels, cellArrays, pointArrays } = reader;
  const rectilinear = dataset === "rectilinear_grid";
  const spacing = dataset === "structured_points" ? reader.spacing : rectilinear ? evenSpacing(levels) : undefined;
  if (spacing) return samplesOfGrid(format, { counts, spacing, cellArrays, pointArrays }, options);
  const points = rectilinear ? rectilinearPoints(levels) : reader.points;
  const structured = rectilinear || dataset === "structured_grid";
  if (structured && 3 * product(counts) !== points.length)
    throw new InputError(`A grid of ${counts.join(" × ")} cannot have ${points.length / 3} points.`);
  const lists = structured
    ? [structuredCells(counts)]
    : Object.entries({ cells: reader.types, ...POLY_TYPES }).flatMap(([key, types]) =>
        reader.lists.has(key) ? [{ ...reader.lists.get(key)!, types }] : [],
      );
  return meshOfPieces(format, [{ points, lists, cellArrays }], options);
}
