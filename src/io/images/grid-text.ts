// A grid of numbers as text: laid out like the picture, or as a list of points under the heading x, y, ….
import { product, range, stridesOf } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/text.ts";
import { chooseArray, labelRank, type ReadOptions } from "../reading.ts";
import { checkCommas, fieldValue, numberInRow, numbersOfRow, type Row, rowsOf } from "../table.ts";
import { decodeText } from "../text.ts";
import { checkPixelCount, orient, type Samples } from "./samples.ts";

function isNumber(field: string): boolean {
  return !Number.isNaN(fieldValue(field));
}

/** A title or heading has no number, or fewer than words; a row of data may have a word as its name, or one typo. */
function isHeading({ fields }: Row, width: number): boolean {
  const numbers = fields.filter(isNumber).length;
  const words = fields.filter((field) => field !== "").length - numbers;
  return numbers === 0 || (words > 0 && (fields.length !== width || words > numbers));
}

function countsUp(values: readonly number[]): boolean {
  return (values[0] === 0 || values[0] === 1) && values.every((value, index) => value === values[0] + index);
}

function tableOf(rows: readonly Row[], first: number): number[][] {
  const table = rows.map((row) => numbersOfRow(row, first));
  const odd = table.findIndex((row) => row.length !== table[0].length);
  if (odd < 0) return table;
  const lengths = `line ${rows[odd].line} has ${counted(table[odd].length, "value")} and line ${rows[0].line} has ${table[0].length}`;
  throw new InputError(`The rows of a grid must be equally long, but ${lengths}.`);
}

/** The columns headed x, y and z, with or without a unit. Of three columns, z holds the values. */
function axisColumns(heading: readonly string[]): number[] {
  const [x, y, z] = [..."xyz"].map((axis) =>
    heading.findIndex((name) => new RegExp(`^${axis}(?:$|\\s*[([/])`, "i").test(name)),
  );
  return x < 0 || y < 0 ? [] : z < 0 || heading.length <= 3 ? [x, y] : [x, y, z];
}

function pointList(heading: string[], rows: readonly Row[], options: ReadOptions): Omit<Samples, "format" | "remarks"> {
  const axes = axisColumns(heading);
  const dimension = axes.length;
  const names = heading
    .filter((name, column) => name !== "" && !axes.includes(column))
    .toSorted((a, b) => labelRank(a) - labelRank(b));
  if (names.length === 0) throw new InputError("The list of points has no column of values after its coordinates.");
  const arrays = chooseArray(names, options.array);
  const columns = [...axes, heading.lastIndexOf(arrays.chosen)];
  const table = rows.map((row) => columns.map((column) => numberInRow(row, column)));
  const levels = range(dimension).map((axis) => [...new Set(table.map((row) => row[axis]))].toSorted((a, b) => a - b));
  const size = levels.map(({ length }) => length);
  const spacing = levels.map((along) => (along.at(-1)! - along[0]) / (along.length - 1) || 1);
  const even = levels.every((along, axis) =>
    along.every((level, i) => Math.abs((level - along[0]) / spacing[axis] - i) < 0.05),
  );
  const unfit = new InputError(
    `The ${table.length} points do not fill an evenly spaced grid of ${size.join(" × ")} once each.`,
  );
  if (!even || product(size) !== table.length) throw unfit;
  const grey = new Float64Array(table.length).fill(NaN);
  const strides = stridesOf(size);
  for (const row of table) {
    const at = strides.reduce(
      (total, stride, axis) => total + stride * Math.round((row[axis] - levels[axis][0]) / spacing[axis]),
      0,
    );
    grey[at] = row[dimension];
  }
  if (grey.some(Number.isNaN)) throw unfit;
  return { size, spacing, grey, arrays };
}

export function readGridText(bytes: Uint8Array, options: ReadOptions): Samples {
  const remarks: string[] = [];
  const all = rowsOf(decodeText(bytes, []));
  const width = all[all.length >> 1]?.fields.length ?? 0;
  const start = all.findIndex((row) => !isHeading(row, Math.max(width, all.at(-1)!.fields.length)));
  if (start < 0)
    throw new InputError("The file is text, but no case, mesh, drawing or grid of numbers that the lab knows.");
  let rows = all.slice(
    start,
    all.findLastIndex(({ fields }) => fields.some(isNumber) && !isHeading({ line: 0, fields }, width)) + 1,
  );
  if (rows.length === 0) rows = all.slice(start);
  const [headings, notes] = [all.slice(0, start), all.slice(start + rows.length)];
  // A last line that starts like the others is a damaged row, not a note.
  if (notes.length > 0 && isNumber(notes[0].fields[0])) numbersOfRow(notes[0]);
  checkCommas(rows);
  const columnNames = headings.find(({ fields }) => axisColumns(fields).length > 0)?.fields;
  if (columnNames) return { format: "CSV list of points", ...pointList(columnNames, rows, options), remarks };

  const heading = headings.at(-1)?.fields ?? [];
  const margin = rows.reduce(
    (least, { fields }) =>
      Math.min(
        least,
        fields.findIndex((field) => field !== ""),
      ),
    Infinity,
  );
  const below = rows.slice(1);
  const corner = rows[0].fields[margin] === "" && below.length > 0 && rows[0].fields.slice(margin + 1).every(isNumber);
  const numbered = corner || (heading[margin] === "" && heading.length === width);
  const labelled = rows.every(({ fields }) => fields.length > margin + 1 && !isNumber(fields[margin]));
  if (corner) headings.push(rows.shift()!);
  const named = labelled || (numbered && countsUp(rows.map(({ fields }) => fieldValue(fields[margin]))));
  if (corner && !named) numbersOfRow(headings.at(-1)!, margin);
  const table = tableOf(rows, margin + Number(named));
  const [top] = table;
  // Column numbers, as pandas writes them, count past every value below them.
  if (
    table.length > 1 &&
    top.length > 3 &&
    countsUp(top) &&
    table.slice(1).every((row) => row.every((value) => value < top.at(-2)!))
  ) {
    table.shift();
    headings.push(rows[0]);
  }
  const skipped = [...headings, ...notes].map(({ line }) => line);
  if (skipped.length > 0) remarks.push(`Left out as a title, heading or note: line ${skipped.slice(0, 8).join(", ")}.`);
  if (named) remarks.push("The first column names the rows, and is left out.");

  const shape = [table.length, top.length];
  checkPixelCount(shape.toReversed());
  const values = new Float64Array(product(shape));
  table.forEach((row, index) => values.set(row, index * top.length));
  if (shape.includes(1)) return { format: "CSV grid", size: [values.length], grey: values, remarks };
  if (!options.axes) remarks.push("The first row is the top of the cell, and columns run along x.");
  const axes = options.axes ?? "-yx";
  return { format: "CSV grid", ...orient(values, shape, axes), axes, remarks };
}
