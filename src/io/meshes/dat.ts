// The plain-text meshes of Abdulle and Nonnenmacher (2009), also in the layout of Alberty, Carstensen and Funken (1999).
import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/text.ts";
import type { NamedFile, ReadOptions } from "../reading.ts";
import { fieldValue, numbersOfRow, rowsOf } from "../table.ts";
import { decodeText } from "../text.ts";
import { type FileMesh, MeshBuilder } from "./builder.ts";
import { elementType } from "./elements.ts";
import { addTo } from "./regions.ts";

const NAME = /(?:^|[\\/_ -])(coordinates|elements[34]?|dirichlet|neumann)\.(?:dat|txt|csv)$/i;

/** These files have no header, so only their names tell what they hold. */
export function datRole({ name }: NamedFile): string | undefined {
  return NAME.exec(name)?.[1].toLowerCase();
}

/** What the names of one mesh's files share: all before the role. */
export function datStem(name: string): string | undefined {
  return NAME.exec(name) ? name.replace(NAME, "") : undefined;
}

interface Table {
  name: string;
  rows: number[][];
  lines: number[];
}

function tableOf({ name, bytes }: NamedFile): Table {
  const all = rowsOf(decodeText(bytes, []));
  const start = all.findIndex(({ fields }) => !Number.isNaN(fieldValue(fields[0])));
  const rows = start < 0 ? [] : all.slice(start);
  return { name, rows: rows.map((row) => numbersOfRow(row, 0, name)), lines: rows.map(({ line }) => line) };
}

function isNumbered({ rows }: Table): boolean {
  return rows.every((row, index) => row[0] === index + 1);
}

/** The rows without their running number, if they have one. Each must then have `width` entries. */
function entriesOf(table: Table, width: number): number[][] {
  const first = Number(table.rows[0]?.length === width + 1 && isNumbered(table));
  return table.rows.map((row, index) => {
    if (row.length === width + first) return row.slice(first);
    throw new InputError(
      `${table.name}, line ${table.lines[index]} has ${counted(row.length, "number")}, but needs ${width + first}.`,
    );
  });
}

function nodesOf(table: Table, rows: number[][], nodeCount: number): number[][] {
  return rows.map((row, index) =>
    row.map((node) => {
      if (Number.isInteger(node) && node >= 1 && node <= nodeCount) return node - 1;
      throw new InputError(
        `${table.name}, line ${table.lines[index]} uses node ${node}, but they run from 1 to ${nodeCount}.`,
      );
    }),
  );
}

/** A boundary file lists facets or single nodes, either with or without a running number. */
function addBoundary(mesh: MeshBuilder, table: Table, group: string, dimension: number): void {
  const { rows } = table;
  if (rows.length === 0) return;
  const cellsAt = new Map<number, number[][]>();
  for (const { nodes } of mesh.elements) for (const node of nodes) addTo(cellsAt, node + 1, nodes);
  const isFacet = (row: number[]): boolean =>
    new Set(row).size === dimension &&
    row.length === dimension &&
    (cellsAt.get(row[0]) ?? []).some((cell) => row.every((node) => cell.includes(node - 1)));
  const rest = rows.map((row) => row.slice(1));
  const facets = rows.every(isFacet) ? rows : isNumbered(table) && rest.every(isFacet) ? rest : undefined;
  if (facets) {
    const type = dimension === 2 ? elementType("line", 2) : elementType("triangle", 3);
    mesh.boundaryGroups.set(
      group,
      nodesOf(table, facets, mesh.points.length).map((facet) => mesh.addElement(type, facet)),
    );
    return;
  }
  const numbered = rows.length > 1 && rows[0].length > 1 && isNumbered(table);
  mesh.nodeGroups.set(group, nodesOf(table, numbered ? rest : rows, mesh.points.length).flat());
}

export function readDat(files: readonly NamedFile[], options: ReadOptions): FileMesh {
  const tables = new Map<string, Table>();
  for (const file of files) {
    const role = datRole(file)!;
    if (tables.has(role))
      throw new InputError(`${file.name} and ${tables.get(role)!.name} belong to two meshes. Open one at a time.`);
    tables.set(role, tableOf(file));
  }
  const coordinates = tables.get("coordinates");
  const lists = [...tables].filter(([role, { rows }]) => role.startsWith("elements") && rows.length > 0);
  if (!coordinates?.rows.length || lists.length === 0) {
    throw new InputError(
      "A .dat mesh needs Coordinates.dat with Elements3.dat or Elements4.dat. Open them together, or as a folder or zip.",
    );
  }
  const mesh = new MeshBuilder();
  const columns = coordinates.rows[0].length;
  const points = entriesOf(coordinates, columns > 3 || (columns === 3 && !isNumbered(coordinates)) ? 3 : 2);
  for (const [x, y, z = 0] of points) mesh.addNode(x, y, z);
  const solid = points.some((point) => point[2] !== points[0][2]);
  for (const [role, table] of lists) {
    const corners = solid ? 4 : Number(role.at(-1)) || (table.rows[0].length - Number(isNumbered(table)) > 3 ? 4 : 3);
    const type = elementType(solid ? "tetrahedron" : corners === 3 ? "triangle" : "quad", corners);
    for (const cell of nodesOf(table, entriesOf(table, corners), points.length)) mesh.addElement(type, cell);
  }
  for (const group of ["Dirichlet", "Neumann"]) {
    const table = tables.get(group.toLowerCase());
    if (table) addBoundary(mesh, table, group, solid ? 3 : 2);
  }
  return mesh.finish(".dat files", options);
}
