// What may spoil a long run: the dispersion of the scheme itself, and a wave speed that is slightly off.
import { isWhole, product, range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief } from "../../../base/text.ts";
import { withArena } from "../../../kernels/heap.ts";
import { normsOf } from "../../../macro/continuous/errors.ts";
import { stressesOf } from "../../../macro/continuous/steady.ts";
import { macroDegree } from "../../../macro/elements.ts";
import { isAperiodic } from "../../../micro/medium/medium.ts";
import { isClassical } from "../../../micro/methods.ts";
import { isNested } from "../../../micro/nested/spec.ts";
import type { Addition } from "../../additions.ts";
import { elementSize } from "../comparisons.ts";
import { type Material, Materials } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { firstWindow, type Multiscale, placeOf, sitesOf } from "./multiscale.ts";
import type { RunningWave } from "./running.ts";
import { settingsOf } from "./settings.ts";
import type { WaveValues } from "./values.ts";

/** Of the medium's dispersion, what the scheme may add without a warning. */
const DISPERSION_ALLOWED = 0.05;
/** In radians over the run, a dispersion that leaves no ripple to see. */
const DISPERSION_UNSEEN = 0.05;
/** In radians, how far the micro mesh may shift the wave over the run without a warning. */
const SHIFT_ALLOWED = 0.2;
/** A window is solved again on a finer mesh if that takes about so long at most. */
const RECHECK_SECONDS = 0.4;

/** The wave as one plane wave along the axis in which it varies most, in the mean material that it lies in. */
interface Character {
  axis: number;
  wavenumber: number;
  a: number;
  m: number;
}

function characterOf(
  { spec: { problem }, march }: RunningWave,
  { tensors, moments }: Multiscale,
): Character | undefined {
  const { space, rule, points } = problem;
  const d = space.mesh.dimension;
  const level = sum(march.u) / space.size;
  const u = march.u.map((value) => value - level);
  const { L2, H1 } = normsOf(space, u);
  if (!(L2 > 1e-9 * Math.abs(level))) return undefined;
  const { strain } = stressesOf(space, tensors, u, rule);
  const total = (axis: number, data?: Float64Array): number =>
    sum(range(points.count).map((at) => strain[at * d + axis] ** 2 * (data?.[(at * d + axis) * d + axis] ?? 1)));
  const axis = d === 2 && total(1) > total(0) ? 1 : 0;
  const mean = (data: Float64Array): number => total(axis, data) / total(axis);
  // Over all points, since a wave at the end of its run may just have left the fine material.
  const m = moments ? sum(range(points.count).map((at) => moments[(at * d + axis) * d + axis])) : 0;
  const fine = moments ? range(points.count).filter((at) => moments[(at * d + axis) * d + axis] > 0).length : 0;
  return { axis, wavenumber: H1 / L2, a: mean(tensors), m: m / (fine || 1) };
}

/**
 * The relative errors in ω² of the mesh (Ainsworth and Wajid 2009) and of the step, over the medium's −ε²mk². They are
 * taken at twice the wave's mean wavenumber, where its ripples are; for linear elements and leap-frog k drops out.
 */
function dispersionOf(
  document: HmmCase,
  wave: RunningWave,
  { axis, wavenumber, a, m }: Character,
): WaveValues["dispersion"] {
  const { macro, epsilon } = document;
  const { order, mass } = settingsOf(document);
  const p = macroDegree(macro);
  const H =
    macro.mesh.kind === "box"
      ? macro.mesh.size[axis] / macro.mesh.cells[axis]
      : elementSize(macro, wave.spec.problem.space.mesh);
  const k = 2 * wavenumber;
  const consistent = ((k * H) ** p / product(range(p).map((j) => p + 1 + j))) ** 2 / (2 * p + 1);
  const turn = a * (k * wave.march.dt) ** 2;
  const medium = -m * (epsilon * k) ** 2;
  return {
    mesh: (mass === "lumped" ? -consistent / p : consistent) / medium,
    step: (order === 2 ? turn / 12 : -(turn ** 2) / 360) / medium,
  };
}

/** In radians, how far the medium's dispersion holds back the ripples over the run: ½ ε²mk² of their phase ωT. */
function lagOf({ epsilon }: HmmCase, { wavenumber, a, m }: Character, end: number): number {
  const k = 2 * wavenumber;
  return ((m * (epsilon * k) ** 2) / 2) * Math.sqrt(a) * k * end;
}

function dispersionWarning(
  document: HmmCase,
  { mesh, step }: NonNullable<WaveValues["dispersion"]>,
  lag: number,
): string[] {
  const share = Math.abs(mesh + step);
  if (share <= DISPERSION_ALLOWED || Math.max(1, share) * lag < DISPERSION_UNSEEN) return [];
  const size = share < 2 ? `${Math.round(100 * share)}% of` : `${brief(Number(share.toPrecision(2)))} times`;
  const shorter =
    settingsOf(document).order === 2 ? "Take the fourth-order scheme, or a shorter step." : "Take a shorter step.";
  const advice = Math.abs(mesh) > Math.abs(step) ? "Refine the macro mesh, or raise its degree." : shorter;
  return [`The scheme's own dispersion is ${size} the medium's, so the ripples are not those of the medium. ${advice}`];
}

