// Finding one's way in the film of a breaking part.
import { extent, range } from "../../base/arrays.ts";
import { type Bounds, distance } from "../../geometry/polygon.ts";
import type {
  FractureFilm,
  FractureFrame,
  FractureRunValues,
  FractureStage,
  FractureValues,
} from "../../studies/hmm/fracture/values.ts";
import { LINEAR } from "../../studies/hmm/fracture/values.ts";
import type { Result } from "../../studies/result.ts";
import { figure, roundStep } from "../format.ts";

/** As shares of the diagonal: the greatest displacement is drawn about so long at the peak load, and never longer. */
const DRAWN = { atPeak: 0.045, atMost: 0.08 };

/** In grains, round a crack in a close-up. */
const ROOM = 2;

export interface Moment {
  stage: FractureStage;
  frame: FractureFrame;
}

export function fractureValuesOf(result: Result<object> | undefined): FractureValues | undefined {
  return (result?.values as { fracture?: FractureValues } | undefined)?.fracture;
}

export function momentOf(film: FractureFilm | undefined, index: number): Moment | undefined {
  const frame = film?.frames[Math.min(index, film.frames.length - 1)];
  return frame && { frame, stage: film.stages[frame.stage] };
}

function leastBy(count: number, gapOf: (index: number) => number): number {
  const gaps = range(count).map(gapOf);
  return gaps.indexOf(Math.min(...gaps));
}

export function frameNearStep({ frames }: FractureFilm, step: number): number {
  return leastBy(frames.length, (index) => Math.abs(frames[index].step - step));
}

/** The frame of the direct run that is as far on: under the same share of the peak load before it, and then with as long a crack. */
export function matchingFrame([own, direct]: FractureRunValues[], step: number, { frames }: FractureFilm): number {
  const rising = step <= own.peak.step;
  if (!rising && step === own.path.force.length - 1) return frames.length - 1;
  const length = Math.max(own.crackLength, direct.crackLength) || 1;
  return leastBy(frames.length, (index) => {
    const other = frames[index].step;
    const load = Math.abs(own.path.force[step] / own.peak.force - direct.path.force[other] / direct.peak.force) || 0;
    if (rising) return other <= direct.peak.step ? load : Infinity;
    if (own.path.crackLength[step] === 0 && other < direct.peak.step) return Infinity;
    return Math.abs(own.path.crackLength[step] - direct.path.crackLength[other]) / length + 0.01 * load;
  });
}

function boundsOfNodes(coordinates: Float32Array, nodes: ArrayLike<number>): Bounds {
  const [across, up] = [0, 1].map((axis) => extent(Float32Array.from(nodes, (node) => coordinates[2 * node + axis])));
  return { min: [across[0], up[0]], max: [across[1], up[1]] };
}

/** Of the resolved grains; while there are none, of the zone where they may appear. */
export function grainBounds({ coarse, fine }: FractureStage): Bounds {
  if (fine.triangles.length > 0) return boundsOfNodes(fine.coordinates, fine.triangles);
  return boundsOfNodes(
    coarse.coordinates,
    coarse.triangles.filter((_, at) => coarse.kinds[Math.floor(at / 3)] !== LINEAR),
  );
}

/** Of the crack as it is at the end of the film, with room round it, in steps of a grain; else of the grains. */
export function crackBounds(film: FractureFilm, { settings, law }: FractureValues): Bounds {
  const { stage, frame } = momentOf(film, Infinity)!;
  const whole = grainBounds(stage);
  const cracked = stage.fine.interfaces.filter((_, at) => frame.fine.damage[at >> 2] > law.crackDamage);
  if (cracked.length === 0) return whole;
  const { min, max } = boundsOfNodes(stage.fine.coordinates, cracked);
  const { grainSize } = settings;
  return {
    min: min.map((end, axis) => Math.max(whole.min[axis], (Math.floor(end / grainSize) - ROOM) * grainSize)),
    max: max.map((end, axis) => Math.min(whole.max[axis], (Math.ceil(end / grainSize) + ROOM) * grainSize)),
  };
}

const reaches = new WeakMap<FractureFrame, number>();

function reachOf(frame: FractureFrame): number {
  if (!reaches.has(frame)) {
    const ends = [frame.coarse, frame.fine].flatMap(({ displacement }) => extent(displacement));
    reaches.set(frame, Math.max(0, ...ends.filter(Number.isFinite).map(Math.abs)));
  }
  return reaches.get(frame)!;
}

/** One for the whole film, so that the part is seen to spring back as the crack runs. */
export function magnificationOf(film: FractureFilm, peakStep = Infinity): number {
  const [{ coarse, fine }] = film.stages;
  const { coordinates, triangles } = coarse.triangles.length > 0 ? coarse : fine;
  const { min, max } = boundsOfNodes(coordinates, triangles);
  const greatest = Math.max(...film.frames.map(reachOf));
  const atPeak = Math.max(...film.frames.filter(({ step }) => step <= peakStep).map(reachOf));
  if (!(greatest > 0)) return 1;
  return Math.max(1, roundStep(distance(min, max) * Math.min(DRAWN.atPeak / atPeak, DRAWN.atMost / greatest)));
}

/** Where the dissipations of two runs are compared: see `gapOf`. */
export function whereCompared(crackLength: number): string {
  return crackLength > 0 ? `at a crack length of ${figure(crackLength)}` : "at the ends of the runs";
}
