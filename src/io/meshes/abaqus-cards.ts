// The syntax of an Abaqus input file: keyword lines with parameters, each followed by lines of data.
import { InputError } from "../../base/errors.ts";
import { numberOf, quoted } from "../text.ts";
import { type ElementType, elementType } from "./elements.ts";

export interface DataLine {
  line: number;
  fields: string[];
  /** It ends in a comma. */
  open: boolean;
}

export interface Card {
  line: number;
  /** In lower case and without spaces, as are the names of the parameters. */
  keyword: string;
  parameters: Map<string, string>;
  data: DataLine[];
}

function fieldsOf(text: string): string[] {
  if (!text.includes('"')) return text.split(",").map((field) => field.trim());
  return (text.match(/(?:"[^"]*"|[^,"])+/g) ?? []).map((field) => field.replaceAll('"', "").trim());
}

function squeezed(word: string): string {
  return word.replace(/\s/g, "").toLowerCase();
}

export function cardsOf(text: string): Card[] {
  const cards: Card[] = [];
  let continued = false;
  text.split("\n").forEach((untrimmed, index) => {
    const content = untrimmed.trim();
    if (content === "" || content.startsWith("**")) return;
    const fields = fieldsOf(content);
    while (fields.at(-1) === "") fields.pop();
    const open = content.endsWith(",");
    if (content.startsWith("*")) {
      cards.push({
        line: index + 1,
        keyword: squeezed(fields.shift() ?? "").slice(1),
        parameters: new Map(),
        data: [],
      });
    } else if (!continued || !/=|^generate\b/i.test(content)) {
      if (fields.length > 0) cards.at(-1)?.data.push({ line: index + 1, fields, open });
      continued = false;
      return;
    }
    for (const [name, value = ""] of fields.map((field) => field.split("=")))
      cards.at(-1)!.parameters.set(squeezed(name), value.trim());
    continued = open;
  });
  return cards;
}

export function failAt(line: number, problem: string): never {
  throw new InputError(`Line ${line}: ${problem}.`);
}

/** An empty field is 0. */
export function numbersOfLine({ line, fields }: DataLine): number[] {
  return fields.map((field) => {
    const value = field === "" ? 0 : numberOf(field);
    return Number.isNaN(value) ? failAt(line, `a number is expected, not ${quoted(field)}`) : value;
  });
}

/** Abaqus lists the centre of its 27-node brick before the faces, and those in its own order. */
const BRICK_27 = [...Array.from({ length: 20 }, (_, node) => node), 26, 24, 23, 25, 21, 22, 20];
const SOLID = /^(?:DC|DCC|AC|C|Q|EMC)3D(\d+)/;
const PLANE = /^(?:CPEG|CPE|CPS|DC2D|DCC2D|AC2D|EMC2D|CGAX|CAX|DCAX|M3D|SFM3D|R3D|STRI|DS|S)(\d)/;

/** Undefined for beams, springs and the like, which are not cells. */
export function abaqusType(name: string, line: number): ElementType | undefined {
  const solid = Number(SOLID.exec(name)?.[1]);
  if (solid === 4 || solid === 10) return elementType("tetrahedron", solid);
  if (solid === 8 || solid === 20 || solid === 27)
    return elementType("hexahedron", solid, solid === 27 ? BRICK_27 : undefined);
  const plane = Number(PLANE.exec(name)?.[1]);
  if (plane) return elementType(plane === 3 || plane === 6 ? "triangle" : "quad", plane);
  if (/^(?:[TB][23]|R2D|RB|DC1D|PIPE|FRAME|SPRING|DASHPOT|MASS|ROTARYI|CONN|DCOUP|GAP)/.test(name)) return undefined;
  const kind = solid === 6 || solid === 15 ? " (wedges)" : solid === 5 ? " (pyramids)" : "";
  return failAt(
    line,
    `the lab does not take elements of type ${quoted(name)}${kind}, only solid triangles, quads, tetrahedra and hexahedra`,
  );
}
