import { isNested } from "../../../micro/nested/spec.ts";
import type { HmmCase } from "../schema.ts";
import { isNonlinear, isUnsymmetric, madeOf } from "./dependence.ts";

export function whyNotNonlinear(document: HmmCase): string | undefined {
  const { physics, macro, sampling, routes, compare } = document;
  const coupled = ["periodic", "dirichlet"].includes(sampling.method.kind) && (sampling.model ?? "direct") === "direct";
  const needs: [unmet: unknown, need: string][] = [
    [physics !== "conduction", "is for conduction"],
    [macro.time, "is for steady problems"],
    [isNested(document), "needs a material of one cell, and this one has finer cells"],
    [routes, "does not compare the routes to the element matrix"],
    [compare?.split, "does not split the error. A convergence study shows the errors of the two meshes apart"],
    [
      !coupled && madeOf(document).some((made) => made.micro && isUnsymmetric(made)),
      "takes an unsymmetric tensor in conforming periodic or Dirichlet windows only",
    ],
  ];
  const need = needs.find(([unmet]) => unmet)?.[1];
  return need && `The nonlinear solver ${need}.`;
}

/** Why no other solver will do. */
export function whyNotLinear(document: HmmCase): string | undefined {
  if (document.macro.solver === "nonlinear" || document.u !== undefined || !isNonlinear(document)) return undefined;
  return 'The material depends on the solution u. Choose the nonlinear macro solver, or give "u" a value to hold it at.';
}
