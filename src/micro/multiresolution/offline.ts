// The offline stage of all the cells of a material, from the finest up (Yu, Kafka and Liu 2021, section 3.1).
import { range, stridesOf, unflatten, wrap } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { counted, grouped } from "../../base/text.ts";
import { withArena } from "../../kernels/heap.ts";
import { inner, matrixOf, symmetricSpectrum } from "../../linalg/dense.ts";
import { elasticTangent } from "../../materials/solid/law.ts";
import { solidKinematics } from "../../materials/solid/phase-law.ts";
import { strainConcentration } from "../clusters/concentration.ts";
import { clustersWanted, type Database, databaseOf, type Training, trainingTensors } from "../clusters/database.ts";
import { type PixelCell, pixelCell } from "../clusters/pixel-cell.ts";
import { buildMedium, type MediumSpec } from "../medium/build.ts";
import type { Phase } from "../medium/medium.ts";
import { layoutOf } from "../medium/phase-layout.ts";
import { phaseCellName, settingsOf } from "../nested/levels.ts";
import { realSpaceInteraction } from "./real-space.ts";
import { onGradients } from "./rest.ts";
import { lawOfScale, type Scale } from "./scale.ts";

/** Of one cell: its matrix is dense, and its Fourier sums hold every pixel once for each cluster. */
const MAX_UNKNOWNS = 1600;
const MAX_PIXELS = 300_000;
const MAX_REAL_SPACE_PIXELS = 10_000;
/** The longest side of a pixel over its shortest, for sums in real space. */
const MAX_ASPECT = 1.5;
/** A modulus below this share of the stiffest phase's counts as none. */
const LOOSE = 1e-6;

export interface OfflineOrder {
  /** Levels of cells that are solved. */
  levels: number;
  /** Of the matrix and of each other phase, in a cell of this depth. */
  clustersAt(depth: number): [number, number];
  finite: boolean;
  selfConsistent: boolean;
  smooth: boolean;
  realSpace: boolean;
  training: Training;
  /** Gives what was made under this key before, or else makes it. */
  kept<T>(key: string, make: () => T): { value: T; reused: boolean };
  /** Called now and then; it may throw to cancel. */
  onWork(): void;
}

/** Each pixel's mean over its 3 × 3 (× 3) neighbours, which damps the ringing of a Fourier solution. */
export function smoothedOverPixels(shape: readonly number[], field: Float64Array, width: number): Float64Array {
  const strides = stridesOf(shape);
  return range(shape.length).reduce((before, axis) => {
    const after = new Float64Array(before.length);
    for (let pixel = 0; pixel < before.length / width; pixel++) {
      const place = unflatten(pixel, shape);
      for (const step of [-1, 0, 1]) {
        const other = inner(place.with(axis, wrap(place[axis] + step, shape[axis])), strides);
        for (let k = 0; k < width; k++) after[pixel * width + k] += before[other * width + k] / 3;
      }
    }
    return after;
  }, field);
}

function checkSize({ shape, period, materialOf: { length } }: PixelCell, { realSpace }: OfflineOrder): void {
  const most = realSpace ? MAX_REAL_SPACE_PIXELS : MAX_PIXELS;
  const sides = period.map((side, axis) => side / shape[axis]);
  const place = { path: ["resolution"] };
  if (length > most) {
    const problem = `A cell of ${grouped(length)} pixels is past the limit of ${grouped(most)}`;
    throw new InputError(
      `${problem} for ${realSpace ? "sums in real space" : "clusters"}. Lower the resolution.`,
      place,
    );
  }
  if (realSpace && Math.max(...sides) > MAX_ASPECT * Math.min(...sides))
    throw new InputError(
      "Sums in real space need nearly square pixels. Change the resolution, or take Fourier sums.",
      place,
    );
}

function trained(
  cell: PixelCell,
  wanted: readonly number[],
  order: OfflineOrder,
): { value: Database; reused: boolean } {
  const { finite, smooth, realSpace, training, kept, onWork } = order;
  const physics = solidKinematics(cell.physics, finite);
  const unknowns =
    physics.size *
    Math.min(
      cell.materialOf.length,
      wanted.reduce((total, count) => total + count),
    );
  if (unknowns > MAX_UNKNOWNS)
    throw new InputError(
      `The cell's clusters have ${grouped(unknowns)} unknowns, past the limit of ${grouped(MAX_UNKNOWNS)}. Take fewer.`,
    );
  checkSize(cell, order);
  const tensors = trainingTensors(cell, training).map((C) => (finite ? onGradients(C, physics.dimension) : C));
  const trainedOn = `${cell.shape} ${cell.period} ${tensors.join(" ")} ${cell.materialOf}`;
  return kept(`clusters ${wanted} ${smooth} ${realSpace} ${trainedOn}`, () => {
    const { value: A } = kept(trainedOn, () => strainConcentration(cell, physics, cell.materialOf, tensors, onWork));
    const features = smooth ? smoothedOverPixels(cell.shape, A, physics.size ** 2) : A;
    const database = databaseOf({ ...cell, physics }, features, wanted, { onWork });
    return realSpace ? { ...database, ...realSpaceInteraction(cell, physics, database, onWork) } : database;
  });
}

