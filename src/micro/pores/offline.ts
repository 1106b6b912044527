// The offline stage of one level of cells: the expansion of its coefficients, its inf-sup constant and its two bases.
import { uniformNumbers } from "../../base/random.ts";
import { type Arena, withArena } from "../../kernels/heap.ts";
import { SparseCholesky } from "../../linalg/sparse/cholesky.ts";
import { multiplySparse } from "../../linalg/sparse/pattern.ts";
import type { InnerProduct } from "../../reduction/galerkin-basis.ts";
import { type IndefiniteFamily, type InfSupBound, infSupBound, infSupConstant } from "../../reduction/inf-sup.ts";
import type { Operator } from "../../reduction/orthonormal-set.ts";
import { supremizerBasis } from "../../reduction/petrov-galerkin.ts";
import { type PetrovSystem, petrovSystem } from "../../reduction/petrov-solver.ts";
import { finish, reporting } from "../../reduction/steps.ts";
import type { Site } from "./description.ts";
import { combined, Expansion, interpolateDrag, interpolateMetric } from "./expansion.ts";
import type { CellFamily, FinerModels } from "./family.ts";
import { pullBack } from "./pull-back.ts";
import { StokesSolver } from "./stokes-solver.ts";
import { METRIC, type TaylorHood } from "./taylor-hood.ts";

export interface BasisSettings {
  /** Functions for each direction, and terms of the drag. */
  size: number;
  interpolation: number;
  /** "scm" bounds the inf-sup constant of a Stokes cell at each site. Otherwise that of the mean cell stands for all. */
  stability: "constant" | "scm";
}

/** Told what is being done, and how far that has come. It may throw to cancel. */
export type Tick = (label: string, share: number) => void;

/** Holds no kernel memory, so it can be kept from run to run. */
export interface Offline {
  expansion: Expansion;
  system: PetrovSystem;
  /** The entries of X. */
  gram: Float64Array;
  /** The inf-sup constant of the mean cell, and the bound if there is one for all training sites. */
  constant: number;
  bound?: InfSupBound;
  converged: boolean;
}

function operatorOf({ pattern }: TaylorHood, entries: Float64Array): Operator {
  return (out, vector) => multiplySparse(out, pattern, entries, vector);
}

/** That of H¹ × L² on the reference cell, in units of its side. */
function gramOf(space: TaylorHood): Float64Array {
  const metric = pullBack(space).metric.map((value, at) => (at % METRIC < 3 ? value : 0));
  return space.assemble({ metric, masses: [1 / space.area, 1] });
}

export function innerProductOf(arena: Arena, space: TaylorHood, gram: Float64Array): InnerProduct {
  const cholesky = new SparseCholesky(arena, space.symbolic);
  cholesky.factor(gram);
  return { apply: operatorOf(space, gram), represent: (functional) => cholesky.solve(functional) };
}

export function indefiniteFamilyOf(expansion: Expansion, product: InnerProduct): IndefiniteFamily {
  const { space } = expansion.family;
  const matrixAt = (theta: Float64Array): Float64Array => space.assemble(expansion.coefficientsOf(theta));
  const random = uniformNumbers(1);
  const start = new Float64Array(space.size).map(() => random() - 0.5);
  product.represent(start);
  return {
    termCount: expansion.terms.length,
    product,
    start,
    project: (vector) => space.centrePressure(vector),
    operatorAt: (theta) => operatorOf(space, matrixAt(theta)),
    inverseAt(arena, theta) {
      const solver = new StokesSolver(arena, space, matrixAt(theta));
      return (load) => solver.solve(load);
    },
  };
}

/** The family must have a map that reaches all these sites. */
export function offlineStage(
  family: CellFamily,
  sites: readonly Site[],
  finer: FinerModels,
  settings: BasisSettings,
  tick: Tick = () => undefined,
): Offline {
  const { space } = family;
  const drag = interpolateDrag(family, sites, finer, settings.interpolation, (share) =>
    tick("Interpolating the drag", 0.4 * share),
  );
  const expansion = new Expansion(family, interpolateMetric(family, sites), drag);
  const thetas = sites.map((site) => expansion.thetaAt(site, finer)!);
  const evenly = new Float64Array(sites.length).fill(1 / sites.length);
  const mean = combined(thetas, evenly, thetas[0].length);
  const gram = gramOf(space);

  return withArena((arena) => {
    const product = innerProductOf(arena, space, gram);
    const indefinite = indefiniteFamilyOf(expansion, product);
    const constant = infSupConstant(indefinite, mean);
    const found =
      settings.stability === "scm" && space.porous.length === 0
        ? finish(reporting(infSupBound(indefinite, thetas), () => tick("Bounding the inf-sup constant", 0.45)))
        : undefined;
    const lower = thetas.map((theta) => found?.lower(theta) ?? 0);
    const bound = lower.every((own) => own > 0) ? found : undefined;
    const training = thetas.map((theta, at) => ({ theta, stability: bound ? lower[at] : constant }));
    const terms = expansion.terms.map((term) => ({
      apply: operatorOf(space, space.assemble(term)),
      loads: space.loads(term),
    }));

    let converged = true;
    const bases = [0, 1].map((load) => {
      const snapshotAt = (candidate: number): Float64Array =>
        withArena((own) => {
          const coefficients = expansion.coefficientsOf(thetas[candidate]);
          const solver = new StokesSolver(own, space, space.assemble(coefficients));
          const snapshot = solver.solve(space.loads(coefficients)[load]);
          converged &&= solver.converged;
          return snapshot;
        });
      return withArena((own) => {
        const steps = supremizerBasis(own, { terms, product, load }, training, snapshotAt, settings.size);
        const shareOf = (size: number): number => 0.5 + 0.25 * (load + size / settings.size);
        return finish(reporting(steps, ({ picks }) => tick("Choosing the basis", shareOf(picks.length))));
      });
    });
    return { expansion, system: petrovSystem(terms, bases), gram, constant, bound, converged };
  });
}
