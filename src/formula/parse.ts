import { InputError, type Path } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { suggest } from "../base/text.ts";
import { call, type Expression, FAST, FUNCTIONS, SLOW, type Variable } from "./syntax.ts";
import { type Token, tokenise } from "./tokens.ts";

const COMPARISON = 3;
const SIGN = 6;
const BINDING = new Map<string, number>([
  ["||", 1],
  ["&&", 2],
  ...["<", "<=", ">", ">=", "==", "!="].map((sign): [string, number] => [sign, COMPARISON]),
  ["+", 4],
  ["-", 4],
  ["*", 5],
  ["/", 5],
  ["^", 7],
]);

/** Precedence climbing. Powers group to the right and bind tighter than a sign, so −2^2 is −4. */
class Parser {
  private readonly source: string;
  private readonly variables: readonly Variable[];
  private readonly path: Path;
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(source: string, variables: readonly Variable[], path: Path) {
    this.source = source;
    this.variables = variables;
    this.path = path;
    this.tokens = tokenise(source);
  }

  whole(): Expression {
    const expression = this.conditional();
    if (this.next.kind !== "end") this.unexpected();
    return expression;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private accept(text: string): boolean {
    if (this.next.text !== text) return false;
    this.position++;
    return true;
  }

  private fail(token: Token, problem: string, advice = ""): never {
    const from = Math.max(0, token.column - 30);
    const to = token.column + 30;
    const excerpt = `${from > 0 ? "…" : ""}${this.source.slice(from, to)}${to < this.source.length ? "…" : ""}`;
    const where = token.kind === "end" ? "at the end" : `at character ${token.column}`;
    throw new InputError(`${problem} ${where} of "${excerpt}". ${advice}`.trim(), { path: this.path });
  }

  /** For a token that cannot follow a finished value. */
  private unexpected(): never {
    const token = this.next;
    if (token.kind !== "sign" || token.text === "(") {
      this.fail(token, `An operator is missing before "${token.text}"`, "Write products with *.");
    }
    if (token.text === ")") this.fail(token, 'There is no "(" for the ")"');
    if (token.text === ",") this.fail(token, "A comma is out of place", "Write decimals with a point, as in 1.5.");
    if (token.text === ";")
      this.fail(
        token,
        "A semicolon is out of place",
        "Separate arguments with commas, and write decimals with a point.",
      );
    if (token.text === "=") this.fail(token, 'A single "=" is out of place', "Compare with ==.");
    this.fail(token, `"${token.text}" is out of place`);
  }

  private close(opening: Token): void {
    if (this.accept(")")) return;
    if (this.next.kind === "end") this.fail(opening, 'There is no ")" for the "("');
    this.unexpected();
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > LIMITS.formulaNesting) {
      this.fail(this.next, `The formula nests deeper than the limit of ${LIMITS.formulaNesting} levels`);
    }
    const expression = parse();
    this.depth--;
    return expression;
  }

  private conditional(): Expression {
    const condition = this.binary(0);
    const question = this.next;
    if (!this.accept("?")) return condition;
    const then = this.nested(() => this.conditional());
    if (!this.accept(":")) this.fail(question, 'There is no ":" for the "?"', "Write condition ? value : otherwise.");
    const otherwise = this.nested(() => this.conditional());
    return call("?", condition, then, otherwise);
  }

  private binary(tighterThan: number): Expression {
    let left = this.nested(() => this.operand());
    for (let previous = 0, divided = false; ;) {
      const operator = this.next;
      const binding = BINDING.get(operator.text) ?? 0;
      if (binding <= tighterThan) return left;
      if (binding === COMPARISON && previous === COMPARISON) {
        this.fail(operator, "Comparisons are chained", "Write a < b && b < c.");
      }
      if (operator.implied && (divided || (previous === BINDING.get("^") && !this.tokens[this.position - 1].implied))) {
        this.fail(operator, "A product without a sign could be read in two ways", "Write (1/2)*pi or 1/(2*pi).");
      }
      this.position++;
      const right = this.nested(() => this.binary(operator.text === "^" ? SIGN : binding));
      divided = operator.text === "/";
      left = call(operator.text, left, right);
      previous = binding;
    }
  }

