import type { PhysicsKind } from "../../fem/kinematics.ts";
import { DEFAULT_POISSON_RATIO, type MicroSpec, type Phase } from "../../micro/medium/medium.ts";
import { type Case, parseCase } from "../../studies/registry.ts";
import { materialIn } from "./dimension.ts";
import { structureFor } from "./structure-switch.ts";
import { changeSettings, switchStudy } from "./study.ts";

/** A phase with the numbers that a physics needs. Those of the other physics stay, for switching back. */
export function phaseFor(physics: PhysicsKind, phase: Phase): Phase {
  if (physics === "conduction") return { ...phase, a: phase.a ?? phase.E ?? 1 };
  return { ...phase, E: phase.E ?? phase.a ?? 1, nu: phase.nu ?? DEFAULT_POISSON_RATIO };
}

export function microFor(physics: PhysicsKind, micro: MicroSpec): MicroSpec {
  if (micro.kind !== "formula") return micro;
  if (physics === "conduction") return { ...micro, a: micro.a ?? micro.E ?? 1 };
  const scalar = Array.isArray(micro.a) ? micro.a[0]?.[0] : micro.a;
  return { ...micro, E: micro.E ?? scalar ?? 1, nu: micro.nu ?? DEFAULT_POISSON_RATIO };
}

export function switchPhysics(document: Case, physics: PhysicsKind): Case {
  if (physics === document.physics) return document;
  const phases = document.phases.map((phase) => phaseFor(physics, phase));
  const material = changeSettings(
    { ...document, physics, phases, micro: microFor(physics, document.micro) },
    "resonance",
    (settings) => ({ ...settings, reference: undefined }),
  );
  return changeSettings(material, "hmm", (settings) => structureFor(physics, document.dimension, settings));
}

/** Keeps the material, as a section of it where need be, and a sweep's methods. The structure cannot carry over, so it starts afresh. */
export function switchDimension(document: Case, dimension: 1 | 2 | 3): Case {
  if (dimension === document.dimension) return document;
  const { drafts: _drafts, at: _at, resolution, ...cell } = switchStudy(document, "cell") as Case & { study: "cell" };
  const material = materialIn(dimension, cell);
  const drawn = material.micro.kind !== "pixels" && material.micro.kind !== "random";
  const inSpace = drawn && document.study === "cell" && document.physics === "conduction" ? 32 : undefined;
  const inPlane = document.dimension === 3 ? undefined : [resolution].flat()[0];
  const kept = { ...cell, ...material, dimension, resolution: dimension === 3 ? inSpace : inPlane };
  const fresh = switchStudy(parseCase(kept), document.study);
  return document.study === "resonance" ? parseCase({ ...fresh, methods: document.methods }) : fresh;
}
