// Splits a formula into tokens, and reads the signs of print and of other keyboards as their plain spellings.

export interface Token {
  kind: "number" | "name" | "sign" | "end";
  text: string;
  /** From 1. */
  column: number;
  /** It stands for something that was not typed, such as the product in 2π or the power in x². */
  implied?: boolean;
}

const TOKEN = /((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([A-Za-z_]\w*|π)|([⁺⁻]?[⁰¹²³⁴-⁹]+)|\*\*|[<>=!]=|&&|\|\||\S/gu;

const SPELLINGS = new Map(Object.entries({ "**": "^", π: "pi", "≤": "<=", "≥": ">=", "≠": "!=" }));

/** One character for one, so that the columns in messages hold. */
export function plainSigns(text: string): string {
  return text
    .replace(/[\uFF01-\uFF5E₀-₉]/g, (character) => character.normalize("NFKC"))
    .replace(/[−‐‑‒–—]/g, "-")
    .replace(/[·⋅∙•×∗]/g, "*")
    .replace(/[÷∕⁄]/g, "/")
    .replace(/[\u200B-\u200F\u2060\u00AD]/g, " ");
}

/** A number or bracket next to π is a product, as it is in print. */
function impliesProduct(left: string | undefined, right: string): boolean {
  return (right === "π" && /^[\d.)⁺⁻⁰¹²³⁴-⁹]/.test(left ?? "")) || (left === "π" && /^[A-Za-z(]/.test(right));
}

export function tokenise(source: string): Token[] {
  const matches = [...plainSigns(source).matchAll(TOKEN)];
  const tokens = matches.flatMap(({ 0: text, 1: number, 2: name, 3: power, index }, place): Token[] => {
    const column = index + 1;
    if (power) {
      const exponent = power.normalize("NFKC").replace("−", "-");
      return [
        { kind: "sign", text: "^", column, implied: true },
        { kind: "number", text: exponent, column, implied: true },
      ];
    }
    const token: Token = {
      kind: number ? "number" : name ? "name" : "sign",
      text: SPELLINGS.get(text) ?? text,
      column,
    };
    return impliesProduct(matches[place - 1]?.[0], text)
      ? [{ kind: "sign", text: "*", column, implied: true }, token]
      : [token];
  });
  return [...tokens, { kind: "end", text: "", column: source.length + 1 }];
}
