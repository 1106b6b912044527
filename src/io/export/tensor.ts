// The effective tensor for other programs. Each form names its convention and the order of its components.
import { range } from "../../base/arrays.ts";
import type { Matrix } from "../../linalg/dense.ts";
import type { Case } from "../../studies/registry.ts";
import { joinBytes } from "../bytes.ts";
import { csvOf } from "../csv.ts";

export interface Tensor {
  tensor: Matrix;
  order: string[];
  convention: string;
  /** Reasons to doubt it, which travel with it. */
  warnings: string[];
}

function symbolOf({ order }: Tensor): string {
  return order[0].length === 1 ? "k" : "C";
}

/** Entries this far below their diagonals are rounding errors. */
function cleaned({ tensor }: Tensor, noise: number): Matrix {
  return tensor.map((row, i) =>
    row.map((entry, j) => (Math.abs(entry) <= noise * Math.sqrt(Math.abs(tensor[i][i] * tensor[j][j])) ? 0 : entry)),
  );
}

function comments(mark: string, lines: readonly string[]): string[] {
  return lines.map((line) => `${mark} ${line.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, " ").slice(0, 240)}`);
}

function heading(of: Tensor): string[] {
  const rows = `Rows and columns: ${of.order.join(", ")}.`;
  const shear =
    symbolOf(of) === "C" && of.order.length > 1
      ? " Shear strains are 2 e_ij, so the entries are the tensor's own C_ijkl."
      : "";
  return [`${of.convention}.`, rows + shear, ...of.warnings.map((warning) => `Warning: ${warning}`)];
}

function latexNumber(value: number): string {
  const [digits, power] = value.toExponential(6).split("e");
  if (value === 0) return "0";
  return Number(power) >= -3 && Number(power) < 6 ? value.toPrecision(7) : `${digits} \\times 10^{${Number(power)}}`;
}

export function tensorToLatex(of: Tensor): string {
  const matrix = (rows: string[][]): string[] => [
    "\\begin{pmatrix}",
    rows.map((row) => `  ${row.join(" & ")}`).join(" \\\\\n"),
    "\\end{pmatrix}",
  ];
  const names = of.order.map((row) => of.order.map((column) => `${symbolOf(of)}_{${row}${column}}`));
  const numbers = cleaned(of, 1e-9).map((row) => row.map(latexNumber));
  return [...comments("%", heading(of)), "\\[", ...matrix(names), "=", ...matrix(numbers), "\\]", ""].join("\n");
}

export function tensorToPython(of: Tensor): string {
  const rows = of.tensor.map(
    (row) => `    [${row.map((entry) => (Number.isInteger(entry) ? entry.toFixed(1) : entry)).join(", ")}],`,
  );
  return [
    "import numpy as np",
    "",
    ...comments("#", heading(of)),
    `${symbolOf(of)} = np.array([`,
    ...rows,
    "])",
    "",
  ].join("\n");
}

export function tensorToCsv(of: Tensor): string {
  const entries = of.tensor.flatMap((row, i) =>
    row.map((entry, j) => [symbolOf(of) + of.order[i] + of.order[j], i + 1, j + 1, entry, of.convention]),
  );
  return csvOf([["Entry", "Row", "Column", "Value", "Convention"], ...entries]);
}

/** The end of the file's name, since the format has no room for a remark. */
export function npySuffix(of: Tensor): string {
  const state = /^Plane \w+/.exec(of.convention)?.[0].toLowerCase().replace(" ", "-");
  return [symbolOf(of), ...(state ? [state] : []), ...(symbolOf(of) === "C" ? ["voigt"] : []), ...of.order].join("-");
}

