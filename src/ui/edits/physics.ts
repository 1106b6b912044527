import type { PhysicsKind } from "../../fem/kinematics.ts";
import { DEFAULT_POISSON_RATIO, type MicroSpec, type Phase } from "../../micro/medium/medium.ts";
import { type Case, parseCase, type Settings, type StudyName } from "../../studies/registry.ts";
import { squareResolution, suitableResolution } from "./cell-size.ts";
import { materialIn } from "./dimension.ts";
import { withCarriedPart } from "./extrusion.ts";
import type { HmmDocument } from "./structure.ts";
import { structureFor } from "./structure-switch.ts";
import { changeSettings, switchStudy } from "./study.ts";
import { withSweepsRestated } from "./sweep.ts";

/** A phase with the numbers that a physics needs. Those of the other physics stay, for switching back. */
export function phaseFor(physics: PhysicsKind, original: Phase): Phase {
  if (physics === "flow") return original;
  const { cell } = original;
  const phases = cell?.phases.map((finer) => phaseFor(physics, finer));
  const phase = cell
    ? { ...original, cell: { ...cell, micro: microFor(physics, cell.micro), phases: phases! } }
    : original;
  const given = physics === "conduction" ? phase.a : (phase.stiffness ?? phase.E);
  // A number that is borrowed from the other physics is no longer the library's.
  const { material: _material, ...borrowing } = phase;
  const own = given === undefined ? borrowing : phase;
  if (physics === "conduction") return { ...own, a: phase.a ?? phase.E ?? 1 };
  if (phase.stiffness) return phase;
  return { ...own, E: phase.E ?? [phase.a].flat(2)[0] ?? 1, nu: phase.nu ?? DEFAULT_POISSON_RATIO };
}

export function microFor(physics: PhysicsKind, micro: MicroSpec): MicroSpec {
  if (micro.kind !== "formula" || physics === "flow") return micro;
  if (physics === "conduction") return { ...micro, a: micro.a ?? micro.E ?? micro.C?.[0]?.[0] ?? 1 };
  if (micro.C) return micro;
  const scalar = Array.isArray(micro.a) ? micro.a[0]?.[0] : micro.a;
  return { ...micro, E: micro.E ?? scalar ?? 1, nu: micro.nu ?? DEFAULT_POISSON_RATIO };
}

/** The regions' sources belong to one physics. A part that only Robin boundaries hold is to be held at the first. */
function withoutHeatData(settings: Settings<"hmm">): Settings<"hmm"> {
  const { boundary } = settings.macro;
  const robin = boundary.some(({ value }) => value !== undefined)
    ? -1
    : boundary.findIndex(({ transfer }) => transfer !== undefined);
  const held = boundary.map((condition, index) => (index === robin ? { ...condition, value: 0 } : condition));
  const elastic = (settings.macro.solver === "solid" || settings.macro.solver === "fracture") && { solver: undefined };
  return { ...settings, macro: { ...settings.macro, ...elastic, sources: undefined, boundary: held } };
}

/** A carried part has no thickness in space, and its regions' body forces one entry per axis. */
function fittedToDimension(document: HmmDocument): HmmDocument {
  const { macro, dimension } = document;
  const entries = Object.entries(macro.sources ?? {}).map(([region, source]) => [
    region,
    Array.isArray(source) && document.physics === "elasticity" ? [...source, 0].slice(0, dimension) : source,
  ]);
  return {
    ...document,
    macro: { ...macro, thickness: undefined, sources: macro.sources && Object.fromEntries(entries) },
  };
}

/** To flow, the case must be `readyForFlow`. */
export function switchPhysics(document: Case, physics: PhysicsKind): Case {
  if (physics === document.physics) return document;
  const phases = document.phases.map((phase) => phaseFor(physics, phase));
  const material = changeSettings(
    changeSettings({ ...document, physics, phases, micro: microFor(physics, document.micro) }, "cell", (settings) =>
      settings.test ? { ...settings, test: undefined } : settings,
    ),
    "resonance",
    (settings) => ({ ...settings, reference: undefined }),
  );
  return withSweepsRestated(
    changeSettings(material, "hmm", (settings) => structureFor(physics, document.dimension, withoutHeatData(settings))),
  );
}

/**
 * Keeps the material, as a section of it where need be, a sweep, and the methods of a sampling study. A drawn part is
 * extruded or flattened, also while another study is shown; any other part starts afresh.
 */
export function switchDimension(document: Case, dimension: 1 | 2 | 3): Case {
  if (dimension === document.dimension) return document;
  const { study } = document;
  const { drafts, at: _at, resolution, ...cell } = switchStudy(document, "cell") as Case & { study: "cell" };
  const test = cell.test && { test: dimension > 1 ? { ...cell.test, path: undefined } : undefined };
  const next: Case = { ...cell, ...materialIn(dimension, cell), ...test, dimension };
  const carries = dimension < 3 && document.dimension < 3 && resolution !== undefined;
  const resolutionFor = (name: StudyName): Case["resolution"] =>
    squareResolution(next, carries ? Math.max(...[resolution].flat()) : suitableResolution(next, name));
  let fresh = parseCase({ ...next, resolution: resolutionFor("cell") });
  if (drafts?.hmm) {
    const starter = { ...switchStudy(fresh, "hmm"), resolution: resolutionFor("hmm"), vary: drafts.hmm.vary };
    fresh = fittedToDimension(withCarriedPart(switchStudy(document, "hmm") as HmmDocument, starter as HmmDocument));
  }
  fresh = switchStudy(fresh, study);
  return withSweepsRestated(study === "resonance" ? parseCase({ ...fresh, methods: document.methods }) : fresh);
}
