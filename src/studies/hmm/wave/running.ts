import { extent } from "../../../base/arrays.ts";
import { Locator } from "../../../fem/locate.ts";
import { basisAt } from "../../../fem/shape-functions.ts";
import type { Mesh } from "../../../geometry/mesh.ts";
import type { WaveMarch } from "../../../macro/wave/march.ts";
import type { WaveProblem } from "../../../macro/wave/problem.ts";
import type { WaveSystem } from "../../../macro/wave/system.ts";
import type { Series } from "../../result.ts";

/** Reads a nodal field at fixed points; NaN where they miss the mesh. */
export type Reader = (u: Float64Array) => Float32Array;

export function readerOf(mesh: Mesh, points: readonly number[][], locator = new Locator(mesh)): Reader {
  const places = points.map((point) => locator.locate(point));
  const weights = places.map((place) => place && basisAt(place.type, place.xi).values);
  return (u) => {
    const values = new Float32Array(places.length);
    places.forEach((place, at) => {
      let total = place ? 0 : NaN;
      for (let a = 0; place && a < place.nodes.length; a++) total += weights[at]![a] * u[place.nodes[a]];
      values[at] = total;
    });
    return values;
  };
}

export interface WaveSpec {
  name: string;
  /** The colour of its series. */
  group: number;
  problem: WaveProblem;
  system: WaveSystem;
  steps: number;
  /** Along the cut. */
  read: Reader;
}

/** Node updates between two calls of `tick`: about a hundredth of a second. */
const UPDATES_PER_TICK = 5e5;

/** One of the waves that run in lockstep, with its frames along the cut. */
export class RunningWave {
  readonly spec: WaveSpec;
  readonly march: WaveMarch;
  readonly frames: Float32Array[] = [];
  /** The discrete energy at each frame after the first. */
  readonly energies: number[] = [];
  /** Spent on stepping, and on what its maker has added. */
  seconds = 0;

  constructor(spec: WaveSpec) {
    this.spec = spec;
    this.march = spec.problem.march(spec.system, spec.steps);
  }

  /** By what share its energy has varied. Without loads that is rounding. */
  get energyDrift(): number {
    const [least, greatest] = extent(this.energies);
    return greatest > 0 ? (greatest - least) / greatest : 0;
  }

  /** Steps on to the time t. `tick` is called now and then, and may throw to cancel. */
  advanceTo(t: number, tick?: () => void): void {
    const { march, spec } = this;
    const [last, burst] = [Math.round(t / march.dt), Math.ceil(UPDATES_PER_TICK / spec.problem.space.size)];
    const start = performance.now();
    while (march.n < last) {
      march.advance();
      if (march.n % burst === 0) tick?.();
    }
    this.seconds += (performance.now() - start) / 1000;
  }

  /** Steps on to the time of a frame, and keeps that. */
  shootAt(t: number, tick?: () => void): void {
    this.advanceTo(t, tick);
    this.frames.push(this.spec.read(this.march.u));
    if (this.march.n > 0) this.energies.push(this.march.energy());
  }

  /** Its frames so far in the plot "cut", whose abscissae are `x`. */
  series(x: number[]): Series {
    const { name, group } = this.spec;
    return { plot: "cut", name, x, y: [...this.frames.at(-1)!], frames: [...this.frames], role: "curve", group };
  }
}
