import { product, range, threeAxes } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { brief, briefPoint } from "../../base/text.ts";
import { type Bindings, constant, FormulaEvaluator, type LatticeValues, rowStart } from "../../formula/evaluate.ts";
import { type FormulaSource, materialVariables, parseFormula } from "../../formula/parse.ts";
import { isProvablyPeriodic } from "../../formula/periodicity.ts";
import { separated } from "../../formula/separate.ts";
import { type Expression, FAST, SLOW, uses } from "../../formula/syntax.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { cubeOf } from "../../geometry/cells.ts";
import { anisotropicLaw, isotropicLaw, type Law, type Objection, type Physics } from "../../materials/laws.ts";
import { unsymmetricLaw } from "../../materials/laws.ts";
import { isotropicExpansion } from "./expansion.ts";
import { surveyFormula } from "./formula-survey.ts";
import type { Box, Dependence, FormulaSpec, Medium, SampleSummary, SampleTarget, SlowField } from "./medium.ts";
import { DEFAULT_POISSON_RATIO, degreeOf, type MediumOptions } from "./medium.ts";

interface Parameter {
  source: FormulaSource;
  path: Path;
}

function lawAndParameters(spec: FormulaSpec, physics: Physics, unsymmetric = false): [Law, Parameter[]] {
  const { kind, dimension, size } = physics;
  const key = kind === "conduction" ? "a" : spec.C ? "C" : "E";
  const source = spec[key];
  const path = ["micro", key];
  if (source === undefined) throw new InputError(`A formula for ${kind} needs "${key}".`, { path });
  if (Array.isArray(source)) {
    if (source.length !== size || source.some((row) => row.length !== size)) {
      throw new InputError(`A tensor in ${dimension}D is ${size} rows of ${size} formulas.`, { path });
    }
    const entries = source.flatMap((row, i) => row.map((entry, j) => ({ source: entry, path: [...path, i, j] })));
    return [(unsymmetric ? unsymmetricLaw : anisotropicLaw)(size), entries];
  }
  const poisson = { source: spec.nu ?? DEFAULT_POISSON_RATIO, path: ["micro", "nu"] };
  return [isotropicLaw(physics), kind === "conduction" ? [{ source, path }] : [{ source, path }, poisson]];
}

/** Compares the formula with itself one period on, at scattered points of the cell. */
function plainlyLacksPeriod(expression: Expression, period: readonly number[], axis: number): boolean {
  const count = 64;
  const scatter = (step: number, length: number): Float64Array =>
    new Float64Array(count).map((_, index) => (((index + 0.5) * Math.sqrt(step)) % 1) * length);
  const points = Object.fromEntries(
    period.flatMap((length, k) => [
      [FAST[k], scatter([2, 3, 5][k], length)],
      [SLOW[k], scatter([7, 11, 13][k], 1)],
      ["u", scatter(17, 1)],
    ]),
  );
  const evaluator = new FormulaEvaluator(expression);
  const here = evaluator.atPoints(count, points);
  return [-1, 1].some((direction) => {
    const shifted = points[FAST[axis]].map((y) => y + direction * period[axis]);
    const there = evaluator.atPoints(count, { ...points, [FAST[axis]]: shifted });
    return here.some((value, i) => Math.abs(value - there[i]) > 1e-4 * Math.max(Math.abs(value), Math.abs(there[i])));
  });
}

