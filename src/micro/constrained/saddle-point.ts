// The micro problem with Lagrange multipliers (Eidel and Fischer 2018, Eqs. 29-36):
//
//   [ K  Gᵀ ] [ t ]   [  0  ]
//   [ G  0  ] [ λ ] = [ G d ]
//
// The factor swaps no rows, so three exact rewritings keep its pivots away from zero:
// - It solves for t − d, on which G vanishes. Adding ρ GᵀG to K then changes neither t nor λ, and makes K definite.
// - A tie's multiplier is eliminated just after its own node, where its pivot is negative.
// - The mean rows are dense, and only fix a shift. They are eliminated by hand: a spring holds one node of the piece,
//   the force in it gives their multiplier, and the piece is then shifted onto its mean.
// The residual is taken of the system as it is written above.
import { product, range, sum } from "../../base/arrays.ts";
import { patternOfSpace } from "../../fem/assembly.ts";
import { Space } from "../../fem/space.ts";
import { countOf, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import { SparseLdl } from "../../linalg/sparse/general.ts";
import { entryIndex, multiplySparse, type Pattern, patternOf } from "../../linalg/sparse/pattern.ts";
import { analyse, type SymbolicFactor } from "../../linalg/sparse/symbolic.ts";
import type { MeshProblem } from "../mesh/mesh-system.ts";
import { Constraints, NO_PARTNER } from "./constraints.ts";
import { type NodalCoupling, windowStiffness } from "./window-problem.ts";

export interface ConstrainedField {
  /** t, by node and then component. */
  field: Float64Array;
  /** K t */
  forces: Float64Array;
  /** By row of G. */
  multipliers: Float64Array;
  /** The greatest imbalance of a row, as a displacement, over the greatest entry of d. */
  residual: number;
}

/** A multiplier gets the place and the neighbours of its node, so that no cut of the dissection parts the two. */
function analyseWithTies(
  { mesh, size, kinematics: { components: m } }: Space,
  { ties, tieRows }: Constraints,
): SymbolicFactor {
  const { dimension: d } = mesh;
  const ofNodes = range(nodeCountOf(mesh)).map((node) => range(m).map((c) => node * m + c));
  ties.forEach(({ node }, tie) => ofNodes[node].push(...range(m).map((c) => size + tie * m + c)));
  const clique: number[] = [];
  const pattern = patternOf(size + tieRows, (connect) => {
    for (let cell = 0; cell < countOf(mesh.cells); cell++) {
      clique.length = 0;
      for (const node of nodesOf(mesh.cells, cell)) for (const unknown of ofNodes[node]) clique.push(unknown);
      connect(clique);
    }
    for (const { node, partner } of ties) if (partner !== NO_PARTNER) connect([...ofNodes[node], ...ofNodes[partner]]);
  });
  const coordinates = new Float64Array(pattern.size * d);
  ofNodes.forEach((unknowns, node) => {
    for (const unknown of unknowns) coordinates.set(mesh.coordinates.subarray(node * d, (node + 1) * d), unknown * d);
  });
  return analyse(pattern, { dimension: d, coordinates });
}

/** One window's saddle point system, factored once for any number of right-hand sides. */
export class SaddlePoint {
  readonly problem: MeshProblem;
  readonly constraints: Constraints;
  /** Of the window, before any constraint. */
  readonly unknowns: number;
  /** |K_δ|, holes included. */
  readonly volume: number;
  readonly factor: SparseLdl;
  private readonly pattern: Pattern;
  private readonly stiffness: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly pieceVolumes: number[];

  constructor(arena: Arena, problem: MeshProblem, coupling: NodalCoupling) {
    const space = new Space(problem.cell.mesh, problem.kinematics);
    const pattern = patternOfSpace(space);
    this.problem = problem;
    this.constraints = new Constraints(problem.cell, problem.kinematics.components, coupling);
    this.unknowns = space.size;
    this.volume = product(problem.cell.period);
    this.pattern = pattern;
    this.stiffness = windowStiffness(problem, space, pattern);
    this.diagonal = new Float64Array(space.size).map((_, i) => this.stiffness[entryIndex(pattern, i, i)]);
    this.pieceVolumes = this.constraints.pieces.map((nodes) =>
      sum(nodes.map((node) => this.constraints.weights[node])),
    );
    const symbolic = analyseWithTies(space, this.constraints);
    this.factor = new SparseLdl(arena, symbolic);
    this.factor.factor(this.entriesOn(symbolic.pattern));
  }

  /** The field of least energy that meets the constraints as the nodal vector `macro` does. */
  solve(macro: Float64Array): ConstrainedField {
    const { unknowns, constraints, pattern, stiffness, diagonal } = this;
    const { components: m } = this.problem.kinematics;
    const { tieRows, rowCount, pieces, weights } = constraints;
    const change = new Float64Array(unknowns + tieRows);
    multiplySparse(change, pattern, stiffness, macro);
    for (let i = 0; i < unknowns; i++) change[i] = -change[i];
    this.factor.solve(change);

    const multipliers = new Float64Array(rowCount);
    multipliers.set(change.subarray(unknowns));
    pieces.forEach((nodes, piece) => {
      for (let c = 0; c < m; c++) {
        const sprung = nodes[0] * m + c;
        multipliers[tieRows + piece * m + c] = (diagonal[sprung] * change[sprung]) / this.pieceVolumes[piece];
        let mean = 0;
        for (const node of nodes) mean += (weights[node] * change[node * m + c]) / this.pieceVolumes[piece];
        for (const node of nodes) change[node * m + c] -= mean;
      }
    });

    const field = macro.slice();
    for (let i = 0; i < unknowns; i++) field[i] += change[i];
    const forces = new Float64Array(unknowns);
    multiplySparse(forces, pattern, stiffness, field);
    return { field, forces, multipliers, residual: this.residualOf(macro, { field, forces, multipliers }) };
  }

  private residualOf(macro: Float64Array, { field, forces, multipliers }: Omit<ConstrainedField, "residual">): number {
    const { constraints, diagonal, volume } = this;
    const imbalance = forces.slice();
    const gaps = new Float64Array(constraints.rowCount);
    constraints.forEachEntry((row, unknown, entry) => {
      imbalance[unknown] += entry * multipliers[row];
      gaps[row] += (entry * (field[unknown] - macro[unknown])) / (row < constraints.tieRows ? 1 : volume);
    });
    let [worst, reach] = [0, 0];
    for (let i = 0; i < macro.length; i++) {
      worst = Math.max(worst, Math.abs(imbalance[i]) / diagonal[i]);
      reach = Math.max(reach, Math.abs(macro[i]));
    }
    for (const gap of gaps) worst = Math.max(worst, Math.abs(gap));
    return worst === 0 ? 0 : worst / reach;
  }

  private entriesOn(whole: Pattern): Float64Array {
    const { unknowns, pattern, stiffness, diagonal, constraints } = this;
    const { components: m } = this.problem.kinematics;
    const entries = new Float64Array(whole.columns.length);
    const add = (row: number, column: number, value: number): void => {
      entries[entryIndex(whole, row, column)] += value;
    };
    const addBoth = (row: number, column: number, value: number): void => {
      add(row, column, value);
      add(column, row, value);
    };
    for (let row = 0; row < unknowns; row++)
      for (let at = pattern.rowStart[row]; at < pattern.rowStart[row + 1]; at++)
        add(row, pattern.columns[at], stiffness[at]);
    for (let c = 0; c < m; c++) {
      constraints.ties.forEach(({ node, partner }, tie) => {
        const [own, other, multiplier] = [node * m + c, partner * m + c, unknowns + tie * m + c];
        const rho = partner === NO_PARTNER ? diagonal[own] : Math.min(diagonal[own], diagonal[other]);
        add(own, own, rho);
        addBoth(own, multiplier, 1);
        if (partner === NO_PARTNER) return;
        add(other, other, rho);
        addBoth(own, other, -rho);
        addBoth(other, multiplier, -1);
      });
      for (const [first] of constraints.pieces) add(first * m + c, first * m + c, diagonal[first * m + c]);
    }
    return entries;
  }
}
