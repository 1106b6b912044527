// Into the plastic range, and back.
import { filled } from "../../base/arrays.ts";
import { withValue } from "../../base/paths.ts";
import type { Measure } from "../../micro/medium/grading.ts";
import { degreeOf, type Phase } from "../../micro/medium/medium.ts";
import { phasesWithin } from "../../micro/nested/levels.ts";
import { isNested } from "../../micro/nested/spec.ts";
import { LINEAR_KEYS } from "../../studies/hmm/solid/refusal.ts";
import type { Case } from "../../studies/registry.ts";
import type { StructureFields } from "../../studies/result.ts";
import { shownResolution, squareResolution } from "../edits/cell-size.ts";
import { shownAt } from "../edits/graded.ts";
import type { HmmDocument } from "../edits/structure.ts";

export type Plasticity = NonNullable<Phase["plasticity"]>;

/** Nodes along a side of the cell with which a run takes seconds, in 2D and 3D. */
const AFFORDABLE = { cell: [40, 8], hmm: [12, 4] };
/** Of a new plastic phase: its yield strain, and its hardening modulus over its Young's modulus. */
const YIELD_STRAIN = 0.005;
const HARDENING = 0.05;

const rounded = (value: number): number => Number(value.toPrecision(2));

function modulusOf({ E }: Phase, dimension: number): number {
  return shownAt<number>(E ?? 1, filled(dimension, 0)) || 1;
}

function yieldStressOf({ plasticity }: Phase): Measure | undefined {
  return plasticity?.kind === "table" ? plasticity.points[0][1] : plasticity?.yield;
}

/** Another law with about the same yield stress. */
export function plasticityOf(kind: Plasticity["kind"], phase: Phase, dimension: number): Plasticity {
  const E = modulusOf(phase, dimension);
  const stress = yieldStressOf(phase) ?? rounded(YIELD_STRAIN * E);
  if (kind === "linear") return { kind, yield: stress, h: rounded(HARDENING * E) };
  if (kind === "ramberg-osgood") return { kind, yield: stress, n: 8, alpha: 0.4 };
  const first = shownAt<number>(stress, filled(dimension, 0));
  const points = [
    [0, stress],
    ...[
      [2, 1.4],
      [8, 1.8],
      [40, 2.2],
    ].map(([a, Y]) => [rounded((a * first) / E), rounded(Y * first)]),
  ];
  return { kind, points };
}

/** If no phase yields, the softest does so from now on. */
function withPlasticPhase<Own extends Case>(document: Own): Own {
  const { dimension } = document;
  const isotropic = phasesWithin(document).filter(({ phase }) => !phase.void && !phase.stiffness);
  if (isotropic.length === 0 || isotropic.some(({ phase }) => phase.plasticity ?? phase.saturation)) return document;
  const { phase, at } = isotropic.reduce((a, b) =>
    modulusOf(b.phase, dimension) < modulusOf(a.phase, dimension) ? b : a,
  );
  return withValue(document, [...at, "plasticity"], plasticityOf("linear", phase, dimension));
}

/** Only clusters take cells within cells along a path. */
function modelKeysFor(document: Case): { model?: "mca" } {
  return isNested(document) ? { model: "mca" } : {};
}

function withAffordableCell<Own extends Case>(document: Own): Own {
  const { micro, dimension, study } = document;
  const most = Math.ceil(AFFORDABLE[study === "hmm" ? "hmm" : "cell"][dimension - 2] / degreeOf(micro));
  const isFine = micro.kind !== "mesh" && (shownResolution(document) ?? 0) > most;
  return isFine && !isNested(document) ? { ...document, resolution: squareResolution(document, most) } : document;
}

/** The load factor at which about a quarter of this elastic solution is past the least yield stress. */
function yieldingFactor(document: Case, elastic: StructureFields | undefined): number | undefined {
  const { dimension } = document;
  const stresses = elastic?.displacement && elastic.fields.find(({ id }) => id === "intensity")?.values.toSorted();
  const yields = phasesWithin(document).map(({ phase }) =>
    shownAt<number>((!phase.void && yieldStressOf(phase)) || Infinity, filled(dimension, 0)),
  );
  const factor = Math.min(...yields) / (stresses?.[Math.floor(0.75 * stresses.length)] ?? 0);
  return factor > 0 && factor < Infinity ? rounded(factor) : undefined;
}

/** A part that has no load path yet gets one that makes it yield, if its `elastic` solution is at hand. */
export function withSolidSolver(document: HmmDocument, elastic?: StructureFields): HmmDocument {
  const { macro, sampling } = document;
  const yielding = withAffordableCell(withPlasticPhase(document));
  const factor = macro.solid ? undefined : yieldingFactor(yielding, elastic);
  const solid = { ...(macro.solid ?? (factor ? { path: [factor] } : {})), ...modelKeysFor(document) };
  return {
    ...yielding,
    ...Object.fromEntries(LINEAR_KEYS.map((key) => [key, undefined])),
    sampling: { ...sampling, size: 1, method: { kind: "periodic" }, model: undefined, elements: undefined },
    macro: { ...macro, solver: "solid", time: undefined, solid },
  };
}

export function withTest(document: Case & { study: "cell" }): Case {
  return withAffordableCell(withPlasticPhase({ ...document, coupling: "periodic", test: modelKeysFor(document) }));
}
