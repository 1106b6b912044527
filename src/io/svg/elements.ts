// The shapes of an SVG document, each as a path with its place and its paint.
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { quoted } from "../text.ts";
import { attributeOf, childrenOf, tagOf, type XmlElement } from "../xml.ts";
import { type Affine, compose, IDENTITY, numbersOfList, parseTransform, translation } from "./transform.ts";

export interface Painted {
  path: string;
  transform: Affine;
  /** In lower case; "none" for a bare outline. */
  fill: string;
  evenOdd: boolean;
}

type Style = Map<string, string>;

const UNITS: Record<string, number | undefined> = {
  "": 1,
  px: 1,
  pt: 4 / 3,
  pc: 16,
  mm: 96 / 25.4,
  cm: 96 / 2.54,
  in: 96,
};
const INHERITED = ["fill", "fill-rule", "fill-opacity", "visibility", "color"];
const PROPERTIES = [...INHERITED, "display", "opacity", "transform", "clip-path", "mask"];
const GROUPS = ["svg", "g", "a", "switch"];
const UNREAD = ["text", "image", "foreignobject"];

/** In user units. `whole` is what 100 % means. */
export function lengthOf(element: XmlElement, name: string, whole: number, fallback = 0): number {
  const text = attributeOf(element, name)?.trim();
  if (!text || text === "auto") return fallback;
  const [, digits, unit = ""] = /^([\d.eE+-]*[\d.])\s*([a-z]*|%)$/i.exec(text) ?? [];
  const length = Number(digits) * (unit === "%" ? whole / 100 : (UNITS[unit.toLowerCase()] ?? NaN));
  if (Number.isNaN(length) && unit !== "%")
    throw new InputError(`The length ${name}=${quoted(text)} cannot be read. Write it with a decimal point.`);
  return length;
}

/** Every basic shape has an equivalent path. */
function pathOf(element: XmlElement, [pageWidth, pageHeight]: number[]): string | undefined {
  const tag = tagOf(element);
  const across = (name: string, fallback?: number): number => lengthOf(element, name, pageWidth, fallback);
  const down = (name: string, fallback?: number): number => lengthOf(element, name, pageHeight, fallback);
  if (tag === "path") return attributeOf(element, "d") ?? "";
  if (tag === "line") return `M${across("x1")} ${down("y1")}L${across("x2")} ${down("y2")}`;
  if (tag === "polygon" || tag === "polyline") {
    const numbers = numbersOfList(attributeOf(element, "points") ?? "");
    return numbers.length < 4 ? "" : `M${numbers.join(" ")}${tag === "polygon" ? "Z" : ""}`;
  }
  if (!["circle", "ellipse", "rect"].includes(tag)) return undefined;
  const radius = lengthOf(element, "r", Math.hypot(pageWidth, pageHeight) / Math.SQRT2);
  const radii = tag === "circle" ? [radius, radius] : [across("rx", down("ry")), down("ry", across("rx"))];
  const [width, height] = tag === "rect" ? [across("width"), down("height")] : radii.map((value) => 2 * value);
  const [left, top] = tag === "rect" ? [across("x"), down("y")] : [across("cx") - radii[0], down("cy") - radii[1]];
  if (!(width > 0 && height > 0)) return "";
  const [rx, ry] = Math.min(...radii) > 0 ? [Math.min(radii[0], width / 2), Math.min(radii[1], height / 2)] : [0, 0];
  const [right, bottom, arc] = [left + width, top + height, `A${rx} ${ry} 0 0 1`];
  return (
    `M${left + rx} ${top}H${right - rx}${arc} ${right} ${top + ry}V${bottom - ry}${arc} ${right - rx} ${bottom}` +
    `H${left + rx}${arc} ${left} ${bottom - ry}V${top + ry}${arc} ${left + rx} ${top}Z`
  );
}

function declarationsOf(text: string): [string, string][] {
  return text.split(";").flatMap((declaration) => {
    const [name, value] = declaration.split(":").map((part) => part.replace("!important", "").trim());
    return value && PROPERTIES.includes(name.toLowerCase()) ? [[name.toLowerCase(), value] as [string, string]] : [];
  });
}

/** The map of a nested viewport's viewBox onto its place. */
function viewportOf(element: XmlElement, sized: XmlElement, page: number[]): Affine {
  const corner = translation(lengthOf(element, "x", page[0]), lengthOf(element, "y", page[1]));
  const [left, top, ...sides] = numbersOfList(attributeOf(element, "viewBox") ?? "");
  if (sides.length !== 2) return corner;
  const room = ["width", "height"].map((name, axis) =>
    lengthOf(sized, name, page[axis], lengthOf(element, name, page[axis], page[axis])),
  );
  const fit = attributeOf(element, "preserveAspectRatio") ?? "";
  const stretches = room.map((length, axis) => length / sides[axis]);
  const scales = stretches.map((own) =>
    fit.includes("none") ? own : (fit.includes("slice") ? Math.max : Math.min)(...stretches),
  );
  const [x, y] = ["x", "Y"].map((letter, axis) => {
    const share = fit.includes(`${letter}Min`) ? 0 : fit.includes(`${letter}Max`) ? 1 : 0.5;
    return share * (room[axis] - scales[axis] * sides[axis]) - scales[axis] * [left, top][axis];
  });
  return compose(corner, [scales[0], 0, 0, scales[1], x, y]);
}

