// How far one cell's clusters are from finite elements on the same cell, along one path of strains.
import { filled, product, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { march } from "../../linalg/step-control.ts";
import { buildMedium, type MediumSpec } from "../medium/build.ts";
import { isMeshed } from "../mesh/meshed-cell.ts";
import { CellSystem } from "../solid/cell-system.ts";
import { FullCell } from "../solid/full-cell.ts";
import { blankResponse, type NonlinearMicroModel, resetResponse, worstImbalance } from "../solid/model.ts";
import { solidCell } from "../solid/solid-cell.ts";
import { MultiresolutionModel } from "./model.ts";
import type { LawOptions, Scale } from "./scale.ts";

/** By dimension: the most elements of the full cell, and the most of them times its steps. */
const MOST_ELEMENTS = [0, 0, 2500, 1000];
const MOST_WORK = [0, 0, 8000, 2000];
/** A fitted element of degree 2 costs as much as so many pixels. */
const FITTED_COST = 4;
const LEAST_STEPS_PER_LEG = 2;
const MOST_LEGS = 4;
const TOLERANCE = 1e-3;
const STAGGERED = { scheme: "staggered", keep: "vectors", shareElastic: true, maxIterations: 15 } as const;

/** The strain of one point after each step of a run. The load turns at whole times. */
export interface StrainPath {
  times: number[];
  strains: Float64Array[];
}

function strainAt({ times, strains }: StrainPath, time: number): Float64Array {
  const after = times.findIndex((own) => own >= time);
  const back = (times[after] - time) / (times[after] - (times[after - 1] ?? 0));
  return strains[after].map((entry, row) => entry + back * ((strains[after - 1]?.[row] ?? 0) - entry));
}

/** By stop. Nothing if the model does not get to the last. */
async function stressesAlong(
  model: NonlinearMicroModel,
  path: StrainPath,
  stops: readonly number[],
  onWork: () => void,
): Promise<Map<number, Float64Array> | undefined> {
  const response = blankResponse(model);
  const stresses = new Map<number, Float64Array>();
  let before = { time: 0, length: Infinity };
  const { failure } = await march(
    {
      attempt({ time, length }) {
        onWork();
        const extrapolation = Number.isInteger(before.time) ? 0 : length / before.length;
        const trial = { strain: strainAt(path, time), tolerance: TOLERANCE, time, step: length, extrapolation };
        model.trial(trial, resetResponse(response));
        const isSolved = worstImbalance(response) <= TOLERANCE;
        return Promise.resolve({ iterations: 0, failure: isSolved ? undefined : "no equilibrium" });
      },
      commit(step) {
        before = step;
        stresses.set(step.time, response.stress.slice());
        return Promise.resolve(model.commit());
      },
      rollBack: () => Promise.resolve(model.rollBack()),
    },
    { stops, first: 1, longest: 1, shortest: 0.01, cut: 0.25, growth: () => 2, maxSteps: stops.length + 12 },
  );
  return failure ? undefined : stresses;
}

/** The cell as it is or, in the plane, on a coarser grid that still shows its shapes. */
function affordable(drawn: MediumSpec): { spec: MediumSpec; elements: number } | undefined {
  const medium = buildMedium(drawn);
  const most = MOST_ELEMENTS[drawn.dimension];
  const elements = product(medium.resolution) * (isMeshed(medium) ? FITTED_COST : 1);
  if (elements <= most) return { spec: drawn, elements };
  if (drawn.dimension > 2) return undefined;
  const resolution = medium.resolution.map((count) => Math.ceil(count * Math.sqrt(most / elements)));
  const spec = { ...drawn, resolution };
  return buildMedium(spec).warnings.length > medium.warnings.length ? undefined : { spec, elements: most };
}

/** As many of the path's times as the work allows, with those at which it turns. */
function stopsWithin({ times }: StrainPath, work: number): number[] {
  const legs = Math.min(MOST_LEGS, Math.ceil(times.at(-1)!));
  const perLeg = Math.max(LEAST_STEPS_PER_LEG, Math.floor(work / legs));
  return range(legs).flatMap((leg) => {
    const own = times.filter((time) => Math.ceil(time) === leg + 1);
    const count = Math.min(perLeg, own.length);
    return range(count).map((k) => own[Math.ceil(((k + 1) * own.length) / count) - 1]);
  });
}

function fullCell(arena: Arena, spec: MediumSpec, finite: boolean): FullCell {
  const solid = solidCell(spec, filled(spec.dimension, 0), { finite, bBar: true });
  return new FullCell(arena, new CellSystem(arena, solid), 1, STAGGERED);
}

/**
 * The greatest gap of the stress that works on the strain's change, relative to the greatest such stress. To first
 * order that is the error of a load, whatever holds the other directions. Finer cells are replaced by their matrix on
 * both sides. Nothing if the full cell is too large, or finds no equilibrium.
 */
export async function gapToFullCell(
  scale: Scale,
  path: StrainPath,
  options: LawOptions,
  onWork: () => void,
): Promise<number | undefined> {
  const alone = { ...scale, finer: scale.finer.map((finer) => finer && { ...finer, database: undefined }) };
  const arena = new Arena();
  try {
    const { spec, elements = 1 } = affordable(scale.drawn) ?? {};
    if (!spec) return undefined;
    const stops = stopsWithin(path, MOST_WORK[spec.dimension] / elements);
    const steps = path.times.filter((time) => time <= stops.at(-1)!);
    const own = await stressesAlong(new MultiresolutionModel(arena, alone, 1, options), path, steps, onWork);
    const full = own && (await stressesAlong(fullCell(arena, spec, options.finite), path, stops, onWork));
    if (!full) return undefined;
    let [gap, greatest] = [0, 0];
    stops.forEach((time, k) => {
      const from = strainAt(path, stops[k - 1] ?? 0);
      const change = strainAt(path, time).map((entry, row) => entry - from[row]);
      const along = (stresses: typeof own): number => inner(stresses.get(time)!, change) / (Math.hypot(...change) || 1);
      gap = Math.max(gap, Math.abs(along(own) - along(full)));
      // The second term keeps the ratio finite where the full cell carries nothing.
      greatest = Math.max(greatest, Math.abs(along(full)), Math.abs(along(own)) / 2);
    });
    return gap && gap / greatest;
  } catch (error) {
    // Pixels can be clustered where the drawing cannot be meshed.
    if (error instanceof InputError) return undefined;
    throw error;
  } finally {
    arena.release();
  }
}
