// The mesh of an Abaqus input file: parts, their instances, sets, sections and isotropic materials.
import { LIMITS } from "../../base/limits.ts";
import { counted, grouped } from "../../base/text.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import type { NamedFile, ReadOptions } from "../reading.ts";
import { decodeText, quoted } from "../text.ts";
import { abaqusType, type Card, cardsOf, type DataLine, failAt, numbersOfLine } from "./abaqus-cards.ts";
import { type FileMesh, MeshBuilder } from "./builder.ts";
import { addTo, type Groups } from "./regions.ts";

/** Names that Abaqus/CAE makes up, and which tell a reader less than the material's. */
const MADE_UP = /^(?:_|Set-\d+$)/i;
const UNREAD = ["ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy"];

export function isAbaqus(opening: string): boolean {
  return /^[ \t]*\*(?:heading|node|part|include|preprint)[ \t]*(?:,|$)/im.test(opening);
}

/** The numbers of one instance, or of the model. Sets are by their names in lower case. */
class Scope {
  readonly numbers = { nset: new Map<number, number>(), elset: new Map<number, number>() };
  readonly sets = { nset: new Map<string, number[]>(), elset: new Map<string, number[]>() };
}

type Placement = (point: number[]) => number[];

/** An instance is moved first, and then turned about the axis from a to b. */
function placementOf([shift, turn]: DataLine[]): Placement {
  const offset = shift ? numbersOfLine(shift) : [];
  const moved: Placement = (point) => point.map((value, axis) => value + (offset[axis] ?? 0));
  if (!turn) return moved;
  const numbers = numbersOfLine(turn);
  const direction = [0, 1, 2].map((axis) => numbers[3 + axis] - numbers[axis]);
  const unit = direction.map((value) => value / Math.hypot(...direction));
  if (numbers.length !== 7 || unit.some(Number.isNaN))
    failAt(turn.line, "a rotation needs two distinct points and an angle");
  const [cosine, sine] = [Math.cos, Math.sin].map((of) => of((numbers[6] * Math.PI) / 180));
  return (point) => {
    const arm = moved(point).map((value, axis) => value - numbers[axis]);
    const along = unit[0] * arm[0] + unit[1] * arm[1] + unit[2] * arm[2];
    return arm.map((value, axis) => {
      const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
      const across = unit[next] * arm[last] - unit[last] * arm[next];
      return numbers[axis] + value * cosine + across * sine + unit[axis] * along * (1 - cosine);
    });
  };
}

class AbaqusReader {
  readonly mesh = new MeshBuilder();
  private readonly instances = new Map<string, Scope>();
  private readonly groups: Record<"sections" | "materials" | "element sets" | "instances", Groups> = {
    sections: new Map(),
    materials: new Map(),
    "element sets": new Map(),
    instances: new Map(),
  };
  private readonly materials = new Map<string, Phase>();
  private readonly materialOfRegion = new Map<string, string>();
  private readonly spellings = new Map<string, string>();
  private setEntries = 0;

  /** Letter case does not tell names apart, so each keeps its first spelling. */
  private spelled(name: string): string {
    if (!this.spellings.has(name.toLowerCase())) this.spellings.set(name.toLowerCase(), name);
    return this.spellings.get(name.toLowerCase())!;
  }

  private spend(entries: number, line: number): void {
    this.setEntries += entries;
    const limit = 10 * LIMITS.meshEntries;
    if (this.setEntries > limit) failAt(line, `the sets hold more entries than the limit of ${grouped(limit)}`);
  }

  private addToSet(scope: Scope, kind: "nset" | "elset", name: string | undefined, members: number[]): void {
    if (!name) return;
    if (!scope.sets[kind].has(name.toLowerCase())) scope.sets[kind].set(name.toLowerCase(), []);
    const shown = kind === "nset" ? this.mesh.nodeGroups : this.groups["element sets"];
    for (const member of members) {
      addTo(scope.sets[kind], name.toLowerCase(), member);
      if (!name.startsWith("_")) addTo(shown, this.spelled(name), member);
    }
  }

  /** What a number or a set's name stands for, either of which may follow the name of an instance and a dot. */
  private members(scope: Scope, kind: "nset" | "elset", field: string, line: number): number[] {
    const name = field.toLowerCase();
    if (/^\d*$/.test(name)) return [scope.numbers[kind].get(Number(name)) ?? []].flat();
    const set = scope.sets[kind].get(name);
    this.spend(set?.length ?? 0, line);
    const instance = this.instances.get(name.slice(0, name.indexOf(".")));
    if (set) return [...set];
    if (instance && name.indexOf(".") > 0)
      return this.members(instance, kind, field.slice(name.indexOf(".") + 1), line);
    return failAt(line, `there is no set ${quoted(field)}`);
  }

