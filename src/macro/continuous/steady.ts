import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { assembleMatrix, patternOfSpace } from "../../fem/assembly.ts";
import { ConstrainedSystem } from "../../fem/constrained-system.ts";
import { addStiffness, strainAt } from "../../fem/kinematics.ts";
import { stiffnessRule } from "../../fem/quadrature.ts";
import { gather, type RuleChoice, type Space } from "../../fem/space.ts";
import { MOST_CELL_NODES } from "../../geometry/cells.ts";
import { countOf, nodeAt } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Pattern } from "../../linalg/sparse/pattern.ts";
import type { Loading } from "../conditions.ts";
import { checkSupports } from "../supports.ts";

/** The points at which the macro solver needs the material. */
export interface MaterialPoints {
  count: number;
  /** By point, then axis. */
  coordinates: Float64Array;
  /** The first point of each cell. */
  cellStart: Int32Array;
}

export interface SteadySolution {
  /** By node, then component. */
  u: Float64Array;
  /** By material point, then row. For conduction these are ∇u and a∇u. */
  strain: Float64Array;
  stress: Float64Array;
  /** The energy norm √(UᵀAU). */
  energy: number;
  /** The estimated effect of rounding in the linear solve. */
  relativeError: number;
}

export function materialPointsOf(space: Space, rule: RuleChoice = stiffnessRule): MaterialPoints {
  const coordinates: number[] = [];
  const cellStart = new Int32Array(countOf(space.mesh.cells) + 1);
  space.forEachCell(rule, ({ index, values, firstPoint }) => {
    if (!values.dOmega.every((volume) => volume > 0)) {
      const point = [...values.x.subarray(0, values.dimension)];
      const problem = `Cell ${index} near ${briefPoint(point)} is inverted or flat.`;
      throw new InputError(problem, { path: ["macro", "mesh"], point });
    }
    coordinates.push(...values.x);
    cellStart[index + 1] = firstPoint + values.pointCount;
  });
  return { count: cellStart[cellStart.length - 1], coordinates: Float64Array.from(coordinates), cellStart };
}

/** The stiffness matrix for `tensors`, which holds one row-major tensor per material point. */
export function assembleStiffness(
  space: Space,
  pattern: Pattern,
  tensors: Float64Array,
  rule: RuleChoice = stiffnessRule,
): Float64Array {
  const { kinematics } = space;
  return assembleMatrix(space, pattern, rule, (ke, { values, firstPoint }) => {
    for (let q = 0; q < values.pointCount; q++) {
      addStiffness(ke, kinematics, values, q, tensors, (firstPoint + q) * kinematics.size ** 2);
    }
  });
}

/** −∇·(a∇u) = f, or its elastic counterpart, with a tensor of its own at each material point. */
export class SteadyProblem {
  private readonly space: Space;
  private readonly loading: Loading;
  private readonly pattern: Pattern;
  private readonly system: ConstrainedSystem;

  constructor(arena: Arena, space: Space, loading: Loading) {
    checkSupports(space, loading.fixed);
    this.space = space;
    this.loading = loading;
    this.pattern = patternOfSpace(space);
    this.system = new ConstrainedSystem(arena, space, this.pattern, loading.fixed);
  }

  solve(tensors: Float64Array): SteadySolution {
    const { space, loading } = this;
    const [loose] = this.system.factor(assembleStiffness(space, this.pattern, tensors));
    if (loose !== undefined) {
      const point = nodeAt(space.mesh, Math.floor(loose / space.kinematics.components));
      throw new InputError(
        `The structure has no unique solution: near ${briefPoint(point)} the material gives no path to a support.`,
        { point },
      );
    }
    const { solution: u, relativeError } = this.system.solve(loading.load, loading.prescribed);
    return { u: space.completed(u), relativeError, ...stressesOf(space, tensors, u) };
  }
}

/** The strain and stress of `u` at the material points, and its energy norm. */
export function stressesOf(
  space: Space,
  tensors: Float64Array,
  u: Float64Array,
  rule: RuleChoice = stiffnessRule,
): Pick<SteadySolution, "strain" | "stress" | "energy"> {
  const { kinematics } = space;
  const { size, components } = kinematics;
  const strain = new Float64Array(tensors.length / size);
  const stress = new Float64Array(strain.length);
  const local = new Float64Array(MOST_CELL_NODES * components);
  const pointStrain = new Float64Array(size);
  let work = 0;
  space.forEachCell(rule, ({ values, unknowns, firstPoint }) => {
    gather(local, u, unknowns);
    for (let q = 0; q < values.pointCount; q++) {
      const at = (firstPoint + q) * size;
      strainAt(pointStrain, kinematics, values, q, local);
      strain.set(pointStrain, at);
      for (let row = 0; row < size; row++) {
        for (let k = 0; k < size; k++) stress[at + row] += tensors[(at + row) * size + k] * pointStrain[k];
        work += stress[at + row] * pointStrain[row] * values.dOmega[q];
      }
    }
  });
  return { strain, stress, energy: Math.sqrt(Math.max(0, work)) };
}
