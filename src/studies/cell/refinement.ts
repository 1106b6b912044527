// The mesh error of a tensor, estimated from the same cell on other meshes.
import { filled, product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { phaseFractions } from "../../geometry/raster.ts";
import { withArena } from "../../kernels/heap.ts";
import { type Matrix, weightedSum } from "../../linalg/dense.ts";
import { demandsOf } from "../../micro/demands.ts";
import type { Estimate, Monitor } from "../../micro/estimator.ts";
import { buildMedium, phaseRasterOf } from "../../micro/medium/build.ts";
import type { GuaranteedBounds } from "../../micro/mesh/dual-bounds.ts";
import { halvedMesh } from "../../micro/mesh/given-mesh.ts";
import { isMeshed } from "../../micro/mesh/meshed-cell.ts";
import { raisedFits } from "../../micro/mesh/raised-grid.ts";
import { finerLevelsOf, isSteppedWithin, withFinerScaled } from "../../micro/nested/levels.ts";
import { cellSeconds, needsMesh, poseCell, type PosedCell, solveCell, type SolvedCell } from "./solve.ts";

/** A mesh four times finer is solved if that takes no longer than this; otherwise a coarser one serves. */
const FINEST_SECONDS = 2;
/** Roache's (1998) factor of safety on an extrapolated error. */
const SAFETY = 1.25;
/** Differences that fall more slowly than this per halving are taken to fall so. */
const SLOWEST_FALL = 0.8;
/** A drawing's own fractions are counted on a grid so much finer along one axis at a time, within so many pixels. */
const FRACTION_FACTOR = 256;
const FRACTION_PIXELS = 4e6;

export interface MeshError {
  /** The greatest error of an entry, over the greatest entry. */
  error: number;
  /** The tensor on a mesh without error, by Richardson's extrapolation. */
  extrapolated: Matrix;
  /** The power of h at which the differences fell, if three meshes show one. */
  order?: number;
  /** False if the differences did not fall steadily, so that the error is only a rough guide. */
  steady: boolean;
  /** Coarsest first; `refinement` is 1 for the case's own mesh. */
  levels: { refinement: number; elements: number; tensor: Matrix }[];
}

/** A mesh that is given, or the pixels of an image, can be cut finer but not coarser without changing the material. */
function isFixed({ document: { micro }, medium }: PosedCell): boolean {
  return (
    micro.kind === "mesh" ||
    micro.kind === "random" ||
    (micro.kind === "pixels" && medium.resolution.every((count, axis) => count % micro.size[axis] === 0))
  );
}

/** With all levels refined; infinite if one of them would not fit. */
function nestedSeconds({ document, medium }: PosedCell, factor: number): number {
  const resolution = medium.resolution.map((count) => Math.max(1, Math.round(count * factor)));
  try {
    return cellSeconds(poseCell({ ...withFinerScaled(document, () => factor), resolution }));
  } catch (error) {
    if (error instanceof InputError) return Infinity;
    throw error;
  }
}

/** By how much the other meshes are finer, in rising order, with the seconds that each takes. */
export function refinementsOf(posed: PosedCell): { refinement: number; seconds: number }[] {
  const { medium } = posed;
  const { resolution, period } = medium;
  const meshed = needsMesh(medium);
  const finerLevels = finerLevelsOf(posed.document);
  const secondsOf = (factor: number): number =>
    finerLevels.length > 0
      ? nestedSeconds(posed, factor)
      : cellSeconds(posed) * factor ** (period.length + (meshed ? 0.5 : 0));
  const fits = (factor: number): boolean => {
    const cells = resolution.map((count) => count * factor);
    if (medium.nest && secondsOf(factor) > 120) return false;
    if (medium.degree && !raisedFits(medium, cells)) return false;
    return meshed ? secondsOf(factor) < 120 : product(cells) <= LIMITS.pixels && !demandsOf(medium, cells).obstacle;
  };
  const coarser = (factor: number): boolean =>
    !isFixed(posed) && Math.min(...resolution, ...finerLevels.map((level) => level.resolution)) * factor >= 4;
  const finer = fits(4) && secondsOf(4) <= FINEST_SECONDS ? [2, 4] : fits(2) ? [0.5, 2] : [0.25, 0.5];
  return finer
    .filter((factor) => factor > 1 || coarser(factor))
    .map((refinement) => ({ refinement, seconds: secondsOf(refinement) }));
}

function solveRefined(posed: PosedCell, factor: number, monitor: Monitor): Estimate & { elements: number[] } {
  const { medium } = posed;
  const tolerance = Math.min(posed.document.tolerance, 1e-8);
  const document = { ...withFinerScaled(posed.document, () => factor), tolerance };
  if (document.micro.kind === "mesh") {
    let { micro } = document;
    for (let step = 1; step < factor; step *= 2) micro = halvedMesh(micro);
    return withArena((arena) => solveCell(arena, poseCell({ ...document, micro }), monitor));
  }
  const resolution = medium.resolution.map((count) => Math.round(count * factor));
  const kept = isFixed(posed) && !medium.nest;
  const finer = kept ? medium : buildMedium({ ...document, resolution });
  return withArena((arena) => solveCell(arena, { ...posed, document, medium: finer }, monitor, resolution));
}

function largestEntry(tensor: Matrix): number {
  return Math.max(...tensor.flat().map(Math.abs));
}

const gapBetween = (a: Matrix, b: Matrix): number => largestEntry(weightedSum([a, b], [1, -1]));

/**
 * A straight interface can fall on the same stair at every level, and then the levels agree on a wrong tensor. That
 * shows in the fractions. This is their miss, times the rate at which the tensor follows them on a grid of odd counts.
 */
function hiddenError(posed: PosedCell, own: SolvedCell, factors: readonly number[]): number {
  const { document, medium, at } = posed;
  const { resolution } = medium;
  const drift = (size: readonly number[]): number[] =>
    phaseFractions(phaseRasterOf(document, size, at)!, document.phases.length).map(
      (fraction, phase) => fraction - own.fractions![phase],
    );
  const finer = Math.min(FRACTION_FACTOR, Math.floor(FRACTION_PIXELS / product(resolution)));
  // Interfaces at random places and slopes never agree with the grid, and are slow to paint so finely.
  if (finer < 4 || ("seed" in document.micro && resolution.length > 1)) return 0;
  const drifts = resolution.map((count, axis) => drift(resolution.with(axis, count * finer)));
  const miss = largestEntry(
    weightedSum(
      drifts.map((row) => [row]),
      filled(drifts.length, 1),
    ),
  );
  const seen = largestEntry(factors.map((factor) => drift(resolution.map((count) => Math.round(count * factor)))));
  if (miss <= Math.max(seen, 1e-9)) return 0;

  const [{ size, moved }] = [1, 2, 3]
    .map((more) => resolution.map((count) => count + more))
    .map((counts) => ({ size: counts, moved: largestEntry([drift(counts)]) }))
    .toSorted((a, b) => b.moved - a.moved);
  if (moved < 1e-9 || demandsOf(medium, size).obstacle) return 0;
  const other = withArena((arena) =>
    solveCell(arena, { ...posed, medium: buildMedium({ ...document, resolution: size }) }),
  );
  return other.converged ? (gapBetween(other.tensor, own.tensor) * miss) / moved : 0;
}

/** The estimate, corrected where the bounds prove it wrong. */
export function withinBounds(estimate: MeshError, tensor: Matrix, { lower, upper }: GuaranteedBounds): MeshError {
  const middle = weightedSum([lower, upper], [0.5, 0.5]);
  const reach = gapBetween(lower, upper) / 2;
  const scale = largestEntry(tensor) || 1;
  const distance = gapBetween(tensor, middle);
  return {
    ...estimate,
    ...(estimate.error * scale < distance - reach && { error: (distance + reach) / scale }),
    ...(gapBetween(estimate.extrapolated, middle) > 2 * reach && { extrapolated: middle }),
  };
}

/** Nothing, if no other mesh can be solved. */
export function meshErrorOf(posed: PosedCell, own: SolvedCell, monitor: Monitor): MeshError | undefined {
  const planned = refinementsOf(posed);
  const total = planned.reduce((seconds, level) => seconds + level.seconds, 0);
  const levels = [{ refinement: 1, elements: product(own.elements), tensor: own.tensor }];
  let spent = 0;
  for (const { refinement, seconds } of planned) {
    const { tensor, converged, elements } = solveRefined(posed, refinement, (share) =>
      monitor((spent + share * seconds) / total),
    );
    if (converged) levels.push({ refinement, elements: product(elements), tensor });
    spent += seconds;
  }
  if (levels.length === 1) return undefined;
  levels.sort((a, b) => a.refinement - b.refinement);

  const tensors = levels.map(({ tensor }) => tensor);
  const steps = tensors.slice(1).map((tensor, at) => gapBetween(tensor, tensors[at]));
  const scale = largestEntry(own.tensor) || 1;
  const exact = Math.max(...steps) <= 10 * Math.min(posed.document.tolerance, 1e-6) * scale;
  // Stairs in place of an interface give an error of first order, and an erratic one.
  const stairs = posed.medium.pixelated && !isMeshed(posed.medium) && !isFixed(posed);
  const fastestFall = stairs || isSteppedWithin(posed.document) ? 0.5 : 4 ** -(own.mesh?.degree ?? 1);
  const observed = steps.length > 1 && steps[0] > 0 ? steps[1] / steps[0] : undefined;
  const fall = Math.min(SLOWEST_FALL, Math.max(fastestFall, observed ?? 0.5));
  const [before, finest] = tensors.slice(-2);
  const onward = gapBetween(finest, tensors[0]) >= 0.9 * steps.reduce((a, b) => a + b);
  const extrapolated = exact || !onward ? finest : weightedSum([finest, before], [1 / (1 - fall), -fall / (1 - fall)]);
  const remainder = (steps.at(-1)! * fall) / (1 - fall);
  const shown = Math.max(gapBetween(own.tensor, finest) + remainder, stairs ? Math.max(...steps) : 0);
  const hidden = stairs
    ? hiddenError(
        posed,
        own,
        levels.map(({ refinement }) => refinement),
      )
    : 0;
  const error = (SAFETY * Math.max(shown, hidden)) / scale;
  const steady = hidden <= shown && (exact || (observed !== undefined && observed <= SLOWEST_FALL && onward));
  return { error, extrapolated, ...(steady && !exact && { order: -Math.log2(observed!) }), steady, levels };
}
