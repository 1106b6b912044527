// The slow position at which a graded cell is shown and solved, and the u at which a nonlinear one is.
import { useShallow } from "zustand/react/shallow";
import { range } from "../../base/arrays.ts";
import { centreOf, countOf, nodesOf } from "../../geometry/mesh.ts";
import { dependsOnU, variesWithPosition } from "../../micro/medium/build.ts";
import type { NonlinearValues, WindowState } from "../../studies/hmm/nonlinear/values.ts";
import type { Case } from "../../studies/registry.ts";
import { useRuns } from "./run-store.ts";
import { useView } from "./view-store.ts";

/** In a structure it is the picked point, and until there is one, some point well inside. */
export function standpointOf(
  document: Case,
  picked = useView.getState().picked,
  mesh = useRuns.getState().study.mesh,
): number[] {
  const inside = (): number[] | undefined =>
    mesh && variesWithPosition(document) ? centreOf(mesh, nodesOf(mesh.cells, countOf(mesh.cells) >> 1)) : undefined;
  const at = document.study === "hmm" ? (picked ?? inside()) : document.at;
  return range(document.dimension).map((axis) => at?.[axis] ?? 0);
}

/** Under the nonlinear solver it is u in the open window, and until there is one, the mean of the solution. */
export function heldU(document: Case, { study, probe } = useRuns.getState()): number | undefined {
  if (!dependsOnU(document)) return undefined;
  if (document.study !== "hmm" || document.macro.solver !== "nonlinear") return document.u;
  const local = probe.shown?.result.values as { nonlinear?: WindowState } | undefined;
  const whole = study.shown?.result.values as { nonlinear?: NonlinearValues } | undefined;
  const u = local?.nonlinear?.u ?? whole?.nonlinear?.mean;
  return u === undefined ? undefined : Number(u.toPrecision(4));
}

export function useHeldU(document: Case): number | undefined {
  return useRuns((runs) => heldU(document, runs));
}

export function useStandpoint(document: Case): number[] {
  const picked = useView((view) => view.picked);
  return useRuns(useShallow((runs) => standpointOf(document, picked, runs.study.mesh)));
}