  private readSet(own: Scope, kind: "nset" | "elset", { parameters, data }: Card): void {
    const scope = this.instances.get(parameters.get("instance")?.toLowerCase() ?? "") ?? own;
    const members = data.flatMap((row) => {
      if (!parameters.has("generate")) return row.fields.flatMap((field) => this.members(scope, kind, field, row.line));
      const [first, last, step = 1] = numbersOfLine(row);
      const length = Math.floor((last - first) / (step || 1)) + 1;
      if (!(length > 0)) failAt(row.line, "GENERATE needs a first number, a greater last one, and a step");
      this.spend(length, row.line);
      return Array.from({ length }, (_, k) => scope.numbers[kind].get(first + k * (step || 1))).filter(
        (member) => member !== undefined,
      );
    });
    this.addToSet(own, kind, parameters.get(kind), members);
  }

  private readNodes(scope: Scope, { parameters, data, line }: Card, place: Placement): void {
    if (!/^r?$/i.test(parameters.get("system") ?? "")) failAt(line, "the nodes are not Cartesian");
    const nodes = data.map((row) => {
      const [tag, x = NaN, y = 0, z = 0] = numbersOfLine(row);
      if (!Number.isInteger(tag) || Number.isNaN(x))
        failAt(row.line, "a node needs a number and coordinates, with commas between them");
      const point = place([x, y, z]);
      scope.numbers.nset.set(tag, this.mesh.addNode(point[0], point[1], point[2]));
      return scope.numbers.nset.get(tag)!;
    });
    this.addToSet(scope, "nset", parameters.get("nset"), nodes);
  }

  private readElements(scope: Scope, { parameters, data, line }: Card): void {
    const name = (parameters.get("type") ?? "").toUpperCase();
    const type = abaqusType(name, line);
    if (!type || name.includes("AX")) {
      const remark = type
        ? `Axisymmetric ${name} elements are read as plane.`
        : `${name} elements are not cells, and are left out.`;
      if (!this.mesh.remarks.includes(remark)) this.mesh.remarks.push(remark);
    }
    const elements: number[] = [];
    for (let at = 0; type && at < data.length; at++) {
      const [tag, ...nodes] = numbersOfLine(data[at]);
      while (nodes.length < type.nodes && data[at + 1] && (data[at].open || nodes.length >= 15)) {
        for (const node of numbersOfLine(data[++at])) nodes.push(node);
      }
      const here = data[at].line;
      if (nodes.length !== type.nodes)
        failAt(here, `a ${name} element needs ${type.nodes} nodes, but has ${counted(nodes.length, "node")}`);
      const known = nodes.map(
        (node) =>
          scope.numbers.nset.get(node) ??
          failAt(here, `element ${tag} uses node ${node}, which the file does not list`),
      );
      elements.push(this.mesh.addElement(type, known));
      scope.numbers.elset.set(tag, elements.at(-1)!);
    }
    this.addToSet(scope, "elset", parameters.get("elset"), elements);
  }

  private readSection(scope: Scope, { parameters, line }: Card): void {
    const [set, material] = [
      parameters.get("elset") ?? "",
      parameters.get("material") ?? parameters.get("elset") ?? "",
    ];
    const region = this.spelled(MADE_UP.test(set) ? material : set);
    for (const element of this.members(scope, "elset", set, line)) {
      addTo(this.groups.sections, region, element);
      addTo(this.groups.materials, this.spelled(material), element);
    }
    this.materialOfRegion.set(region, material).set(this.spelled(material), material);
  }

  /** Nodes come first and sections last, since a card may refer to one further down. */
  readScope(cards: Card[], name?: string, place: Placement = (point) => point): void {
    const scope = new Scope();
    const [firstNode, firstElement] = [this.mesh.points.length, this.mesh.elements.length];
    this.spend(
      cards.reduce((total, { data }) => total + 1 + data.length, 0),
      cards[0]?.line ?? 1,
    );
    for (const card of cards) if (card.keyword === "node") this.readNodes(scope, card, place);
    for (const card of cards) if (card.keyword === "element") this.readElements(scope, card);
    for (const card of cards)
      if (card.keyword === "nset" || card.keyword === "elset") this.readSet(scope, card.keyword, card);
    for (const card of cards) if (/^(?:solid|shell|membrane)section$/.test(card.keyword)) this.readSection(scope, card);
    if (this.mesh.elements.length > firstElement) this.mesh.pieceStarts.push(firstNode);
    if (name === undefined) return;
    this.instances.set(name.toLowerCase(), scope);
    this.groups.instances.set(name, [...scope.numbers.elset.values()]);
  }