/** At small strain, whatever the run's. */
function stiffnessOf(scale: Scale, { finite, selfConsistent }: OfflineOrder): Float64Array {
  const { size, dimension: d, labels } = scale.cell.physics;
  const tangent = withArena((arena) =>
    elasticTangent(lawOfScale(arena, scale, { finite, selfConsistent, tolerance: 1e-8 })),
  );
  if (!finite) return tangent;
  const rows = labels.map(([i, j]) => (Number(i) - 1) * d + Number(j) - 1);
  return new Float64Array(size * size).map((_, at) => tangent[rows[Math.floor(at / size)] * d * d + rows[at % size]]);
}

function doubtsAbout(scale: Scale, stiffness: Float64Array): string[] {
  const { materials, physics } = scale.cell;
  const { values } = symmetricSpectrum(matrixOf(physics.size, physics.size, (i, j) => stiffness[i * physics.size + j]));
  const least = LOOSE * Math.min(...materials.map(({ isVoid, tensor }) => (isVoid ? Infinity : tensor[0])));
  if (!(values.at(-1)! > least))
    throw new InputError(
      "The cell's clusters carry no load. Its solid does not reach from side to side, or the self-consistent medium " +
        "has collapsed among its pores: then take more clusters, or a fixed medium.",
      { path: ["micro"] },
    );
  return values[0] > least
    ? []
    : ["Its solid does not hold together in every direction, so some strains meet no stress."];
}

function finerScale(
  spec: MediumSpec,
  phase: Phase,
  index: number,
  depth: number,
  order: OfflineOrder,
): [Scale, Float64Array] {
  const { micro, phases } = phase.cell!;
  const { resolution, size, coupling } = settingsOf(phase.cell!, micro);
  const name = phaseCellName(phase.name, index);
  if (phase.angle)
    throw new InputError("Clusters cannot turn a finer cell. Draw it turned.", { path: ["phases", index, "angle"] });
  try {
    if (size !== 1 || coupling !== "periodic") throw new InputError("Clusters need one period with periodic faces.");
    const { physics, dimension, plane, units } = spec;
    return scaleAndStiffness({ physics, dimension, plane, units, micro, phases, resolution }, name, depth, order);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const path = ["phases", index, "cell", ...(error.place.path ?? [])];
    throw new InputError(`${name}: ${error.reason}`, { ...error.place, path });
  }
}

function withMatrices(spec: MediumSpec, finer: Scale["finer"]): MediumSpec {
  const { physics, dimension, plane, units, micro, resolution } = spec;
  const phases = spec.phases.map((phase, k) => finer[k]?.drawn.phases[finer[k].cell.matrix] ?? phase);
  return { physics, dimension, plane, units, micro, phases, resolution };
}

function scaleAndStiffness(spec: MediumSpec, name: string, depth: number, order: OfflineOrder): [Scale, Float64Array] {
  const { micro, phases, dimension } = spec;
  if (micro.kind === "formula" || micro.kind === "random")
    throw new InputError("Clusters need a cell of phases. Draw it, in place of the formula.", { path: ["micro"] });
  const damaged = phases.findIndex((phase) => phase.damage && phase.plasticity && !phase.void && !phase.cell);
  if (damaged >= 0)
    throw new InputError("Multiresolution clusters take no damage.", { path: ["phases", damaged, "damage"] });
  const isNested = ({ cell, void: isVoid }: Phase): boolean => cell !== undefined && !isVoid;
  // The moduli of a phase of finer cells are only a stand-in, until that cell has been solved.
  const drawn = {
    ...spec,
    phases: phases.map((phase) => (isNested(phase) ? { name: phase.name, E: 1 } : { ...phase, cell: undefined })),
  };
  const medium = buildMedium(drawn);
  const grains = micro.kind === "generated" ? layoutOf(micro, medium.period, phases.length).grains : undefined;
  if (grains?.some(({ turn, phase }) => turn && isNested(phases[phase])))
    throw new InputError("Clusters cannot turn a finer cell, so its grains must not be turned.", { path: ["micro"] });
  const cell = pixelCell(drawn, medium, range(dimension).fill(0));
  const finer: Scale["finer"] = [];
  for (const material of cell.materials) {
    const { phase } = material;
    if (isNested(phases[phase]))
      [finer[phase], material.tensor] = finerScale(spec, phases[phase], phase, depth + 1, order);
  }
  const wanted = clustersWanted(cell, ...order.clustersAt(depth));
  const { value: database, reused = true } = depth <= order.levels ? trained(cell, wanted, order) : {};
  const scale: Scale = {
    name,
    cell,
    drawn: withMatrices(drawn, finer),
    database,
    reused: reused && finer.every((own) => own!.reused),
    finer,
    warnings: [],
    notes: [],
  };
  const stiffness = stiffnessOf(scale, order);
  const [asked, made] = [wanted.reduce((total, count) => total + count), database?.materialOf.length ?? Infinity];
  const doubts = database ? [...medium.warnings, ...doubtsAbout(scale, stiffness)] : [];
  scale.warnings = [...doubts.map((doubt) => `${name}: ${doubt}`), ...finer.flatMap((own) => own!.warnings)];
  scale.notes = finer.flatMap((own) => own!.notes);
  phases.forEach((phase, k) => {
    if (database && !phase.void && !cell.materials.some((material) => material.phase === k))
      scale.notes.push(`${name}: ${phase.name ?? `phase ${k}`} fills no pixel, so it has no cluster.`);
  });
  if (made < asked)
    scale.notes.push(
      `${name} has ${counted(made, "cluster")} in place of ${asked}: no more of its pixels strain differently.`,
    );
  return [scale, stiffness];
}

export function trainScales(spec: MediumSpec, order: OfflineOrder): Scale {
  return scaleAndStiffness(spec, "The cell", 1, order)[0];
}
