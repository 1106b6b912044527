import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";

export type { XmlElement };

/** The name without its namespace, in lower case. */
export function tagOf({ name }: XmlElement): string {
  return name.slice(name.indexOf(":") + 1).toLowerCase();
}

export function childrenOf(parent: XmlElement | undefined, tag?: string): XmlElement[] {
  const elements = parent?.children.filter((child) => child instanceof XmlElement) ?? [];
  return tag === undefined ? elements : elements.filter((child) => tagOf(child) === tag);
}

export function attributeOf(element: XmlElement, name: string): string | undefined {
  const { attributes } = element;
  return attributes[name] ?? Object.entries(attributes).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

function checkNesting(text: string): void {
  let depth = 0;
  for (const [mark] of text.matchAll(/<\/|\/>|<(?![!?])/g)) {
    depth += mark === "<" ? 1 : -1;
    if (depth > LIMITS.xmlNesting)
      throw new InputError(`The XML nests deeper than the limit of ${LIMITS.xmlNesting} levels.`);
  }
}

/** The root element. Entities that a file defines are left as they are written, so none can grow or reach outside. */
export function readXml(text: string): XmlElement {
  checkNesting(text);
  try {
    // Blank lines or a title before the declaration become empty lines, so that line numbers hold.
    const start = Math.max(0, text.indexOf("<"));
    const body = text.slice(start).replace(/^<\?xml[^>]*>/i, "");
    return parseXml(text.slice(0, start).replace(/[^\n]/g, "") + body, { ignoreUndefinedEntities: true }).root!;
  } catch (error) {
    throw new InputError(`The XML is damaged or cut short: ${(error as Error).message.split("\n")[0].slice(0, 200)}.`);
  }
}
