// How far a network's run is from the truth: against FE² where that was run, and otherwise at a few points.
import { range, sum } from "../../../base/arrays.ts";
import { withArena } from "../../../kernels/heap.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { pointErrors } from "../../../micro/neural/error-measure.ts";
import { REACH } from "../../../micro/neural/network-model.ts";
import { stressFields } from "../../fields.ts";
import type { Field } from "../../result.ts";
import type { PathRun } from "../runs.ts";
import { atSite, type Group } from "../sites.ts";
import { cellOrderOf, samplerOf } from "./jobs.ts";
import { FIELDS, type PointMaps } from "./values.ts";

const SPOTS = 12;
const MOST_MAPPED = 20_000;

export function learnedGroups({ groups, experiment }: PathRun): Group[] {
  return groups.filter(({ material }) => !experiment.materials.isPlain(material));
}

/** By point; 0 where the material is plain. */
export function reachesOf({ last, variables }: PathRun): Float64Array {
  const column = variables.findIndex(({ id }) => id === REACH.id);
  return last?.variables.filter((_, at) => at % variables.length === column) ?? new Float64Array();
}

/** By point and component. Nothing unless the reference is FE² on a part, and both have reached the same load. */
export function errorsAgainst(run: PathRun, reference: PathRun): number[][] | undefined {
  const { cellStart, size } = run.experiment;
  const comparable = reference.settings.model === "cell" && run.peak?.time === reference.peak?.time;
  return cellStart && comparable && run.peak && reference.peak
    ? pointErrors(run.peak, reference.peak, size)
    : undefined;
}

function deviatorOf(stress: Float64Array): number[] {
  const normals = stress.length === 3 ? 2 : 3;
  const mean = sum(stress.subarray(0, normals)) / normals;
  return Array.from(stress, (value, row) => (row < normals ? value - mean : value));
}

/**
 * Solves true cells at the strains of points that range from the most strained to the least, and gives the network's
 * error there in per cent. A stiff bulk modulus would hide an error of the deviator, so that is measured by itself too.
 */
export function spotError(run: PathRun): number | undefined {
  const { experiment, settings, peak } = run;
  const { materials, size } = experiment;
  if (!peak) return undefined;
  const rowsOf = (all: Float64Array, point: number): Float64Array => all.subarray(point * size, (point + 1) * size);
  const reaches = reachesOf(run);
  const pairs = learnedGroups(run).flatMap((group) => {
    const ranked = group.points.toSorted((a, b) => reaches[b] - reaches[a]);
    const count = Math.min(SPOTS, ranked.length);
    const spots = range(count).map((k) => ranked[Math.floor((k * ranked.length) / count)]);
    const strains = Float64Array.from(spots.flatMap((point) => [...rowsOf(peak.strain, point)]));
    const { stress } = atSite(materials, group, settings, (site) =>
      withArena((arena) => samplerOf(arena, cellOrderOf(site), site.medium).solve(strains)),
    );
    return spots.map((point, k) => [rowsOf(stress, k), rowsOf(peak.stress, point)]);
  });
  const [whole, deviatoric] = [(stress: Float64Array) => [...stress], deviatorOf].map((part) => {
    const [cell, own] = [0, 1].map((which) => pairs.flatMap((pair) => part(pair[which])));
    return { gap: Math.hypot(...cell.map((value, at) => value - own[at])), size: Math.hypot(...cell) };
  });
  if (!(whole.size > 0)) return undefined;
  return 100 * Math.max(whole.gap / whole.size, deviatoric.gap / Math.max(deviatoric.size, 0.1 * whole.size));
}

/** The von Mises stress at the greatest load, where `gather` makes each row from the values at the points. */
function intensityOf({ peak, experiment }: PathRun, gather: (values: number[]) => Float32Array): Field {
  const { size, materials } = experiment;
  const rows = range(size).map((row) => gather(Array.from(peak!.stress).filter((_, at) => at % size === row)));
  return stressFields(physicsOf(materials.document), [], rows)[0];
}

function meansOf(errors: readonly number[][]): number[] {
  return errors.map((own) => sum(own) / own.length);
}

export function errorFields(run: PathRun, reference: PathRun, errors: readonly number[][]): Field[] {
  const starts = run.experiment.cellStart!;
  const byCell = (values: number[]): Float32Array =>
    Float32Array.from(meansOf(range(starts.length - 1).map((cell) => values.slice(starts[cell], starts[cell + 1]))));
  const [cell, own] = [reference, run].map((which) => intensityOf(which, byCell));
  return [
    { ...cell, id: FIELDS.cell, label: `${cell.label} at the greatest load, FE²` },
    { ...own, id: FIELDS.own, label: `${own.label} at the greatest load, ${run.label}` },
    { id: FIELDS.error, label: "Error ε of the network, in per cent", on: "cells", values: byCell(meansOf(errors)) },
  ];
}

export function pointMaps(run: PathRun, reference: PathRun, errors?: readonly number[][]): PointMaps | undefined {
  const { cellStart, size } = run.experiment;
  if (!run.peak || !cellStart || size !== 3 || cellStart.at(-1)! > MOST_MAPPED) return undefined;
  const short = (values: ArrayLike<number>): number[] => Array.from(values, (value) => Number(value.toPrecision(4)));
  const stressOf = (which: PathRun): number[] => short(intensityOf(which, (own) => Float32Array.from(own)).values);
  const compared = errors && { cell: stressOf(reference), error: short(meansOf(errors)) };
  return { own: stressOf(run), reach: short(reachesOf(run)), ...compared };
}
