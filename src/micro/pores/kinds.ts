// What each phase is to a fluid, and how finely it is meshed. It is in the first picture, so it holds no solver.
import type { MicroSpec, Phase } from "../medium/medium.ts";

export type FlowKind = "fluid" | "solid" | "porous";

/** A case of concrete only keeps its `physics` for the other studies. */
export function isFlow({ physics, study }: { physics: string; study?: string }): boolean {
  return physics === "flow" && study !== "concrete";
}

/** Where a phase does not say: voids are the pores, and if there are none, the first phase is. */
export function flowKindsOf(phases: readonly Phase[]): FlowKind[] {
  const hasVoid = phases.some((phase) => phase.void);
  return phases.map((phase, index) => {
    if (phase.flow) return phase.flow;
    if (!phase.void && (phase.cell ?? phase.permeability) !== undefined) return "porous";
    return (hasVoid ? phase.void : index === 0) ? "fluid" : "solid";
  });
}

/** Elements along the longest side. Part of the case format. */
const DEFAULT_RESOLUTION = { shapes: 24, generated: 48, image: 32 };

/** Along the longest side. A small image has its pixels cut, so that a pore has some elements across. */
export function longestCountOf({ micro, resolution }: { micro: MicroSpec; resolution?: number | number[] }): number {
  if (resolution) return Math.max(...[resolution].flat());
  if (micro.kind !== "pixels") return DEFAULT_RESOLUTION[micro.kind === "generated" ? "generated" : "shapes"];
  const pixels = Math.max(...micro.size);
  return pixels * Math.ceil(DEFAULT_RESOLUTION.image / pixels);
}

/** For what only wants to know where the phases lie. */
export function asConductor<Spec extends { physics: string; phases: Phase[] }>(spec: Spec): Spec {
  if (spec.physics !== "flow") return spec;
  return { ...spec, physics: "conduction", phases: spec.phases.map(({ name }) => ({ name, a: 1 })) };
}
