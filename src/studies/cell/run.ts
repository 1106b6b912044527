import { briefPoint } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import { frobenius, frobeniusDistance, type Matrix } from "../../linalg/dense.ts";
import { type TensorBounds, tensorBounds } from "../../materials/bounds.ts";
import { anisotropy, engineeringConstants } from "../../materials/constants.ts";
import type { Physics } from "../../materials/laws.ts";
import { withAdditions } from "../additions.ts";
import { type Result, resultOf } from "../result.ts";
import type { JobHandler, RunContext } from "../study.ts";
import type { Accuracy } from "./accuracy.ts";
import { type Expansion, expansionNotes, expansionOf } from "./expansion.ts";
import type { CellCase } from "./schema.ts";
import { cellSeconds, type MeshValues, poseCell } from "./solve.ts";
import { createHandler as loadHandler, solveShared } from "./threads.ts";

let testMachine: typeof import("../solid/test-machine.ts") | undefined;

export async function load({ test }: CellCase): Promise<void> {
  if (test) testMachine ??= await import("../solid/test-machine.ts");
}

export function createHandler(document: CellCase, arena: Arena): JobHandler<never> {
  return document.test ? testMachine!.createHandler(document, arena) : loadHandler(document, arena);
}

/** A tensor this near to an isotropic one is shown with the Hashin-Shtrikman bounds, unless they are nearer still. */
const ISOTROPIC_WITHIN = 0.01;

export interface CellValues {
  tensor: Matrix;
  /** The tensor indices of its rows and columns, and in words how to read it. */
  order: string[];
  convention: string;
  constants: Record<string, number>;
  bounds: TensorBounds;
  /** The share of each phase among the elements that were solved. */
  fractions?: number[];
  /** Along each axis of the grid; for a cell on its own mesh, their number. */
  elements: number[];
  mesh?: MeshValues;
  iterations: number;
  accuracy?: Accuracy;
  expansion?: Expansion;
}

export function conventionOf({ kind, dimension, plane, labels }: Physics): string {
  if (kind === "conduction") return "Conductivity, with x to the right and y up";
  if (dimension === 1) return "Axial stiffness of a bar";
  const state = dimension === 2 ? `Plane ${plane}` : "3D stiffness";
  return `${state}, Voigt order (${labels.join(", ")}), engineering shear`;
}

export async function run(document: CellCase, context: RunContext): Promise<Result<object>> {
  if (!document.test) return tensorOf(document, context);
  const tested = await testMachine!.runTest(document, context);
  if (context.focus?.test) return tested;
  const elastic = await tensorOf({ ...document, test: undefined }, { ...context, forecast: () => undefined });
  const both = { ...withAdditions(tested, [elastic]), micro: elastic.micro };
  return { ...both, warnings: [...new Set(both.warnings)] };
}

async function tensorOf(document: CellCase, context: RunContext): Promise<Result<CellValues>> {
  const { focus } = context;
  const posed = poseCell(document);
  const { medium, at } = posed;
  const { physics } = medium;
  const trust = document.accuracy ? await import("./accuracy.ts") : undefined;
  context.forecast(cellSeconds(posed) + (trust?.accuracySeconds(posed) ?? 0));
  const solved = await solveShared(posed, context, (share) => context.progress({ share, label: "Solving the cell" }));
  const { tensor, converged, iterations, warnings, fractions, elements, mesh } = solved;

  const bounds = tensorBounds(physics, medium.law, solved.composition());
  // A single periodic cell is a true composite; with other couplings the box may lie outside these bounds.
  const { lower, upper } = bounds.hashinShtrikman ?? { lower: tensor, upper: tensor };
  const allowed = Math.min(ISOTROPIC_WITHIN, (0.05 * frobeniusDistance(lower, upper)) / frobenius(tensor));
  const apply =
    physics.dimension > 1 &&
    document.coupling === "periodic" &&
    anisotropy(physics, tensor) <= Math.max(allowed, 1e-12);
  if (!apply) delete bounds.hashinShtrikman;

  const expansion = expansionOf(solved);
  const values: CellValues = {
    tensor,
    order: physics.labels,
    convention: conventionOf(physics),
    constants: engineeringConstants(physics, tensor),
    bounds,
    ...(fractions && { fractions }),
    elements,
    ...(mesh && { mesh }),
    iterations,
    ...(expansion && { expansion }),
    ...(trust && converged && { accuracy: trust.accuracyOf(posed, solved, context.progress) }),
  };
  const varies = medium.dependence.some(({ slow }) => slow);
  return resultOf(values, {
    converged,
    warnings: [...medium.warnings, ...(medium.survey?.(at) ?? []), ...warnings],
    notes: [
      ...(varies ? [`The material varies with x; this is the cell at x = ${briefPoint(at)}.`] : []),
      ...expansionNotes(posed, expansion),
    ],
    micro: focus && solved.fields(focus.strain),
  });
}