  private operand(): Expression {
    const token = this.next;
    if (this.accept("-")) return call("neg", this.binary(SIGN));
    if (this.accept("!")) return call("!", this.binary(SIGN));
    if (this.accept("+")) return this.binary(SIGN);
    if (this.accept("√")) {
      const root = call(
        "sqrt",
        this.nested(() => this.operand()),
      );
      if (this.next.implied && this.next.text === "*")
        this.fail(token, "It is unclear how far the root reaches", "Write sqrt(…).");
      return root;
    }
    if (this.accept("(")) {
      const inner = this.conditional();
      this.close(token);
      return inner;
    }
    if (token.kind === "end") this.fail(token, "A value is missing");
    if (token.kind === "sign") this.fail(token, `A value is missing before "${token.text}"`);
    this.position++;
    if (token.kind === "number") return { kind: "number", value: Number(token.text) };
    // SIN, Pi and Y1 can mean one thing only, but a single letter may stand for something else in each case.
    const known = this.variables.includes(token.text) || token.text.length === 1;
    const text = known ? token.text : token.text.toLowerCase();
    if (FUNCTIONS.has(text)) return this.functionCall({ ...token, text });
    return this.namedValue(text === "pi" || this.variables.includes(text) ? { ...token, text } : token);
  }

  private functionCall(name: Token): Expression {
    const opening = this.next;
    if (!this.accept("(")) this.fail(name, `"${name.text}" needs its argument in brackets`);
    const args = [this.conditional()];
    while (this.accept(",")) args.push(this.conditional());
    this.close(opening);
    const { arity } = FUNCTIONS.get(name.text)!;
    if (arity === "many" ? args.length < 2 : args.length !== arity) {
      const wanted = arity === "many" ? "two or more arguments" : arity === 1 ? "one argument" : "two arguments";
      const advice = args.length > Number(arity) ? "If a comma marks decimals, write a point, as in 1.5." : "";
      this.fail(name, `"${name.text}" takes ${wanted}, not ${args.length},`, advice);
    }
    return arity === "many" ? args.reduce((left, right) => call(name.text, left, right)) : call(name.text, ...args);
  }

  private namedValue(token: Token): Expression {
    const { text } = token;
    if (text === "pi") return { kind: "number", value: Math.PI };
    const variable = this.variables.find((name) => name === text);
    if (variable) return { kind: "variable", name: variable };
    if (this.next.text === "(") this.fail(token, `Unknown function "${text}"`, suggest(text, [...FUNCTIONS.keys()]));
    const known = [...this.variables, "pi"];
    const advice = /^[xyz]\d?$/.test(text) ? `The names here are ${known.join(", ")}.` : suggest(text, known);
    this.fail(token, `Unknown name "${text}"`, advice);
  }
}

/** A number is a formula too. */
export type FormulaSource = string | number;

/** The variables of a space of this dimension: slow ones and time, with or without the fast ones. */
export function variablesOf(dimension: number, { fast }: { fast: boolean }): Variable[] {
  return [...(fast ? FAST.slice(0, dimension) : []), ...SLOW.slice(0, dimension), "t"];
}

/** Those of a material, which may also depend on the solution u. */
export function materialVariables(dimension: number, options: { fast: boolean }): Variable[] {
  return [...variablesOf(dimension, options), "u"];
}

/** Reads a formula. A fault raises an `InputError` that names its character, under `path`. */
export function parseFormula(source: FormulaSource, variables: readonly Variable[], path: Path = []): Expression {
  if (typeof source === "number") return { kind: "number", value: source };
  if (source.trim() === "") throw new InputError("The formula is empty.", { path });
  if (source.length > LIMITS.formulaLength) {
    throw new InputError(`The formula is longer than the limit of ${LIMITS.formulaLength} characters.`, { path });
  }
  return new Parser(source, variables, path).whole();
}
