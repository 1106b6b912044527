// The macro problem with tensors that come from the materials, and are found anew at each step where those change.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import { Arena } from "../../kernels/heap.ts";
import type { MaterialPoints } from "../../macro/continuous/steady.ts";
import type { RunContext } from "../study.ts";
import type { MacroRun, MacroSolution, Watch } from "./macro-run.ts";
import { Materials } from "./materials.ts";
import { atMoment, changesInTime } from "./moment.ts";
import type { HmmCase } from "./schema.ts";

/** Points that need a tensor, and the number of the material at each. */
export interface Sites {
  points: Pick<MaterialPoints, "count" | "coordinates">;
  numbers: Int32Array;
}

/** One row-major tensor per site. */
export type TensorSource = (
  materials: Materials,
  sites: Sites,
  context: RunContext,
) => Float64Array | Promise<Float64Array>;

export function chosenSites({ points, numbers }: Sites, chosen: readonly number[]): Sites {
  const d = points.coordinates.length / points.count;
  const coordinates = new Float64Array(chosen.length * d).map(
    (_, at) => points.coordinates[chosen[Math.floor(at / d)] * d + (at % d)],
  );
  return { points: { count: chosen.length, coordinates }, numbers: Int32Array.from(chosen, (site) => numbers[site]) };
}

/** Writes the tensors that were found for the chosen sites into those of all. */
export function placeTensors(tensors: Float64Array, chosen: readonly number[], found: Float64Array): Float64Array {
  const entries = found.length / chosen.length;
  chosen.forEach((site, at) => tensors.set(found.subarray(at * entries, (at + 1) * entries), site * entries));
  return tensors;
}

/** Those of these materials that depend on t. */
export function changingMaterials(document: HmmCase, numbers: Iterable<number>): number[] {
  const changing = [...new Set(numbers)].filter((number) => changesInTime(document, number));
  if (changing.length > 0 && document.macro.time!.scheme === "leapfrog") {
    throw new InputError("A material may depend on t in the heat equation, but not under a wave.", {
      path: changing[0] === 0 ? ["micro"] : ["materials", changing[0] - 1],
    });
  }
  return changing;
}

export interface Course extends Watch {
  source: TensorSource;
  sites: Sites;
  /** What `source` gives for the materials at the end of the run. */
  atEnd: Float64Array;
  label: string;
}

/** Solves with progress under `label`. Only the sites of materials that change are asked again. */
export async function solveInTime(
  run: MacroRun,
  document: HmmCase,
  { source, sites, atEnd, label, inStepWith, onStep }: Course,
  context: RunContext,
): Promise<MacroSolution> {
  const changing = changingMaterials(document, sites.numbers);
  let done = 0;
  const watch: Watch = {
    inStepWith,
    onStep(share, sofar) {
      done = share;
      context.progress({ share, label });
      onStep?.(share, sofar);
    },
  };
  if (changing.length === 0) return run.solve(atEnd, watch);

  const chosen = range(sites.points.count).filter((site) => changing.includes(sites.numbers[site]));
  const own = chosenSites(sites, chosen);
  return run.timed!.solveChanging(async (t) => {
    if (t === document.macro.time!.end) return atEnd;
    const arena = new Arena();
    const within: RunContext = {
      ...context,
      arena,
      forecast: () => undefined,
      progress: (inner) => context.progress({ share: done, label: `At t = ${brief(t)}: ${inner.label}` }),
    };
    try {
      return placeTensors(
        atEnd.slice(),
        chosen,
        await source(new Materials(atMoment(document, t), arena), own, within),
      );
    } catch (error) {
      throw error instanceof InputError ? new InputError(`At t = ${brief(t)}: ${error.reason}`, error.place) : error;
    } finally {
      arena.release();
    }
  }, watch);
}