class Walker {
  readonly painted: Painted[] = [];
  readonly unread = new Set<string>();
  private readonly byId = new Map<string, XmlElement>();
  /** Style sheets, for selectors of one tag, class or id. */
  private readonly rules = new Map<string, Style>();
  private readonly page: number[];
  private visits = 0;

  constructor(root: XmlElement, page: number[]) {
    this.page = page;
    this.index(root);
  }

  private index(element: XmlElement): void {
    this.byId.set(`#${attributeOf(element, "id")}`, element);
    const sheet = tagOf(element) === "style" ? element.text.replace(/\/\*[^]*?(?:\*\/|$)/g, "") : "";
    for (const [selectors, body = ""] of sheet.split("}").map((rule) => rule.split("{"))) {
      const declarations = declarationsOf(body);
      for (const selector of selectors.split(",").map((text) => text.trim())) {
        this.rules.set(selector, new Map([...(this.rules.get(selector) ?? []), ...declarations]));
      }
    }
    for (const child of childrenOf(element)) this.index(child);
  }

  private styleOf(element: XmlElement, parent: Style): Style {
    const classes = (attributeOf(element, "class") ?? "")
      .split(/\s+/)
      .flatMap((name) => [`.${name}`, `${tagOf(element)}.${name}`]);
    const selectors = ["*", tagOf(element), ...classes, `#${attributeOf(element, "id")}`];
    const own = [
      ...Object.entries(element.attributes).filter(([name]) => PROPERTIES.includes(name)),
      ...selectors.flatMap((selector) => [...(this.rules.get(selector) ?? [])]),
      ...declarationsOf(attributeOf(element, "style") ?? ""),
    ];
    return new Map([
      ...[...parent].filter(([name]) => INHERITED.includes(name)),
      ...own.filter(([, value]) => value !== "inherit"),
    ]);
  }

  /** `user` is the element that uses this one, if any. */
  visit(element: XmlElement, outer: Affine, inherited: Style, depth: number, user?: XmlElement): void {
    if (++this.visits > LIMITS.outlinePoints || depth > LIMITS.xmlNesting) {
      throw new InputError(
        `The drawing refers to itself, or has more parts than the limit of ${grouped(LIMITS.outlinePoints)}.`,
      );
    }
    const tag = tagOf(element);
    const style = this.styleOf(element, inherited);
    if (style.get("display") === "none" || Number(style.get("opacity")) === 0) return;
    if (UNREAD.includes(tag)) this.unread.add(tag === "text" ? "text" : "embedded pictures");
    if (["clip-path", "mask"].some((name) => (style.get(name) ?? "none") !== "none"))
      this.unread.add("clipping and masks");
    let transform = compose(outer, parseTransform(style.get("transform") ?? ""));
    if (tag === "use") {
      const target = this.byId.get(attributeOf(element, "href") ?? attributeOf(element, "xlink:href") ?? "");
      const shift = translation(lengthOf(element, "x", this.page[0]), lengthOf(element, "y", this.page[1]));
      if (target) this.visit(target, compose(transform, shift), style, depth + 1, element);
      else this.unread.add("references to other files");
      return;
    }
    if (GROUPS.includes(tag) || (tag === "symbol" && user)) {
      if (depth > 0 && (tag === "svg" || tag === "symbol"))
        transform = compose(transform, viewportOf(element, user ?? element, this.page));
      for (const child of childrenOf(element)) this.visit(child, transform, style, depth + 1);
      return;
    }
    const path = pathOf(element, this.page);
    if (!path?.trim() || ["hidden", "collapse"].includes(style.get("visibility") ?? "")) return;
    const named = (style.get("fill") ?? "black").trim().toLowerCase();
    const bare = tag === "line" || named === "transparent" || Number(style.get("fill-opacity")) === 0;
    const fill = bare ? "none" : named === "currentcolor" ? (style.get("color") ?? "black") : named;
    this.painted.push({ path, transform, fill, evenOdd: style.get("fill-rule") === "evenodd" });
  }
}

/** In the order of painting. `unread` names what the document has that is no outline. */
export function paintedIn(root: XmlElement, page: number[]): { painted: Painted[]; unread: string[] } {
  const walker = new Walker(root, page);
  walker.visit(root, IDENTITY, new Map(), 0);
  return { painted: walker.painted, unread: [...walker.unread] };
}
