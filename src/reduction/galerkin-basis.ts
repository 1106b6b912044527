// The offline side of a symmetric problem A(Θ) uⁱ = −Fⁱ(Θ), with the outputs G_ik(Θ) + Fⁱ · uᵏ, all linear in Θ.
import { range } from "../base/arrays.ts";
import type { Arena } from "../kernels/heap.ts";
import { inner } from "../linalg/dense.ts";
import { type Operator, OrthonormalSet } from "./orthonormal-set.ts";
import type { Representer } from "./residual-norm.ts";

export interface AffineTerm {
  /** A_q */
  apply: Operator;
  /** F_qⁱ, by load. */
  forces: Float64Array[];
  /** G_q, row-major. */
  constant: Float64Array;
  /** About the norm of A_q, against which rounding is told from content. */
  magnitude: number;
  /** What its representers add to those before them is only bounded, and not kept, if its norm is below this. */
  negligible?: number;
}

export interface InnerProduct {
  /** W */
  apply: Operator;
  /** Overwrites a functional with its Riesz representer. */
  represent(functional: Float64Array): void;
}

/** All that the online stage needs. Its leading parts are those of the smaller bases. */
export interface ReducedSystem {
  size: number;
  loads: number;
  /** By term: the lower triangle of A_q by rows, and F_q by function and then load. */
  terms: { matrix: number[]; forces: number[]; constant: Float64Array }[];
  /** Of F_qⁱ by load and term, and then of A_q ξ_n by function and term. */
  representers: Representer[];
}

/** Relative sizes below which a snapshot, or a representer, has nothing new. */
const NOTHING_NEW = { snapshot: 1e-11, representer: 1e-12 };

export class GalerkinBasis {
  readonly system: ReducedSystem;
  /** The ξ_n, orthonormal in the inner product. */
  readonly functions: Float64Array[] = [];
  private readonly terms: readonly AffineTerm[];
  private readonly product: InnerProduct;
  private readonly span: OrthonormalSet;
  private readonly residuals: OrthonormalSet;

  constructor(arena: Arena, terms: readonly AffineTerm[], product: InnerProduct) {
    const { forces } = terms[0];
    this.terms = terms;
    this.product = product;
    this.span = new OrthonormalSet(arena, forces[0].length, product.apply);
    this.residuals = new OrthonormalSet(arena, forces[0].length, product.apply);
    this.system = {
      size: 0,
      loads: forces.length,
      terms: terms.map(({ constant }) => ({ matrix: [], forces: [], constant })),
      representers: [],
    };
    for (const load of range(forces.length)) {
      for (const term of terms) this.represent(term.forces[load].slice(), term);
    }
  }

  /** False if the basis holds the snapshot already. */
  extend(snapshot: Float64Array): boolean {
    const { span, functions, system } = this;
    const image = new Float64Array(snapshot.length);
    this.product.apply(image, snapshot);
    span.add(snapshot, NOTHING_NEW.snapshot * Math.sqrt(inner(image, snapshot)));
    if (span.size === system.size) return false;
    const added = span.member(system.size++);
    functions.push(added);
    this.terms.forEach((term, q) => {
      term.apply(image, added);
      system.terms[q].matrix.push(...functions.map((other) => inner(image, other)));
      system.terms[q].forces.push(...term.forces.map((force) => inner(force, added)));
      this.represent(image, term);
    });
    return true;
  }

  private represent(functional: Float64Array, { magnitude, negligible = 0 }: AffineTerm): void {
    this.product.represent(functional);
    const floor = Math.max(NOTHING_NEW.representer * magnitude, negligible);
    this.system.representers.push(this.residuals.add(functional, floor));
  }
}
