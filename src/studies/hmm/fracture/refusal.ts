import type { HmmCase } from "../schema.ts";
import { LINEAR_KEYS } from "../solid/refusal.ts";

export function whyNotFracture(document: HmmCase & { convergence?: unknown }): string | undefined {
  const { macro, sampling, dimension, physics } = document;
  if (physics !== "elasticity" || dimension !== 2) return "Fracture is for elasticity in 2D.";
  if (macro.time) return 'A part is broken slowly, in load steps, so it takes no "time".';
  if ((macro.element ?? "P1") !== "P1") return 'Fracture needs the linear triangles "P1".';
  if (macro.boundary.some(({ periodic }) => periodic)) return "A part that breaks cannot have periodic edges.";
  if ((sampling.model ?? "direct") !== "direct") return "Fracture has cells of its own, so it takes no micro model.";
  const linear = document.convergence ? "convergence" : LINEAR_KEYS.find((key) => document[key]);
  return linear && `"${linear}" is for linear problems. Remove it to break the part.`;
}
