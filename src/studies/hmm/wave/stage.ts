// The case's own wave and its companions, set up to run together.
import { grouped } from "../../../base/text.ts";
import { stressesOf } from "../../../macro/continuous/steady.ts";
import type { WaveProblem } from "../../../macro/wave/problem.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { type Result, resultOf, type StructureFields } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { Film } from "../film.ts";
import type { MacroRun, MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { structureFields } from "../structure-fields.ts";
import { companionOf, type Companions, companionsOf, usedMaterials } from "./companions.ts";
import { energyNorm } from "./figures.ts";
import { runInLockstep, Track } from "./lockstep.ts";
import { filmOf, type Multiscale } from "./multiscale.ts";
import { type Cut, cutOf, fieldOf, plotsOf } from "./pictures.ts";
import { resolvedPlan } from "./resolved.ts";
import { type Reader, readerOf, RunningWave } from "./running.ts";
import { companionNames, methodNameOf } from "./settings.ts";
import type { CompanionName } from "./values.ts";

interface Setting {
  materials: Materials;
  problem: WaveProblem;
  /** The same space, as the rest of the study knows it. */
  run: MacroRun;
  multiscale: Multiscale;
}

/** The numbers in one frame of all waves. Only in 2D do the companions keep their fields. */
function frameSize({ materials, problem }: Setting, cut: Cut): number {
  const { document } = materials;
  const { size, mesh } = problem.space;
  const sizeOf = (name: CompanionName): number =>
    name === "resolved" ? resolvedPlan(document, usedMaterials({ materials, problem }), mesh).unknowns : size;
  return companionNames(document).reduce(
    (total, name) => total + cut.x.length + (mesh.dimension === 2 ? sizeOf(name) : 0),
    cut.x.length + size,
  );
}

/** Each Gauss point takes the tensor of the nearest window in its cell. */
function atGaussPoints({ run, problem, multiscale: { tensors } }: Setting): Float64Array {
  if (problem.scheme.rule === "gauss") return tensors;
  const d = problem.space.mesh.dimension;
  const [gauss, windows] = [run.points, problem.points];
  const found = new Float64Array(gauss.count * d * d);
  for (let cell = 0; cell + 1 < gauss.cellStart.length; cell++) {
    for (let point = gauss.cellStart[cell]; point < gauss.cellStart[cell + 1]; point++) {
      let [nearest, least] = [0, Infinity];
      for (let window = windows.cellStart[cell]; window < windows.cellStart[cell + 1]; window++) {
        let gap = 0;
        for (let k = 0; k < d; k++)
          gap += (gauss.coordinates[point * d + k] - windows.coordinates[window * d + k]) ** 2;
        if (gap < least) [nearest, least] = [window, gap];
      }
      found.set(tensors.subarray(nearest * d * d, (nearest + 1) * d * d), point * d * d);
    }
  }
  return found;
}

export class Stage {
  readonly own: RunningWave;
  readonly companions: Companions;
  readonly film: Film;
  /** Said of the companions' cells. */
  converged = true;
  private readonly setting: Setting;
  private readonly cut: Cut;
  private readonly tensors: Float64Array;
  private readonly tracks: Partial<Record<CompanionName, Track>> & { own: Track };

  static async build(setting: Setting, context: RunContext): Promise<Stage> {
    const { materials, problem, multiscale } = setting;
    const { document } = materials;
    const cut = cutOf(document, problem.space.mesh);
    const film = filmOf(document, multiscale.system, frameSize(setting, cut));
    const read = readerOf(problem.space.mesh, cut.points, setting.run.locator);
    const company = { materials, problem, steps: film.steps, cut: cut.points, read };
    const names = companionNames(document);
    const { waves, converged } = await companionsOf(
      company,
      names.filter((name) => name !== "plain"),
      context,
    );
    if (names.includes("plain")) waves.plain = companionOf("plain", { problem, system: multiscale.plain() }, company);
    return Object.assign(new Stage(setting, cut, read, film, waves), { converged });
  }

  private constructor(setting: Setting, cut: Cut, read: Reader, film: Film, companions: Companions) {
    const { materials, problem, run, multiscale } = setting;
    const { probes, dimension } = materials.document;
    const name = methodNameOf(materials.document);
    this.setting = setting;
    this.cut = cut;
    this.film = film;
    this.companions = companions;
    this.tensors = atGaussPoints(setting);
    this.own = new RunningWave({ name, group: 0, problem, system: multiscale.system, steps: film.steps, read });
    const trackOf = (wave: RunningWave): Track => {
      const { mesh } = wave.spec.problem.space;
      const receivers =
        probes.length > 0 ? readerOf(mesh, probes, mesh === run.space.mesh ? run.locator : undefined) : undefined;
      return new Track(wave, wave === this.own || dimension === 2, receivers);
    };
    const others = Object.entries(companions).map(([key, wave]) => [key, trackOf(wave)]);
    this.tracks = { ...Object.fromEntries(others), own: trackOf(this.own) };
    if (multiscale.values.asymmetry) this.tracks.own.twin = companions.plain;
  }

  /** Known from the start. */
  get warnings(): string[] {
    const { materials, problem } = this.setting;
    const { size, mesh } = problem.space;
    const used = usedMaterials({ materials, problem });
    const resolving = used.some(({ model }) => model)
      ? resolvedPlan(materials.document, used, mesh, false).needed
      : Infinity;
    const warnings = [
      this.own.frames[0]?.every(Number.isNaN) && "The line cut misses the structure.",
      size > 1.5 * resolving &&
        `The macro mesh has ${grouped(size)} unknowns, and about ${grouped(resolving)} would resolve the medium itself, so the windows save nothing. Coarsen the mesh, or lower ε.`,
    ];
    return warnings.filter((warning) => typeof warning === "string");
  }

  /** Runs to the end, and streams the frames. Returns the wave that blew up, if one did. */
  play(context: RunContext): Track | undefined {
    const {
      warnings,
      film: { times },
    } = this;
    const show = (): void => context.partial!(resultOf({}, { ...this.picture(), times, warnings }));
    return runInLockstep(Object.values(this.tracks), this.film, context, show);
  }

  /** The case's own wave as it is now. */
  solution(): MacroSolution {
    const { run } = this.setting;
    const { tensors, own } = this;
    const u = own.march.u.slice();
    const film = { ...this.film, frames: this.tracks.own.fields! };
    const energy = energyNorm(own) * Math.sqrt(run.thickness);
    return { u, ...stressesOf(run.space, tensors, u), energy, relativeError: 0, run, tensors, film };
  }

  picture(): Pick<Result, "plots" | "series" | "structure"> {
    const { tracks, cut, film } = this;
    const plots = plotsOf(this.setting.materials.document, cut, Object.values(tracks), tracks.resolved, film.times);
    return { ...plots, structure: this.structure() };
  }

  private structure(): StructureFields {
    const { materials, problem, multiscale } = this.setting;
    const { space, points, rule } = problem;
    const solution = this.solution();
    const solved = new Uint8Array(points.count).fill(1);
    const structure = structureFields(physicsOf(materials.document), solved, solution);
    const { strain } =
      problem.scheme.rule === "gauss" ? solution : stressesOf(space, multiscale.tensors, solution.u, rule);
    structure.windows = { coordinates: points.coordinates, cellStart: points.cellStart, solved, strain };
    if (space.mesh.dimension === 1) return structure;
    const { own: _own, resolved, ...onMacroMesh } = this.tracks;
    structure.fields.splice(1, 0, ...Object.entries(onMacroMesh).map(([name, track]) => fieldOf(name, track)));
    const beside = resolved ?? onMacroMesh.homogenized ?? Object.values(onMacroMesh)[0];
    if (beside) structure.companion = { mesh: beside.wave.spec.problem.space.mesh, field: fieldOf("solution", beside) };
    return structure;
  }
}
