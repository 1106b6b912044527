// Units are labels: the solvers take numbers as they stand.
import type { PhysicsKind } from "../fem/kinematics.ts";

/** Each unit in those of the library. */
export const UNIT_SIZES = {
  conductivity: { "W/(m K)": 1, "W/(mm K)": 1e3 },
  stiffness: { GPa: 1, MPa: 1e-3, kPa: 1e-6, Pa: 1e-9 },
};

export type Quantity = keyof typeof UNIT_SIZES;
export type Units = { [Name in Quantity]?: keyof (typeof UNIT_SIZES)[Name] };

export const QUANTITIES: Record<PhysicsKind, Quantity> = {
  conduction: "conductivity",
  elasticity: "stiffness",
  flow: "conductivity",
};
export const LIBRARY_UNITS = { conductivity: "W/(m K)", stiffness: "GPa" } satisfies Units;

interface Labelled {
  physics: PhysicsKind;
  micro: { kind: string };
  phases: readonly { name?: string; material?: string; void?: boolean }[];
  units?: Units;
}

/** The numbers of the solid phases that came from the library, or that did not. */
function solids({ micro, phases }: Labelled, fromLibrary: boolean): number[] {
  if (micro.kind === "formula" || micro.kind === "random") return [];
  return phases.flatMap((phase, index) =>
    !phase.void && (phase.material !== undefined) === fromLibrary ? [index] : [],
  );
}

/** The unit of the moduli and of the effective tensor: the declared one, or the library's if all phases are from it. */
export function moduliUnit(spec: Labelled): string | undefined {
  if (spec.physics === "flow") return undefined;
  const quantity = QUANTITIES[spec.physics];
  const allFromLibrary = solids(spec, true).length > 0 && solids(spec, false).length === 0;
  return spec.units?.[quantity] ?? (allFromLibrary ? LIBRARY_UNITS[quantity] : undefined);
}

export function mixedUnitsWarning(spec: Labelled): string | undefined {
  if (moduliUnit(spec) !== undefined || solids(spec, true).length === 0) return undefined;
  const [known, bare] = [true, false].map((fromLibrary) => {
    const [index] = solids(spec, fromLibrary);
    return spec.phases[index].name || `Phase ${index}`;
  });
  const unit = LIBRARY_UNITS[QUANTITIES[spec.physics]];
  return `"${known}" is in ${unit}, but "${bare}" has no unit. Take it from the library too, or declare the units.`;
}
