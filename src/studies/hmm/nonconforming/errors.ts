// The absolute errors that Yim, Sheen and Sim tabulate.
import { range } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { gaussRule } from "../../../fem/quadrature.ts";
import { withArena } from "../../../kernels/heap.ts";
import { relativeErrors } from "../../../macro/continuous/errors.ts";
import { pointsOf, type Walk } from "../../../macro/loads.ts";
import type { MacroFormula } from "../../../macro/macro-formula.ts";
import { BoxOperator } from "../../../micro/box/operator.ts";
import { ClassicalEstimator } from "../../../micro/classical/estimator.ts";
import { buildMedium } from "../../../micro/medium/build.ts";
import { isAperiodic } from "../../../micro/medium/medium.ts";
import type { MacroSolution } from "../macro-run.ts";
import { type Material, type Materials, tensorsOfMedium } from "../materials.ts";
import { atMoment } from "../moment.ts";
import { knownSolution } from "../readings.ts";
import type { HmmCase } from "../schema.ts";
import type { Errors } from "./values.ts";

/** The cell that stands for the homogenized tensor has about this many elements a side, and at least twice the window's. */
const REFERENCE_ELEMENTS = 256;
const MOST_REFERENCE_ELEMENTS = 1024;

export function solutionErrors(document: HmmCase, { run: { space }, u }: MacroSolution): Errors {
  const known = document.exact?.oscillating ? undefined : knownSolution(document, 1);
  if (!known) return {};
  const rule: Parameters<typeof relativeErrors>[3] = (type) => gaussRule(type, 3 + (type.degree ?? 1));
  const walk: Walk = (visit) => space.forEachCell(rule, visit);
  const points = pointsOf(walk);
  const normOf = (formulas: MacroFormula[]): number => {
    const parts = formulas.map((formula) => formula.at(points, known.t));
    let squared = 0;
    walk(({ values: { dOmega }, firstPoint }) => {
      for (const part of parts)
        for (let q = 0; q < dOmega.length; q++) squared += dOmega[q] * part[firstPoint + q] ** 2;
    });
    return Math.sqrt(squared);
  };
  const { L2, H1 } = relativeErrors(space, u, known, rule);
  return {
    ...(L2 !== undefined && { L2: L2 * normOf(known.value) }),
    ...(H1 !== undefined && { H1: H1 * normOf(known.gradient) }),
  };
}

/** `compare.tensor` at points that run by point and then axis, if the case has it. */
export function givenTensors(document: HmmCase, coordinates: ArrayLike<number>): Float64Array | undefined {
  const a = document.compare?.tensor;
  if (a === undefined) return undefined;
  const given: HmmCase = { ...document, micro: { kind: "formula", a, aperiodic: true }, resolution: 1 };
  try {
    return tensorsOfMedium(buildMedium(atMoment(given, document.macro.time?.end ?? 0)), coordinates, document.epsilon);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.reason, { path: ["compare", "tensor"] }) : error;
  }
}

/** The row-major tensor of the periodic cell at x, by conforming elements much finer than the windows'. */
export function cellTensor({ document, medium }: Material, x: readonly number[]): number[] | undefined {
  const finest = Math.max(...medium.resolution);
  const factor = Math.max(2, Math.floor(REFERENCE_ELEMENTS / finest));
  if (isAperiodic(document.micro) || factor * finest > MOST_REFERENCE_ELEMENTS) return undefined;
  return withArena((arena) => {
    const cell = new BoxOperator(
      arena,
      medium,
      medium.period,
      medium.resolution.map((count) => factor * count),
    );
    cell.assemble([0, 0], { at: x, slope: 0 });
    const { tensor, converged } = new ClassicalEstimator(arena, cell, "periodic").estimate(1e-8);
    return converged ? tensor.flat() : undefined;
  });
}

export function tensorDistance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Math.hypot(...range(4).map((entry) => a[entry] - b[entry]));
}

/** Nothing if the homogenized tensor of some material is not to be had from one cell, nor given. */
export function tensorError(materials: Materials, { run: { space, points }, tensors }: MacroSolution): Errors {
  const { document } = materials;
  const numbers = materials.ofPoints(space.mesh, points);
  const given = givenTensors(document, points.coordinates);
  const ofCells = new Map<number, number[] | undefined>();
  const ofCell = (number: number): number[] | undefined => {
    const material = materials.get(number);
    const graded = material.medium.dependence.some(({ slow }) => slow);
    if (graded || document.sampling.model !== "nonconforming" || document.macro.solver === "nonlinear")
      return undefined;
    if (!ofCells.has(number)) ofCells.set(number, cellTensor(material, [0, 0]));
    return ofCells.get(number);
  };
  let greatest: number | undefined;
  for (let point = 0; point < points.count; point++) {
    if (!materials.get(numbers[point]).model) continue;
    const homogenized = given?.subarray(4 * point, 4 * point + 4) ?? ofCell(numbers[point]);
    if (!homogenized) return {};
    greatest = Math.max(greatest ?? 0, tensorDistance(tensors.subarray(4 * point, 4 * point + 4), homogenized));
  }
  return greatest === undefined ? {} : { tensor: greatest };
}
