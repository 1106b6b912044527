// Changes to what a phase is made of.
import { clamp, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import type { FormulaSource } from "../../formula/parse.ts";
import { type Matrix, matrixOf, symmetricInverse } from "../../linalg/dense.ts";
import type { Stiffness } from "../../materials/anisotropy.ts";
import { type Physics, physicsOf } from "../../materials/laws.ts";
import type { LibraryMaterial } from "../../materials/library.ts";
import { LIBRARY_UNITS, moduliUnit, QUANTITIES, type Quantity, UNIT_SIZES } from "../../materials/units.ts";
import type { Phase, PhaseValues } from "../../micro/medium/medium.ts";
import { phaseTensor } from "../../micro/medium/phase-moduli.ts";
import type { Case } from "../../studies/registry.ts";
import { shownAt } from "./graded.ts";
import { changeSettings } from "./study.ts";

export type Symmetry = "isotropic" | "principal" | Stiffness["kind"];

const IN_PLANE_ROWS = [0, 1, 5];

export function symmetryOf(kind: PhysicsKind, { a, stiffness }: Phase): Symmetry {
  if (kind === "elasticity") return stiffness?.kind ?? "isotropic";
  return !Array.isArray(a) ? "isotropic" : Array.isArray(a[0]) ? "matrix" : "principal";
}

/** Gives a tensor that lacks axes its last value along them. */
export function phaseIn(dimension: number, phase: Phase): Phase {
  const next = { ...phase };
  const { a, stiffness } = phase;
  if (Array.isArray(a) && a.length < dimension) {
    const rows = a as FormulaSource[][];
    const last = [a.at(-1)!].flat().at(-1)!;
    next.a = Array.isArray(a[0])
      ? range(dimension).map((i) => range(dimension).map((j) => rows[i]?.[j] ?? (i === j ? last : 0)))
      : range(dimension).map((axis) => (a[axis] as FormulaSource) ?? last);
  }
  if (stiffness?.kind === "matrix" && stiffness.C.length === 3 && dimension === 3) {
    const entry = (i: number, j: number): FormulaSource =>
      stiffness.C[IN_PLANE_ROWS.indexOf(i)]?.[IN_PLANE_ROWS.indexOf(j)] ??
      (i !== j ? 0 : i === 2 ? stiffness.C[1][1] : stiffness.C[2][2]);
    next.stiffness = { kind: "matrix", C: range(6).map((i) => range(6).map((j) => entry(i, j))) };
  }
  return next;
}

const tidy = (value: number): number => Number(value.toPrecision(6));

/** The phase's tensor in its own axes; that of a unit material if its numbers are at fault. */
function ownTensor(phase: Phase, physics: Physics, x: readonly number[]): Matrix {
  try {
    const values = shownAt<PhaseValues>(phaseIn(physics.dimension, phase), x);
    const tensor = phaseTensor({ ...values, angle: undefined }, 0, physics);
    return tensor.map((row, i) => row.map((entry) => (Math.abs(entry) < 1e-12 * row[i] ? 0 : entry)));
  } catch (error) {
    if (error instanceof InputError) return phaseTensor({ a: 1, E: 1 }, 0, physics);
    throw error;
  }
}

/** The same material in other terms, or if they cannot express it, one with its main constants. */
export function withSymmetry(document: Case, phase: Phase, symmetry: Symmetry, x: readonly number[]): Phase {
  const { physics, dimension } = document;
  const tensorIn = (d: number): Matrix => ownTensor(phase, physicsOf({ ...document, dimension: d }), x);
  const rounded = (tensor: Matrix): Matrix => tensor.map((row) => row.map(tidy));
  if (physics === "conduction") {
    const a = rounded(tensorIn(Math.max(2, dimension, Array.isArray(phase.a) ? phase.a.length : 0)));
    return { ...phase, a: symmetry === "matrix" ? a : symmetry === "principal" ? a.map((row, i) => row[i]) : a[0][0] };
  }
  const { E: _E, nu: _nu, stiffness: _stiffness, ...rest } = phase;
  if (symmetry === "matrix")
    return { ...rest, stiffness: { kind: symmetry, C: rounded(tensorIn(Math.max(2, dimension))) } };
  const C = tensorIn(3);
  const S = symmetricInverse(C);
  const [E1, E2, E3, G23, G13, G12] = S.map((row, i) => tidy(1 / row[i]));
  const nu = matrixOf(3, 3, (i, j) => tidy(-S[i][j] / S[i][i]));
  const transverse = { E1, E2, nu12: nu[0][1], nu23: nu[1][2], G12 };
  if (symmetry === "transverse") return { ...rest, stiffness: { kind: symmetry, ...transverse } };
  if (symmetry === "orthotropic")
    return { ...rest, stiffness: { kind: symmetry, ...transverse, E3, nu13: nu[0][2], G13, G23 } };
  if (symmetry === "cubic")
    return { ...rest, stiffness: { kind: symmetry, C11: tidy(C[0][0]), C12: tidy(C[0][1]), C44: tidy(C[5][5]) } };
  return { ...rest, E: E1, nu: clamp(nu[0][1], -0.9, 0.49) };
}

/** With its conductivities, or its elastic moduli, multiplied by a factor. */
function rescaled(phase: Phase, quantity: Quantity, factor: number): Phase {
  if (factor === 1) return phase;
  const times = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(times);
    if (typeof value === "string") return `(${value})*${Number(factor.toPrecision(12))}`;
    return Number(((value as number) * factor).toPrecision(12));
  };
  const within = <T extends object>(record: T, keys: RegExp): T =>
    Object.fromEntries(
      Object.entries(record).map(([key, value]) => [key, keys.test(key) && value !== undefined ? times(value) : value]),
    ) as T;
  if (quantity === "conductivity") return within(phase, /^a$/);
  const { stiffness, plasticity } = phase;
  const points = plasticity?.kind === "table" && plasticity.points.map(([a, Y]) => [a, times(Y) as typeof Y]);
  return {
    ...within(phase, /^E$/),
    ...(stiffness && { stiffness: within(stiffness, /^[CEG]/) }),
    ...(plasticity && { plasticity: { ...within(plasticity, /^(?:yield|h)$/), ...(points && { points }) } }),
  };
}

