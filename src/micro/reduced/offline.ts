// The offline stage of the reduced basis FE-HMM (Abdulle and Bai 2012, section 3.2).
import { clamp, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { Arena, withArena } from "../../kernels/heap.ts";
import { GalerkinBasis, type ReducedSystem } from "../../reduction/galerkin-basis.ts";
import { type GreedyHistory, type GreedyProblem, greedySearch, type GreedyStop } from "../../reduction/greedy.ts";
import { ReducedSolver } from "../../reduction/reduced-solver.ts";
import { reporting, type Steps } from "../../reduction/steps.ts";
import { misfit, type Weights } from "./affine-form.ts";
import { type CellFamily, type ReferenceCell, sitesOf } from "./cell-family.ts";
import { negligibleIn, scaleOf, type Spared, squaredBound } from "./error-bound.ts";
import { findForm, type FoundForm } from "./find-form.ts";
import { PointwiseSpectrum } from "./pointwise-spectrum.ts";
import { type SampledBasis, sampledBasis } from "./sampled-basis.ts";
import { spotChecks, type SpotChecks } from "./spot-checks.ts";
import { type CoercivityMethod, type Stability, stabilityOf } from "./stability.ts";
import { type Domain, ifValid, trainingPoints, unseenPoints } from "./training.ts";
import { Truth } from "./truth.ts";

export interface OfflineSettings {
  /** On Δ² and on the interpolation; relative to the tensor's entry and to the greatest modulus, unless `absolute`. */
  tolerance: number;
  interpolation: number;
  absolute: boolean;
  training: number;
  seed: number;
  coercivity?: CoercivityMethod;
  domain: Domain;
}

export interface Search {
  /** The point and the unit strain behind each function. */
  picks: { at: number[]; load: number }[];
  /** The greatest Δ² over the training set with no function, with one, and so on. */
  bounds: number[];
}

/** It holds no kernel memory, so it may outlast the run. */
export interface OfflineBasis extends Search {
  stop: GreedyStop;
  system: ReducedSystem;
  weigh: Weights;
  /** Its tolerance is zero for an exact form, whose terms are few and whose bound is worth all its digits. */
  spared: Spared;
  /** Present if the material is not valid all over the domain. It throws where that is so. */
  screen?: (x: readonly number[]) => unknown;
  stability: Stability;
  sampled: SampledBasis;
  /** The terms of each interpolated modulus, and the greatest relative error of the form at unseen points. */
  interpolation?: { terms: number[]; error: number };
  checks: SpotChecks;
  trainingCount: number;
  unknowns: number;
}

export interface OfflineReport {
  share: number;
  label: string;
  search?: Search;
}

const MOST_FUNCTIONS = 150;
/** The residual has so many representers at most, with so many entries in all. */
const MOST_REPRESENTERS = { count: 1800, entries: 1.2e8 };
const SCREENED_SITES = 256;
const UNSEEN = { points: 64, interpolated: 12 };
/** The share of the work that is done when each stage begins. */
const SHARES = { form: 0.03, terms: 0.12, stability: 0.2, search: 0.3, checks: 0.95 };

/** Refuses a material that is not valid at some scattered sites. */
function screenOf(reference: ReferenceCell): (x: readonly number[]) => unknown {
  const { siteCount, moduliAt } = reference;
  const scattered = range(SCREENED_SITES).map((step) => Math.floor(((step * Math.SQRT2) % 1) * siteCount));
  const sites = sitesOf(reference, siteCount > SCREENED_SITES ? scattered : range(siteCount));
  return (x) => moduliAt(x, sites);
}

/** A candidate is a training point with a unit strain. */
function greedyProblem(
  basis: GalerkinBasis,
  truth: Truth,
  thetas: readonly Float64Array[],
  lowerBounds: readonly number[],
  spared: Spared,
): GreedyProblem {
  const { system } = basis;
  const { loads } = system;
  const bounds = new Float64Array(thetas.length * loads);
  return {
    sweep: () =>
      withArena((arena) => {
        const solver = new ReducedSolver(arena, system, system.size);
        bounds.fill(0);
        thetas.forEach((theta, point) => {
          if (!(lowerBounds[point] > 0) || !solver.solve(theta)) return;
          for (let load = 0; load < loads; load++) {
            const scale = spared.absolute ? 1 : scaleOf(solver, load);
            bounds[point * loads + load] = squaredBound(solver, load, lowerBounds[point], spared) / scale;
          }
        });
        return bounds;
      }),
    enrich: (candidate) => basis.extend(truth.solve(thetas[Math.floor(candidate / loads)], candidate % loads)),
  };
}

function interpolationError({ fields, weigh }: FoundForm, reference: ReferenceCell, unseen: number[][]): number {
  const theta = new Float64Array(fields.length);
  const errors = unseen.map((x) => ifValid(() => weigh(x, theta) && misfit(fields, theta, reference.moduliAt(x))) || 0);
  return Math.max(...errors);
}

/** The cell at the first point where the material is valid. If there is none, the fault at the first is thrown. */
function firstValidCell(family: CellFamily, points: readonly number[][]): ReferenceCell {
  const { medium } = family;
  const middle = medium.period.map((length) => Float64Array.of(length / 2));
  const plausible = (x: number[]): unknown =>
    ifValid(() =>
      medium.moduliAt(
        middle,
        x.map((coordinate) => Float64Array.of(coordinate)),
      ),
    );
  for (const x of points.filter(plausible).slice(0, UNSEEN.points)) {
    const cell = ifValid(() => family.referenceCell(x));
    if (cell) return cell;
  }
  return family.referenceCell(points[0]);
}

export function* offlineStage(family: CellFamily, settings: OfflineSettings): Steps<OfflineReport, OfflineBasis> {
  const { domain, seed, tolerance, absolute } = settings;
  family.checkSize();
  yield { share: 0, label: "Meshing the reference cell" };
  const drawn = trainingPoints(domain, family.slowAxes, settings.training, seed);
  const reference = firstValidCell(family, drawn);
  const screen = screenOf(reference);
  const screened = drawn.filter((x) => ifValid(() => screen(x)));
  if (screened.length === 0) screen(drawn[0]);
  const form = yield* reporting(
    findForm({ family, reference, training: screened, tolerance: settings.interpolation, absolute }),
    (label) => ({ share: SHARES.form, label }),
  );
  const { fields, weigh, training } = form;
  const thetas = training.map(() => new Float64Array(fields.length));
  training.forEach((x, point) => weigh(x, thetas[point]));
  const spectrum = new PointwiseSpectrum(family.medium, fields, reference.siteCount);

  const arena = new Arena();
  try {
    yield { share: SHARES.terms, label: "Factoring the inner product" };
    const truth = new Truth(arena, family, reference);
    if (truth.freeUnknowns === 0)
      throw new InputError("The cell's mesh has no free node. Raise the resolution.", { path: ["resolution"] });
    for (const [q, field] of fields.entries()) {
      yield { share: SHARES.terms, label: `Assembling term ${q + 1} of ${fields.length}` };
      truth.addTerm(field, Math.max(-spectrum.ranges[q].least, spectrum.ranges[q].greatest));
    }
    const stability = yield* reporting(stabilityOf(truth, spectrum, thetas, settings.coercivity), () => ({
      share: SHARES.stability,
      label: "Bounding the coercivity",
    }));

    const lowerBounds = thetas.map((theta) => stability.lower(theta));
    const spares = form.interpolated.length > 0 && !family.spec.phases.some((phase) => phase.void);
    const spared = { tolerance: spares ? tolerance : 0, absolute };
    const terms = truth.terms.map((term, q) => ({ ...term, negligible: negligibleIn(q, thetas, lowerBounds, spared) }));
    const basis = new GalerkinBasis(arena, terms, truth.product);
    const { system } = basis;
    const room = Math.min(MOST_REPRESENTERS.count, MOST_REPRESENTERS.entries / truth.space.size);
    const most = clamp(Math.floor(room / fields.length) - system.loads, system.loads, MOST_FUNCTIONS);
    const searchOf = ({ picks, bounds }: GreedyHistory): Search => ({
      picks: picks.map((pick) => ({ at: training[Math.floor(pick / system.loads)], load: pick % system.loads })),
      bounds: [...bounds],
    });
    const history = yield* reporting(
      greedySearch(greedyProblem(basis, truth, thetas, lowerBounds, spared), { tolerance, most }),
      (sofar) => {
        const fallen = Math.log(sofar.bounds[0] / Math.min(...sofar.bounds)) / Math.log(sofar.bounds[0] / tolerance);
        const done = clamp(Math.max(fallen || 0, system.size / most), 0, 1);
        const share = SHARES.search + done * (SHARES.checks - SHARES.search);
        return { share, label: `Greedy search: function ${system.size + 1}`, search: searchOf(sofar) };
      },
    );

    const unseen = unseenPoints(domain, family.slowAxes, UNSEEN.points, seed);
    const checks = yield* reporting(spotChecks(family, [...unseen, training[0]]), () => ({
      share: SHARES.checks,
      label: "Checking against full solves",
    }));
    const interpolation = form.interpolated.length > 0 && {
      terms: form.interpolated,
      error: interpolationError(form, reference, unseen.slice(0, UNSEEN.interpolated)),
    };
    return {
      ...searchOf(history),
      stop: history.stop,
      system,
      weigh,
      spared,
      stability,
      checks,
      sampled: sampledBasis(family, reference, truth.space, basis.functions),
      trainingCount: training.length,
      unknowns: truth.freeUnknowns,
      ...(training.length < drawn.length && { screen }),
      ...(interpolation && { interpolation }),
    };
  } finally {
    arena.release();
  }
}
