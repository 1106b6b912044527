import { isNested } from "../../../micro/nested/spec.ts";
import { changesInTime } from "../moment.ts";
import { isNonlinear } from "../nonlinear/dependence.ts";
import type { HmmCase } from "../schema.ts";

export function whyNotReducedBasis(document: HmmCase): string | undefined {
  const { sampling, macro, materials = [], routes } = document;
  const { method, size, aligned, frozen, interpolate } = sampling;
  const periodic = method.kind === "periodic";
  const cells = [document.micro, ...materials.map(({ plain, micro }) => (plain ? undefined : micro))];
  const needs: [unmet: unknown, need: string][] = [
    [macro.solver === "nonlinear" || isNonlinear(document), "a linear material"],
    [isNested(document), "cells without finer cells in them"],
    [!periodic && method.kind !== "dirichlet", "periodic or Dirichlet coupling"],
    [cells.some((micro) => micro?.aperiodic || micro?.kind === "random"), "a material with a unit cell"],
    [!aligned && !(periodic && Number.isInteger(size)), "every window to start at y = 0"],
    [!frozen, "x frozen in each window"],
    [cells.some((_, number) => changesInTime(document, number)), "a material that does not change with t"],
    [interpolate, "the interpolation of windows turned off"],
    [routes, "the comparison of routes turned off"],
  ];
  const need = needs.find(([unmet]) => unmet)?.[1];
  return need && `A reduced basis needs ${need}.`;
}
