// A reduced basis against full solves, at sites that it was not trained on.
import { range } from "../../base/arrays.ts";
import { type Arena, withArena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { multiplySparse } from "../../linalg/sparse/pattern.ts";
import type { Site, Symmetric } from "../../micro/pores/description.ts";
import { combined } from "../../micro/pores/expansion.ts";
import { CellFamily, type FinerModels } from "../../micro/pores/family.ts";
import type { DirectModel } from "../../micro/pores/models.ts";
import type { Offline } from "../../micro/pores/offline.ts";
import { solveFlow } from "../../micro/pores/stokes-solver.ts";
import { indexOfGreatest } from "../../reduction/greedy.ts";
import { PetrovSolver } from "../../reduction/petrov-solver.ts";

/** The greatest error of an entry, over the greater diagonal one. */
export function tensorError(tensor: Symmetric, truth: Symmetric): number {
  return Math.max(...tensor.map((entry, at) => Math.abs(entry - truth[at]))) / Math.max(truth[0], truth[2]);
}

/** How far the cell that is bent most is from the same cell on a mesh of its own. */
export function bendingError({ family, finer }: DirectModel, sites: readonly Site[]): number {
  const squeezes = sites.map((site) => -family.pose(site).least);
  const site = sites[indexOfGreatest(squeezes)];
  const own = new CellFamily(family.description, [site]).solve(site, finer);
  return tensorError(family.solve(site, finer).tensor, own.tensor);
}

export interface GreedyCurves {
  /** With one function, two and so on: the greatest over the sites and directions. */
  estimates: number[];
  errors: number[];
}

function solversOf(arena: Arena, { system }: Offline, most: number): PetrovSolver[] {
  return range(most).map((size) => new PetrovSolver(arena, system, size + 1));
}

/** Δ and the true error in the norm of X, for the problem with the interpolated coefficients. */
export function greedyCurves(offline: Offline, finer: FinerModels, sites: readonly Site[], most: number): GreedyCurves {
  const { expansion, system, gram, constant, bound } = offline;
  const { space } = expansion.family;
  const curves = { estimates: range(most).fill(0), errors: range(most).fill(0) };
  const image = new Float64Array(space.size);
  withArena((arena) => {
    const solvers = solversOf(arena, offline, most);
    for (const site of sites) {
      const theta = expansion.thetaAt(site, finer);
      if (!theta) continue;
      const { solutions } = solveFlow(space, expansion.coefficientsOf(theta));
      const stability = bound?.lower(theta) || constant;
      solvers.forEach((solver, at) => {
        solver.solve(theta);
        system.bases.forEach(({ functions }, load) => {
          const reduced = combined(functions.slice(0, at + 1), solver.equations[load].amounts, space.size);
          const error = reduced.map((value, unknown) => value - solutions[load][unknown]);
          multiplySparse(image, space.pattern, gram, error);
          curves.errors[at] = Math.max(curves.errors[at], Math.sqrt(inner(image, error)));
          curves.estimates[at] = Math.max(curves.estimates[at], solver.residuals[load] / stability);
        });
      });
    }
  });
  return curves;
}
