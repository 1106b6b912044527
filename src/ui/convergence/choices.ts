// The meshes with which a convergence study starts: the case's own, and others that cost little more.
import type { Scale } from "../../studies/converge/refinable.ts";
import type { Convergence } from "../../studies/converge/schema.ts";
import type { Case } from "../../studies/registry.ts";

/** Elements along the shortest side; none if the mesh cannot be made coarser. */
function countOn(document: Case, scale: Scale): number | undefined {
  const { micro, resolution, dimension } = document;
  if (scale === "micro" || document.study !== "hmm") {
    if (["mesh", "pixels", "random"].includes(micro.kind)) return undefined;
    const inWindows = document.study === "hmm" ? document.sampling.elements : undefined;
    return inWindows ?? Math.min(...[resolution ?? (dimension === 3 ? 16 : 64)].flat());
  }
  const { mesh } = document.macro;
  if (mesh.kind === "box" || mesh.kind === "tombstone") return Math.min(...[mesh.cells].flat());
  return mesh.kind === "explicit" ? undefined : ((mesh.kind === "drawing" ? mesh.mapped?.[0] : undefined) ?? 8);
}

export function canCoarsen(document: Case, scale: Scale): boolean {
  return countOn(document, scale) !== undefined;
}

export function firstFactors(document: Case, scale: Scale): number[] {
  const count = countOn(document, scale);
  if (count === undefined) return [1, 2];
  if (count >= 16) return [0.25, 0.5, 1];
  const factors = count >= 6 && (count % 2 === 0 || count > 10) ? [0.5, 1, 2] : [1, 2, 4];
  return document.dimension === 3 ? factors.slice(0, 2) : factors;
}

export function firstConvergence(document: Case): Convergence {
  const scale = document.study === "hmm" ? "macro" : "micro";
  return { [scale]: firstFactors(document, scale) };
}
