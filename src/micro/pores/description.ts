// A cell of pores as the case gives it: a drawing and phases whose numbers may vary from site to site.
import { InputError, type Path } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { constant, FormulaEvaluator } from "../../formula/evaluate.ts";
import { parseFormula } from "../../formula/parse.ts";
import { uses } from "../../formula/syntax.ts";
import type { Layout } from "../../geometry/generators/pattern.ts";
import type { Shape } from "../../geometry/shapes.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { periodOf } from "../medium/build.ts";
import { mapFormulas } from "../medium/grading.ts";
import type { Phase, PhasedSpec } from "../medium/medium.ts";
import { drawingByPhase, layoutOf } from "../medium/phase-layout.ts";
import { DRAWN_RATIO, type Made } from "../nested/spec.ts";
import { type FlowKind, flowKindsOf } from "./kinds.ts";

/** x₁ and x₂ in the part and, for a finer cell, y₁ and y₂ in the cell that holds it. */
export type Site = readonly number[];

/** The entries 11, 12 and 22 of a symmetric tensor. */
export type Symmetric = readonly [number, number, number];

export interface PoreSpec extends Made {
  resolution?: number | number[];
  /** Of a finer cell: its unit of length over that of the cell that holds it. */
  ratio?: number;
}

const VARIABLES = ["x1", "x2", "y1", "y2"];
const POINT = [1, 1, 1] as const;

export function matrixOfSymmetric([a11, a12, a22]: Symmetric): Matrix {
  return [
    [a11, a12],
    [a12, a22],
  ];
}

export function isDefinite([a11, a12, a22]: Symmetric): boolean {
  return a11 > 0 && a11 * a22 > (1 + 1e-9) * a12 * a12;
}

export class CellDescription {
  readonly micro: PhasedSpec;
  readonly resolution: PoreSpec["resolution"];
  readonly ratio: number;
  readonly path: Path;
  readonly period: number[];
  readonly kinds: FlowKind[];
  /** By phase, the cell that it is made of. */
  readonly finer: (CellDescription | undefined)[];
  /** So many of the formulas, the first, belong to the geometry. */
  readonly geometryCount: number;
  /** Whether its own formulas, or those of its finer cells, name x. */
  readonly usesPosition: boolean;
  private readonly phases: Phase[];
  private readonly formulas: { evaluator: FormulaEvaluator; path: Path; slow: boolean }[] = [];
  private readonly firstFormulaOf: number[] = [];
  private readonly bindings = Object.fromEntries(VARIABLES.map((name) => [name, constant(0)]));

  constructor({ micro, phases, resolution, ratio = 1 / DRAWN_RATIO }: PoreSpec, path: Path = [], isFiner = false) {
    if (micro.kind === "formula" || micro.kind === "random") {
      throw new InputError("Flow needs a cell of fluid and solid phases: shapes, a pattern, pixels or a mesh.", {
        path: [...path, "micro", "kind"],
      });
    }
    if (phases.length === 0) {
      const example = '[{"flow":"fluid"},{"flow":"solid"}]';
      throw new InputError(`The cell needs a list of phases, such as ${example}.`, { path: [...path, "phases"] });
    }
    this.micro = micro;
    this.phases = phases;
    this.resolution = resolution;
    this.ratio = ratio;
    this.path = path;
    this.period = this.explaining(undefined, () => periodOf({ micro, dimension: 2 }));
    this.kinds = flowKindsOf(phases);

    const read = (source: string, place: Path): string => {
      const expression = parseFormula(source, VARIABLES.slice(0, isFiner ? 4 : 2), place);
      const slow = uses(expression, "x1") || uses(expression, "x2");
      this.formulas.push({ evaluator: new FormulaEvaluator(expression), path: place, slow });
      return source;
    };
    if (micro.kind === "shapes" || micro.kind === "generated") mapFormulas(micro, [...path, "micro"], read);
    this.geometryCount = this.formulas.length;
    this.finer = phases.map(({ cell, permeability }, phase) => {
      const own = [...path, "phases", phase];
      this.firstFormulaOf.push(this.formulas.length);
      if (this.kinds[phase] !== "porous") return undefined;
      if (cell && isFiner)
        throw new InputError("Flow has at most three scales. Give this phase a permeability.", { path: own });
      if (cell) return new CellDescription(cell, [...own, "cell"], true);
      if (permeability === undefined)
        throw new InputError('A porous phase needs a "permeability", or a "cell" of its own.', { path: own });
      mapFormulas(permeability, [...own, "permeability"], read);
      return undefined;
    });
    this.usesPosition = this.formulas.some(({ slow }) => slow) || this.finer.some((cell) => cell?.usesPosition);
  }