/** By what share the first window's tensor changes when its elements are halved, if that is quickly found. */
function microErrorOf(
  materials: Materials,
  wave: RunningWave,
  { tensors }: Multiscale,
  axis: number,
): number | undefined {
  const { document } = materials;
  const { dimension: d, sampling } = document;
  const sites = sitesOf(materials, wave.spec.problem);
  const point = firstWindow(materials, sites);
  if (point < 0 || isNested(document)) return undefined;
  const { medium, model, document: own } = materials.get(sites.numbers[point]);
  const x = placeOf(sites, point);
  if (model!.inFull || medium.random || own.micro.kind === "mesh") return undefined;
  if (model!.forecast(x).seconds * 2 ** (d + 1) > RECHECK_SECONDS) return undefined;
  const finer: HmmCase = {
    ...own,
    materials: undefined,
    resolution: medium.resolution.map((count) => 2 * count),
    sampling: { ...sampling, elements: sampling.elements && 2 * sampling.elements },
  };
  try {
    const { tensor } = withArena((arena) => new Materials(finer, arena).tensorAt(0, x));
    return tensor[axis][axis] > 0
      ? Math.abs(tensors[(point * d + axis) * d + axis] / tensor[axis][axis] - 1)
      : undefined;
  } catch (error) {
    // The finer window is only a check, and may be past a limit that the case's own keeps to.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The values and warnings that tell how far a finished run can be trusted. */
export function accuracyOf(
  materials: Materials,
  wave: RunningWave,
  multiscale: Multiscale,
): { values: Pick<WaveValues, "dispersion" | "microError">; warnings: string[] } {
  const { document } = materials;
  const character = characterOf(wave, multiscale);
  if (!character) return { values: {}, warnings: [] };
  const { axis, wavenumber, a, m } = character;
  const dispersion = m > 1e-12 ? dispersionOf(document, wave, character) : undefined;
  const microError = multiscale.values.asymmetry ? undefined : microErrorOf(materials, wave, multiscale, axis);
  const shift = ((microError ?? 0) / 2) * Math.sqrt(a) * wave.spec.problem.end;
  const lag = lagOf(document, character, wave.spec.problem.end);
  const warnings = dispersion ? dispersionWarning(document, dispersion, lag) : [];
  if (shift * wavenumber > SHIFT_ALLOWED) {
    const problem = `Halving the micro elements changes a window's tensor by ${brief(Number(microError!.toPrecision(2)))} of itself`;
    const effect = `which moves the wave by about ${brief(Number(shift.toPrecision(2)))} over this run.`;
    // On a line, elements of any degree solve a row of pixels exactly.
    const advice =
      document.dimension === 1 && !document.materials && materials.get(0).medium.pixelated
        ? "The pixels miss the layers' edges. The resolved wave has the same pixels, so the two can still be compared. To fit the drawing, put its edges on pixels or raise the resolution."
        : "Raise the resolution, or the degree of the micro elements.";
    warnings.push(`${problem}, ${effect} ${advice}`);
  }
  return { values: { ...(dispersion && { dispersion }), ...(microError !== undefined && { microError }) }, warnings };
}

/** What follows from the case's choices alone. */
export function remarksOn(
  document: HmmCase,
  used: readonly Material[],
): Required<Pick<Addition, "warnings" | "notes">> {
  const { sampling, dimension, compare } = document;
  const { kind } = sampling.method;
  const longTime = settingsOf(document).method === "long-time" && used.some(({ model }) => model);
  const warnings = [
    longTime &&
      isClassical(kind) &&
      !(kind === "periodic" && isWhole(sampling.size)) &&
      "These windows spoil the mass correction, whose error does not fall as they grow. Take periodic ones of whole periods, or the wave kernel.",
    longTime &&
      isClassical(kind) &&
      used.some(({ model, document: own }) => model && isAperiodic(own.micro)) &&
      "This medium has no period, so the mass correction depends on the windows' size. FE-HMM-L is made for periodic media.",
    used.some(({ model, document: own }) => model && own.phases.some((phase) => phase.void)) &&
      "The density is 1 throughout the part, voids included. If they have no mass, the true wave is faster by 1/√(share of solid).",
  ];
  const notes = [
    longTime &&
      dimension === 2 &&
      "In 2D the tensor m is only a part of the medium's dispersion; across layers it is all of it.",
    compare?.resolved &&
      dimension === 2 &&
      `The resolved wave has ${compare.elements} linear elements to a period, and a speed error of its own that adds up in time.`,
  ];
  return {
    warnings: warnings.filter((own) => typeof own === "string"),
    notes: notes.filter((own) => typeof own === "string"),
  };
}
