import { filled, range } from "../../base/arrays.ts";
import type { FormulaSource } from "../../formula/parse.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import { DEFAULT_POISSON_RATIO, type MicroSpec, type Phase } from "../../micro/medium/medium.ts";
import { type Case, parseCase } from "../../studies/registry.ts";
import { inPlane } from "./shapes.ts";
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

function microIn(dimension: number, micro: MicroSpec): MicroSpec {
  const axes = range(dimension);
  const period = micro.period && axes.map((axis) => micro.period![axis] ?? micro.period![0]);
  if (micro.kind === "shapes") return { ...micro, period, shapes: micro.shapes.map(inPlane) };
  if (micro.kind === "random" || micro.kind === "mesh") return { ...micro, period };
  if (micro.kind === "pixels") {
    const [width, height = 1] = micro.size;
    if (dimension === 1)
      return { ...micro, period, size: [width], data: micro.data.slice(width * (height >> 1)).slice(0, width) };
    const rows = micro.size.length === 1 ? filled(width, micro.data).flat() : micro.data.slice(0, width * height);
    return { ...micro, period, size: [width, rows.length / width], data: rows };
  }
  const within = (source: FormulaSource | undefined): FormulaSource | undefined =>
    typeof source === "string"
      ? source.replace(/\b[xy]([123])\b/g, (name, axis) => (Number(axis) > dimension ? "0" : name))
      : source;
  const a = Array.isArray(micro.a) ? micro.a[0]?.[0] : micro.a;
  return { ...micro, period, a: within(a), E: within(micro.E), nu: within(micro.nu) };
}

/** Keeps the material, as a section of it where need be, and a sweep's methods. The structure cannot carry over, so it starts afresh. */
export function switchDimension(document: Case, dimension: 1 | 2): Case {
  if (dimension === document.dimension) return document;
  const { drafts: _drafts, at: _at, resolution, ...cell } = switchStudy(document, "cell") as Case & { study: "cell" };
  const kept = { ...cell, dimension, micro: microIn(dimension, cell.micro), resolution: [resolution].flat()[0] };
  const fresh = switchStudy(parseCase(kept), document.study);
  return document.study === "resonance" ? parseCase({ ...fresh, methods: document.methods }) : fresh;
}
