// The products θ(x) · g(y) that make up a material's moduli, read from its formulas or from its phases.
import { range } from "../../base/arrays.ts";
import { constant, FormulaEvaluator } from "../../formula/evaluate.ts";
import { type FormulaSource, parseFormula, variablesOf } from "../../formula/parse.ts";
import { call, type Expression, FAST, SLOW } from "../../formula/syntax.ts";
import { DEFAULT_POISSON_RATIO } from "../medium/medium.ts";
import type { CellFamily, ReferenceCell } from "./cell-family.ts";
import { ONE_POINT, phaseSites } from "./phase-sites.ts";
import { splitFormula } from "./split-formula.ts";

export interface Parts {
  /** Per part, the modulus that it belongs to, and its g at each site. */
  list: { modulus: number; field(): Float64Array }[];
  /** Writes the θ of each part. */
  weigh(x: readonly number[], out: Float64Array): void;
}

/** An entry of a turned tensor that is this small against the greatest is zero. */
const ROUNDING = 1e-14;

const number = (value: number): Expression => ({ kind: "number", value });

/** Each modulus of the medium's law as one formula, if the material is given by formulas. */
export function modulusFormulas({ spec: { micro, dimension, physics, plane } }: CellFamily): Expression[] | undefined {
  if (micro.kind !== "formula") return undefined;
  const read = (source: FormulaSource): Expression => parseFormula(source, variablesOf(dimension, { fast: true }));
  const given = physics === "conduction" ? micro.a! : (micro.C ?? micro.E!);
  if (Array.isArray(given)) return given.flatMap((row, i) => row.slice(0, i + 1).map(read));
  if (physics === "conduction" || dimension === 1) return [read(given)];
  const nu = read(micro.nu ?? DEFAULT_POISSON_RATIO);
  const linear = (start: number, slope: number): Expression => call("+", number(start), call("*", number(slope), nu));
  const overBulk = dimension === 3 ? linear(3, -6) : plane === "stress" ? linear(2, -2) : undefined;
  const overShear = linear(2, 2);
  return [overBulk ?? call("*", overShear, linear(1, -2)), overShear].map((over) => call("/", read(given), over));
}

/** Those of the moduli that split. The others are listed in `rest`. */
export function formulaParts(formulas: Expression[], { places, siteCount }: ReferenceCell): Parts & { rest: number[] } {
  const split = formulas.map(splitFormula);
  const products = split.flatMap((sum = [], modulus) => sum.map((product) => ({ ...product, modulus })));
  const coordinates = Object.fromEntries(places!.map((along, axis) => [FAST[axis], along]));
  const slow = products.map((product) => new FormulaEvaluator(product.slow));
  const bindings = Object.fromEntries(SLOW.map((name) => [name, constant(0)]));
  return {
    rest: range(formulas.length).filter((modulus) => !split[modulus]),
    list: products.map(({ modulus, fast }) => ({
      modulus,
      field: () => new FormulaEvaluator(fast).atPoints(siteCount, coordinates),
    })),
    weigh(x, out) {
      for (let axis = 0; axis < x.length; axis++) bindings[SLOW[axis]].data[0] = x[axis];
      for (let part = 0; part < slow.length; part++) out[part] = slow[part].onLattice(ONE_POINT, bindings).data[0];
    },
  };
}

/** For phases of fixed shape: each modulus of each phase, times the function that is 1 in that phase. */
export function phaseParts(family: CellFamily, reference: ReferenceCell): Parts {
  const { ofSites, present, moduliAt } = phaseSites(family, reference);
  const { basis, isotropic } = family.medium.law;
  return {
    list: present.flatMap((material) =>
      range(basis.length).map((modulus) => ({
        modulus,
        field: () => Float64Array.from(ofSites, (own) => Number(own === material)),
      })),
    ),
    weigh(x, out) {
      let part = 0;
      for (const moduli of moduliAt(x)) {
        const floor = isotropic ? 0 : ROUNDING * moduli[0];
        for (const modulus of moduli) out[part++] = Math.abs(modulus) <= floor ? 0 : modulus;
      }
    },
  };
}
