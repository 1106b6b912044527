// A formula in several fast variables, read once for all of its levels.
import { range } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { type Bindings, FormulaEvaluator, type LatticeValues } from "../../formula/evaluate.ts";
import { type FormulaSource, parseFormula } from "../../formula/parse.ts";
import { type Expression, uses } from "../../formula/syntax.ts";
import { plainSigns } from "../../formula/tokens.ts";
import type { Law, Physics } from "../../materials/laws.ts";
import { FormulaMedium } from "../medium/formula-medium.ts";
import { mapFormulas } from "../medium/grading.ts";
import { DEFAULT_POISSON_RATIO, type FormulaSpec } from "../medium/medium.ts";
import { type Points, siteOf, type Variable } from "./filling.ts";
import { fastLetters, nestedVariables } from "./levels.ts";

/** Where the other fast variables are held while one is looked at. */
const ELSEWHERE = "(0.3719)";

/** In the order of the law's parameters. */
function parametersOf(spec: FormulaSpec, { kind }: Physics): { source: FormulaSource; path: Path }[] {
  const key = kind === "conduction" ? "a" : spec.C ? "C" : "E";
  const source = spec[key] ?? 1;
  if (Array.isArray(source))
    return source.flatMap((row, i) => row.map((entry, j) => ({ source: entry, path: ["micro", key, i, j] })));
  const poisson = { source: spec.nu ?? DEFAULT_POISSON_RATIO, path: ["micro", "nu"] };
  return [{ source, path: ["micro", key] }, ...(key === "E" ? [poisson] : [])];
}

export class NestedFormula {
  readonly law: Law;
  readonly expressions: Expression[];
  /** The tensor is proportional to so many of the first parameters: all but Poisson's ratio. */
  readonly scaled: number;
  /** For each fast variable, the formula in that one alone, which tells whether it repeats. */
  readonly sections: { repeats: boolean[]; warnings: string[] }[];
  /** The depth of y. */
  private readonly base: number;
  private readonly paths: Path[];
  private readonly variables: { name: string; variable: Variable }[];

  constructor(spec: FormulaSpec, physics: Physics, period: readonly number[], base: number) {
    const { dimension } = physics;
    const further = spec.nested?.length ?? 0;
    const parameters = parametersOf(spec, physics);
    const names = nestedVariables(dimension, further);
    this.base = base;
    this.paths = parameters.map(({ path }) => path);
    this.expressions = parameters.map(({ source, path }) => parseFormula(source, names, path));
    this.variables = names.slice(0, -1).map((name, at) => ({
      name,
      variable: [name.startsWith("x") ? 0 : base + Math.floor(at / dimension), at % dimension],
    }));
    const media = range(further + 1).map((step) => {
      const alone = mapFormulas({ ...spec, nested: undefined, alpha: undefined }, [], (source) =>
        plainSigns(source).replace(/(?<![a-z])(y|z+)([123])\b/gi, (_, letters: string, axis) =>
          letters.toLowerCase() === fastLetters(step) ? `y${axis}` : ELSEWHERE,
        ),
      );
      const ones = period.map(() => 1);
      return new FormulaMedium(alone, physics, step === 0 ? [...period] : ones, ones);
    });
    this.law = media[0].law;
    this.scaled = this.law.isotropic ? 1 : parameters.length;
    this.sections = media.map(({ dependence, warnings }, step) => ({
      repeats: dependence.map(({ repeats }) => repeats),
      warnings: warnings.map((warning) => warning.replace(/\by(?=\d)/g, fastLetters(step))),
    }));
  }

  variablesIn(expressions: readonly Expression[]): Variable[] {
    const used = this.variables.filter(({ name }) => expressions.some((expression) => uses(expression, name)));
    return used.map(({ variable }) => variable);
  }

  /** Gives the values of these expressions at any points. They are overwritten by the next call. */
  compile(expressions: readonly Expression[]): (points: Pick<Points, "count" | "variables">) => LatticeValues[] {
    const evaluators = expressions.map((expression) => new FormulaEvaluator(expression));
    const used = this.variables.filter(({ name }) => expressions.some((expression) => uses(expression, name)));
    const bindings: Bindings = {};
    return ({ count, variables }) => {
      for (const { name, variable } of used) {
        const data = variables[variable[0]][variable[1]];
        bindings[name] = { axes: data.length > 1 ? 1 : 0, data };
      }
      return evaluators.map((evaluator) => evaluator.onLattice([count, 1, 1], bindings));
    };
  }

  /** For a point of the finest level at which the law has objected. The message has the formula's own value. */
  refuse(points: Points, point: number): never {
    const { variables } = siteOf(points, point);
    const single = variables.map((axes) => axes.map((value) => Float64Array.of(value)));
    const values = this.compile(this.expressions)({ count: 1, variables: single });
    const { parameter, problem } = this.law.convert(
      Float64Array.from(values, ({ data }) => data[0]),
      new Float64Array(this.law.basis.length),
    ) ?? { parameter: 0, problem: "The formula's factors are too large or too small to be multiplied" };
    const fast = variables.slice(this.base).map((own, step) => `${fastLetters(step)} = ${briefPoint(own)}`);
    const graded = this.variablesIn(this.expressions).some(([depth]) => depth === 0);
    const place = [...fast, ...(graded ? [`x = ${briefPoint(variables[0])}`] : [])].join(", ");
    throw new InputError(`${problem} at ${place}.`, {
      path: this.paths[parameter],
      point: graded ? variables[0] : undefined,
    });
  }
}
