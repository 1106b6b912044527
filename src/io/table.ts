// Rows of fields, as spreadsheets and scripts write them.
import Papa from "papaparse";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { grouped } from "../base/text.ts";
import { plainSigns } from "../formula/tokens.ts";
import { ungrouped } from "../formula/typed-number.ts";
import { numberOf, quoted } from "./text.ts";

export interface Row {
  /** From 1. */
  line: number;
  fields: string[];
}

/** A spreadsheet's errors, such as #DIV/0! and #N/A, are no comments. */
const COMMENT = /^\s*(?:#(?![\p{Lu}\d/¡¿]+[!?]|N\/?[ADV]\b|#*[,;\t])|%|\/\/)/u;
/** Lines from the middle of the file on tell its delimiter, since a title may hold anything. */
const SAMPLED_LINES = 20;

const [NEWLINE, SPACE, COMMA, SEMICOLON] = Array.from("\n ,;", (mark) => mark.charCodeAt(0));

function delimiterOf(lines: readonly string[]): string {
  const filled = lines.filter((line) => /\d/.test(line));
  const sample = filled.slice(filled.length >> 1).slice(0, SAMPLED_LINES);
  const mostHave = (pattern: RegExp): boolean =>
    2 * sample.filter((line) => pattern.test(line.trim())).length > sample.length;
  if (mostHave(/;./)) return ";";
  if (mostHave(/\|/)) return "|";
  if (mostHave(/[^,\s]\t+[^,\s]/) && !mostHave(/\d +[-\d]/)) return "\t";
  // In "0,5 1,5" the spaces divide and the commas are decimal; in "0, 5, 1" the commas divide.
  return mostHave(/,/) && !mostHave(/^[^"]*\d[ \t]+[-+−]?\d/) ? "," : " ";
}

function fieldsOf(line: string, delimiter: string): string[] {
  if (delimiter === " ")
    return line
      .trim()
      .split(/\s+/)
      .map((field) => field.replace(/^"(.*)"$|;$/, "$1"));
  const fields = line.includes('"')
    ? Papa.parse<string[]>(line.replace(/(?<! ) +"/g, '"'), { delimiter, newline: "\n" }).data[0]
    : line.replace(/;\s*$/, "").split(delimiter);
  return fields.map((field) => field.trim());
}

/** Counts before the text is split, which takes many times its memory. */
function checkTableSize(text: string): void {
  let [lines, fields] = [0, 0];
  for (let at = 0, inField = false; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const parting = code === COMMA || code === SEMICOLON;
    if (code === NEWLINE) lines++;
    if (parting || (inField && code <= SPACE)) fields++;
    inField = !parting && code > SPACE;
  }
  if (lines <= LIMITS.tableLines && fields <= LIMITS.pixels) return;
  throw new InputError(
    `The table is past the limit of ${grouped(LIMITS.tableLines)} lines or ${grouped(LIMITS.pixels)} values.`,
  );
}

/** The rows that hold anything, without comments or empty fields at their ends. */
export function rowsOf(text: string): Row[] {
  checkTableSize(text);
  const lines = text
    .replace(/\u200B/g, "")
    .split("\n")
    .map((line) => (COMMENT.test(line) ? "" : line));
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0])?.[1];
  if (declared) lines[0] = "";
  const delimiter = declared ?? delimiterOf(lines);
  return lines.flatMap((line, index) => {
    const fields = fieldsOf(line, delimiter);
    while (fields.at(-1) === "") fields.pop();
    return fields.length > 0 ? [{ line: index + 1, fields }] : [];
  });
}

const TRUTH = new Map([
  ["true", 1],
  ["false", 0],
]);

/** NaN for a field that is no number. A spreadsheet may have put an apostrophe before one. */
export function fieldValue(field: string): number {
  const value = numberOf(field);
  if (!Number.isNaN(value)) return value;
  return TRUTH.get(field.toLowerCase()) ?? numberOf(ungrouped(plainSigns(field).replace(/^'/, "")));
}

/** `file` names the file in a refusal. */
export function numberInRow({ line, fields }: Row, column: number, file = ""): number {
  const field = fields[column] ?? "";
  const value = fieldValue(field);
  if (!Number.isNaN(value)) return value;
  const problem = field === "" ? "is empty" : `holds ${quoted(field)}, which is not a number`;
  throw new InputError(`${file ? `${file}, line` : "Line"} ${line}, column ${column + 1} ${problem}.`);
}

/** The numbers of a row from column `first` on. */
export function numbersOfRow(row: Row, first = 0, file = ""): number[] {
  return row.fields.slice(first).map((_, column) => numberInRow(row, first + column, file));
}

/** Refuses a table whose only commas could as well group thousands as mark decimals. */
export function checkCommas(rows: readonly Row[]): void {
  const doubtful = /^[+-]?[1-9]\d{0,2},\d{3}$/;
  if (rows.some(({ fields }) => fields.some((field) => field.includes(",") && !doubtful.test(field)))) return;
  const row = rows.find(({ fields }) => fields.some((field) => field.includes(",")));
  const field = row?.fields.find((candidate) => doubtful.test(candidate));
  if (!field) return;
  throw new InputError(
    `Line ${row!.line} holds ${field}, which could mean ${field.replace(",", "")} or ${field.replace(",", ".")}. Save the numbers with a decimal point and without thousands separators.`,
  );
}