/** Also adds the row to `tally`: the sum, the least and the greatest so far. True if all are positive and finite. */
function copyRow(
  out: Float64Array,
  to: number,
  source: Float64Array,
  from: number,
  step: number,
  count: number,
  tally: Float64Array,
): boolean {
  let total = 0;
  let least = tally[1];
  let greatest = tally[2];
  for (let i = 0; i < count; i++) {
    const value = source[from + i * step];
    out[to + i] = value;
    total += value;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  tally[0] += total;
  tally[1] = least;
  tally[2] = greatest;
  return least > 0 && greatest < Infinity && !Number.isNaN(total);
}

function coordinatesOf(y: readonly Float64Array[], x: readonly Float64Array[]): Record<string, Float64Array> {
  return Object.fromEntries(
    y.flatMap((along, axis) => [
      [FAST[axis], along],
      [SLOW[axis], x[axis]],
    ]),
  );
}

/** A medium whose parameters are formulas, evaluated at the Gauss points. */
export class FormulaMedium implements Medium {
  readonly physics: Physics;
  readonly law: Law;
  readonly period: number[];
  readonly resolution: number[];
  readonly pointsPerElement: number;
  readonly degree?: number;
  readonly lobatto: boolean;
  readonly pixelated = false;
  readonly random = false;
  readonly dependence: Dependence[];
  readonly warnings: string[] = [];
  readonly expansionAt: Medium["expansionAt"];
  u?: number;
  private readonly parameters: Parameter[];
  private readonly evaluators: FormulaEvaluator[];
  private readonly latticeEvaluators: FormulaEvaluator[];
  private readonly gaussPoints: number[][];
  private readonly bindings: Bindings = {};
  private readonly point: Float64Array;
  private readonly moduli: Float64Array;
  private readonly cursors: Int32Array;

  constructor(
    spec: FormulaSpec,
    physics: Physics,
    period: number[],
    resolution: number[],
    options: MediumOptions = {},
  ) {
    const variables = materialVariables(physics.dimension, { fast: true });
    [this.law, this.parameters] = lawAndParameters(spec, physics, options.unsymmetric);
    const expressions = this.parameters.map(({ source, path }) => parseFormula(source, variables, path));
    this.physics = physics;
    this.period = period;
    this.resolution = resolution;
    this.evaluators = expressions.map((expression) => new FormulaEvaluator(expression));
    this.latticeEvaluators = expressions.map((expression) => new FormulaEvaluator(separated(expression)));
    this.gaussPoints = gaussRule(cubeOf(physics.dimension), spec.points === "centre" ? 1 : 2).points;
    this.pointsPerElement = this.gaussPoints.length;
    this.lobatto = spec.points === "lobatto";
    if (degreeOf(spec) > 1) this.degree = degreeOf(spec);
    if (expressions.some((expression) => uses(expression, "u"))) this.u = options.u ?? 0;
    this.point = new Float64Array(expressions.length);
    this.cursors = new Int32Array(expressions.length);
    this.moduli = new Float64Array(this.law.basis.length);
    this.dependence = period.map((length, axis) => ({
      slow: expressions.some((expression) => uses(expression, SLOW[axis])),
      fast: expressions.some((expression) => uses(expression, FAST[axis])),
      repeats: expressions.every((expression) => isProvablyPeriodic(expression, FAST[axis], length)),
    }));

    if (physics.kind === "elasticity" && spec.alpha !== undefined) {
      const alpha = new FormulaEvaluator(parseFormula(spec.alpha, variables, ["micro", "alpha"]));
      this.expansionAt = (y, at) => this.expansionOf(alpha, y, at);
    }

    const lacking = range(period.length).filter(
      (axis) => !this.dependence[axis].repeats && expressions.some((part) => plainlyLacksPeriod(part, period, axis)),
    );
    if (lacking.length > 0 && !spec.aperiodic) {
      const axes = lacking.map((axis) => `${period[axis]} in ${FAST[axis]}`).join(" or ");
      this.warnings.push(
        `The formula does not repeat with period ${axes}, so one cell does not stand for the whole medium. ` +
          `Wrap it, as in frac(${FAST[lacking[0]]}), or mark the medium as aperiodic.`,
      );
    }
  }

  /** The moduli at the point `offset` of each element of the box. */
  private sampleAt(box: Box, slow: SlowField, offset: readonly number[], target: SampleTarget, q = 0): SampleSummary {
    const { law, point, moduli, cursors } = this;
    const shape = threeAxes(box.cells);
    const [, rowStride, layerStride] = threeAxes(target.strides, 0);
    const { data } = target;
    this.bind(box, slow, offset);
    const values = this.latticeEvaluators.map((evaluator) => evaluator.onLattice(shape, this.bindings));
    const starts = target.starts.map((byPoint) => byPoint[q]);
    const tallies = law.basis.map(() => Float64Array.of(0, Infinity, -Infinity));
    // A conductivity is its own modulus, so its rows are copied, and converted point by point only to find a fault.
    const plain = this.physics.kind === "conduction" && law.isotropic;

    for (let l = 0; l < shape[2]; l++) {
      for (let j = 0; j < shape[1]; j++) {
        const row = j * rowStride + l * layerStride;
        for (let p = 0; p < point.length; p++) cursors[p] = rowStart(values[p].axes, shape, j, l);
        if (
          plain &&
          copyRow(data, starts[0] + row, values[0].data, cursors[0], values[0].axes & 1, shape[0], tallies[0])
        )
          continue;
        for (let i = 0; i < shape[0]; i++) {
          for (let p = 0; p < point.length; p++) point[p] = values[p].data[cursors[p] + i * (values[p].axes & 1)];
          const objection = law.convert(point, moduli);
          if (objection) this.refuse(objection, (name, axis) => this.bindings[name]!.data[[i, j, l][axis]]);
          for (let k = 0; k < moduli.length; k++) data[starts[k] + row + i] = moduli[k];
        }
        for (let k = 0; k < moduli.length; k++)
          copyRow(data, starts[k] + row, data, starts[k] + row, 1, shape[0], tallies[k]);
      }
    }
    const [totals, least, greatest] = range(3).map((entry) => tallies.map((tally) => tally[entry]));
    return { means: totals.map((total) => total / product(box.cells)), least, greatest, hasVoid: false };
  }

  sample(box: Box, slow: SlowField, target: SampleTarget): SampleSummary {
    const parts = this.gaussPoints.map((offset, q) => this.sampleAt(box, slow, offset, target, q));
    const least = parts[0].least.map((_, k) => Math.min(...parts.map((part) => part.least[k])));
    const greatest = least.map((_, k) => Math.max(...parts.map((part) => part.greatest[k])));
    const means = least.map((value, k) =>
      value === greatest[k] ? value : parts.reduce((total, part) => total + part.means[k], 0) / parts.length,
    );
    return { means, least, greatest, hasVoid: false };
  }

  survey(at: readonly number[]): string[] {
    return surveyFormula(this, at);
  }

  /** `u` gives each point a solution of its own. */
  moduliAt(y: readonly Float64Array[], x: readonly Float64Array[], u?: Float64Array): Float64Array[] {
    const { law, point, moduli } = this;
    const count = y[0].length;
    const coordinates = coordinatesOf(y, x);
    if (this.u !== undefined) coordinates.u = u ?? new Float64Array(count).fill(this.u);
    const values = this.evaluators.map((evaluator) => evaluator.atPoints(count, coordinates));
    const found = law.basis.map(() => new Float64Array(count));
    for (let at = 0; at < count; at++) {
      for (let p = 0; p < point.length; p++) point[p] = values[p][at];
      const objection = law.convert(point, moduli);
      if (objection) this.refuse(objection, (name) => coordinates[name][at], u?.[at]);
      for (let k = 0; k < moduli.length; k++) found[k][at] = moduli[k];
    }
    return found;
  }

  private expansionOf(formula: FormulaEvaluator, y: readonly Float64Array[], at: readonly number[]): Float64Array[] {
    const x = at.map((value) => new Float64Array(y[0].length).fill(value));
    const alpha = formula.atPoints(y[0].length, coordinatesOf(y, x));
    const faulty = alpha.findIndex((value) => !Number.isFinite(value));
    if (faulty >= 0) {
      const where = briefPoint(y.map((along) => along[faulty]));
      throw new InputError(`The expansion is not a finite number at y = ${where}.`, { path: ["micro", "alpha"] });
    }
    return isotropicExpansion(this.physics, alpha, this.law.isotropic ? this.moduliAt(y, x) : undefined);
  }

  private bind({ origin, size, cells }: Box, { at, slope }: SlowField, offset: readonly number[]): void {
    const line = (name: keyof Bindings, count: number): LatticeValues => {
      if (this.bindings[name]?.data.length !== count) this.bindings[name] = { axes: 0, data: new Float64Array(count) };
      return this.bindings[name]!;
    };
    if (this.u !== undefined) this.bindings.u = constant(this.u);
    cells.forEach((count, axis) => {
      const fast = line(FAST[axis], count);
      const slow = line(SLOW[axis], count);
      fast.axes = 1 << axis;
      slow.axes = slope === 0 ? 0 : 1 << axis;
      for (let i = 0; i < count; i++) {
        const share = (i + offset[axis]) / count;
        fast.data[i] = origin[axis] + share * size[axis];
        slow.data[i] = at[axis] + slope * (share - 0.5) * size[axis];
      }
    });
  }

  private refuse(
    { parameter, problem }: Objection,
    valueOf: (name: string, axis: number) => number,
    u = this.u,
  ): never {
    const where = (names: readonly string[]): number[] => names.slice(0, this.physics.dimension).map(valueOf);
    const point = this.dependence.some(({ slow }) => slow) ? where(SLOW) : undefined;
    const place = `at y = ${briefPoint(where(FAST))}${point ? `, x = ${briefPoint(point)}` : ""}`;
    const state = u === undefined ? "" : `, u = ${brief(u)}`;
    throw new InputError(`${problem} ${place}${state}.`, { path: this.parameters[parameter].path, point });
  }
}
