import { InputError, type Path } from "../base/errors.ts";
import { brief, briefPoint } from "../base/text.ts";
import { FormulaEvaluator } from "../formula/evaluate.ts";
import { type FormulaSource, parseFormula, variablesOf } from "../formula/parse.ts";
import { FAST, SLOW, type Variable } from "../formula/syntax.ts";
import { tokenise } from "../formula/tokens.ts";

/** A formula over the structure. Given ε, it may also use the fast variable y = x/ε. */
export class MacroFormula {
  private readonly evaluator: FormulaEvaluator;
  private readonly dimension: number;
  private readonly path: Path;
  private readonly epsilon: number | undefined;

  constructor(source: FormulaSource, dimension: number, path: Path, epsilon?: number) {
    const variables = variablesOf(dimension, { fast: epsilon !== undefined });
    this.evaluator = new FormulaEvaluator(parseFormula(source, variables, path));
    this.dimension = dimension;
    this.path = path;
    this.epsilon = epsilon;
  }

  /** The values at points given by `dimension` numbers each. One that is not finite is refused. */
  at(points: ArrayLike<number>, t = 0): Float64Array {
    const { dimension, epsilon } = this;
    const count = points.length / dimension;
    const coordinates: Record<Variable, Float64Array> = t === 0 ? {} : { t: new Float64Array(count).fill(t) };
    for (let axis = 0; axis < dimension; axis++) {
      const along = new Float64Array(count).map((_, point) => points[point * dimension + axis]);
      coordinates[SLOW[axis]] = along;
      if (epsilon !== undefined) coordinates[FAST[axis]] = along.map((x) => x / epsilon);
    }
    const values = this.evaluator.atPoints(count, coordinates);
    const broken = values.findIndex((value) => !Number.isFinite(value));
    if (broken < 0) return values;
    const point = SLOW.slice(0, dimension).map((name) => coordinates[name][broken]);
    const problem = Number.isNaN(values[broken]) ? "has no value" : `gives ${brief(values[broken])}`;
    throw new InputError(`The formula ${problem} at x = ${briefPoint(point)}.`, { path: this.path, point });
  }
}

/** Whether any formula in these lists has the variable t. */
export function usesTime(formulas: unknown): boolean {
  if (Array.isArray(formulas)) return formulas.some(usesTime);
  return typeof formulas === "string" && tokenise(formulas).some(({ text }) => text === "t");
}

/** One formula for each component, or null where none is given. */
export type ComponentSources = FormulaSource | (FormulaSource | null)[];

export function componentFormulas(
  sources: ComponentSources,
  components: number,
  dimension: number,
  path: Path,
  epsilon?: number,
): (MacroFormula | null)[] {
  if (Array.isArray(sources) ? sources.length !== components : components > 1 && Number(sources) !== 0) {
    const wanted = components === 1 ? "one formula" : `a list of ${components} formulas, one for each direction`;
    throw new InputError(`This physics needs ${wanted} here.`, { path });
  }
  return Array.from({ length: components }, (_, component) => {
    if (!Array.isArray(sources)) return new MacroFormula(sources, dimension, path, epsilon);
    const source = sources[component];
    return source === null ? null : new MacroFormula(source, dimension, [...path, component], epsilon);
  });
}
