// The film of a run: its meshes, and the fields of some of its steps.
import { clamp, range } from "../../../base/arrays.ts";
import { greatestPrincipal, writeStress } from "../../../fem/triangle.ts";
import { type GrainMesh, trianglesOf } from "../../../geometry/grains/grain-mesh.ts";
import type { CoupledPart } from "../../../macro/fracture/coupled-part.ts";
import type { Coupling } from "../../../macro/fracture/coupling.ts";
import type { Survey } from "../../../macro/fracture/survey.ts";
import { CELLED, type FractureFilm, type FractureFrame, type FractureStage, LINEAR } from "./values.ts";

const FRAMES = { most: 160, least: 24, bytes: 8e6 };
/** The first steps, in which the meshes change most, are all kept. */
const OPENING_STEPS = 10;

export function fineStage(mesh: GrainMesh): FractureStage["fine"] {
  return {
    coordinates: Float32Array.from(mesh.points.flat()),
    triangles: Int32Array.from(trianglesOf(mesh).flat()),
    grains: Int32Array.from(mesh.pieces.flatMap(({ fan, grain }) => fan.triangles.map(() => grain))),
    interfaces: Int32Array.from(mesh.interfaces.flatMap(({ nodes }) => nodes)),
  };
}

export function principalStresses(stress: Float64Array): Float32Array {
  return new Float32Array(stress.length / 3).map((_, triangle) => greatestPrincipal(stress, 3 * triangle));
}

function stageOf({ layout: { mesh, kinds }, fine }: Coupling): FractureStage {
  const coarse = { coordinates: Float32Array.from(mesh.coordinates), triangles: mesh.cells.nodes, kinds };
  return { coarse, fine: fineStage(fine) };
}

function fieldsOf(part: CoupledPart, survey: Survey): Pick<FractureFrame, "coarse" | "fine"> {
  const { mesh, kinds } = part.coupling.layout;
  const { strain, error } = survey;
  const stress = survey.stress.slice();
  for (const triangle of range(kinds.length).filter((own) => kinds[own] === LINEAR))
    writeStress(stress, 3 * triangle, part.specimen.tensors[mesh.regions?.[triangle] ?? 0], strain);
  const inCells = (valueOf: (triangle: number) => number): Float32Array =>
    Float32Array.from(kinds, (kind, triangle) => (kind === CELLED ? valueOf(triangle) : NaN));
  const damage = inCells(() => 0);
  part.celled.forEach((triangle, cell) => (damage[triangle] = part.cells.states[cell].damage));
  const fine = part.fineFields();
  return {
    coarse: {
      displacement: Float32Array.from(survey.displacement),
      indicator: inCells((triangle) => survey.indicator[triangle]),
      error: inCells((triangle) => error.errors[triangle] / (error.share || 1)),
      damage,
      strain: Float32Array.from(strain),
      stress: principalStresses(stress),
    },
    fine: {
      displacement: Float32Array.from(fine.displacement),
      damage: part.joints.damageByElement(part.kappa),
      stress: principalStresses(fine.stress),
    },
  };
}

interface Shot extends Omit<FractureFrame, "stage"> {
  stage: FractureStage;
}

/** Keeps evenly spaced steps and that of the peak load, and halves their number whenever there are too many. */
export class Camera {
  private shots: Shot[] = [];
  private stride = 1;
  private peak = 0;
  private readonly stages = new WeakMap<Coupling, FractureStage>();
  private readonly frames = new WeakMap<Shot, FractureFrame>();

  private shot(step: number, part: CoupledPart, survey: Survey): Shot {
    if (!this.stages.has(part.coupling)) this.stages.set(part.coupling, stageOf(part.coupling));
    return { step, stage: this.stages.get(part.coupling)!, ...fieldsOf(part, survey) };
  }

  private isWanted(step: number): boolean {
    return step % this.stride === 0 || step <= OPENING_STEPS || step === this.peak;
  }

  /** `peak` is the step of the greatest load so far. */
  offer(step: number, peak: number, part: CoupledPart, survey: Survey): void {
    this.peak = peak;
    if (!this.isWanted(step)) return;
    const shot = this.shot(step, part, survey);
    this.shots.push(shot);
    const arrays = [...Object.values(shot.coarse), ...Object.values(shot.fine)];
    const bytes = arrays.reduce((total, { byteLength }) => total + byteLength, 0);
    if (this.shots.length > clamp(FRAMES.bytes / bytes, FRAMES.least, FRAMES.most)) this.stride *= 2;
    this.shots = this.shots.filter((own) => this.isWanted(own.step));
  }

  /** Ends the film with the last step. */
  close(step: number, part: CoupledPart, survey: Survey): void {
    if (this.shots.at(-1)?.step !== step) this.shots.push(this.shot(step, part, survey));
  }

  /** A frame stays the same object while it can, since the page is sent each object once. */
  film(): FractureFilm {
    const stages = [...new Set(this.shots.map(({ stage }) => stage))];
    const frames = this.shots.map((shot) => {
      const stage = stages.indexOf(shot.stage);
      if (this.frames.get(shot)?.stage !== stage) this.frames.set(shot, { ...shot, stage });
      return this.frames.get(shot)!;
    });
    return { stages, frames };
  }
}
