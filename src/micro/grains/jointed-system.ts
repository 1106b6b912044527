// Linear bodies joined by cohesive elements: their forces, their tangent and its factor. It holds no history, so one
// system serves all the cells. Ties are eliminated, so that everything acts on master nodes.
import { range, sum } from "../../base/arrays.ts";
import type { GrainMesh, MeshedPiece } from "../../geometry/grains/grain-mesh.ts";
import type { Point } from "../../geometry/polygon.ts";
import type { Arena } from "../../kernels/heap.ts";
import { Panels } from "../../linalg/sparse/panels.ts";
import { entryIndex, multiplySparse, type Pattern, patternOf } from "../../linalg/sparse/pattern.ts";
import { analyse } from "../../linalg/sparse/symbolic.ts";
import type { DamageRule } from "../../materials/cohesive.ts";
import type { Grains } from "./grains.ts";
import type { Joints, Link } from "./joints.ts";

/** A pivot below this share of its diagonal entry is moved out to it. Newton's method makes up for that. */
const PIVOT_FLOOR = 1e-14;
/** In a part that has come apart, the forces are what rounding leaves of K_ii u_i. They count as at least this share of that. */
const FORCE_FLOOR = 1e-8;

export interface Block {
  links: Link[];
  /** Row-major, by node and then axis. A block without one only reserves its place, for the caller to add to. */
  stiffness?: Float64Array;
}

export interface Assembly {
  /** Of the masters. */
  points: Point[];
  /** By unknown. */
  fixed: Uint8Array;
  blocks: Block[];
  joints: Joints;
}

export function grainBlock(grains: Grains, piece: MeshedPiece, linkOf: (node: number) => Link): Block {
  const links = range(piece.fan.rimCount).map((node) => linkOf(piece.first + node));
  return { links, stiffness: grains.condensed(piece).stiffness };
}

/** The displacements of the rims of a fine mesh, from those of the masters. Inner nodes have empty links. */
export function rimDisplacements({ points }: GrainMesh, linkOf: (node: number) => Link, u: Float64Array): Float64Array {
  const fine = new Float64Array(2 * points.length);
  for (let node = 0; node < points.length; node++) {
    for (const [master, weight] of linkOf(node)) {
      fine[2 * node] += weight * u[2 * master];
      fine[2 * node + 1] += weight * u[2 * master + 1];
    }
  }
  return fine;
}

function unknownsOf(masters: Iterable<number>): number[] {
  const unknowns: number[] = [];
  for (const master of new Set(masters)) unknowns.push(2 * master, 2 * master + 1);
  return unknowns;
}

/** For the dissection, a node of one block alone stands where the block does, so that cuts pass between the grains. */
function placesOf(points: readonly Point[], blocks: readonly Block[]): Point[] {
  const places = [...points];
  const users = new Int32Array(points.length);
  const masters = blocks.map(({ links }) => links.flatMap((link) => link.map(([master]) => master)));
  for (const master of masters.flat()) users[master]++;
  for (const own of masters) {
    const centre = range(2).map((axis) => sum(own.map((master) => points[master][axis])) / own.length);
    for (const master of own) if (users[master] === 1) places[master] = centre;
  }
  return places;
}

export class JointedSystem {
  readonly size: number;
  readonly fixed: Uint8Array;
  readonly joints: Joints;
  readonly pattern: Pattern;
  /** The tangent on all unknowns, after `assemble`. */
  readonly matrix: Float64Array;
  readonly free: Int32Array;
  private readonly constant: Float64Array;
  private readonly diagonal: Float64Array;
  private forceFloor = 0;
  /** Where each entry of the matrix of the free unknowns comes from. */
  private readonly sources: Int32Array;
  private readonly entries: Float64Array;
  private readonly work: Float64Array;
  private readonly panels: Panels | undefined;

  constructor(arena: Arena, { points, fixed, blocks, joints }: Assembly) {
    this.size = 2 * points.length;
    this.fixed = fixed;
    this.joints = joints;
    const ofBlocks = blocks.map(({ links }) => links.flatMap((link) => link.map(([master]) => master)));
    const cliques = [...ofBlocks, ...joints.masters].map(unknownsOf);
    this.pattern = patternOf(this.size, (connect) => cliques.forEach(connect));
    joints.placeIn(this.pattern);
    this.matrix = new Float64Array(this.pattern.columns.length);
    this.constant = new Float64Array(this.matrix.length);
    for (const block of blocks) this.addBlock(block);
    this.diagonal = new Float64Array(this.size).map((_, i) => this.constant[entryIndex(this.pattern, i, i)]);

    this.free = new Int32Array(this.size).map((_, i) => i).filter((i) => !fixed[i]);
    this.work = new Float64Array(this.free.length);
    const { pattern, sources } = this.freePattern();
    this.sources = sources;
    this.entries = new Float64Array(sources.length);
    const places = placesOf(points, blocks);
    const coordinates = new Float64Array(2 * this.free.length).map((_, at) => places[this.free[at >> 1] >> 1][at & 1]);
    if (pattern.size > 0) this.panels = new Panels(arena, analyse(pattern, { dimension: 2, coordinates }), "ldl");
  }

