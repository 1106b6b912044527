// What a change of physics or of mesh does to a structure.
import { filled } from "../../base/arrays.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import type { BoundaryCondition, Conditions } from "../../macro/conditions.ts";
import type { MeshSpec } from "../../macro/mesh-spec.ts";
import type { Case, Settings } from "../../studies/registry.ts";
import { changeSettings, switchStudy } from "./study.ts";

type Structure = Settings<"hmm">;

/** The first fixed edge stays the support, and the other conditions become plain loads. */
function conditionsFor(physics: PhysicsKind, dimension: number, conditions: Conditions): Conditions {
  const boundary = conditions.boundary.filter(({ periodic }) => periodic === undefined);
  const elastic = physics === "elasticity";
  const push = filled(dimension, 0).with(Math.min(1, dimension - 1), -0.01);
  const support = boundary.findIndex(({ value }) => value !== undefined);
  const converted = boundary.map(({ on, where }, index): BoundaryCondition => {
    if (index === support) return { on, where, value: elastic ? filled(dimension, 0) : 0 };
    return elastic ? { on, where, traction: push } : { on, where, flux: 1 };
  });
  return { boundary: converted, source: boundary.length > 1 ? 0 : elastic ? push : 1 };
}

export function structureFor(physics: PhysicsKind, dimension: number, settings: Structure): Structure {
  const macro = { ...settings.macro, time: undefined, ...conditionsFor(physics, dimension, settings.macro) };
  return { ...settings, exact: undefined, compare: undefined, macro };
}

/** Conditions name edges by number, so they fit any mesh with as many. */
export function sharesBoundaries(first: Structure["macro"], second: Structure["macro"]): boolean {
  const edgeCounts = ({ mesh }: Structure["macro"]): string =>
    mesh.kind === "polygon" ? String([mesh.outline, ...mesh.holes].map((ring) => ring.length)) : mesh.kind;
  return edgeCounts(first) === edgeCounts(second);
}

/** Makes a mesh or outline of the case's dimension its part. `boundary` replaces the supports and loads. */
export function withImportedPart(document: Case, mesh: MeshSpec, boundary: BoundaryCondition[] = []): Case {
  return changeSettings(switchStudy(document, "hmm"), "hmm", (settings) => ({
    ...settings,
    probes: [],
    cut: undefined,
    exact: undefined,
    compare: undefined,
    macro: { mesh, source: 0, boundary },
  }));
}