  /** The value of each of its formulas. */
  valuesAt(site: Site): number[] {
    const { bindings } = this;
    for (let axis = 0; axis < site.length; axis++) bindings[VARIABLES[axis]].data[0] = site[axis];
    return this.formulas.map(({ evaluator, path }) => {
      const value = evaluator.onLattice(POINT, bindings).data[0];
      if (Number.isFinite(value)) return value;
      throw new InputError(`The formula gives no finite number at x = ${briefPoint(site.slice(0, 2))}.`, { path });
    });
  }

  /** Sites with equal keys have the same cell. */
  keyAt(site: Site): string {
    const position = this.finer.some((cell) => cell?.usesPosition) ? site.slice(0, 2) : [];
    return [...this.valuesAt(site), ...position].map((value) => value.toPrecision(13)).join();
  }

  layoutOf(values: readonly number[]): Layout {
    const micro = this.geometryCount > 0 ? filledIn(this.micro, values, 0) : this.micro;
    return layoutOf(micro, this.period, this.phases.length);
  }

  /** Unlike `layoutOf`, it does not check them. */
  shapesOf(values: readonly number[]): Shape[] | undefined {
    const { micro } = this;
    if (micro.kind === "shapes") return filledIn(micro.shapes, values, 0) as Shape[];
    return drawingByPhase(this.layoutOf(values))?.shapes;
  }

  /** Of a porous phase without a cell. */
  permeabilityOf(phase: number, values: readonly number[]): Symmetric {
    const given = filledIn(this.phases[phase].permeability, values, this.firstFormulaOf[phase]);
    return symmetricOf(given as number | number[] | number[][], [...this.path, "phases", phase, "permeability"]);
  }

  /** Does some work on this cell, and says in its refusals which cell it is, and where. */
  explaining<T>(site: Site | undefined, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError) || error.place.point) throw error;
      const { path = [] } = error.place;
      const whole = this.path.every((key, depth) => path[depth] === key) ? path : [...this.path, ...path];
      const point = site && this.usesPosition ? site.slice(0, 2) : undefined;
      const reason = point ? `At x = ${briefPoint(point)}: ${error.reason}` : error.reason;
      throw new InputError(reason, { ...error.place, path: whole, point });
    }
  }
}

/** With its formulas replaced by the values from `first` on. */
function filledIn<T>(graded: T, values: readonly number[], first: number): T {
  let next = first;
  return mapFormulas(graded, [], () => values[next++]);
}

/** A permeability from one value, two principal ones or its rows. */
export function symmetricOf(given: number | number[] | number[][], path: Path): Symmetric {
  const entries = [given].flat(2);
  const [first, second = first, third, fourth] = entries;
  const isRows = entries.length === 4 && second === third;
  const tensor: Symmetric = isRows ? [first, second, fourth] : [first, 0, second];
  if ((isRows || entries.length <= 2) && isDefinite(tensor)) return tensor;
  const forms = "a number above 0, two principal values above 0, or the rows of a symmetric positive definite tensor";
  throw new InputError(`A permeability is ${forms}.`, { path });
}
