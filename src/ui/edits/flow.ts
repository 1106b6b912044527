import type { Case, Settings } from "../../studies/registry.ts";
import { flowResolution } from "./cell-size.ts";
import { switchMicroKind } from "./material.ts";
import { switchDimension } from "./physics.ts";
import { changeSettings, switchStudy } from "./study.ts";

/** Without the choices that only conduction and elasticity have. */
function plainStructure(settings: Settings<"hmm">): Settings<"hmm"> {
  const { sampling, macro } = settings;
  return {
    ...settings,
    cut: undefined,
    routes: undefined,
    recovery: undefined,
    sampling: { ...sampling, size: 1, method: { kind: "periodic" }, model: undefined, interpolate: undefined },
    macro: { ...macro, solver: undefined },
  };
}

/** A case that a flow can run: in 2D, of phases, periodic, and on the default mesh. */
export function readyForFlow(document: Case): Case {
  const flat = switchDimension(document.study === "resonance" ? switchStudy(document, "cell") : document, 2);
  const isPhased = flat.micro.kind !== "formula" && flat.micro.kind !== "random";
  const phased = isPhased ? flat : switchMicroKind(flat, "shapes");
  const shared = { resolution: flowResolution(phased), convergence: undefined };
  const cell = changeSettings(phased, "cell", (own) => ({
    ...own,
    ...shared,
    coupling: "periodic" as const,
    accuracy: undefined,
    test: undefined,
  }));
  return changeSettings(cell, "hmm", (own) => ({ ...plainStructure(own), ...shared }));
}
