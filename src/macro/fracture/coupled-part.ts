// A part between two adaptations: linear triangles, triangles with a cell, and resolved grains, solved together.
import { range } from "../../base/arrays.ts";
import { addForces, type Triangle, triangleOf, writeStiffness, writeStrain } from "../../fem/triangle.ts";
import { nodesOf } from "../../geometry/mesh.ts";
import { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { entryIndex, multiplySparse } from "../../linalg/sparse/pattern.ts";
import type { DamageRule } from "../../materials/cohesive.ts";
import { DamagingCells } from "../../micro/grains/damaging-cells.ts";
import type { CellState } from "../../micro/grains/grain-cell.ts";
import { type Block, grainBlock, JointedSystem, rimDisplacements } from "../../micro/grains/jointed-system.ts";
import { Joints } from "../../micro/grains/joints.ts";
import { blankResponse, type Response, worstImbalance } from "../../micro/solid/model.ts";
import type { Coupling } from "./coupling.ts";
import { CELLED, LINEAR } from "./kinds.ts";
import { cornersOfTriangle, type Specimen, trianglesOfKind } from "./layout.ts";

const CELL_TOLERANCE = 1e-7;

/** The load γ (F, ū) and what it does: F·U, and the work-conjugate reaction of the supports that move. */
export interface Exertion {
  factor: number;
  travel: number;
  reaction: number;
}

export class CoupledPart {
  readonly specimen: Specimen;
  readonly coupling: Coupling;
  readonly system: JointedSystem;
  readonly joints: Joints;
  readonly cells: DamagingCells;
  /** The coarse triangle of each cell. */
  readonly celled: number[];
  /** The iterate: γ, and the displacements of the masters. */
  factor = 0;
  readonly u: Float64Array;
  /** The committed history of the resolved boundaries. */
  readonly kappa: Float64Array;
  /** As last evaluated. */
  readonly strain: Float64Array;
  readonly response: Response;
  readonly forces: Float64Array;
  private readonly arena = new Arena();
  private readonly triangles: Triangle[];
  private readonly slots: Int32Array;
  private readonly ke = new Float64Array(36);
  private readonly isMoved: boolean;
  /** The points of the cohesive elements that are tied to a linear triangle. */
  private readonly atEdge: number[];

  /** `stateOf` gives the cell of a coarse triangle. The part holds memory until it is released. */
  constructor(specimen: Specimen, coupling: Coupling, stateOf: (triangle: number) => CellState) {
    const { layout, fine, points, fixed, linkOf } = coupling;
    this.specimen = specimen;
    this.coupling = coupling;
    this.celled = trianglesOfKind(layout, CELLED);
    this.triangles = this.celled.map((triangle) => this.triangleAt(triangle));
    this.cells = new DamagingCells(specimen.cell, this.celled.map(stateOf), specimen.skip);
    this.response = blankResponse(this.cells);
    this.strain = new Float64Array(3 * this.celled.length);

    const blockOf = ({ nodes }: Triangle): Block => ({ links: nodes.map((master) => [[master, 1]]) });
    const linear = trianglesOfKind(layout, LINEAR).map((number) => {
      const [triangle, stiffness] = [this.triangleAt(number), new Float64Array(36)];
      writeStiffness(stiffness, triangle, specimen.tensors[layout.mesh.regions?.[number] ?? 0]);
      return { ...blockOf(triangle), stiffness };
    });
    const grains = fine.pieces.map((piece) => grainBlock(specimen.grains, piece, linkOf));
    const joints = (this.joints = new Joints(specimen.law, fine.interfaces, fine.points, linkOf));
    const blocks = [...linear, ...this.triangles.map(blockOf), ...grains];
    this.system = new JointedSystem(this.arena, { points, fixed, blocks, joints });
    this.slots = new Int32Array(36 * this.celled.length).map((_, at) => {
      const { nodes } = this.triangles[Math.floor(at / 36)];
      const [i, j] = [Math.floor(at / 6) % 6, at % 6];
      return entryIndex(this.system.pattern, 2 * nodes[i >> 1] + (i & 1), 2 * nodes[j >> 1] + (j & 1));
    });
    this.u = new Float64Array(this.system.size);
    this.forces = new Float64Array(this.system.size);
    this.kappa = new Float64Array(joints.count);
    this.isMoved = coupling.given.some(Boolean);
    const outside = new Set(linear.flatMap(({ links }) => links.map(([[master]]) => master)));
    this.atEdge = range(joints.count).filter((point) =>
      joints.masters[point >> 1].some((master) => outside.has(master)),
    );
  }

  release(): void {
    this.arena.release();
  }

  /** On the masters. */
  private triangleAt(number: number): Triangle {
    const { layout, coarseLinks } = this.coupling;
    const masters = Array.from(nodesOf(layout.mesh.cells, number), (node) => coarseLinks[node][0][0]);
    return triangleOf(masters, cornersOfTriangle(layout.mesh, number));
  }

  private writeStrains(out: Float64Array, u: Float64Array): Float64Array {
    for (let cell = 0; cell < this.triangles.length; cell++) writeStrain(out, 3 * cell, this.triangles[cell], u);
    return out;
  }

  /** The greatest opening that `u` makes in any cell. */
  cellOpening(u: Float64Array): number {
    return this.cells.greatestOpening(this.writeStrains(new Float64Array(this.strain.length), u));
  }

  /** Evaluates the iterate, and gives the share of the forces that is out of balance: NaN if a cell has no answer. */
  evaluate(rule: DamageRule): number {
    const { system, forces, response, triangles } = this;
    system.evaluate(forces, this.u, this.kappa, rule);
    this.cells.trial({ strain: this.writeStrains(this.strain, this.u), tolerance: CELL_TOLERANCE }, response);
    for (let cell = 0; cell < triangles.length; cell++) addForces(forces, triangles[cell], response.stress, 3 * cell);
    return worstImbalance(response) + system.imbalance(forces, this.coupling.load, this.factor);
  }

  /** Factors the tangent K at the iterate last evaluated, and writes b = ∂U/∂γ. */
  linearise(b: Float64Array): void {
    const { system, ke, slots, triangles } = this;
    const { load, given } = this.coupling;
    system.assemble();
    for (let cell = 0; cell < triangles.length; cell++) {
      writeStiffness(ke, triangles[cell], this.response.tangent, 9 * cell);
      for (let at = 0; at < 36; at++) system.matrix[slots[36 * cell + at]] += ke[at];
    }
    system.factor();
    if (this.isMoved) multiplySparse(b, system.pattern, system.matrix, given);
    else b.fill(0);
    for (let i = 0; i < b.length; i++) b[i] = load[i] - b[i];
    system.solve(b);
    for (let i = 0; i < b.length; i++) b[i] += given[i];
  }

  /** Writes a = K⁻¹R with the last factor, so that δU = −a + b δγ. */
  correct(a: Float64Array): void {
    const { forces, factor } = this;
    const { load } = this.coupling;
    for (let i = 0; i < a.length; i++) a[i] = forces[i] - factor * load[i];
    this.system.solve(a);
  }

  /** The iterate last evaluated becomes history. */
  commit(): void {
    this.kappa.set(this.joints.kappa);
    this.cells.commit();
  }

  exertion(): Exertion {
    const { factor, u, forces } = this;
    const { load, given } = this.coupling;
    return { factor, travel: inner(load, u), reaction: inner(forces, given) - factor * inner(load, given) };
  }

  /** Whether a crack has come to where the grains end, and cannot go on. */
  isCrackAtEdge(): boolean {
    return this.atEdge.some((point) => this.kappa[point] > this.joints.law.peakOpening);
  }

  /** ∫ ½ k κ² dd over the resolved boundaries and those in the cells. */
  damageWork(): number {
    const inCells = this.triangles.reduce(
      (total, { area }, cell) => total + area * this.cells.states[cell].dissipated,
      0,
    );
    return inCells + this.joints.dissipated(this.kappa);
  }

  /** By coarse node; 0 inside the resolved region. */
  coarseDisplacements(): Float64Array {
    const { coarseLinks } = this.coupling;
    const coarse = new Float64Array(2 * coarseLinks.length);
    coarseLinks.forEach(([own], node) => {
      if (own) for (const axis of range(2)) coarse[2 * node + axis] = this.u[2 * own[0] + axis];
    });
    return coarse;
  }

  /** By fine node, and in Voigt order by fine triangle. */
  fineFields(): { displacement: Float64Array; stress: Float64Array } {
    const { fine, linkOf } = this.coupling;
    const displacement = rimDisplacements(fine, linkOf, this.u);
    return { displacement, stress: this.specimen.grains.recover(fine, displacement) };
  }
}
