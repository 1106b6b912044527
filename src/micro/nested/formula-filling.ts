// The levels of a formula in several fast variables: each but the last is filled with the cells of the next.
import { range } from "../../base/arrays.ts";
import type { LatticeValues } from "../../formula/evaluate.ts";
import type { Expression } from "../../formula/syntax.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Monitor } from "../estimator.ts";
import type { FormulaSpec } from "../medium/medium.ts";
import { Cell, within } from "./cell.ts";
import { commonFactors, productOf } from "./factors.ts";
import type { Branch, Context, Filling, Points, Site, Variable } from "./filling.ts";
import { MONITOR_STEP, siteOf, unionOf } from "./filling.ts";
import { settingsOf, variableCellName } from "./levels.ts";
import { NestedFormula } from "./nested-formula.ts";

class FormulaFilling implements Filling {
  readonly needs: Variable[];
  readonly repeats: boolean[];
  readonly pixelated = false;
  readonly hasVoid = false;
  readonly warnings: string[];
  readonly branches: Branch[];
  private readonly formula: NestedFormula;
  /** The factor that is taken out on this level, and on the finest level the law's parameters without any factor. */
  private readonly evaluate: (points: Points) => LatticeValues[];
  /** For each term of the tensor: its entry, its modulus and its weight. */
  private readonly terms: Float64Array;
  private readonly parameters: Float64Array;
  private readonly moduli: Float64Array;

  constructor(formula: NestedFormula, step: number, factor: Expression, content: Cell | Expression[]) {
    const { law, sections } = formula;
    const [cell, rest] = content instanceof Cell ? [content, []] : [undefined, content];
    this.formula = formula;
    this.needs = unionOf([...formula.variablesIn([factor, ...rest]), ...(cell?.needs ?? [])]);
    this.repeats = sections[step].repeats.map((repeats) => repeats && (cell?.anchored ?? true));
    this.warnings = [...sections[step].warnings, ...(cell?.filling.warnings ?? [])];
    this.branches = cell ? [{ cell, shareAt: () => 1 }] : [];
    this.evaluate = formula.compile([factor, ...rest]);
    this.terms = Float64Array.from(
      law.basis.flatMap((part, k) => part.flat().flatMap((weight, entry) => (weight === 0 ? [] : [entry, k, weight]))),
    );
    this.parameters = new Float64Array(rest.length);
    this.moduli = new Float64Array(law.basis.length);
  }

  write(arena: Arena, points: Points, tensors: Float64Array, monitor?: Monitor): void {
    if (this.branches.length === 0) return this.writeCoefficient(points, tensors);
    const [{ cell }] = this.branches;
    const [{ axes, data }] = this.evaluate(points);
    for (let point = 0; point < points.count; point++) {
      if (point % MONITOR_STEP === 0) monitor?.(point / points.count);
      const factor = data[point * axes];
      const tensor = cell.tensorAt(arena, siteOf(points, point, factor));
      for (let entry = 0; entry < tensor.length; entry++)
        tensors[point * tensor.length + entry] = Math.abs(factor) * tensor[entry];
    }
  }

  branchesAt({ count }: Points): Int32Array {
    return new Int32Array(count).fill(this.branches.length - 1);
  }

  siteAt(points: Points, point: number): Site {
    const [{ axes, data }] = this.evaluate(points);
    return siteOf(points, point, data[point * axes]);
  }

  private writeCoefficient(points: Points, tensors: Float64Array): void {
    const { formula, terms, parameters, moduli } = this;
    const { law, scaled } = formula;
    const [factor, ...values] = this.evaluate(points);
    const sign = Number.isFinite(points.scale) ? Math.sign(points.scale) : NaN;
    const entries = tensors.length / points.count;
    tensors.fill(0);
    for (let point = 0; point < points.count; point++) {
      const times = sign * factor.data[point * factor.axes];
      for (let p = 0; p < parameters.length; p++)
        parameters[p] = values[p].data[point * values[p].axes] * (p < scaled ? times : 1);
      if (law.convert(parameters, moduli)) formula.refuse(points, point);
      for (let at = 0; at < terms.length; at += 3)
        tensors[point * entries + terms[at]] += moduli[terms[at + 1]] * terms[at + 2];
    }
  }
}

export interface FormulaLevels {
  filling: Filling;
  /** If the formula is c(x) times the rest: c, and the filling without it. */
  slow?: { factorAt(x: readonly number[]): number; filling: Filling };
}

export function formulaLevels(spec: FormulaSpec, period: readonly number[], context: Context): FormulaLevels {
  const { physics, depth: base } = context;
  const formula = new NestedFormula(spec, physics, period, base);
  const levels = (spec.nested ?? []).map((level) => settingsOf(level));
  const finest = base + levels.length;
  // A factor is taken out below its own variables, and below every cell in which those drift.
  const drifting = levels.findLastIndex(({ collocated }) => !collocated);
  const depthOf = (factor: Expression): number =>
    Math.max(drifting < 0 ? 0 : base + 1 + drifting, ...formula.variablesIn([factor]).map(([depth]) => depth));
  const reuse = context.reuse && levels.every((level) => level.reuse);
  const { expressions, scaled } = formula;
  const { common, rest } = commonFactors(expressions.slice(0, scaled), (factor) => reuse && depthOf(factor) < finest);
  const factorsAt = (depth: number): Expression[] => common.filter((factor) => depthOf(factor) === depth);

  const contexts = [context];
  for (const level of levels) contexts.push(within(contexts.at(-1)!, level));
  const content = range(levels.length).reduceRight<Cell | Expression[]>(
    (inner, index) => {
      const [settings, step] = [levels[index], index + 1];
      const plan = {
        name: variableCellName(step),
        path: ["micro", "nested", index],
        settings,
        period: period.map(() => 1),
        counts: period.map(() => settings.resolution),
      };
      return new Cell(
        plan,
        contexts[step],
        new FormulaFilling(formula, step, productOf(factorsAt(base + step)), inner),
      );
    },
    [...rest, ...expressions.slice(scaled)],
  );
  const [slow, own] = [factorsAt(0), factorsAt(base)];
  const filling = new FormulaFilling(formula, 0, productOf([...slow, ...own]), content);
  if (slow.length === 0) return { filling };
  const evaluate = formula.compile([productOf(slow)]);
  const factorAt = (x: readonly number[]): number =>
    evaluate({ count: 1, variables: [x.map((value) => Float64Array.of(value))] })[0].data[0];
  return { filling, slow: { factorAt, filling: new FormulaFilling(formula, 0, productOf(own), content) } };
}
