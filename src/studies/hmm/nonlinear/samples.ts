// One window at one value of u, as a job for the pool.
import { range } from "../../../base/arrays.ts";
import { type Failure, InputError, toFailure } from "../../../base/errors.ts";
import { scatteredPoints } from "../../../base/random.ts";
import { weightedSum } from "../../../linalg/dense.ts";
import type { Estimate } from "../../../micro/estimator.ts";
import { shifted, slopeOf } from "../../../micro/nonlinear/slope.ts";
import type { Mean } from "../../../micro/window/means.ts";
import type { JobHandler } from "../../study.ts";
import type { Sites } from "../changing.ts";
import type { Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { settingsOf } from "./settings.ts";

const LOOKS = 256;

export interface Request {
  material: number;
  x: number[];
  u: number;
  /** The step of the difference quotient in u; 0 if no derivative is wanted. */
  eta: number;
  /** If given, only this mean over the window is wanted. */
  mean?: Mean;
}

/** The tensor and its derivative by u, row by row. */
export interface Sample extends Pick<Estimate, "converged" | "warnings"> {
  tensor: number[];
  slope?: number[];
  solves: number;
}

/** The material may refuse a value of u, which is no fault of the case if the solution stays clear of it. */
export type Answer = Sample | { failure: Failure };

/** Only these windows give a tensor that is stationary in its correctors. */
export function usesCorrectors(document: HmmCase): boolean {
  const { method, model = "direct" } = document.sampling;
  const stationary = model === "direct" && (method.kind === "periodic" || method.kind === "dirichlet");
  return stationary && settingsOf(document).derivative === "correctors";
}

/** Takes the material at this value of the solution from now on. */
export function holdAt(materials: Materials, number: number, u: number): void {
  const { medium } = materials.get(number);
  if (medium.u !== undefined) medium.u = u;
}

/**
 * An iterate that leaves a material's range mostly does so at its least or greatest value. A look at a few points of
 * those two windows then spares all the solves.
 */
export function checkEnds(materials: Materials, { points, numbers }: Sites, s: Float64Array): void {
  const { dimension: d, epsilon, sampling } = materials.document;
  const shares = scatteredPoints(LOOKS, d);
  for (const material of new Set(numbers)) {
    const { medium } = materials.get(material);
    const own = range(s.length).filter((point) => numbers[point] === material);
    for (const sign of medium.u === undefined ? [] : [1, -1]) {
      const end = own.reduce((most, point) => (sign * s[point] > sign * s[most] ? point : most));
      const x = range(d).map((axis) => new Float64Array(LOOKS).fill(points.coordinates[end * d + axis]));
      const y = x.map((along, axis) => {
        const side = sampling.size * medium.period[axis];
        const origin = sampling.aligned ? 0 : along[0] / epsilon - side / 2;
        return along.map((_, look) => origin + side * shares[look * d + axis]);
      });
      medium.u = s[end];
      materials.using(material, () => medium.moduliAt(y, x));
    }
  }
}

function sampleOf(materials: Materials, { material, x, u, eta, mean }: Request): Sample {
  const { medium, model } = materials.get(material);
  const solves = Number(model !== undefined && !mean);
  const estimateNow = (): Estimate => (mean ? materials.meanAt(material, x, mean) : materials.tensorAt(material, x));
  const flat = ({ tensor, converged, warnings }: Estimate): Sample => ({
    tensor: tensor.flat(),
    converged,
    warnings,
    solves,
  });
  holdAt(materials, material, u);
  if (eta === 0 || medium.u === undefined) return flat(estimateNow());
  if (model && !mean && usesCorrectors(materials.document)) {
    return materials.using(material, () => {
      const open = model.open(x);
      return { ...flat(open.solution), slope: slopeOf(open, medium, x, eta).flat() };
    });
  }
  const here = estimateNow();
  const slope = weightedSum([shifted(medium, eta, estimateNow).tensor, here.tensor], [1 / eta, -1 / eta]);
  return { ...flat(here), slope: slope.flat(), solves: 2 * solves };
}

/** At the upper end of the material's range, the difference is taken backwards. */
export function answerTo(materials: Materials, request: Request): Answer {
  try {
    return sampleOf(materials, request);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return request.eta > 0 ? answerTo(materials, { ...request, eta: -request.eta }) : { failure: toFailure(error) };
  }
}

export function handlerFor(materials: Materials): JobHandler<Request[], Answer[]> {
  return (requests) => requests.map((request) => answerTo(materials, request));
}
