// Gmsh's MSH format, versions 2 and 4.1, as text or binary.
import { InputError } from "../../base/errors.ts";
import { type NumberType, viewOf } from "../bytes.ts";
import type { ReadOptions } from "../reading.ts";
import { openingText, quoted } from "../text.ts";
import { type FileMesh, MeshBuilder } from "./builder.ts";
import { type ElementType, GMSH_TYPES } from "./elements.ts";
import { addTo, type Groups, groupsOfValues, NO_GROUPING } from "./regions.ts";
import { Scanner } from "./scanner.ts";

const HEADER = /\$MeshFormat\s+(\d+)(?:[.,](\d+))?\s+([01])\s+(\d+)/i;

export function isGmsh(opening: string): boolean {
  return /^[ \t]*\$(?:MeshFormat|NOD)\b/im.test(opening);
}

interface Listed {
  tag: number;
  type: ElementType;
  nodes: number[];
  entity: number;
  /** In version 4 the entity has the groups. */
  physical?: number;
}

class GmshReader {
  private readonly scanner: Scanner;
  private readonly mesh: MeshBuilder;
  private readonly sizeType: NumberType;
  /** Node numbers are names: they may have gaps and come in any order. */
  private readonly nodeOf = new Map<number, number>();
  private readonly listed: Listed[] = [];
  /** These two are by "dimension tag". */
  private readonly names = new Map<string, string>();
  private readonly physicalsOf = new Map<string, number[]>();
  private readonly data = new Map<string, Map<number, number>>();

  constructor(scanner: Scanner, mesh: MeshBuilder, sizeType: NumberType) {
    this.scanner = scanner;
    this.mesh = mesh;
    this.sizeType = sizeType;
  }

  private size(): number {
    return this.scanner.counted(this.scanner.numbers(1, this.sizeType)[0]);
  }

  /** A count on a line of its own, which is text in binary files too. */
  private countLine(): number {
    const count = this.scanner.count();
    this.scanner.line();
    return count;
  }

  private typeOf(code: number): ElementType {
    return GMSH_TYPES.get(code) ?? this.scanner.fail(`the lab does not know Gmsh's element type ${code}`);
  }

  private addNode(tag: number, [x, y, z]: Iterable<number>): void {
    if (this.nodeOf.has(tag)) this.scanner.fail(`node ${tag} is listed twice`);
    this.nodeOf.set(tag, this.mesh.addNode(x, y, z));
  }

  physicalNames(): void {
    for (let left = this.countLine(); left > 0; left--) {
      const key = `${this.scanner.number()} ${this.scanner.number()}`;
      this.names.set(key, this.scanner.line().replace(/^["“](.*)["”]$/, "$1"));
    }
  }

