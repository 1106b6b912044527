// Runs waves side by side, from one frame to the next.
import { extent } from "../../../base/arrays.ts";
import { brief } from "../../../base/text.ts";
import { inner } from "../../../linalg/dense.ts";
import { throttled } from "../../cost.ts";
import type { RunContext } from "../../study.ts";
import type { Film } from "../film.ts";
import type { Reader, RunningWave } from "./running.ts";

/** Values in the trace of a receiver, however long the run. */
const TRACE_LENGTH = 1500;
/** A stable step keeps the kinetic energy within a few times the discrete one; this is far beyond. */
const BLOWN_UP = 1e3;
/** A wave that conserves no energy has blown up once it has so many times that of its symmetric twin. */
const OUTGROWN = 4;

export interface Trace {
  times: number[];
  /** By time, then probe. */
  values: Float32Array[];
}

/** A wave with what is kept of it besides its cut. */
export class Track {
  readonly wave: RunningWave;
  /** Its nodal values at each frame, if they are kept. */
  readonly fields: Float32Array[] | undefined;
  readonly trace: Trace = { times: [], values: [] };
  /** The same wave without what makes its matrix unsymmetric. */
  twin: RunningWave | undefined;
  private readonly receivers: Reader | undefined;
  private readonly stride: number;

  constructor(wave: RunningWave, keepsFields: boolean, receivers?: Reader) {
    this.wave = wave;
    this.fields = keepsFields ? [] : undefined;
    this.receivers = receivers;
    this.stride = Math.ceil(wave.spec.steps / TRACE_LENGTH);
  }

  get blownUp(): boolean {
    const { march, energies } = this.wave;
    if (march.n === 0) return false;
    const kinetic = inner(march.velocity, march.system.times("mass", march.velocity)) / 2;
    // A wave at rest has only the rounding of its own level.
    const noise = 1e-20 * (inner(march.u, march.system.times("mass", march.u)) / march.dt ** 2);
    const allowed = this.twin ? OUTGROWN * extent(this.twin.energies)[1] : BLOWN_UP * extent(energies)[1];
    if (this.twin && Math.abs(energies.at(-1)!) > Math.abs(allowed) + noise) return true;
    return !(Number.isFinite(kinetic) && kinetic <= (this.twin ? BLOWN_UP : 1) * Math.abs(allowed) + noise);
  }

  shootAt(t: number, tick: () => void): void {
    const { wave, receivers, trace, stride } = this;
    const { dt } = wave.march;
    for (let n = trace.times.length * stride; receivers && n <= Math.round(t / dt); n += stride) {
      wave.advanceTo(n * dt, tick);
      trace.times.push(n * dt);
      trace.values.push(receivers(wave.march.u));
    }
    wave.shootAt(t, tick);
    this.fields?.push(Float32Array.from(wave.march.u));
  }
}

/** Calls `show` now and then, between frames. Stops at the first frame at which a wave has blown up, and returns that wave. */
export function runInLockstep(
  tracks: readonly Track[],
  { times }: Film,
  context: RunContext,
  show: () => void,
): Track | undefined {
  const showNowAndThen = throttled(120, show);
  const end = times.at(-1)!;
  for (const [frame, t] of times.entries()) {
    const tick = (): void =>
      context.progress({ share: frame / times.length, label: `At t = ${brief(t)} of ${brief(end)}` });
    for (const track of tracks) track.shootAt(t, tick);
    const blown = tracks.find(({ blownUp }) => blownUp);
    if (blown) return blown;
    tick();
    if (context.partial) showNowAndThen();
  }
  return undefined;
}
