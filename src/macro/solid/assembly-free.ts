// A part whose stiffness is assembled once. Only elements whose tangent has changed update it, and only then is it
// factored again (Deng, Apelian and Bostanabad 2023, section 3.1 and appendix A).
import { range } from "../../base/arrays.ts";
import { ConstrainedSystem, decoupled } from "../../fem/constrained-system.ts";
import { tableForces, tableStrains, UpdatedStiffness } from "../../fem/updated-stiffness.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import { kMeans } from "../../linalg/k-means.ts";
import { type CoarseModes, DeflatedIteration } from "../../linalg/sparse/deflated.ts";
import { multiplySparse } from "../../linalg/sparse/pattern.ts";
import type { Response } from "../../micro/solid/model.ts";
import type { Body, Loads } from "./load-path.ts";
import { factorAt, type Part } from "./part.ts";

export type PartSolver = "direct" | "deflated" | "jacobi";

export interface PartWork {
  solves: number;
  /** Of K, or for deflated CG of Z. */
  factorisations: number;
  /** After the first assembly. */
  updatedElements: number;
  cgIterations: number;
}

const NODES_PER_BLOCK = 16;
const MOST_BLOCKS = 400;
const CG_TOLERANCE = 1e-9;

/** The shifts and turns of each block of nearby nodes, zero at the fixed unknowns. */
export function rigidModes({ coordinates, dimension: d }: Mesh, fixed: Uint8Array): CoarseModes {
  const blocks = Math.min(MOST_BLOCKS, Math.ceil(coordinates.length / d / NODES_PER_BLOCK));
  const { labels, centres } = kMeans(coordinates, d, blocks);
  const turns = range(d).flatMap((a) => range(a).map((b) => [a, b]));
  const perBlock = d + turns.length;
  const blockOf = Int32Array.from(fixed, (_, unknown) => labels[Math.floor(unknown / d)]);
  const values = new Float64Array(fixed.length * perBlock);
  fixed.forEach((held, unknown) => {
    if (held) return;
    const axis = unknown % d;
    const arm = (along: number): number => coordinates[unknown - axis + along] - centres[blockOf[unknown] * d + along];
    values[unknown * perBlock + axis] = 1;
    turns.forEach(([a, b], k) => (values[unknown * perBlock + d + k] = axis === a ? arm(b) : axis === b ? -arm(a) : 0));
  });
  return { blockOf, perBlock, values, centres, dimension: d };
}

export class AssemblyFreeBody implements Body {
  readonly unknowns: number;
  readonly corners: readonly number[];
  readonly work: PartWork = { solves: 0, factorisations: 0, updatedElements: 0, cgIterations: 0 };
  private readonly part: Part;
  private readonly stiffness: UpdatedStiffness;
  private readonly solver: ConstrainedSystem | DeflatedIteration;
  private readonly factors: boolean;
  private isFactored = false;

  constructor(arena: Arena, part: Part, solver: PartSolver) {
    const { space, table, pattern } = part;
    const { fixed } = part.loadsAtFactor(0);
    this.part = part;
    this.unknowns = space.size;
    this.corners = range(part.options.path.length);
    this.stiffness = new UpdatedStiffness(table, pattern);
    this.work.updatedElements = -table.elements.length;
    this.factors = solver !== "jacobi";
    this.solver =
      solver === "direct"
        ? new ConstrainedSystem(arena, space, pattern, fixed)
        : new DeflatedIteration(arena, pattern, solver === "deflated" ? rigidModes(space.mesh, fixed) : undefined);
  }

  loadsAt(time: number): Loads {
    return this.part.loadsAtFactor(factorAt(this.part.options.path, time));
  }

  strainsOf(u: Float64Array): Float64Array {
    const { table } = this.part;
    const strain = new Float64Array(table.weights.length * table.rows);
    tableStrains(strain, table, u);
    return strain;
  }

  assemble({ stress, tangent }: Response, forces: Float64Array): number {
    const changed = this.stiffness.update(tangent);
    this.work.updatedElements += changed;
    if (changed > 0) this.isFactored = false;
    return tableForces(forces, this.part.table, stress);
  }

  multiply(out: Float64Array, x: Float64Array): void {
    multiplySparse(out, this.part.pattern, this.stiffness.matrix, x);
  }

  solve(residual: Float64Array, fixed: Uint8Array, gap: Float64Array): boolean {
    const { solver, work } = this;
    if (!this.isFactored && !this.factor(fixed)) return false;
    work.solves++;
    if (solver instanceof ConstrainedSystem) solver.solveInPlace(residual);
    else {
      const { status, iterations } = solver.solve(residual, CG_TOLERANCE);
      work.cgIterations += iterations;
      if (status !== "converged") return false;
    }
    for (let i = 0; i < residual.length; i++) if (fixed[i]) residual[i] = gap[i];
    return true;
  }

  private factor(fixed: Uint8Array): boolean {
    const { solver } = this;
    const { matrix } = this.stiffness;
    if (this.factors) this.work.factorisations++;
    if (solver instanceof DeflatedIteration) solver.update(decoupled(this.part.pattern, matrix, fixed));
    else if (solver.factor(matrix).length > 0) return false;
    return (this.isFactored = true);
  }
}
