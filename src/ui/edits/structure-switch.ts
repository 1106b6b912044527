// What a change of physics or of mesh does to a structure.
import { filled } from "../../base/arrays.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import { spansOf } from "../../geometry/drawing/figures.ts";
import type { BoundaryCondition, Conditions } from "../../macro/conditions.ts";
import type { MeshSpec } from "../../macro/mesh-spec.ts";
import { DEFAULT_POISSON_RATIO, type Phase } from "../../micro/medium/medium.ts";
import type { Case, Settings } from "../../studies/registry.ts";
import { figuresOf } from "./structure.ts";
import { changeSettings, switchStudy } from "./study.ts";

type Structure = Settings<"hmm">;

/** The first fixed edge stays the support, and the other conditions become plain loads. */
function conditionsFor(physics: PhysicsKind, dimension: number, conditions: Conditions): Conditions {
  const open = conditions.boundary.filter(({ periodic }) => periodic === undefined);
  // A ring needed no support, but the steady problem that replaces it does.
  const cutOpen = conditions.boundary.filter(({ periodic }) => periodic !== undefined).slice(0, 1);
  const held = open.some(({ value }) => value !== undefined);
  const boundary: BoundaryCondition[] = held ? open : [...cutOpen.map(({ on }) => ({ on, value: 0 })), ...open];
  const elastic = physics === "elasticity";
  const push = filled(dimension, 0).with(Math.min(1, dimension - 1), -0.01);
  const support = boundary.findIndex(({ value }) => value !== undefined);
  const converted = boundary.map(({ on, where }, index): BoundaryCondition => {
    if (index === support) return { on, where, value: elastic ? filled(dimension, 0) : 0 };
    if (physics === "flow") return { on, where, value: -1 };
    return elastic ? { on, where, traction: push } : { on, where, flux: 1 };
  });
  return { boundary: converted, source: boundary.length > 1 ? 0 : elastic ? push : 1 };
}

/** A phase or formula borrows the modulus that it lacks from the other physics. */
function withModuli<Given extends Pick<Phase, "a" | "E" | "nu" | "stiffness">>(
  physics: PhysicsKind,
  given: Given,
): Given {
  if (physics === "flow") return { permeability: 0.01, ...given };
  if (physics === "conduction") return { ...given, a: given.a ?? given.E ?? 1 };
  return given.stiffness
    ? given
    : { ...given, E: given.E ?? [given.a].flat(2)[0] ?? 1, nu: given.nu ?? DEFAULT_POISSON_RATIO };
}

export function structureFor(physics: PhysicsKind, dimension: number, settings: Structure): Structure {
  const macro = { ...settings.macro, time: undefined, ...conditionsFor(physics, dimension, settings.macro) };
  const materials = settings.materials?.map((entry) => ({
    ...entry,
    plain: entry.plain && withModuli(physics, entry.plain),
    micro: entry.micro?.kind === "formula" && physics !== "flow" ? withModuli(physics, entry.micro) : entry.micro,
    phases: entry.phases?.map((phase) => (physics === "flow" ? phase : withModuli(physics, phase))),
  }));
  return { ...settings, exact: undefined, compare: undefined, macro, materials };
}

/** Conditions name edges by shape and number, so they fit any part that has the same. */
export function sharesBoundaries(first: Structure["macro"], second: Structure["macro"]): boolean {
  const edgeCounts = ({ mesh }: Structure["macro"]): string =>
    figuresOf(mesh)
      .flatMap((figure) => (figure.role === "region" ? [] : `${figure.name}:${spansOf(figure).length}`))
      .join() || mesh.kind;
  return edgeCounts(first) === edgeCounts(second);
}

/** Makes a mesh or outline of the case's dimension its part. `boundary` replaces the supports and loads. */
export function withImportedPart(document: Case, mesh: MeshSpec, boundary: BoundaryCondition[] = []): Case {
  return changeSettings(switchStudy(document, "hmm"), "hmm", (settings) => ({
    ...settings,
    materials: undefined,
    probes: [],
    cut: undefined,
    exact: undefined,
    compare: undefined,
    macro: { mesh, source: 0, boundary },
  }));
}
