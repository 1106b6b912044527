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

/** Fills `out[start … end]` from a and b, which step by 0 or 1 from i and j. */
type RowLoop = (
  out: Float64Array,
  start: number,
  end: number,
  a: Float64Array,
  i: number,
  stepA: number,
  b: Float64Array,
  j: number,
  stepB: number,
) => void;

/** The commonest operations have loops of their own, since a call per entry would cost several times as much. */
const ROW_LOOPS: Record<string, RowLoop | undefined> = {
  "+"(out, start, end, a, i, stepA, b, j, stepB) {
    for (let at = start; at < end; at++, i += stepA, j += stepB) out[at] = a[i] + b[j];
  },
  "-"(out, start, end, a, i, stepA, b, j, stepB) {
    for (let at = start; at < end; at++, i += stepA, j += stepB) out[at] = a[i] - b[j];
  },
  "*"(out, start, end, a, i, stepA, b, j, stepB) {
    for (let at = start; at < end; at++, i += stepA, j += stepB) out[at] = a[i] * b[j];
  },
  "/"(out, start, end, a, i, stepA, b, j, stepB) {
    for (let at = start; at < end; at++, i += stepA, j += stepB) out[at] = a[i] / b[j];
  },
  sin(out, start, end, a, i, stepA) {
    for (let at = start; at < end; at++, i += stepA) out[at] = Math.sin(a[i]);
  },
  cos(out, start, end, a, i, stepA) {
    for (let at = start; at < end; at++, i += stepA) out[at] = Math.cos(a[i]);
  },
  exp(out, start, end, a, i, stepA) {
    for (let at = start; at < end; at++, i += stepA) out[at] = Math.exp(a[i]);
  },
};

class Step {
  private readonly loop: RowLoop | undefined;
  private readonly apply: Operation["apply"];
  private readonly inputs: FormulaEvaluator[];
  private readonly result: LatticeValues = { axes: 0, data: new Float64Array(1) };

  constructor(name: string, args: Expression[]) {
    this.loop = ROW_LOOPS[name];
    this.apply = operationOf(name).apply;
    this.inputs = args.map((arg) => new FormulaEvaluator(arg));
  }

  evaluate(shape: LatticeShape, bindings: Bindings): LatticeValues {
    const { inputs, result, loop, apply } = this;
    const a = inputs[0].onLattice(shape, bindings);
    const b = inputs.length > 1 ? inputs[1].onLattice(shape, bindings) : ZERO;
    const c = inputs.length > 2 ? inputs[2].onLattice(shape, bindings) : ZERO;
    const axes = a.axes | b.axes | c.axes;
    // If each input is constant or varies as the result does, the whole lattice is one row.
    const flat = (a.axes || axes) === axes && (b.axes || axes) === axes && (c.axes || axes) === axes;
    const along = flat ? axes : 1;
    const [stepA, stepB, stepC] = [a.axes & along ? 1 : 0, b.axes & along ? 1 : 0, c.axes & along ? 1 : 0];
    const count = (axes & 1 ? shape[0] : 1) * (axes & 2 ? shape[1] : 1) * (axes & 4 ? shape[2] : 1);
    const rows = !flat && axes & 2 ? shape[1] : 1;
    const width = flat ? count : axes & 1 ? shape[0] : 1;
    result.axes = axes;
    if (result.data.length < count) result.data = new Float64Array(count);
    const out = result.data;
    for (let start = 0, row = 0; start < count; start += width, row++) {
      const layer = Math.floor(row / rows);
      let i = rowStart(a.axes, shape, row % rows, layer);
      let j = rowStart(b.axes, shape, row % rows, layer);
      if (loop) {
        loop(out, start, start + width, a.data, i, stepA, b.data, j, stepB);
        continue;
      }
      let k = rowStart(c.axes, shape, row % rows, layer);
      for (let at = start; at < start + width; at++, i += stepA, j += stepB, k += stepC)
        out[at] = apply(a.data[i], b.data[j], c.data[k]);
    }
    return result;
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
