// The offline stage: the database, which is kept while the pixels stay, and the calibration of damage.
import { filled, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { counted, grouped } from "../../../base/text.ts";
import { type Arena, withArena } from "../../../kernels/heap.ts";
import { ClusterModel } from "../../../micro/clusters/cluster-model.ts";
import { clustersWanted, type Database, databaseOf } from "../../../micro/clusters/database.ts";
import { trainedFeatures, trainingTensors } from "../../../micro/clusters/database.ts";
import { type PixelCell, pixelCell } from "../../../micro/clusters/pixel-cell.ts";
import { FullHost } from "../../../micro/damage/full-host.ts";
import { calibrated, type DamageFactors, type Fracture, Ray } from "../../../micro/damage/toughness.ts";
import { elementOf } from "../../../micro/medium/medium.ts";
import type { RunContext } from "../../study.ts";
import { systemOf } from "../cell-kit.ts";
import { damageLaws, damageOf } from "../damage.ts";
import type { Site } from "../kits.ts";
import { isInPart } from "../settings.ts";
import { scaOf } from "./settings.ts";

/** Of the dense equations, and of the spectra of all clusters. */
const MAX_UNKNOWNS = 1200;
const MAX_SPECTRA = 4e7;
/** A ray takes this many steps to a strain as large as the critical plastic one. */
const STEPS_TO_CRITICAL = 20;

export interface Calibration {
  factors: DamageFactors;
  /** Under uniaxial strain: the full cell, and the clusters with the given and with the fitted law. */
  full: Fracture;
  before: Fracture;
  after: Fracture;
}

export interface Prepared {
  cell: PixelCell;
  database: Database;
  /** The database was at hand. */
  reused: boolean;
  calibration?: Calibration;
  /** For the report: the cell's damage, by phase, with the calibration. */
  damage: ReturnType<typeof damageOf>;
}

/** By material. Refuses what would not fit. */
export function wantedOf(cell: PixelCell, { settings }: Pick<Site, "settings">): number[] {
  const { clusters, others } = scaOf(settings);
  const wanted = clustersWanted(cell, clusters, others);
  const pixels = cell.materialOf.length;
  const total = Math.min(sum(wanted), pixels);
  const most = Math.floor(Math.min(MAX_UNKNOWNS / cell.physics.size, MAX_SPECTRA / pixels));
  if (total <= most) return wanted;
  const problem = `${counted(total, "cluster")} in all are too many: on ${grouped(pixels)} pixels ${most} fit.`;
  throw new InputError(`${problem} Every phase and every turned grain takes at least one.`, {
    path: [...settings.keyPath, "sca", "clusters"],
  });
}

export function rayStep(damage: Prepared["damage"], direction: readonly number[]): number[] {
  const critical = Math.min(...damage.map((own) => own?.critical ?? Infinity));
  return direction.map((entry) => (entry * critical) / STEPS_TO_CRITICAL);
}

function calibrate(site: Site, cell: PixelCell, database: Database, { memo, progress }: RunContext): Calibration {
  const { document, at, settings } = site;
  const laws = damageLaws(site);
  const step = rayStep(damageOf(site), filled(cell.physics.size, 0).with(0, 1));
  const tell = (label: string) => (): void => progress({ share: 0, label });
  const fullRay = (arena: Arena): Ray => {
    const system = systemOf(arena, { ...site, settings: { ...settings, bBar: true } });
    const scheme = { scheme: "monolithic", keep: "vectors", shareElastic: true, maxIterations: 20 } as const;
    return new Ray(new FullHost(arena, system, 1, scheme), step, tell("Breaking the full cell"));
  };
  const key = JSON.stringify(["full", document.phases, document.plane, elementOf(document.micro), at]);
  const full = memo.value(key, () => withArena((arena) => fullRay(arena).fracture(laws)));
  if (!full.failed) {
    const problem = "The full cell was not seen to fail under uniaxial strain, so there is no toughness to match.";
    throw new InputError(`${problem} Raise α, or do not calibrate.`, {
      path: [...settings.keyPath, "sca", "calibrate"],
    });
  }
  return withArena((arena) => {
    const ray = new Ray(new ClusterModel(arena, cell, database, 1, scaOf(settings).medium), step, tell("Calibrating"));
    const factors = calibrated(full, (tried) => ray.fracture(damageLaws(site, tried)));
    return { factors, full, before: ray.fracture(laws), after: ray.fracture(damageLaws(site, factors)) };
  });
}

export async function prepare(site: Site, context: RunContext): Promise<Prepared> {
  const { document, medium, at, settings } = site;
  const { training, seed, starts, calibrate: isCalibrated } = scaOf(settings);
  const { progress } = context;
  if (
    isInPart(settings) &&
    medium.dependence.some(({ slow }) => slow) &&
    (!medium.raster || isCalibrated || training === "own")
  ) {
    const problem = "Each cell of this graded material would need an offline stage of its own.";
    throw new InputError(`${problem} Grade the materials only, train on hard inclusions and do not calibrate.`, {
      path: [...settings.keyPath, "model"],
    });
  }
  const cell = pixelCell(document, medium, at);
  const wanted = wantedOf(cell, site);
  const memo = context.memo.about(`clusters ${cell.shape} ${cell.period} ${cell.materialOf}`);
  const trainedOn = trainingTensors(cell, training).join(" ");
  const key = `${trainedOn} ${wanted} ${seed} ${starts}`;
  const reused = memo.recall(key) !== undefined;
  const database = memo.value(key, () => {
    const features = memo.value(trainedOn, () =>
      trainedFeatures(cell, training, (column) => progress({ share: 0, label: `Training strain ${column + 1}` })),
    );
    return databaseOf(cell, features, wanted, {
      seed,
      starts,
      onWork: () => progress({ share: 0, label: "Clustering" }),
    });
  });
  const hasDamage = damageOf(site).some(Boolean);
  const calibration = isCalibrated && hasDamage ? calibrate(site, cell, database, context) : undefined;
  return { cell, database, reused, calibration, damage: damageOf(site, calibration?.factors) };
}
