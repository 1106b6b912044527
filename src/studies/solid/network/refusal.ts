import type { SharedCase } from "../../../case/shared-schema.ts";
import { variesWithPosition } from "../../../micro/medium/build.ts";
import type { SolidSettings } from "../settings.ts";

export const HAS_HISTORY =
  "A network learns the stress of each strain, but that of a plastic phase depends on its history too. Make the phases elastic or saturating.";
export const IS_GRADED = "A network learns one cell, and this material changes from place to place.";

export function whyNotNetwork(document: SharedCase, { finite }: SolidSettings): string | undefined {
  if (finite) return "The network is for small strain.";
  if (document.phases.some((phase) => phase.plasticity && !phase.void)) return HAS_HISTORY;
  return "macro" in document && variesWithPosition(document) ? IS_GRADED : undefined;
}
