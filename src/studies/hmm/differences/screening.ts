// Runs waves in lockstep, frame by frame, and makes the pictures of what they have shown so far.
import { boxMesh } from "../../../geometry/meshers/box.ts";
import { stressesOf } from "../../../macro/continuous/steady.ts";
import { nodesOfLine } from "../../../macro/differences/line-problem.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { throttled } from "../../cost.ts";
import { type Result, resultOf, type Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { blankFilm, type Film } from "../film.ts";
import type { MacroSolution } from "../macro-run.ts";
import { structureFields } from "../structure-fields.ts";
import { WAVE_COLOURS, WAVE_NAMES, type WaveName } from "./values.ts";
import type { Line, Wave } from "./waves.ts";

/** Intervals of the plotted curves. */
const CURVE_CELLS = { least: 400, most: 1600 };

export class Screening {
  readonly film: Film;
  /** The first wave that blew up, and when. */
  blown?: { name: WaveName; t: number };
  private readonly line: Line;
  private readonly means: Float64Array;
  private readonly x: number[];
  private readonly atNodes: () => Float64Array;
  private readonly curves: { wave: Wave; read: () => Float64Array; frames: Float32Array[] }[];

  /** The multiscale wave comes first, and `means` is its f₁. */
  constructor(line: Line, waves: readonly Wave[], steps: number, means: Float64Array) {
    const cells = means.length;
    const shown = Math.min(CURVE_CELLS.most, cells * Math.ceil(CURVE_CELLS.least / cells));
    this.line = line;
    this.means = means;
    this.x = [...nodesOfLine(line.problem, shown)];
    this.film = blankFilm(steps, line.end, cells + 1 + (waves.length + 1) * this.x.length);
    this.atNodes = waves[0].along(line.run.space.mesh.coordinates);
    this.curves = waves.map((wave) => ({ wave, read: wave.along(this.x), frames: [] }));
  }

  /** If a wave blows up, the film ends with that moment. */
  run(context: RunContext): void {
    const { film, curves, line } = this;
    const show = throttled(150, () => context.partial?.(resultOf({}, this.pictures())));
    for (let frame = 0; frame < film.times.length && !this.blown; frame++) {
      const tick = (): void => context.progress({ share: film.times[frame] / line.end, label: "Stepping in time" });
      for (const { wave } of curves) {
        const t = wave.advanceTo(this.blown?.t ?? film.times[frame], tick);
        if (t !== undefined) this.blown ??= { name: wave.name, t };
      }
      if (this.blown) {
        film.times = [...film.times.slice(0, frame), this.blown.t];
        film.at = [...film.at.slice(0, frame), Math.round((film.steps * this.blown.t) / line.end)];
      }
      film.frames.push(Float32Array.from(this.atNodes()));
      for (const { read, frames } of curves) frames.push(Float32Array.from(read()));
      if (context.partial) show();
    }
  }

  solution(): MacroSolution {
    const { means: tensors, film } = this;
    const { run } = this.line;
    const u = this.atNodes();
    return { u, ...stressesOf(run.space, tensors, u), relativeError: this.blown ? Infinity : 0, run, tensors, film };
  }

  pictures(): Pick<Result, "times" | "plots" | "series" | "structure"> {
    const { line, x, curves } = this;
    const { origin, length } = line.problem;
    const solved = new Uint8Array(this.means.length).fill(1);
    const structure = structureFields(physicsOf(line.problems.materials.document), solved, this.solution());
    const series = curves.map(({ wave: { name }, frames }): Series => ({
      plot: "cut",
      name: WAVE_NAMES[name],
      x,
      y: [...frames.at(-1)!],
      frames: [...frames],
      role: "curve",
      group: WAVE_COLOURS[name],
    }));
    const other = ["resolved", "homogenized"]
      .map((name) => curves.find(({ wave }) => wave.name === name))
      .find((curve) => curve);
    if (other) {
      const frames = [...other.frames];
      const label = WAVE_NAMES[other.wave.name];
      structure.companion = {
        mesh: boxMesh([origin], [length], [x.length - 1], false),
        field: { id: "solution", label, on: "nodes", signed: true, values: frames.at(-1)!, frames },
      };
    }
    return {
      times: this.film.times,
      plots: [{ id: "cut", title: "Along the line", xLabel: "x", yLabel: "u" }],
      // The multiscale wave is drawn last, over the others.
      series: [...series.slice(1), series[0]],
      structure,
    };
  }
}
