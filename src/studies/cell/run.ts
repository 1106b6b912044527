import { filled } from "../../base/arrays.ts";
import { briefPoint } from "../../base/text.ts";
import { phaseFractions } from "../../geometry/raster.ts";
import { frobenius, frobeniusDistance, type Matrix } from "../../linalg/dense.ts";
import { type TensorBounds, tensorBounds } from "../../materials/bounds.ts";
import { anisotropy, engineeringConstants } from "../../materials/constants.ts";
import type { Physics } from "../../materials/laws.ts";
import { localResponse } from "../../micro/box/local-response.ts";
import { BoxOperator } from "../../micro/box/operator.ts";
import { ClassicalEstimator } from "../../micro/classical/estimator.ts";
import { demandsOf } from "../../micro/demands.ts";
import { buildMedium, perAxis } from "../../micro/medium/build.ts";
import { boxFields } from "../fields.ts";
import { type Result, resultOf } from "../result.ts";
import type { RunContext } from "../study.ts";
import type { CellCase } from "./schema.ts";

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
  elements: number[];
  iterations: number;
}

export function conventionOf({ kind, dimension, plane, labels }: Physics): string {
  if (kind === "conduction") return "Conductivity, with x to the right and y up";
  if (dimension === 1) return "Axial stiffness of a bar";
  const state = dimension === 2 ? `Plane ${plane}` : "3D stiffness";
  return `${state}, Voigt order (${labels.join(", ")}), engineering shear`;
}

export async function run(document: CellCase, context: RunContext): Promise<Result<CellValues>> {
  const { arena, focus } = context;
  const medium = buildMedium(document);
  const { physics, period, resolution, raster } = medium;
  const origin = filled(physics.dimension, 0);
  const at = perAxis(document.at ?? origin, physics.dimension, ["at"]);
  context.forecast(demandsOf(medium, resolution).seconds);

  const operator = new BoxOperator(arena, medium, period, resolution);
  const estimator = new ClassicalEstimator(arena, operator, document.coupling);
  operator.assemble(origin, { at, slope: 0 });
  const { tensor, converged, iterations, warnings, correctors } = estimator.estimate(document.tolerance, (share) =>
    context.progress({ share, label: "Solving the cell" }),
  );

  const bounds = tensorBounds(physics, medium.law, operator.composition());
  // A single periodic cell is a true composite; with other couplings the box may lie outside these bounds.
  const { lower, upper } = bounds.hashinShtrikman ?? { lower: tensor, upper: tensor };
  const allowed = Math.min(ISOTROPIC_WITHIN, (0.05 * frobeniusDistance(lower, upper)) / frobenius(tensor));
  const apply = physics.dimension > 1 && document.coupling === "periodic" && anisotropy(physics, tensor) <= allowed;
  if (!apply) delete bounds.hashinShtrikman;

  const values: CellValues = {
    tensor,
    order: physics.labels,
    convention: conventionOf(physics),
    constants: engineeringConstants(physics, tensor),
    bounds,
    ...(raster && { fractions: phaseFractions(raster, document.phases.length) }),
    elements: resolution,
    iterations,
  };
  const varies = medium.dependence.some(({ slow }) => slow);
  return resultOf(values, {
    converged,
    warnings: [...medium.warnings, ...(medium.survey?.(at) ?? []), ...warnings],
    notes: varies ? [`The formula varies with x; this is the cell at x = ${briefPoint(at)}.`] : [],
    micro: focus && boxFields(physics, localResponse(operator, correctors(), focus.strain), focus.strain),
  });
}
