// The two ways to a cell's permeability: solving it, and its reduced basis.
import type { Arena } from "../../kernels/heap.ts";
import { PetrovSolver } from "../../reduction/petrov-solver.ts";
import { isDefinite, type Site, type Symmetric } from "./description.ts";
import type { CellFamily, FinerModels, PoreModel } from "./family.ts";
import type { Offline } from "./offline.ts";
import { permeabilityOf } from "./stokes-solver.ts";

const MOST_REMEMBERED = 100_000;

/** Solves each distinct cell in full. */
export class DirectModel implements PoreModel {
  readonly family: CellFamily;
  readonly finer: FinerModels;
  /** How many cells it has solved. */
  solved = 0;
  converged = true;
  /** Called before each solve; it may throw to cancel. */
  onSolve?: () => void;
  private readonly known = new Map<string, Symmetric>();

  constructor(family: CellFamily, finer: FinerModels) {
    this.family = family;
    this.finer = finer;
  }

  tensorAt(site: Site): Symmetric {
    const key = this.family.description.keyAt(site);
    const known = this.known.get(key);
    if (known) return known;
    this.onSolve?.();
    const { tensor, converged } = this.family.solve(site, this.finer);
    this.solved++;
    this.converged &&= converged;
    if (this.known.size >= MOST_REMEMBERED) this.known.clear();
    this.known.set(key, tensor);
    return tensor;
  }
}

/** Leaves to `direct` the cells that its map does not reach, and those whose tensor comes out indefinite. */
export class ReducedModel implements PoreModel {
  readonly offline: Offline;
  readonly solver: PetrovSolver;
  /** How many tensors it has given, and how many of those `direct` had to. */
  readonly counts = { asked: 0, unreached: 0, indefinite: 0 };
  private readonly direct: DirectModel;

  constructor(arena: Arena, offline: Offline, direct: DirectModel, size: number) {
    this.offline = offline;
    this.direct = direct;
    this.solver = new PetrovSolver(arena, offline.system, size);
  }

  tensorAt(site: Site): Symmetric {
    const { direct, solver, counts } = this;
    const { space } = direct.family;
    const theta = this.offline.expansion.thetaAt(site, direct.finer);
    counts.asked++;
    if (theta) {
      solver.solve(theta);
      const tensor = permeabilityOf(space, [solver.corrected[0], solver.corrected[1], solver.corrected[3]]);
      if (space.topology.open.length === 2 ? isDefinite(tensor) : tensor[0] + tensor[2] > 0) return tensor;
    }
    counts[theta ? "indefinite" : "unreached"]++;
    return direct.tensorAt(site);
  }
}
