// The system of the multiscale wave, from its windows.
import { extent, range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief, briefPoint } from "../../../base/text.ts";
import { symmetricSpectrum } from "../../../linalg/dense.ts";
import type { WaveProblem } from "../../../macro/wave/problem.ts";
import { stepsUnder } from "../../../macro/wave/steps.ts";
import type { WaveSystem } from "../../../macro/wave/system.ts";
import type { RunContext } from "../../study.ts";
import type { Sites } from "../changing.ts";
import { modelKitOf } from "../choices/kits.ts";
import { blankFilm, type Film } from "../film.ts";
import type { Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { Tally, type WindowValues } from "../tally.ts";
import { solveWindows, windowSeconds, WindowTable } from "../windows.ts";
import { momentsAtPoints } from "./coefficients.ts";
import { settingsOf } from "./settings.ts";
import type { WaveValues } from "./values.ts";

/** Steps that are chosen come in multiples of this, so that the usual frames are evenly spaced. */
const EVEN_FRAMES = 120;

export interface Multiscale {
  system: WaveSystem;
  /** Without what captures dispersion. */
  plain(): WaveSystem;
  /** Row-major by point: a_K, and for FE-HMM-L also m. */
  tensors: Float64Array;
  moments?: Float64Array;
  tally: { values: WindowValues; converged: boolean; warnings: string[]; notes: string[] };
  values: Pick<WaveValues, "window" | "correction" | "asymmetry">;
}

/** A way to find the multiscale system, whose cost is known beforehand. */
export interface MicroStage {
  /** Absent if the method poses micro problems of its own. */
  table?: WindowTable;
  seconds(threads: number): Promise<number>;
  solve(context: RunContext): Promise<Multiscale>;
}

export function sitesOf(materials: Materials, { space, points }: WaveProblem): Sites {
  return { points, numbers: materials.ofPoints(space.mesh, points) };
}

export function placeOf({ points, numbers }: Sites, point: number): number[] {
  const d = points.coordinates.length / numbers.length;
  return [...points.coordinates.subarray(point * d, (point + 1) * d)];
}

export function tensorAt(tensors: Float64Array, point: number, d: number): number[][] {
  return range(d).map((row) => [...tensors.subarray((point * d + row) * d, (point * d + row + 1) * d)]);
}

/** −1 if every material is plain. */
export function firstWindow(materials: Materials, { numbers }: Sites): number {
  return numbers.findIndex((number) => materials.get(number).model !== undefined);
}

function checkWindows(sites: Sites, tensors: Float64Array, moments: Float64Array | undefined, d: number): void {
  const broken = Math.floor(tensors.findIndex((entry) => !Number.isFinite(entry)) / d ** 2);
  if (broken >= 0) {
    const where = briefPoint(placeOf(sites, broken));
    throw new InputError(`The window at ${where} overflowed. Use units that bring the moduli nearer to 1.`);
  }
  for (let point = 0; moments && point < sites.numbers.length; point++) {
    const m = tensorAt(moments, point, d);
    const least = d === 1 ? m[0][0] : symmetricSpectrum(m).values[0];
    // Where a is constant, what is left of m is the error of the kernel's quadrature.
    if (least >= -1e-7 - 1e-3 * Math.max(...m.flat())) continue;
    const problem = `The window at ${briefPoint(placeOf(sites, point))} gives a negative mass correction, m = ${brief(least)}.`;
    throw new InputError(`${problem} Widen its kernel, or refine its mesh.`, { path: ["sampling", "method"] });
  }
}

/** FE-HMM and FE-HMM-L. Their windows may be those of any micro model. */
export function windowStage(materials: Materials, problem: WaveProblem): MicroStage {
  const { document } = materials;
  const { dimension: d, epsilon } = document;
  const longTime = settingsOf(document).method === "long-time";
  const sites = sitesOf(materials, problem);
  const table = new WindowTable(sites.points, materials, sites.numbers, document.sampling.reuse);

  async function solve(context: RunContext): Promise<Multiscale> {
    await solveWindows(table, context, "Window");
    const tensors = table.tensors(d);
    const onWindow = (share: number): void => context.progress({ share, label: "The mass correction" });
    const moments = longTime ? momentsAtPoints(table, sites, onWindow) : undefined;
    checkWindows(sites, tensors, moments, d);
    const stiffness = problem.gradientForm(tensors);
    const correction = moments && problem.gradientForm(moments.map((m) => m * epsilon ** 2));
    const first = firstWindow(materials, sites);
    const values: Multiscale["values"] = {};
    if (correction) values.correction = Math.max(...extent(correction).map(Math.abs));
    if (first >= 0) {
      const m = moments && tensorAt(moments, first, d);
      values.window = { at: placeOf(sites, first), tensor: tensorAt(tensors, first, d), ...(m && { m }) };
    }
    const system = problem.system(stiffness, correction);
    return { system, plain: () => problem.system(stiffness), tensors, moments, tally: new Tally(table), values };
  }
  async function seconds(threads: number): Promise<number> {
    const ofMaterials = await Promise.all(
      table.forecasts().map(({ material }) => windowSeconds(table, material, threads)),
    );
    return sum(ofMaterials) + (modelKitOf(document.sampling)?.seconds?.(table, threads) ?? 0);
  }
  return { table, seconds, solve };
}

/** Refuses a given step that is unstable. The steps never depend on the frames, which follow who is watching. */
export function filmOf(document: HmmCase, system: WaveSystem, frameSize: number): Film {
  const time = document.macro.time!;
  const { order } = settingsOf(document);
  const least = stepsUnder(system.stepLimit(order), time, order === 2 ? "leap-frog" : "the fourth-order scheme");
  const steps = time.step === undefined ? EVEN_FRAMES * Math.ceil(least / EVEN_FRAMES) : least;
  return blankFilm(steps, time.end, frameSize);
}
