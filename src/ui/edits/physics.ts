import type { PhysicsKind } from "../../fem/kinematics.ts";
import { DEFAULT_POISSON_RATIO, type MicroSpec, type Phase } from "../../micro/medium/medium.ts";
import { type Case, parseCase } from "../../studies/registry.ts";
import { squareResolution, suitableResolution } from "./cell-size.ts";
import { materialIn } from "./dimension.ts";
import { withExtrudedPart } from "./extrusion.ts";
import { structureFor } from "./structure-switch.ts";
import { changeSettings, switchStudy } from "./study.ts";

/** A phase with the numbers that a physics needs. Those of the other physics stay, for switching back. */
export function phaseFor(physics: PhysicsKind, phase: Phase): Phase {
  const given = physics === "conduction" ? phase.a : (phase.stiffness ?? phase.E);
  // A number that is borrowed from the other physics is no longer the library's.
  const { material: _material, ...borrowing } = phase;
  const own = given === undefined ? borrowing : phase;
  if (physics === "conduction") return { ...own, a: phase.a ?? phase.E ?? 1 };
  if (phase.stiffness) return phase;
  return { ...own, E: phase.E ?? [phase.a].flat(2)[0] ?? 1, nu: phase.nu ?? DEFAULT_POISSON_RATIO };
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
  const next: Case = { ...cell, ...materialIn(dimension, cell), dimension };
  const carries = dimension < 3 && document.dimension < 3 && resolution !== undefined;
  const longest = carries ? Math.max(...[resolution].flat()) : suitableResolution(next, document.study);
  const kept = { ...next, resolution: squareResolution(next, longest) };
  const fresh = switchStudy(parseCase(kept), document.study);
  return document.study === "resonance"
    ? parseCase({ ...fresh, methods: document.methods })
    : withExtrudedPart(document, fresh);
}
