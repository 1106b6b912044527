// The running text of a lesson, as data. Whatever is not one of these marks stays plain text.
import { InputError } from "../base/errors.ts";
import { parseQuantity, type Quantity } from "./quantity.ts";

export type Span =
  { kind: "text" | "maths" | "display" | "strong" | "code"; text: string } | { kind: "value"; quantity: Quantity };

export type Paragraph = Span[];

const MARK = /(\$\$[^$]+\$\$|\$[^$]+\$|\*\*.+?\*\*|`[^`]+`|\{\{.+?\}\})/;
const KINDS = [
  ["$$", "display"],
  ["$", "maths"],
  ["**", "strong"],
  ["`", "code"],
] as const;

function plain(text: string): Span {
  const stray = /\$|\*\*|`|\{\{/.exec(text);
  if (stray) throw new InputError(`The mark ${stray[0]} is not closed, at "${text.slice(stray.index).slice(0, 30)}".`);
  return { kind: "text", text };
}

function marked(text: string): Span {
  if (text.startsWith("{{")) return { kind: "value", quantity: parseQuantity(text.slice(2, -2)) };
  const [mark, kind] = KINDS.find(([opening]) => text.startsWith(opening))!;
  return { kind, text: text.slice(mark.length, -mark.length) };
}

export function parseParagraph(source: string): Paragraph {
  const pieces = source.replace(/\s+/g, " ").trim().split(MARK);
  return pieces.flatMap((piece, index) => (index % 2 === 1 ? [marked(piece)] : piece ? [plain(piece)] : []));
}

export function quantitiesOf(paragraph: Paragraph): Quantity[] {
  return paragraph.flatMap((span) => (span.kind === "value" ? [span.quantity] : []));
}
