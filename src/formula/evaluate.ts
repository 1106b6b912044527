import { type Expression, type Operation, operationOf, type Variable } from "./syntax.ts";

/** Values on a lattice of points, stored only along the axes they vary with: bit k of `axes` stands for axis k. */
export interface LatticeValues {
  axes: number;
  data: Float64Array;
}

export type LatticeShape = readonly [number, number, number];

/** A variable that is left out is 0. */
export type Bindings = Partial<Record<Variable, LatticeValues>>;

const ZERO: LatticeValues = { axes: 0, data: new Float64Array(1) };

export function constant(value: number): LatticeValues {
  return { axes: 0, data: Float64Array.of(value) };
}

/** Where row (j, k) of the lattice starts in `data`; along the row the step is `axes & 1`. */
export function rowStart(axes: number, shape: LatticeShape, j: number, k: number): number {
  const row = (axes & 2 ? j : 0) + (axes & 4 ? k * (axes & 2 ? shape[1] : 1) : 0);
  return axes & 1 ? row * shape[0] : row;
}

class Step {
  private readonly name: string;
  private readonly apply: Operation["apply"];
  private readonly inputs: FormulaEvaluator[];
  private readonly result: LatticeValues = { axes: 0, data: new Float64Array(1) };

  constructor(name: string, args: Expression[]) {
    this.name = name;
    this.apply = operationOf(name).apply;
    this.inputs = args.map((arg) => new FormulaEvaluator(arg));
  }

  evaluate(shape: LatticeShape, bindings: Bindings): LatticeValues {
    const { inputs, result } = this;
    const a = inputs[0].onLattice(shape, bindings);
    const b = inputs.length > 1 ? inputs[1].onLattice(shape, bindings) : ZERO;
    const c = inputs.length > 2 ? inputs[2].onLattice(shape, bindings) : ZERO;
    const axes = a.axes | b.axes | c.axes;
    const width = axes & 1 ? shape[0] : 1;
    const rows = axes & 2 ? shape[1] : 1;
    const layers = axes & 4 ? shape[2] : 1;
    result.axes = axes;
    if (result.data.length < width * rows * layers) result.data = new Float64Array(width * rows * layers);
    for (let k = 0, at = 0; k < layers; k++) {
      for (let j = 0; j < rows; j++, at += width) {
        const startA = rowStart(a.axes, shape, j, k);
        const startB = rowStart(b.axes, shape, j, k);
        this.evaluateRow(at, at + width, a, startA, b, startB, c, rowStart(c.axes, shape, j, k));
      }
    }
    return result;
  }

  /** Arithmetic has loops of its own, since a call per entry would cost several times the operation. */
  private evaluateRow(
    start: number,
    end: number,
    { data: a, axes: axesA }: LatticeValues,
    startA: number,
    { data: b, axes: axesB }: LatticeValues,
    startB: number,
    { data: c, axes: axesC }: LatticeValues,
    startC: number,
  ): void {
    const out = this.result.data;
    const stepA = axesA & 1;
    const stepB = axesB & 1;
    let i = startA;
    let j = startB;
    switch (this.name) {
      case "+":
        for (let at = start; at < end; at++, i += stepA, j += stepB) out[at] = a[i] + b[j];
        break;
      case "-":
        for (let at = start; at < end; at++, i += stepA, j += stepB) out[at] = a[i] - b[j];
        break;
      case "*":
        for (let at = start; at < end; at++, i += stepA, j += stepB) out[at] = a[i] * b[j];
        break;
      case "/":
        for (let at = start; at < end; at++, i += stepA, j += stepB) out[at] = a[i] / b[j];
        break;
      default:
        for (let at = start, k = startC; at < end; at++, i += stepA, j += stepB, k += axesC & 1) {
          out[at] = this.apply(a[i], b[j], c[k]);
        }
    }
  }
}

/**
 * Evaluates a formula on many points at once, without generating code. Each part is computed only along the axes it
 * varies with, so sin(2*pi*y1) costs one row however many rows there are.
 */
export class FormulaEvaluator {
  private readonly source: Step | LatticeValues | Variable;

  constructor(expression: Expression) {
    if (expression.kind === "call") this.source = new Step(expression.name, expression.args);
    else this.source = expression.kind === "number" ? constant(expression.value) : expression.name;
  }

  /** The result is overwritten by the next call. */
  onLattice(shape: LatticeShape, bindings: Bindings): LatticeValues {
    const { source } = this;
    if (typeof source === "string") return bindings[source] ?? ZERO;
    return source instanceof Step ? source.evaluate(shape, bindings) : source;
  }

  /** One value for each of `count` scattered points, given one array of coordinates per variable. */
  atPoints(count: number, coordinates: Record<Variable, Float64Array>): Float64Array {
    const bindings = Object.fromEntries(Object.entries(coordinates).map(([name, data]) => [name, { axes: 1, data }]));
    const { axes, data } = this.onLattice([count, 1, 1], bindings);
    return axes ? data.slice(0, count) : new Float64Array(count).fill(data[0]);
  }
}
