import { type Arena, doublesAt } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";

/** out = A vector */
export type Operator = (out: Float64Array, vector: Float64Array) => void;

/** The kernels work on blocks of so many doubles. */
export const BLOCK = 8;
const MAX_PASSES = 4;

export function inBlocks(count: number): number {
  return BLOCK * Math.ceil(count / BLOCK);
}

/** Vectors that are orthonormal in the inner product uᵀW v. */
export class OrthonormalSet {
  private readonly arena: Arena;
  private readonly length: number;
  private readonly product: Operator;
  private readonly members: Address[] = [];
  private readonly image: Address;
  private next: Address;

  /** `product` applies W, and must take no kernel memory. */
  constructor(arena: Arena, length: number, product: Operator) {
    this.arena = arena;
    this.length = length;
    this.product = product;
    this.image = arena.doubles(inBlocks(length));
    this.next = arena.doubles(inBlocks(length));
  }

  get size(): number {
    return this.members.length;
  }

  /** A copy. */
  member(index: number): Float64Array {
    return doublesAt(this.members[index], this.length).slice();
  }

  /**
   * Expands a vector in the set, which first takes in what is new in it, unless the norm of that is at most `floor`.
   * `left` is the norm of what the coordinates leave out.
   */
  add(vector: Float64Array, floor: number): { coordinates: Float64Array; left: number } {
    const { members, next, image, length } = this;
    const bytes = 8 * inBlocks(length);
    const coordinates = new Float64Array(members.length + 1);
    doublesAt(next, length).set(vector);
    // A pass of Gram-Schmidt that cancels most of the vector leaves rounding errors, which the next removes.
    for (let pass = 0, before = Infinity; ; pass++) {
      this.product(doublesAt(image, length), doublesAt(next, length));
      const norm = Math.sqrt(Math.max(0, kernels.dot(next, image, bytes)));
      if (!(norm > floor) || pass === MAX_PASSES) return { coordinates: coordinates.slice(0, -1), left: norm };
      if (norm > 0.5 * before) {
        kernels.scale(next, 1 / norm, next, bytes);
        coordinates[members.length] = norm;
        members.push(next);
        this.next = this.arena.doubles(inBlocks(length));
        return { coordinates, left: 0 };
      }
      before = norm;
      for (let j = 0; j < members.length; j++) {
        const along = kernels.dot(members[j], image, bytes);
        kernels.addScaled(next, -along, members[j], bytes);
        coordinates[j] += along;
      }
    }
  }
}
