import { InputError } from "../../base/errors.ts";
import { brief, briefPoint } from "../../base/text.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import { Space } from "../../fem/space.ts";
import { centreOf, countOf, type Mesh, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Positions } from "../../linalg/sparse/dissection.ts";
import { analyse } from "../../linalg/sparse/symbolic.ts";
import { type Conditions, type Loading, loadingOf } from "../conditions.ts";
import { materialPointsOf, type SteadySolution, stressesOf } from "../continuous/steady.ts";
import { costOfFactor, type DirectCost } from "../direct-cost.ts";
import type { HeatBalance } from "../exchange.ts";
import { sourceLoad } from "../loads.ts";
import { type Conservation, conservationOf } from "./conservation.ts";
import { checkHeld, faceDataOf } from "./face-data.ts";
import { FaceValues } from "./face-values.ts";
import { assembleForms, type Forms, patternOfFaces, type Setting } from "./forms.ts";
import { partitionOf, type PartitionOptions, type Zone } from "./partition.ts";
import { type Outcome, PenalisedSystem } from "./penalised-system.ts";

export interface DgOptions {
  /** α of the penalty α / H_e. */
  penalty?: number;
  /** Without `penalty`, the multiple of the safe one. */
  safety?: number;
  refine?: Zone[];
  apart?: PartitionOptions["apart"];
}

export interface DgSolution extends SteadySolution {
  balance?: HeatBalance;
  /** The penalty is too small, so the matrix is not positive definite. */
  unstable: boolean;
  dg: { problem: DgProblem; forms: Forms; conservation: Conservation; unstableModes: number };
}

/** The unknowns of a cell all stand at its centre, so that nested dissection keeps them together. */
function positionsOf(mesh: Mesh): Positions {
  const { dimension, cells } = mesh;
  const coordinates = new Float64Array(mesh.coordinates.length);
  for (let cell = 0; cell < countOf(cells); cell++) {
    const centre = centreOf(mesh, nodesOf(cells, cell));
    for (const node of nodesOf(cells, cell)) coordinates.set(centre, node * dimension);
  }
  return { dimension, coordinates };
}

/** −∇·(a∇u) = f by the symmetric interior penalty method, with a tensor of its own at each material point. */
export class DgProblem {
  readonly setting: Setting;
  /** Only its warnings and its level are used; the data themselves are imposed on the faces. */
  readonly loading: Loading;
  readonly system: PenalisedSystem;
  readonly alpha: number;
  readonly cost: DirectCost;
  readonly notes: string[];

  /** `given` has simplices that share their nodes. */
  constructor(arena: Arena, given: Mesh, kinematics: Kinematics, conditions: Conditions, options: DgOptions = {}) {
    const { boundary } = conditions;
    const { penalty, safety = 1, refine = [], apart } = options;
    // Refuses inverted cells, by their numbers in the given mesh.
    if (apart || refine.length > 0) materialPointsOf(new Space(given, kinematics));
    const partition = partitionOf(given, { boundary, zones: refine, apart });
    const space = new Space(partition.mesh, kinematics);
    this.loading = loadingOf(space, { boundary, source: 0 });
    const faceValues = new FaceValues(space, partition.faces);
    const data = faceDataOf(partition, faceValues, boundary, this.level);
    checkHeld(space, faceValues, data);
    const pattern = patternOfFaces(space, faceValues);
    const symbolic = analyse(pattern, positionsOf(space.mesh));
    const rule = penalty === undefined ? "safe" : "fixed";
    this.cost = costOfFactor(space.mesh, symbolic, 1, space.mesh.dimension + 2);
    this.setting = { space, faceValues, data, pattern, source: sourceLoad(space, conditions, 0), rule };
    this.system = new PenalisedSystem(arena, symbolic);
    this.alpha = penalty ?? safety;
    this.notes = partition.notes;
  }

  get level(): number {
    return this.loading.exchange?.level ?? 0;
  }

  solve(tensors: Float64Array): DgSolution {
    const { setting, alpha } = this;
    const forms = assembleForms(setting, tensors);
    const outcome = this.system.solve(forms, alpha);
    if (!outcome.definite) this.checkCause(forms, outcome);
    const { rise, relativeError, unstableModes } = outcome;
    const conservation = conservationOf(setting, forms, alpha, rise);
    const { strain, stress, energy } = stressesOf(setting.space, tensors, rise);
    return {
      u: rise.map((value) => value + this.level),
      strain,
      stress,
      energy: Math.sqrt(Math.max(0, energy ** 2 + conservation.energy)),
      relativeError,
      balance: this.loading.exchange && conservation.balance,
      unstable: !outcome.definite,
      dg: { problem: this, forms, conservation, unstableModes },
    };
  }

  /** Refuses a matrix that is not positive definite for another reason than a small penalty. */
  private checkCause(forms: Forms, { unstableModes }: Outcome): void {
    const { alpha, setting } = this;
    // Strongly curved cells may need more than the safe penalty of straight ones.
    const ample = 4 * forms.safe;
    const loose = this.system.breakdownAt(forms, ample);
    if (loose !== undefined) {
      const point = nodeAt(setting.space.mesh, loose);
      const cause = `near ${briefPoint(point)} the material gives no path to a support`;
      throw new InputError(`The structure has no unique solution: ${cause}.`, { point });
    }
    if (alpha < forms.safe || (alpha < ample && unstableModes > 0)) return;
    const problem = `A penalty of ${brief(alpha)} is so large that rounding swamps the conductivity.`;
    throw new InputError(`${problem} ${brief(forms.safe)} is enough.`, {
      path: ["macro", "dg", setting.rule === "safe" ? "safety" : "penalty"],
    });
  }
}
