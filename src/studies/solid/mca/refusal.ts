import type { SharedCase } from "../../../case/shared-schema.ts";
import { variesWithPosition } from "../../../micro/medium/build.ts";
import type { SolidSettings } from "../settings.ts";

export function whyNotMca(
  document: SharedCase & { materials?: Partial<SharedCase>[] },
  { bBar }: SolidSettings,
): string | undefined {
  const made = [document, ...(document.materials ?? [])];
  if (made.some(({ micro }) => micro?.kind === "formula"))
    return "Multiresolution clusters need a cell of phases, and not a formula.";
  if (made.some(({ micro, phases = [] }) => micro && variesWithPosition({ micro, phases })))
    return "A cluster of the part has one cell, so the material must not vary with x. Give each region its own.";
  return bBar ? "Clusters have no elements in the cell, so they take no B-bar." : undefined;
}