  entities(partitioned: boolean): void {
    const { scanner } = this;
    if (partitioned) {
      this.size();
      scanner.numbers(2 * this.size(), "int32");
    }
    [this.size(), this.size(), this.size(), this.size()].forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const [tag] = scanner.numbers(partitioned ? 3 : 1, "int32");
        if (partitioned) scanner.numbers(this.size(), "int32");
        scanner.numbers(dimension === 0 ? 3 : 6, "float64");
        this.physicalsOf.set(`${dimension} ${tag}`, Array.from(scanner.numbers(this.size(), "int32"), Math.abs));
        if (dimension > 0) scanner.numbers(this.size(), "int32");
      }
    });
  }

  nodes2(): void {
    const { scanner } = this;
    for (let left = this.countLine(); left > 0; left--)
      this.addNode(scanner.numbers(1, "int32")[0], scanner.numbers(3, "float64"));
  }

  nodes4(): void {
    const { scanner } = this;
    const [blocks, total] = scanner.numbers(4, this.sizeType);
    scanner.counted(total);
    for (let left = scanner.counted(blocks); left > 0; left--) {
      const [dimension, , parametric] = scanner.numbers(3, "int32");
      const tags = scanner.numbers(this.size(), this.sizeType);
      const width = 3 + (parametric ? dimension : 0);
      const coordinates = scanner.numbers(tags.length * width, "float64");
      tags.forEach((tag, node) => this.addNode(tag, coordinates.subarray(node * width, node * width + 3)));
    }
  }

  elements2(): void {
    const { scanner } = this;
    for (let left = this.countLine(); left > 0;) {
      // A binary block starts with its type, length and count of tags; a line of text with its number, type and that count.
      const [first, second, tagCount] = scanner.numbers(3, "int32");
      const type = this.typeOf(scanner.binary ? first : second);
      const count = scanner.binary ? scanner.counted(second) : 1;
      for (let element = 0; element < count; element++, left--) {
        const tag = scanner.binary ? scanner.numbers(1, "int32")[0] : first;
        const [physical = 0, entity = 0] = scanner.numbers(tagCount, "int32");
        this.listed.push({ tag, type, physical, entity, nodes: [...scanner.numbers(type.nodes, "int32")] });
      }
    }
  }

  elements4(): void {
    const { scanner } = this;
    const [blocks, total] = scanner.numbers(4, this.sizeType);
    scanner.counted(total);
    for (let left = scanner.counted(blocks); left > 0; left--) {
      const [, entity, code] = scanner.numbers(3, "int32");
      const type = this.typeOf(code);
      const rows = scanner.numbers(this.size() * (type.nodes + 1), this.sizeType);
      for (let at = 0; at < rows.length; at += type.nodes + 1) {
        this.listed.push({ tag: rows[at], type, entity, nodes: [...rows.subarray(at + 1, at + 1 + type.nodes)] });
      }
      scanner.counted(this.listed.length);
    }
  }

  elementData(): void {
    const { scanner } = this;
    const [strings, , integers] = [0, 1, 2].map(() =>
      Array.from({ length: scanner.counted(this.countLine(), 100) }, () =>
        `${scanner.word()} ${scanner.line()}`.trim(),
      ),
    );
    const [, components, count] = integers.map(Number);
    const values = new Map<number, number>();
    for (let left = scanner.counted(count); left > 0; left--)
      values.set(scanner.numbers(1, "int32")[0], scanner.numbers(components, "float64")[0]);
    if (components === 1) this.data.set((strings[0] ?? "data").replaceAll('"', ""), values);
  }

  /** Hands the elements over once all is read, since sections may come in any order. */
  finish(): void {
    const { mesh, listed } = this;
    const byKey: Groups = new Map();
    for (const { tag, type, nodes, entity, physical } of listed) {
      const missing = nodes.find((node) => !this.nodeOf.has(node));
      if (missing !== undefined)
        throw new InputError(`Element ${tag} uses node ${missing}, which the file does not list.`);
      const element = mesh.addElement(
        type,
        nodes.map((node) => this.nodeOf.get(node)!),
      );
      const physicals =
        physical === undefined ? (this.physicalsOf.get(`${type.dimension} ${entity}`) ?? []) : [physical];
      for (const group of physicals) if (group !== 0) addTo(byKey, `${type.dimension} ${group}`, element);
    }
    const tagOf = (key: string): number => Number(key.slice(2));
    for (const [key, members] of [...byKey].toSorted(([a], [b]) => tagOf(a) - tagOf(b))) {
      const name = this.names.get(key) || String(tagOf(key));
      mesh.boundaryGroups.set(name, (mesh.boundaryGroups.get(name) ?? []).concat(members));
    }
    mesh.groupings.set("physical groups", mesh.boundaryGroups).set(NO_GROUPING, new Map());
    for (const [name, values] of this.data) {
      const groups = groupsOfValues(listed.map(({ tag }) => values.get(tag) ?? NaN));
      if (groups) mesh.groupings.set(name, groups);
    }
    const top = listed.reduce((highest, { type }) => Math.max(highest, type.dimension), 0);
    const entities = groupsOfValues(listed.map(({ type, entity }) => (type.dimension === top ? entity : NaN)));
    if (entities && entities.size > 1) mesh.groupings.set("entities", entities);
  }
}

export function readGmsh(bytes: Uint8Array, options: ReadOptions): FileMesh {
  const [, major, minor = "0", fileType, dataSize] = HEADER.exec(openingText(bytes)) ?? [];
  const modern = major === "4" && Number(minor[0]) === 1;
  if (!modern && major !== "2") {
    const found = major ? `has version ${major}.${minor}` : "has no readable $MeshFormat";
    throw new InputError(`The Gmsh file ${found}. Save it as version 2.2 or 4.1.`);
  }
  const mesh = new MeshBuilder();
  const scanner = new Scanner(bytes, fileType === "1", mesh.remarks);
  scanner.skipPast(new RegExp(HEADER, "gi"));
  scanner.line();
  if (scanner.binary) scanner.littleEndian = viewOf(scanner.take(4)).getInt32(0, true) === 1;
  const reader = new GmshReader(scanner, mesh, dataSize === "4" ? "uint32" : "uint64");
  const sections = new Map<string, () => void>([
    ["physicalnames", () => reader.physicalNames()],
    ["nodes", () => (modern ? reader.nodes4() : reader.nodes2())],
    ["elements", () => (modern ? reader.elements4() : reader.elements2())],
    ["entities", () => reader.entities(false)],
    ["partitionedentities", () => reader.entities(true)],
    ["elementdata", () => reader.elementData()],
  ]);
  for (let word = "$MeshFormat"; word !== ""; word = scanner.word()) {
    if (!/^\$\w+$/.test(word)) continue;
    const name = word.slice(1).toLowerCase();
    const read = sections.get(name);
    scanner.section = word;
    if (!read) {
      if (!scanner.skipPast(new RegExp(`\\$End${name.slice(0, 40)}`, "gi")))
        throw new InputError(`The file is cut short: ${quoted(word)} has no end.`);
      continue;
    }
    scanner.line();
    read();
    const end = scanner.word();
    if (end === "") throw new InputError(`The file is cut short: ${word} has no end.`);
    if (end.toLowerCase() !== `$end${name}`)
      scanner.fail(`the section should end after the entries that it counts, but goes on with ${quoted(end)}`);
  }
  reader.finish();
  return mesh.finish(`Gmsh ${major}.${minor}, ${scanner.binary ? "binary" : "text"}`, options);
}
