import type { SharedCase } from "../../../case/shared-schema.ts";
import type { SolidSettings } from "../settings.ts";

export function hasSaturation({ phases }: Pick<SharedCase, "phases">): boolean {
  return phases.some((phase) => phase.saturation !== undefined && !phase.void);
}

export function whyNotDeflated({ dimension, plane, phases }: SharedCase, settings: SolidSettings): string | undefined {
  if (settings.finite) return "Deflated clusters and implicit-explicit steps are for small strain.";
  if (!settings.extrapolate)
    return "Implicit-explicit steps extrapolate the plastic strain, so extrapolation must be on.";
  if (settings.deflated?.integrator === "standard" && dimension === 2 && plane === "stress")
    return "The standard implicit-explicit scheme is for plane strain and 3D. The assembly-free one takes plane stress too.";
  if (settings.deflated?.integrator === "standard" && hasSaturation({ phases }))
    return "The standard implicit-explicit scheme is for plasticity, and a phase saturates. Choose Newton steps.";
  if (settings.nonlocal && settings.averaged === "plastic")
    return "Deflated clusters differ from point to point, so it is their damage that is averaged, not their plastic strain.";
  return undefined;
}
