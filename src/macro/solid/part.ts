// A part as the body of a load path: R = Σ W Bᵀ S − F and K = Σ W Bᵀ C B over its material points.
import { range } from "../../base/arrays.ts";
import { patternOfSpace } from "../../fem/assembly.ts";
import { ConstrainedSystem, decoupled, withCopies } from "../../fem/constrained-system.ts";
import { gaussRule, stiffnessRule } from "../../fem/quadrature.ts";
import type { RuleChoice, Space } from "../../fem/space.ts";
import { type StrainTable, strainTable } from "../../fem/strain-table.ts";
import { TangentAssembly } from "../../fem/tangent-assembly.ts";
import type { Arena } from "../../kernels/heap.ts";
import { SparseLu } from "../../linalg/sparse/general.ts";
import { entryIndex, multiplySparse, type Pattern } from "../../linalg/sparse/pattern.ts";
import { analyse, type SymbolicFactor } from "../../linalg/sparse/symbolic.ts";
import type { Response } from "../../micro/solid/model.ts";
import { type Conditions, dependsOnTime, loadingOf } from "../conditions.ts";
import type { MaterialPoints } from "../continuous/steady.ts";
import type { Body, Loads } from "./load-path.ts";
import { foldGradients, forEachTie } from "./serendipity.ts";

export interface PartOptions {
  /** The load factors that the path visits, one in each unit of time. */
  path: readonly number[];
  bBar?: boolean;
  /** Nine-node quadrilaterals act as eight-node ones, with 3 × 3 or with 2 × 2 points. */
  serendipity?: "full" | "reduced";
}

/** The load factor at a time of the path. */
export function factorAt(path: readonly number[], time: number): number {
  const leg = Math.max(0, Math.ceil(time) - 1);
  return (leg + 1 - time) * (path[leg - 1] ?? 0) + (time - leg) * path[leg];
}

/** The elements, material points and loads of a part, which all runs on it share. */
export class Part {
  readonly space: Space;
  readonly table: StrainTable;
  readonly points: MaterialPoints;
  readonly pattern: Pattern;
  readonly options: PartOptions;
  private readonly conditions: Conditions;
  /** The loads at factor 1, unless their formulas name t and so are their own history. */
  private readonly unit: Loads | undefined;

  constructor(space: Space, conditions: Conditions, options: PartOptions) {
    const { serendipity, bBar } = options;
    const rule: RuleChoice = (type) =>
      serendipity === "reduced" && type.corners.length === 9 ? gaussRule(type, 2) : stiffnessRule(type);
    const coordinates: number[] = [];
    this.table = strainTable(space, rule, {
      meanDilatation: bBar,
      adjust(cell) {
        coordinates.push(...cell.values.x);
        if (serendipity) foldGradients(cell);
      },
    });
    const count = this.table.weights.length;
    const cellStart = Int32Array.from([...this.table.elements.map(({ firstPoint }) => firstPoint), count]);
    this.space = space;
    this.points = { count, cellStart, coordinates: Float64Array.from(coordinates) };
    this.pattern = patternOfSpace(space);
    this.options = options;
    this.conditions = conditions;
    this.unit = dependsOnTime(conditions) ? undefined : this.givenLoads(0);
  }

  loadsAtFactor(factor: number): Loads {
    if (!this.unit) return this.givenLoads(factor);
    const { fixed, prescribed, load } = this.unit;
    return { fixed, prescribed: prescribed.map((value) => factor * value), load: load.map((value) => factor * value) };
  }

  /** The displacement of every node, from the unknowns. */
  displacementOf(u: Float64Array): Float64Array {
    const all = this.space.completed(u.slice());
    if (this.options.serendipity)
      forEachTie(this.space.mesh, (centre, other, share) => (all[centre] += share * all[other]));
    return all;
  }

  /** The order of elimination of its own unknowns. */
  analysed(): SymbolicFactor {
    const { dimension: d, coordinates: ofNodes } = this.space.mesh;
    const coordinates = new Float64Array(this.space.size * d).map(
      (_, at) => ofNodes[Math.floor(at / d ** 2) * d + (at % d)],
    );
    return analyse(this.pattern, { dimension: d, coordinates });
  }

  private givenLoads(t: number): Loads {
    const { space } = this;
    const { fixed, prescribed, load } = loadingOf(space, this.conditions, t);
    if (this.options.serendipity) {
      const unknownOf = (own: number): number => 2 * space.masters[own >> 1] + (own & 1);
      forEachTie(space.mesh, (centre, other, share) => (load[unknownOf(other)] += share * load[centre]));
      forEachTie(space.mesh, (centre) => {
        fixed[centre] = 1;
        load[centre] = 0;
      });
    }
    return { fixed: withCopies(space, fixed), prescribed, load };
  }
}

export class PartBody implements Body {
  readonly unknowns: number;
  readonly corners: readonly number[];
  protected readonly part: Part;
  protected readonly assembly: TangentAssembly;
  protected readonly solver: ConstrainedSystem | SparseLu;

  /** A `definite` material is solved by Cholesky's method, so that a part that buckles stops the run. */
  constructor(arena: Arena, part: Part, definite: boolean) {
    const { space, table, pattern } = part;
    this.part = part;
    this.unknowns = space.size;
    this.corners = range(part.options.path.length);
    this.assembly = new TangentAssembly(arena, table, {
      vectorSize: space.size,
      matrixSize: pattern.columns.length,
      symmetric: definite,
      slotOf: (unknown) => unknown,
      placeOf: (row, column) => entryIndex(pattern, row, column),
    });
    this.solver = definite
      ? new ConstrainedSystem(arena, space, pattern, part.loadsAtFactor(0).fixed)
      : new SparseLu(arena, part.analysed());
  }

  loadsAt(time: number): Loads {
    return this.part.loadsAtFactor(factorAt(this.part.options.path, time));
  }

  strainsOf(u: Float64Array): Float64Array {
    this.assembly.arrays.u.set(u);
    this.assembly.findStrains();
    return this.assembly.arrays.strain.slice();
  }

  assemble({ stress, tangent }: Response, forces: Float64Array): number {
    const { arrays } = this.assembly;
    arrays.stress.set(stress);
    arrays.tangent.set(tangent);
    const scale = this.assembly.assemble();
    forces.set(arrays.forces);
    return scale;
  }

  multiply(out: Float64Array, x: Float64Array): void {
    multiplySparse(out, this.part.pattern, this.assembly.arrays.matrix, x);
  }

  solve(residual: Float64Array, fixed: Uint8Array, gap: Float64Array): boolean {
    const { solver } = this;
    const { matrix } = this.assembly.arrays;
    if (solver instanceof SparseLu) solver.factor(decoupled(this.part.pattern, matrix, fixed));
    else if (solver.factor(matrix).length > 0) return false;
    return this.solveAgain(residual, fixed, gap);
  }

  /** With the factor of the last `solve`. */
  solveAgain(residual: Float64Array, fixed: Uint8Array, gap: Float64Array): boolean {
    const { solver } = this;
    if (!(solver instanceof SparseLu)) solver.solveOnce(residual, residual.slice(), new Float64Array(residual.length));
    else if (!solver.solve(residual).converged) return false;
    for (let i = 0; i < residual.length; i++) if (fixed[i]) residual[i] = gap[i];
    return true;
  }
}