  private addBlock({ links, stiffness }: Block): void {
    if (!stiffness) return;
    const { pattern, constant } = this;
    const n = 2 * links.length;
    const terms = links.flatMap((link, node) => link.map(([master, weight]) => ({ node, master, weight })));
    for (const a of terms) {
      const rowLength = pattern.rowStart[2 * a.master + 1] - pattern.rowStart[2 * a.master];
      for (const b of terms) {
        const slot = entryIndex(pattern, 2 * a.master, 2 * b.master);
        const from = 2 * a.node * n + 2 * b.node;
        for (let k = 0; k < 4; k++)
          constant[slot + (k >> 1) * rowLength + (k & 1)] +=
            a.weight * b.weight * stiffness[from + (k >> 1) * n + (k & 1)];
      }
    }
  }

  private freePattern(): { pattern: Pattern; sources: Int32Array } {
    const { free, fixed } = this;
    const { rowStart, columns } = this.pattern;
    const numbers = new Int32Array(this.size);
    free.forEach((unknown, number) => (numbers[unknown] = number));
    const starts = new Int32Array(free.length + 1);
    const sources = new Int32Array(columns.length);
    const kept = new Int32Array(columns.length);
    let count = 0;
    for (let row = 0; row < free.length; row++) {
      for (let at = rowStart[free[row]]; at < rowStart[free[row] + 1]; at++) {
        if (fixed[columns[at]]) continue;
        kept[count] = numbers[columns[at]];
        sources[count++] = at;
      }
      starts[row + 1] = count;
    }
    return {
      pattern: { size: free.length, rowStart: starts, columns: kept.slice(0, count) },
      sources: sources.slice(0, count),
    };
  }

  /** Writes the internal forces at `u`, from the history `kappa`. */
  evaluate(forces: Float64Array, u: Float64Array, kappa: Float64Array, rule: DamageRule): void {
    multiplySparse(forces, this.pattern, this.constant, u);
    this.joints.addForces(forces, u, kappa, rule);
    let squared = 0;
    for (let i = 0; i < u.length; i++) squared += (this.diagonal[i] * u[i]) ** 2;
    this.forceFloor = FORCE_FLOOR * Math.sqrt(squared);
  }

  /** The tangent at the state last evaluated. */
  assemble(): void {
    this.matrix.set(this.constant);
    this.joints.addTangents(this.matrix);
  }

  /** LDLᵀ of the matrix of the free unknowns, which may be indefinite. */
  factor(): void {
    const { entries, sources, matrix } = this;
    for (let at = 0; at < entries.length; at++) entries[at] = matrix[sources[at]];
    this.panels?.factor(entries, (diagonal) => PIVOT_FLOOR * Math.abs(diagonal));
  }

  /** The number of negative eigenvalues of the matrix that was last factored. */
  negativeCount(): number {
    return this.panels?.unknownsWith((reciprocal) => !(reciprocal > 0)).length ?? 0;
  }

  /** Overwrites the forces `x` with the displacements that they cause while the fixed unknowns stay at 0. */
  solve(x: Float64Array): void {
    const { free, work } = this;
    for (let i = 0; i < free.length; i++) work[i] = x[free[i]];
    this.panels?.solve(work);
    x.fill(0);
    for (let i = 0; i < free.length; i++) x[free[i]] = work[i];
  }

  /** What is left of `forces` − `factor` · `load` on the free unknowns, relative to all the forces. */
  imbalance(forces: Float64Array, load?: Float64Array, factor = 0): number {
    let [left, all] = [0, 0];
    for (let i = 0; i < forces.length; i++) {
      all += forces[i] ** 2;
      if (!this.fixed[i]) left += (forces[i] - (load ? factor * load[i] : 0)) ** 2;
    }
    return left === 0 ? 0 : Math.sqrt(left / Math.max(all, left, this.forceFloor ** 2));
  }
}
