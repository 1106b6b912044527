// A reduced basis for a symmetric indefinite problem A(Θ) U = G(Θ), tested against the supremizers X⁻¹A(Θ) Z. That makes
// it a method of least squares, which is stable whatever the basis (Abdulle, Budáč and Imboden 2016, §4).
import { range } from "../base/arrays.ts";
import { type Arena, doublesAt } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import { inner } from "../linalg/dense.ts";
import type { InnerProduct } from "./galerkin-basis.ts";
import { type GreedyHistory, greedySearch } from "./greedy.ts";
import { NormalEquations, packed, writePairs } from "./normal-equations.ts";
import { inBlocks, type Operator, OrthonormalSet } from "./orthonormal-set.ts";
import type { Steps } from "./steps.ts";

export interface IndefiniteTerm {
  /** A_q */
  apply: Operator;
  /** G_qⁱ, by load. */
  loads: Float64Array[];
}

/** The basis for one load. */
export interface SupremizerBasis extends GreedyHistory {
  /** Orthonormal in X. */
  functions: Float64Array[];
  /**
   * The lower triangle, by rows, of the dual products among G and the A Z_n. Each entry is given by its coefficients of
   * the Θ_q Θ_r, which are packed likewise.
   */
  products: Float64Array[];
}

/** The online residual is a difference of squares, so below this share of the load it is rounding. */
const RESIDUAL_FLOOR = 1e-7;
const NOTHING_NEW = 1e-11;

/** The dual products of functionals that come in groups, one for each term. */
class DualProducts {
  readonly products: Float64Array[] = [];
  private readonly arena: Arena;
  private readonly product: InnerProduct;
  private readonly latest: Address[];
  private readonly representers: Address[][] = [];

  constructor(arena: Arena, product: InnerProduct, termCount: number, size: number) {
    this.arena = arena;
    this.product = product;
    this.latest = range(termCount).map(() => arena.doubles(inBlocks(size)));
  }

  /** Overwrites them. */
  add(functionals: Float64Array[]): void {
    const { latest, representers } = this;
    // A term that acts on the first unknowns only has short products.
    const bytes = functionals.map((functional) => 8 * inBlocks(functional.findLastIndex((value) => value !== 0) + 1));
    representers.push(
      functionals.map((functional, q) => {
        const address = this.arena.doubles(inBlocks(functional.length));
        doublesAt(latest[q], functional.length).set(functional);
        if (bytes[q] > 0) this.product.represent(functional);
        doublesAt(address, functional.length).set(functional);
        return address;
      }),
    );
    for (const group of representers) {
      const entry = new Float64Array(packed(latest.length, 0));
      for (let r = 0; r < group.length; r++) {
        for (let q = 0; q < latest.length; q++) {
          if (bytes[q] > 0) entry[packed(Math.max(q, r), Math.min(q, r))] += kernels.dot(latest[q], group[r], bytes[q]);
        }
      }
      this.products.push(entry);
    }
  }
}

export interface TrainingPoint {
  theta: Float64Array;
  /** The inf-sup constant, or what stands for it. */
  stability: number;
}

/** The greedy search for the basis of one load. Its bounds are the residual's dual norm over the inf-sup constant. */
export function* supremizerBasis(
  arena: Arena,
  { terms, product, load }: { terms: readonly IndefiniteTerm[]; product: InnerProduct; load: number },
  training: readonly TrainingPoint[],
  snapshotAt: (candidate: number) => Float64Array,
  most: number,
): Steps<GreedyHistory, SupremizerBasis> {
  const size = terms[0].loads[load].length;
  const span = new OrthonormalSet(arena, size, product.apply);
  const dual = new DualProducts(arena, product, terms.length, size);
  const functions: Float64Array[] = [];
  const applied = (apply: Operator, vector: Float64Array): Float64Array => {
    const image = new Float64Array(size);
    apply(image, vector);
    return image;
  };
  dual.add(terms.map(({ loads }) => loads[load].slice()));

  const pairCount = inBlocks(packed(terms.length, 0));
  const entry = arena.doubles(pairCount);
  const pairs = training.map(({ theta }) => {
    const address = arena.doubles(pairCount);
    writePairs(doublesAt(address, pairCount), theta);
    return address;
  });
  // Each candidate keeps its matrix, which a new function only borders.
  const matrices = training.map(() => new Float64Array(packed(most + 1, 0)));
  const equations = new NormalEquations(most);
  let known = 0;
  function sweep(): Float64Array {
    for (; known < dual.products.length; known++) {
      doublesAt(entry, pairCount).set(dual.products[known]);
      pairs.forEach((own, candidate) => (matrices[candidate][known] = kernels.dot(own, entry, 8 * pairCount)));
    }
    return Float64Array.from(
      training,
      ({ stability }, at) => equations.solve(matrices[at], functions.length) / stability,
    );
  }
  function enrich(candidate: number): boolean {
    const snapshot = snapshotAt(candidate);
    span.add(snapshot, NOTHING_NEW * Math.sqrt(inner(applied(product.apply, snapshot), snapshot)));
    if (span.size === functions.length) return false;
    functions.push(span.member(functions.length));
    dual.add(terms.map(({ apply }) => applied(apply, functions.at(-1)!)));
    return true;
  }
  const tolerance = RESIDUAL_FLOOR * Math.max(...sweep());
  const { picks, bounds } = yield* greedySearch({ sweep, enrich }, { tolerance, most });
  return { picks, bounds, functions, products: dual.products };
}
