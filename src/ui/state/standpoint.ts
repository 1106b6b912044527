// The slow position at which a graded cell is shown and solved.
import { useShallow } from "zustand/react/shallow";
import { range } from "../../base/arrays.ts";
import { centreOf, countOf, nodesOf } from "../../geometry/mesh.ts";
import { variesWithPosition } from "../../micro/medium/build.ts";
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

export function useStandpoint(document: Case): number[] {
  const picked = useView((view) => view.picked);
  return useRuns(useShallow((runs) => standpointOf(document, picked, runs.study.mesh)));
}