export function tensorToNpy({ tensor }: Tensor): Uint8Array {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${tensor.length}, ${tensor.length}), }`.padEnd(
    117,
  );
  const start = Uint8Array.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, (character) => character.charCodeAt(0));
  return joinBytes([start, new Uint8Array(Float64Array.from(tensor.flat()).buffer)]);
}

/** Abaqus takes at most eight numbers to a line, and twenty characters to a number. */
function dataLines(numbers: number[]): string[] {
  const words = numbers.map((value) => (value === 0 ? "0." : value.toExponential(11)));
  return range(Math.ceil(words.length / 8)).map((line) => words.slice(8 * line, 8 * line + 8).join(", "));
}

/** The upper triangle column by column, in the given order of components. Those that the tensor lacks are uncoupled. */
function upperTriangle(
  matrix: Matrix,
  order: string[],
  wanted: string[],
  filler: (component: string) => number,
): number[] {
  return wanted.flatMap((column, j) =>
    wanted
      .slice(0, j + 1)
      .map((row) => matrix[order.indexOf(row)]?.[order.indexOf(column)] ?? (row === column ? filler(row) : 0)),
  );
}

function abaqusCard(of: Tensor, { plane }: Case): { remarks: string[]; keyword: string; numbers: number[] } {
  const { order } = of;
  const C = cleaned(of, 1e-9);
  if (symbolOf(of) === "k") {
    if (order.length === 1) return { remarks: [], keyword: "*CONDUCTIVITY", numbers: [C[0][0]] };
    const filler = order.length === 2 ? ["The cell is 2D: k33 is a placeholder, which plane elements do not use."] : [];
    return {
      remarks: ["Abaqus's order: k11, k12, k22, k13, k23, k33.", ...filler],
      keyword: "*CONDUCTIVITY, TYPE=ANISO",
      numbers: upperTriangle(C, order, ["1", "2", "3"], () => (C[0][0] + C[1][1]) / 2),
    };
  }
  if (order.length === 1)
    return {
      remarks: ["For truss elements: E, and no lateral contraction."],
      keyword: "*ELASTIC",
      numbers: [C[0][0], 0],
    };
  const flat = order.length === 3;
  if (flat && plane === "stress" && C[0][2] === 0 && C[1][2] === 0 && C[0][0] * C[1][1] > 0) {
    const determinant = C[0][0] * C[1][1] - C[0][1] ** 2;
    return {
      remarks: [
        "For plane stress elements (CPS): E1, E2, nu12, G12, G13, G23.",
        "G13 and G23 are placeholders, which only shells use.",
      ],
      keyword: "*ELASTIC, TYPE=LAMINA",
      numbers: [determinant / C[1][1], determinant / C[0][0], C[0][1] / C[1][1], C[2][2], C[2][2], C[2][2]],
    };
  }
  const scope = [
    `For plane ${plane} elements (${plane === "strain" ? "CPE" : "CPS"}) only. The cell is 2D, so D3333, D1313 and D2323 are`,
    "uncoupled placeholders: the response in the plane is exact, but S33 and E33 mean nothing.",
  ];
  return {
    remarks: [
      "Abaqus's order is 11, 22, 33, 12, 13, 23: D1111, D1122, D2222, D1133, D2233, D3333, D1112, ...",
      ...(flat ? scope : []),
    ],
    keyword: "*ELASTIC, TYPE=ANISOTROPIC",
    numbers: upperTriangle(C, order, ["11", "22", "33", "12", "13", "23"], (component) =>
      component === "33" ? (C[0][0] + C[1][1]) / 2 : C[2][2],
    ),
  };
}

export function tensorToAbaqus(of: Tensor, document: Case): string {
  const { remarks, keyword, numbers } = abaqusCard(of, document);
  const oriented = keyword.includes("TYPE")
    ? ["Give the section an *ORIENTATION whose axes are those of the cell."]
    : [];
  const lines = [
    `From: ${of.convention}.`,
    ...remarks,
    ...oriented,
    ...of.warnings.map((warning) => `Warning: ${warning}`),
  ];
  return [...comments("**", lines), "*MATERIAL, NAME=HOMOGENIZED", keyword, ...dataLines(numbers), ""].join("\n");
}
