import { type CellType, cellTypeOf } from "../geometry/cells.ts";
import { type Connectivity, countOf, type Mesh, nodeCountOf, nodesOf } from "../geometry/mesh.ts";
import { CellValues } from "./cell-values.ts";
import type { Kinematics } from "./kinematics.ts";
import type { Quadrature } from "./quadrature.ts";

/** One cell or facet during a walk. The object and its arrays are reused for the next of the same type. */
export interface Visit {
  index: number;
  values: CellValues;
  /** Its unknowns, by node and then component. */
  unknowns: Int32Array;
  /** How many quadrature points the walk has passed before this one. */
  firstPoint: number;
}

export type RuleChoice = (type: CellType) => Quadrature;

/** Continuous finite element functions on a mesh. Unknowns run by node, then component. */
export class Space {
  readonly mesh: Mesh;
  readonly kinematics: Kinematics;
  readonly size: number;

  /** For each node, the one whose unknowns it uses: itself, unless it lies on a periodic side. */
  readonly masters: Int32Array;
  private readonly copies: number[] = [];

  constructor(mesh: Mesh, kinematics: Kinematics, masters?: Int32Array) {
    this.masters = masters ?? new Int32Array(nodeCountOf(mesh)).map((_, node) => node);
    masters?.forEach((master, node) => master !== node && this.copies.push(node));
    this.mesh = mesh;
    this.kinematics = kinematics;
    this.size = nodeCountOf(mesh) * kinematics.components;
  }

  /** Fills in, in place, the unknowns of the nodes that only copy another. */
  completed(u: Float64Array): Float64Array {
    const { components: m } = this.kinematics;
    for (const node of this.copies) u.copyWithin(node * m, this.masters[node] * m, (this.masters[node] + 1) * m);
    return u;
  }

  /** The one loop over cells, behind every matrix, load and norm. */
  forEachCell(rule: RuleChoice, visit: (cell: Visit) => void): void {
    this.walk(this.mesh.cells, this.mesh.dimension, undefined, rule, visit);
  }

  forEachFacet(facets: readonly number[], rule: RuleChoice, visit: (facet: Visit) => void): void {
    this.walk(this.mesh.facets, this.mesh.dimension - 1, facets, rule, visit);
  }

  private walk(
    lists: Connectivity,
    dimension: number,
    chosen: readonly number[] | undefined,
    rule: RuleChoice,
    visit: (visit: Visit) => void,
  ): void {
    const { components } = this.kinematics;
    const byNodeCount: Visit[] = [];
    const count = chosen?.length ?? countOf(lists);
    for (let step = 0, firstPoint = 0; step < count; step++) {
      const index = chosen?.[step] ?? step;
      const nodes = nodesOf(lists, index);
      if (!byNodeCount[nodes.length]) {
        const type = cellTypeOf(dimension, nodes.length, this.mesh.degree)!;
        const values = new CellValues(type, rule(type), this.mesh.dimension);
        byNodeCount[nodes.length] = { index, values, unknowns: new Int32Array(nodes.length * components), firstPoint };
      }
      const current = byNodeCount[nodes.length];
      current.index = index;
      current.firstPoint = firstPoint;
      current.values.moveTo(this.mesh.coordinates, nodes);
      for (let a = 0; a < nodes.length; a++) {
        for (let c = 0; c < components; c++)
          current.unknowns[a * components + c] = this.masters[nodes[a]] * components + c;
      }
      visit(current);
      firstPoint += current.values.pointCount;
    }
  }
}

/** Copies a cell's part of a global vector. */
export function gather(local: Float64Array, global: Float64Array, unknowns: Int32Array): Float64Array {
  for (let i = 0; i < unknowns.length; i++) local[i] = global[unknowns[i]];
  return local;
}