function sizeOf(quantity: Quantity, unit: string | undefined): number {
  return (UNIT_SIZES[quantity] as Record<string, number>)[unit ?? LIBRARY_UNITS[quantity]];
}

/** Copies a material of the library into a phase, in the units of the case. */
export function withLibraryMaterial(document: Case, index: number, material: LibraryMaterial): Case {
  const { group: _group, ...values } = material;
  const { angle } = document.phases[index];
  const phase = Object.values(QUANTITIES).reduce<Phase>(
    (before, quantity) => rescaled(before, quantity, 1 / sizeOf(quantity, document.units?.[quantity])),
    { ...values, material: material.name, ...(angle !== undefined && { angle }) },
  );
  return { ...document, phases: document.phases.with(index, phase) };
}

/** Declares the unit of the moduli. Numbers whose unit is known are converted; the others are taken to be in it. */
export function withUnit(document: Case, unit: string | undefined): Case {
  const quantity = QUANTITIES[document.physics];
  const former = moduliUnit(document);
  const factor = sizeOf(quantity, former) / sizeOf(quantity, unit);
  const converted = (phase: Phase): Phase =>
    former !== undefined || phase.material !== undefined ? rescaled(phase, quantity, factor) : phase;
  const units = { ...document.units, [quantity]: unit };
  const own = {
    ...document,
    phases: document.phases.map(converted),
    units: (units.conductivity ?? units.stiffness) ? units : undefined,
  };
  return changeSettings(own, "hmm", (settings) => ({
    ...settings,
    materials: settings.materials?.map((entry) => ({
      ...entry,
      plain: entry.plain && converted(entry.plain),
      phases: entry.phases?.map(converted),
    })),
  }));
}