  readMaterials(cards: Card[]): void {
    let material: Phase = {};
    for (const { keyword, parameters, data } of cards) {
      if (keyword === "material") this.materials.set(parameters.get("name")?.toLowerCase() ?? "", (material = {}));
      if ((keyword !== "elastic" && keyword !== "conductivity") || data.length === 0) continue;
      if (!/^(?:iso|$)/i.test(parameters.get("type") ?? "")) {
        this.mesh.remarks.push(`The anisotropic *${keyword.toUpperCase()} data at line ${data[0].line} are not read.`);
        continue;
      }
      const [first, second = 0] = numbersOfLine(data[0]);
      Object.assign(material, keyword === "elastic" ? { E: first, nu: second } : { a: first });
    }
  }

  finish(options: ReadOptions): FileMesh {
    for (const [name, groups] of Object.entries(this.groups)) {
      if (groups.size > Number(name === "instances")) this.mesh.groupings.set(name, groups);
    }
    for (const [region, material] of this.materialOfRegion)
      this.mesh.materials.set(region, this.materials.get(material.toLowerCase()) ?? {});
    return this.mesh.finish("Abaqus input", options);
  }
}

/** The cards of a file, with those of the files that it includes, which must be among `others`. Each is included once. */
function allCards(bytes: Uint8Array, others: NamedFile[], remarks: string[]): Card[] {
  return cardsOf(decodeText(bytes, remarks)).flatMap((card) => {
    if (UNREAD.includes(card.keyword) || (card.keyword === "system" && card.data.length > 0)) {
      failAt(card.line, `the lab does not follow *${card.keyword.toUpperCase()}. Write the mesh out node by node`);
    }
    const input = card.parameters.get("input")?.split(/[\\/]/).at(-1);
    if (input === undefined || !["include", "node", "element"].includes(card.keyword)) return [card];
    const found = others.findIndex(({ name }) => name.toLowerCase().split("/").at(-1) === input.toLowerCase());
    if (found < 0) failAt(card.line, `the file includes ${quoted(input)}. Open both files together`);
    const [included] = others.splice(found, 1);
    if (card.keyword === "include") return allCards(included.bytes, others, remarks);
    return [{ ...card, data: cardsOf(`*data\n${decodeText(included.bytes, remarks)}`)[0].data }];
  });
}

export function readAbaqus(bytes: Uint8Array, options: ReadOptions, others: readonly NamedFile[] = []): FileMesh {
  const reader = new AbaqusReader();
  const cards = allCards(bytes, [...others], reader.mesh.remarks);
  const model: Card[] = [];
  const blocks: { head: Card; cards: Card[] }[] = [];
  let current = model;
  for (const card of cards) {
    if (card.keyword === "part" || card.keyword === "instance") blocks.push({ head: card, cards: (current = []) });
    else if (card.keyword === "endpart" || card.keyword === "endinstance") current = model;
    else current.push(card);
  }
  if (current !== model)
    failAt(blocks.at(-1)!.head.line, "the file is cut short, since this part or instance has no end");
  const nameOf = ({ parameters }: Card, key = "name"): string => parameters.get(key) ?? "";
  const parts = new Map(
    blocks.filter(({ head }) => head.keyword === "part").map((part) => [nameOf(part.head).toLowerCase(), part]),
  );
  const instances = blocks.filter(({ head }) => head.keyword === "instance");
  for (const { head, cards: own } of instances) {
    const part =
      parts.get(nameOf(head, "part").toLowerCase()) ??
      failAt(head.line, `there is no part ${quoted(nameOf(head, "part"))}`);
    reader.readScope([...part.cards, ...own], nameOf(head), placementOf(head.data));
  }
  if (instances.length === 0) for (const part of parts.values()) reader.readScope(part.cards, nameOf(part.head));
  reader.readScope(model);
  reader.readMaterials(cards);
  return reader.finish(options);
}
